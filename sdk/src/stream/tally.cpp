#include "stream/tally.hpp"

#include <algorithm>

namespace scan39::detail {
namespace {

/// Frames in one run. The longer it lasts, the likelier it is that another label has taken the place.
constexpr int kLongestRun = 120;
/// Readings below this confidence were only just accepted. Two frames in a row share most of their blur, and
/// have been seen to agree on a wrong character at 0.51.
constexpr float kClearConfidence = 0.6F;

bool is_sure(Winner winner) { return winner.lead >= kAcceptedLead; }

/// Whether `evidence` cannot be of the symbol that `run` has seen.
bool disagree(const std::vector<Winner>& run, const Evidence& evidence) {
  return !std::ranges::equal(run, evidence, [](Winner known, Winner seen) {
    return !is_sure(known) || !is_sure(seen) || known.value == seen.value;
  });
}

}  // namespace

bool Tally::confirms(int frames) const {
  if (stitched_) return true;
  if (frames == 1) return readings_ >= (sure_alone_ ? 1 : 2);
  return readings_ >= (frames == 2 && confidence_ < kClearConfidence ? 3 : frames);
}

bool Tally::contradicted_by(const Sighting& sighting) const {
  if (raw_.empty()) return false;
  if (!sighting.raw.empty()) return sighting.raw != raw_;
  if (sighting.evidence.empty()) return false;
  if (sighting.evidence.size() != raw_.size()) return true;
  for (std::size_t i = 0; i < raw_.size(); ++i) {
    const Winner seen = sighting.evidence[i];
    if (is_sure(seen) && seen.value != value_of(raw_[i])) return true;
  }
  return false;
}

void Tally::add(const Sighting& sighting) {
  if (contradicted_by(sighting)) start_over();
  if (!sighting.raw.empty()) {
    count(sighting.raw, sighting.confidence);
    sure_alone_ = true;
    stitched_ |= sighting.stitching.joined;
  } else if (!sighting.evidence.empty()) {
    join(sighting.evidence);
  }
  if (sighting.elements > 0) elements_ = sighting.elements;
}

void Tally::join(const Evidence& evidence) {
  if (run_frames_ >= kLongestRun || disagree(run_, evidence)) {
    run_.assign(evidence.size(), {});
    run_frames_ = 0;
  }
  ++run_frames_;
  for (std::size_t i = 0; i < run_.size(); ++i) {
    const Winner seen = evidence[i];
    if (seen.lead > run_[i].lead) run_[i] = seen;
  }
  if (!std::ranges::all_of(run_, [](Winner best) { return is_sure(best) && best.value != kStartStop; }))
    return;
  joined_.clear();
  for (const Winner best : run_) joined_.push_back(kAlphabet[best.value]);
  count(joined_, confidence_of(std::ranges::min(run_, {}, &Winner::lead).lead));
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
  confidence_ = elements_ = 0;
  readings_ = 0;
  sure_alone_ = stitched_ = false;
}

}  // namespace scan39::detail
