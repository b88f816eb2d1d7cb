#include "reader/findings.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "reader/duplicates.hpp"
#include "scan39/error.hpp"
#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

/// Whether a look that left a label unread speaks against another look that read it. Where the first was in
/// doubt about a character or two, the second may just have been luckier, so their mean must do. Where it saw
/// another character under a cover, the cover may have made this one.
bool disputes(const Verdict& unread, const Verdict& read) {
  if (unread.is_sure() || unread.evidence.size() != read.evidence.size()) return false;
  bool falls_short = false;
  for (std::size_t i = 0; i < read.evidence.size(); ++i) {
    const Winner first = unread.evidence[i];
    const Winner second = read.evidence[i];
    falls_short |= first.lead + second.lead < 2 * kAcceptedLead ||
                   (first.value != second.value && unread.cause == Hint::covered);
  }
  return falls_short && unread.has_few_doubts();
}

}  // namespace

void Findings::reset(const Luma& picture) {
  picture_ = picture;
  kept_ = 0;
  symbols_.clear();
  read_.reset(picture.width, picture.height);
}

std::span<const std::unique_ptr<Candidate>> Findings::spares(std::size_t count) {
  while (pool_.size() < kept_ + count) pool_.push_back(std::make_unique<Candidate>());
  return std::span(pool_).subspan(kept_, count);
}

std::span<const std::unique_ptr<Candidate>> Findings::keep_traced(std::size_t count) {
  const std::size_t first = kept_;
  for (std::size_t index = first; index < first + count; ++index) {
    if (pool_[index]->traced) std::swap(pool_[kept_++], pool_[index]);
  }
  return candidates().subspan(first);
}

/// A chain that has strayed from one label to another shares only one of its ends with each.
bool Findings::is_contradicted(const Verdict& verdict) const {
  // In half heights. A low ribbon may run from one corner of the bars to the other, and the next label is 2
  // away.
  constexpr float kSameEnd = 1.5F;
  const auto is_near = [](const Station& a, const Station& b) {
    return length(a.centre - b.centre) < kSameEnd * length(a.down);
  };
  return std::ranges::any_of(candidates(), [&](const std::unique_ptr<Candidate>& candidate) {
    const Verdict& other = candidate->verdict;
    return (other.broken || disputes(other, verdict)) &&
           ((is_near(other.first, verdict.first) && is_near(other.last, verdict.last)) ||
            (is_near(other.first, verdict.last) && is_near(other.last, verdict.first)));
  });
}

bool Findings::record(Candidate& candidate) {
  if (is_contradicted(candidate.verdict)) {
    candidate.superseded = true;
    return false;
  }
  const Corners corners = candidate.verdict.corners();
  read_.add(corners);
  const Found symbol{&candidate, centre_of(corners), length(corners[2] - corners[0])};
  for (const Found& earlier : symbols_) {
    const Point apart = symbol.centre - earlier.centre;
    if (dot(apart, apart) < earlier.diagonal * earlier.diagonal &&
        reconcile(picture_, *earlier.candidate, candidate))
      return false;
  }
  if (symbols_.size() == limits::kMaxSymbolsPerFrame) {
    throw Error(ErrorCode::limit_exceeded, "the frame has more than the limit of " +
                                               std::to_string(limits::kMaxSymbolsPerFrame) + " symbols");
  }
  symbols_.push_back(symbol);
  return true;
}

void Findings::withdraw_contradicted() {
  for (const Found& symbol : symbols_) {
    Verdict& verdict = symbol.candidate->verdict;
    if (!verdict.is_sure() || !is_contradicted(verdict)) continue;
    verdict.clear();
    verdict.cause = Hint::covered;
  }
}

void Findings::adopt(const Candidate& read, Point origin) {
  Candidate& copy = *spares(1).front() = read;
  keep_traced(1);
  for (Station& station : copy.ribbon.stations) station.centre = station.centre + origin;
  for (Point* place : {&copy.region.centre, &copy.verdict.first.centre, &copy.verdict.last.centre})
    *place = *place + origin;
  record(copy);
}

}  // namespace scan39::detail
