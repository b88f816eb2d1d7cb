#include "stream/tally.hpp"

#include <algorithm>

#include "stream/testimony.hpp"

namespace scan39::detail {
namespace {

/// Frames in one run. The longer it lasts, the likelier it is that another label has taken the place.
constexpr int kLongestRun = 120;
/// Readings below this confidence were only just accepted. Two frames in a row share most of their blur, and
/// can agree on a wrong character at 0.51.
constexpr float kClearConfidence = 0.6F;

/// Unsure looks at a character add up from this lead, each with this weight. They share all but their noise.
constexpr float kLeastAddedLead = 0.3F * kAcceptedLead;
constexpr float kAddedWeight = 0.5F;

/// How long a value that has an end of the last one must stay as it is. A display that is redrawn more slowly
/// gives itself away only if the redrawn part looks different. Raising it misses similar labels in quick
/// succession.
constexpr Duration kOutlastedChange = std::chrono::milliseconds(150);
/// A value that has been read for this long is no passing state of a display or a camera.
constexpr Duration kLongestChange = std::chrono::seconds(1);

/// Nor is one that has gone this share of its width: those happen in place.
constexpr float kLeastMove = 0.15F;

bool is_sure(Winner winner) { return winner.lead >= kAcceptedLead; }

/// Whether `evidence` cannot be of the symbol that `run` has seen.
bool disagree(const std::vector<Winner>& run, const Evidence& evidence) {
  return !std::ranges::equal(run, evidence, [](Winner known, Winner seen) {
    return !is_sure(known) || !is_sure(seen) || known.value == seen.value;
  });
}

/// What two looks say together, if nothing but noise leaves them in doubt.
Winner sum_of(Winner a, Winner b) {
  if (a.lead < b.lead) std::swap(a, b);
  if (is_sure(a)) return a;
  if (a.value != b.value) return {a.value, a.lead - b.lead};
  return {a.value, a.lead + (b.lead >= kLeastAddedLead ? kAddedWeight * b.lead : 0)};
}

}  // namespace

bool Tally::confirms(int frames) const {
  if (votes_.stitched) return true;
  if (frames == 1) return votes_.readings >= (votes_.sure_alone ? 1 : 2);
  const int needed = frames == 2 && votes_.confidence < kClearConfidence ? 3 : frames;
  if (votes_.readings < needed) return false;
  if (predecessor_.raw.empty() || votes_.has_moved || votes_.last - votes_.first >= kLongestChange)
    return true;
  return (predecessor_.noiseless || votes_.fresh >= needed) &&
         (!predecessor_.lingers || votes_.last - votes_.calm_since >= kOutlastedChange);
}

void Tally::take_over(const Tally& earlier) {
  votes_.readings += earlier.votes_.readings;
  votes_.fresh += earlier.votes_.fresh;
  votes_.confidence = std::max(votes_.confidence, earlier.votes_.confidence);
}

void Tally::succeed(const std::string& raw, bool noiseless) {
  predecessor_.raw = raw;
  predecessor_.noiseless |= noiseless;
}

void Tally::add(const Sighting& sighting, Fingerprint::Change change, Duration now) {
  if (testimony_of(sighting, raw_) == Testimony::contradicts) {
    predecessor_.raw = raw_;
    raw_.clear();
    run_.clear();
  }
  if (!sighting.raw.empty()) {
    count(sighting.raw, sighting.confidence, Outline(sighting.corners), change, now);
    votes_.sure_alone = true;
    votes_.stitched |= sighting.stitching.joined;
  } else if (!sighting.evidence.empty()) {
    if (const std::optional<float> lead = join(sighting, change == Fingerprint::Change::repeat))
      count(joined_, confidence_of(*lead), Outline(sighting.corners), change, now);
  }
  if (change == Fingerprint::Change::partial) votes_.calm_since = now;
  if (sighting.elements == 0) return;
  elements_ = sighting.elements;
  light_bars_ = sighting.light_bars;
}

std::optional<float> Tally::join(const Sighting& sighting, bool is_repeat) {
  if (run_frames_ >= kLongestRun || disagree(run_, sighting.evidence)) {
    run_.assign(sighting.evidence.size(), {});
    run_frames_ = 0;
  }
  ++run_frames_;
  // Blur and blemishes are the same in every frame, so only looks through fresh noise are independent.
  const bool is_independent = sighting.noisy && !is_repeat && sighting.hint != Hint::covered;
  for (std::size_t i = 0; i < run_.size(); ++i) {
    const Winner seen = sighting.evidence[i];
    run_[i] = is_independent ? sum_of(run_[i], seen) : std::ranges::max(run_[i], seen, {}, &Winner::lead);
  }
  if (!std::ranges::all_of(run_, [](Winner best) { return is_sure(best) && best.value != kStartStop; }))
    return {};
  joined_.clear();
  for (const Winner best : run_) joined_.push_back(kAlphabet[best.value]);
  return std::ranges::min(run_, {}, &Winner::lead).lead;
}

void Tally::count(const std::string& raw, float confidence, const Outline& place, Fingerprint::Change change,
                  Duration now) {
  const bool is_first = raw != raw_;
  if (is_first) votes_ = {.place = place.centre, .first = now, .calm_since = now};
  raw_ = raw;
  run_.clear();
  ++votes_.readings;
  votes_.fresh += is_first || change != Fingerprint::Change::repeat ? 1 : 0;
  votes_.confidence = std::max(votes_.confidence, confidence);
  votes_.last = now;
  votes_.has_moved |= length(place.centre - votes_.place) > kLeastMove * place.width;
  const std::string& before = predecessor_.raw;
  predecessor_.lingers |= !before.empty() && (before.front() == raw.front() || before.back() == raw.back());
}

}  // namespace scan39::detail
