#include "stream/tally.hpp"

#include <algorithm>

namespace scan39::detail {
namespace {

/// Frames in one run. One that has not come to a value by then may hold a dispute that nothing outvotes.
constexpr int kLongestRun = 120;
/// Readings below this confidence were only just accepted. Two frames in a row share most of their blur, and
/// have been seen to agree on a wrong character at 0.51.
constexpr float kClearConfidence = 0.6F;

}  // namespace

bool Tally::confirms(int frames) const {
  if (frames == 1) return readings_ >= (sure_alone_ ? 1 : 2);
  return readings_ >= (frames == 2 && confidence_ < kClearConfidence ? 3 : frames);
}

bool Tally::contradicted_by(const Sighting& sighting) const {
  if (raw_.empty()) return false;
  if (!sighting.raw.empty()) return sighting.raw != raw_;
  if (sighting.evidence.empty()) return false;
  if (sighting.evidence.size() != raw_.size()) return true;
  for (std::size_t i = 0; i < raw_.size(); ++i) {
    if (sighting.evidence[i][value_of(raw_[i])] >= kAcceptedLead) return true;
  }
  return false;
}

void Tally::add(const Sighting& sighting) {
  if (contradicted_by(sighting)) start_over();
  if (!sighting.raw.empty()) {
    count(sighting.raw, sighting.confidence);
    sure_alone_ = true;
  } else if (!sighting.evidence.empty()) {
    if (run_.looks() >= kLongestRun || run_.contradicts(sighting.evidence)) run_.clear();
    run_.add(sighting.evidence);
    const float confidence = run_.decide(joined_);
    if (!joined_.empty()) count(joined_, confidence);
  }
}

void Tally::count(const std::string& raw, float confidence) {
  if (raw != raw_) start_over();
  raw_ = raw;
  confidence_ = std::max(confidence_, confidence);
  ++readings_;
  run_.clear();
}

void Tally::start_over() {
  run_.clear();
  raw_.clear();
  confidence_ = 0;
  readings_ = 0;
  sure_alone_ = false;
}

}  // namespace scan39::detail
