#include "reader/frame_scanner.hpp"

#include <algorithm>

#include "image/grey_filter.hpp"
#include "locate/locator.hpp"
#include "reader/search.hpp"
#include "reader/unread.hpp"
#include "support/stopwatch.hpp"

namespace scan39::detail {
namespace {

/// Unread bars are reported as a label from this many stations and this coherence.
constexpr int kLeastLabelStations = 3;
constexpr float kLeastLabelCoherence = 0.7F;

/// Pixels along a label of usual length at the level where its bars show best.
constexpr float kUsualLabelPixels = 400;

Corners moved(Corners corners, Point offset) {
  for (Point& corner : corners) corner = corner + offset;
  return corners;
}

Region region_of(const Corners& corners, int waited, const Pyramid& pyramid) {
  const Point down = midpoint(corners[3] - corners[0], corners[2] - corners[1]);
  const float long_side = length(midpoint(corners[1] - corners[0], corners[2] - corners[3]));
  return {.centre = centre_of(corners),
          .along = quarter_turn(unit(down)) * -1,
          .half_length = long_side / 2,
          .half_height = length(down) / 2,
          .level = pyramid.level_for(2 * long_side / kUsualLabelPixels),
          .waited = waited};
}

/// Those of the symbol once a look has framed it, and of the ribbon's bars before.
Corners corners_of(const Pyramid& pyramid, const Candidate& candidate) {
  return candidate.verdict.is_framed() ? candidate.verdict.corners() : outline_of(pyramid, candidate.ribbon);
}

bool looks_like_a_label(const Candidate& candidate) {
  return candidate.verdict.is_framed() || (candidate.ribbon.bar_stations() >= kLeastLabelStations &&
                                           candidate.ribbon.coherence >= kLeastLabelCoherence);
}

}  // namespace

struct FrameScanner::State {
  State(const ReaderOptions& options, std::shared_ptr<Workers> shared)
      : roi(options.roi),
        filter(options.channel),
        keeps_regions(options.trace),
        workers(std::move(shared)),
        search(options, *workers) {}

  void add_expected_regions(const ScanPlan& plan);
  void examine(const ScanPlan& plan);
  bool follow(const ScanPlan& plan);
  void locate_and_examine(const ScanPlan& plan);
  void report(const Candidate& candidate);
  void report_unread(bool out_of_time);

  std::optional<Rect> roi;
  GreyFilter filter;
  bool keeps_regions;
  std::shared_ptr<Workers> workers;
  /// Of the region of interest in the frame.
  Point origin;
  Pyramid pyramid;
  Locator locator;
  Search search;
  std::vector<Region> regions;
  Coverage reported;
  /// The first `sighted` are this frame's; the rest keep their memory.
  std::vector<Sighting> sightings;
  std::size_t sighted = 0;
  Trace trace;
};

void FrameScanner::State::add_expected_regions(const ScanPlan& plan) {
  for (const Expectation& expected : plan.expected) {
    const Region region = region_of(moved(expected.corners, origin * -1), expected.waited, pyramid);
    if (!pyramid.contains(region.centre)) continue;
    // What has waited goes first. Any other is a last resort, for bars too faint for the locator.
    regions.insert(expected.waited > 0 ? regions.begin() : regions.end(), region);
  }
}

void FrameScanner::State::examine(const ScanPlan& plan) {
  if (keeps_regions) {
    for (const Region& region : regions) trace.regions.push_back(moved(region.corners(), origin));
  }
  search.run(pyramid, regions, plan.still, plan.deadline, trace);
  sighted = 0;
  for (const auto& candidate : search.candidates()) {
    if (candidate->verdict.is_sure() && !candidate->superseded) report(*candidate);
  }
}

/// Looks only where labels are expected, and returns whether all of them were there.
bool FrameScanner::State::follow(const ScanPlan& plan) {
  if (std::ranges::any_of(plan.expected, [](const Expectation& expected) { return expected.raw.empty(); }))
    return false;
  regions.clear();
  add_expected_regions(plan);
  examine(plan);
  const std::span found(sightings.data(), sighted);
  return sighted == plan.expected.size() &&
         std::ranges::all_of(plan.expected, [&](const Expectation& expected) {
           return std::ranges::find(found, expected.raw, &Sighting::raw) != found.end();
         });
}

void FrameScanner::State::locate_and_examine(const ScanPlan& plan) {
  Stopwatch stopwatch;
  regions.clear();
  locator.locate(pyramid, *workers, regions);
  add_expected_regions(plan);
  trace.times.locate = stopwatch.lap();
  examine(plan);
  if (!plan.still) report_unread(has_passed(plan.deadline));
}

void FrameScanner::State::report(const Candidate& candidate) {
  if (sighted == sightings.size()) sightings.emplace_back();
  Sighting& sighting = sightings[sighted++];
  const Verdict& verdict = candidate.verdict;
  sighting.corners = moved(corners_of(pyramid, candidate), origin);
  sighting.raw = verdict.raw;
  sighting.confidence = verdict.is_sure() ? verdict.confidence : 0;
  sighting.hint = verdict.is_sure() ? Hint::unknown : hint_for(pyramid, candidate);
  sighting.deferred = false;
  sighting.evidence = verdict.evidence;
}

void FrameScanner::State::report_unread(bool out_of_time) {
  reported.reset(pyramid.frame().width, pyramid.frame().height);
  // A label may have been traced twice; the candidate that framed it knows more.
  for (const bool framed : {true, false}) {
    for (const auto& candidate : search.candidates()) {
      if (candidate->verdict.is_sure() || candidate->superseded || candidate->verdict.is_framed() != framed ||
          !looks_like_a_label(*candidate)) {
        continue;
      }
      const Corners corners = corners_of(pyramid, *candidate);
      if (reported.contains(centre_of(corners))) continue;
      reported.add(corners);
      report(*candidate);
      sightings[sighted - 1].deferred = out_of_time && !candidate->matched;
    }
  }
}

FrameScanner::FrameScanner(const ReaderOptions& options, std::shared_ptr<Workers> workers)
    : state_(std::make_unique<State>(options, std::move(workers))) {}

FrameScanner::~FrameScanner() = default;

std::span<const Sighting> FrameScanner::scan(const FrameView& frame, const ScanPlan& plan) {
  State& state = *state_;
  const Rect part = state.roi.value_or(Rect{0, 0, frame.width(), frame.height()});
  state.pyramid.reset(state.filter.apply(frame, part));
  state.origin = {static_cast<float>(part.x), static_cast<float>(part.y)};
  state.trace.times = {};
  state.trace.regions.clear();
  state.trace.scanlines.clear();
  if (plan.search || !state.follow(plan)) state.locate_and_examine(plan);
  for (std::array<Point, 2>& line : state.trace.scanlines)
    line = {line[0] + state.origin, line[1] + state.origin};
  return {state.sightings.data(), state.sighted};
}

const Trace& FrameScanner::trace() const { return state_->trace; }

}  // namespace scan39::detail
