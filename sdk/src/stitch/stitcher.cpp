#include "stitch/stitcher.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "symbology/alphabet.hpp"

namespace scan39::detail {
namespace {

/// Labels that are put together at a time. Each takes 8 kB for a character.
constexpr std::size_t kMostLabels = 16;
/// In seconds. After a longer time without a fragment, a label's motion no longer says where it is.
constexpr double kLongestGap = 0.35;
/// So it is after more frames than this, in which a jerky hand can bring a similar label to the same place.
constexpr int kMostMissedFrames = 3;
/// How often one mosaic is scanned as it gets clearer. Every further try is another chance for a blemish.
constexpr int kMostScans = 3;
/// A label that has gained a character within this many seconds is still being read.
constexpr double kGrowingSeconds = 1;
/// A label is taken to cover at least a third of its tube, and a turn to last at most so many seconds.
constexpr float kTurnOverLabel = 3;
constexpr float kLongestTurn = 10;
/// On a tube, both outer characters are less than this share of the widest, in one of so many fragments.
constexpr float kForeshortened = 0.92F;
constexpr int kCurvedOneIn = 4;

bool is_curved(const Fragment& fragment) {
  const auto& characters = fragment.characters;
  const float widest = std::ranges::max(characters, {}, &Fragment::Character::width).width();
  return std::max(characters.front().width(), characters.back().width()) < kForeshortened * widest;
}

bool is_long_enough(const Fragment& fragment) {
  return std::ssize(fragment.characters) >= Mosaic::kLeastOverlap;
}

struct Placed {
  const Fragment* fragment;
  /// The cell of its first character.
  int first;
};

/// The first of a sighting's fragments that joins a mosaic, which it turns round if need be.
std::optional<Placed> place(Sighting& sighting, const Mosaic& mosaic, double now, int missed) {
  for (Fragment& fragment : sighting.fragments) {
    if (!is_long_enough(fragment)) continue;
    if (mosaic.runs_against(fragment)) fragment.turn_round();
    if (const std::optional<int> first = mosaic.place(fragment, now, missed))
      return Placed{&fragment, *first};
  }
  return {};
}

/// Whether `raw` has the characters that the mosaic was laid out by.
bool spells(const Mosaic& mosaic, const std::string& raw, bool backwards) {
  if (std::ssize(raw) != mosaic.size() - 2) return false;
  for (int i = 1; i <= std::ssize(raw); ++i) {
    const int value = backwards ? kBackwards[mosaic.value(mosaic.size() - 1 - i)] : mosaic.value(i);
    if (raw[i - 1] != kAlphabet[value]) return false;
  }
  return true;
}

}  // namespace

Stitcher::Stitcher(ReaderOptions options, int confirm, std::shared_ptr<Workers> workers)
    : options_(std::move(options)), frames_(std::max(confirm, 2)), workers_(std::move(workers)) {
  options_.roi.reset();
  options_.trace = false;
}

void Stitcher::stitch(std::span<Sighting> sightings, std::span<const Corners> unchanged, const Pixels& pixels,
                      double now) {
  labels_.remove_if([&](const Label& label) {
    return now <= label.mosaic.last_seen() || now - label.mosaic.last_seen() > kLongestGap;
  });
  for (Sighting& sighting : sightings) {
    if (!sighting.is_whole()) join(sighting, pixels, now);
  }
  for (Label& label : labels_) {
    const auto holds_it = [&](const Corners& bars) { return label.mosaic.is_in_line(bars); };
    if (label.missed == 0 && label.mosaic.last_seen() < now && std::ranges::any_of(unchanged, holds_it))
      label.mosaic.rest(now);
    label.missed = label.mosaic.last_seen() < now ? label.missed + 1 : 0;
  }
  // While a label is out of sight, a similar one may take its place.
  labels_.remove_if([&](const Label& label) {
    if (label.missed > kMostMissedFrames && label.raw.empty()) return true;
    return label.mosaic.last_seen() < now && std::ranges::none_of(sightings, [&](const Sighting& sighting) {
             return sighting.raw.empty() && label.mosaic.is_in_line(sighting.corners);
           });
  });
}

void Stitcher::join(Sighting& sighting, const Pixels& pixels, double now) {
  bool joined = false;
  for (auto label = labels_.begin(); label != labels_.end();) {
    const std::optional<Placed> placed =
        label->mosaic.last_seen() < now ? place(sighting, label->mosaic, now, label->missed) : std::nullopt;
    if (placed && joined) {
      // A fragment that once failed to join has begun a second mosaic of its label. The older goes on.
      label = labels_.erase(label);
      continue;
    }
    if (placed) extend(*label, *placed->fragment, placed->first, sighting, pixels, now);
    joined |= placed.has_value();
    ++label;
  }
  // Only at an end is it sure where characters begin, and a label that is read passes one first.
  const Fragment& fragment = sighting.fragments.front();
  if (!joined && is_long_enough(fragment) && fragment.has_an_end() && labels_.size() < kMostLabels)
    labels_.push_back({Mosaic(fragment, pixels, now)});
}

void Stitcher::extend(Label& label, const Fragment& fragment, int first, Sighting& sighting,
                      const Pixels& pixels, double now) {
  const int size = label.mosaic.size();
  label.changed |= label.mosaic.add(fragment, first, pixels, now);
  if (label.mosaic.size() > size) label.last_growth = now;
  ++label.fragments;
  label.curved += is_curved(fragment) ? 1 : 0;
  if (!label.mosaic.is_complete(frames_)) {
    label.raw.clear();
  } else if (label.raw.empty()) {
    read(label);
  }
  if (label.raw.empty()) {
    sighting.likeness = Likeness::code39;
    if (sighting.hint == Hint::other_symbology) sighting.hint = Hint::unknown;
    sighting.stitching.growing = label.last_growth > 0 && now - label.last_growth < kGrowingSeconds;
  } else {
    describe(label, sighting);
  }
}

void Stitcher::read(Label& label) {
  if (!std::exchange(label.changed, false) || label.scans == kMostScans) return;
  ++label.scans;
  if (!scanner_) scanner_ = std::make_unique<FrameScanner>(options_, workers_);
  label.backwards = label.mosaic.value(0) != kStartStop;
  for (const Sighting& found : scanner_->scan(label.mosaic.draw(picture_), {.still = true})) {
    if (!spells(label.mosaic, found.raw, label.backwards)) continue;
    label.raw = found.raw;
    label.confidence = found.confidence;
  }
}

void Stitcher::describe(const Label& label, Sighting& sighting) {
  // A label on a tube stays where it is. Short fragments show too little of the curve.
  const bool turns = kCurvedOneIn * label.curved >= label.fragments;
  sighting.corners = turns ? label.mosaic.seen_corners() : label.mosaic.flat_corners();
  if (label.backwards)
    std::rotate(sighting.corners.begin(), sighting.corners.begin() + 2, sighting.corners.end());
  sighting.raw = label.raw;
  sighting.confidence = label.confidence;
  sighting.hint = Hint::unknown;
  sighting.likeness = Likeness::code39;
  sighting.deferred = false;
  sighting.stitching.joined = true;
  if (!turns) return;
  const float characters = kTurnOverLabel * static_cast<float>(label.mosaic.size());
  sighting.stitching.turn_seconds =
      characters / std::max(std::abs(label.mosaic.flow()), characters / kLongestTurn);
}

}  // namespace scan39::detail
