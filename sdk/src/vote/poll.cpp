#include "vote/poll.hpp"

namespace scan39::detail {

void Poll::add(const Path& path, const Look& look, float support) {
  const Station from = path.station_at(look.first);
  const Station to = path.station_at(look.last);
  if (ballot.looks() == 0) {
    first = from;
    last = to;
    backwards = look.backwards;
  }
  const Point axis = last.centre - first.centre;
  if (dot(to.centre - first.centre, axis) <= 0 || dot(from.centre - last.centre, axis) >= 0) return;
  if (look.backwards != backwards || (ballot.looks() > 0 && look.evidence.size() != ballot.positions())) {
    conflict = true;
    return;
  }
  ballot.add(look.evidence, support);
}

Corners Poll::corners() const {
  if (!backwards) return corners_between(first, last);
  return {last.bottom(), first.bottom(), first.top(), last.top()};
}

}  // namespace scan39::detail
