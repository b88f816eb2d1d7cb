#include "reader/frame_scanner.hpp"

#include <algorithm>

#include "image/grey_filter.hpp"
#include "locate/locator.hpp"
#include "locate/part_locator.hpp"
#include "reader/inspector.hpp"
#include "reader/search.hpp"
#include "reader/unread.hpp"
#include "support/outline.hpp"
#include "support/rects.hpp"
#include "support/stopwatch.hpp"

namespace scan39::detail {
namespace {

/// Unread bars are reported as a label from this many stations and this coherence.
constexpr int kLeastLabelStations = 3;
constexpr float kLeastLabelCoherence = 0.7F;

/// Pixels along a label of usual length at the level where its bars show best.
constexpr float kUsualLabelPixels = 400;

/// A symbol and what lies just above and below it. A line that slants into it there still finds characters.
Corners with_paper(const Corners& bars) {
  constexpr float kPaperHeights = 0.4F;
  const Point first = (bars[3] - bars[0]) * kPaperHeights;
  const Point last = (bars[2] - bars[1]) * kPaperHeights;
  return {bars[0] - first, bars[1] - last, bars[2] + last, bars[3] + first};
}

Region region_of(const Corners& corners, int waited, const Pyramid& pyramid) {
  const Point down = midpoint(corners[3] - corners[0], corners[2] - corners[1]);
  const float long_side = length(midpoint(corners[1] - corners[0], corners[2] - corners[3]));
  Region region({centre_of(corners), quarter_turn(unit(down)) * -1, long_side, length(down)},
                pyramid.level_for(2 * long_side / kUsualLabelPixels));
  region.waited = waited;
  return region;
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
  void locate_and_examine(const ScanPlan& plan);
  void examine_parts(const ScanPlan& plan);
  Sighting& next_sighting();
  void report(const Candidate& candidate);
  [[nodiscard]] bool borrows_bars(const Ribbon& ribbon, const Fragment& fragment) const;
  void report_unread(const ScanPlan& plan);
  void report_passed_over();

  std::optional<Rect> roi;
  GreyFilter filter;
  bool keeps_regions;
  std::shared_ptr<Workers> workers;
  /// Of the region of interest in the frame.
  Point origin;
  Pyramid pyramid;
  Halver halver;
  Locator locator;
  PartLocator part_locator;
  Search search;
  Diagnoser diagnoser;
  Inspector inspector;
  std::vector<Region> regions;
  /// The frame's symbols, and its unread bars so far.
  Coverage read;
  Coverage reported;
  /// The first `sighted` are this frame's; the rest keep their memory.
  std::vector<Sighting> sightings;
  std::size_t sighted = 0;
  Trace trace;
};

void FrameScanner::State::add_expected_regions(const ScanPlan& plan) {
  for (const Expectation& expected : plan.expected) {
    const Region region = region_of(shifted(expected.corners, origin * -1), expected.waited, pyramid);
    if (!pyramid.contains(region.centre)) continue;
    // What has waited or has been read goes first, before striped ground can use up the frame's allowance.
    // Any other is a last resort, for bars too faint for the locator.
    regions.insert(expected.waited > 0 || expected.was_read ? regions.begin() : regions.end(), region);
  }
}

void FrameScanner::State::examine(const ScanPlan& plan) {
  if (keeps_regions) {
    for (const Region& region : regions) trace.regions.push_back(shifted(region.corners(), origin));
  }
  using Scope = Search::Scope;
  search.run(pyramid, regions,
             plan.still   ? Scope::still
             : plan.parts ? Scope::parts
                          : Scope::frame,
             plan.deadline, trace);
  sighted = 0;
  for (const auto& candidate : search.candidates()) {
    if (candidate->verdict.is_sure() && !candidate->superseded) report(*candidate);
  }
}

void FrameScanner::State::locate_and_examine(const ScanPlan& plan) {
  Stopwatch stopwatch;
  regions.clear();
  locator.locate(pyramid, *workers, regions);
  regions.insert(regions.begin(), plan.guesses.begin(), plan.guesses.end());
  add_expected_regions(plan);
  trace.times.locate = stopwatch.lap();
  examine(plan);
  read.reset(pyramid.frame().width, pyramid.frame().height);
  report_unread(plan);
  // A stream comes to them in a later frame.
  if (plan.still) report_passed_over();
}

void FrameScanner::State::examine_parts(const ScanPlan& plan) {
  sighted = 0;
  if (plan.parts->empty() && plan.expected.empty()) return;
  Stopwatch stopwatch;
  halver.complete(pyramid);
  regions.clear();
  part_locator.locate(pyramid, *plan.parts, plan.part_levels, regions);
  regions.insert(regions.begin(), plan.guesses.begin(), plan.guesses.end());
  read.reset(pyramid.frame().width, pyramid.frame().height);
  for (const Corners& label : plan.unchanged) read.add(with_paper(shifted(label, origin * -1)));
  std::erase_if(regions, [&](const Region& region) { return read.contains(region.centre); });
  add_expected_regions(plan);
  trace.times.locate = stopwatch.lap();
  if (regions.empty()) return;
  examine(plan);
  report_unread(plan);
}

Sighting& FrameScanner::State::next_sighting() {
  if (sighted == sightings.size()) sightings.emplace_back();
  return sightings[sighted++];
}

void FrameScanner::State::report(const Candidate& candidate) {
  Sighting& sighting = next_sighting();
  const Verdict& verdict = candidate.verdict;
  sighting.corners = shifted(corners_of(pyramid, candidate), origin);
  sighting.raw = verdict.raw;
  sighting.elements = verdict.elements;
  sighting.confidence = verdict.is_sure() ? verdict.confidence : 0;
  sighting.hint = Hint::unknown;
  sighting.light_bars = verdict.light_bars;
  sighting.noisy = candidate.ribbon.faint;
  sighting.deferred = false;
  sighting.inspection.finding = Inspection::Finding::nothing;
  sighting.evidence = verdict.evidence;
  sighting.stitching = {};
  sighting.likeness = Likeness::code39;
  clear(sighting.fragments);
  if (verdict.is_sure()) return;
  diagnoser.diagnose(pyramid, candidate, sighting);
  if (!verdict.is_framed() && borrows_bars(candidate.ribbon, sighting.fragments.front())) {
    clear(sighting.fragments);
    sighting.likeness = Likeness::texture;
  }
  for (Fragment& fragment : sighting.fragments) fragment.move(origin);
}

/// Whether a ribbon on striped ground owes its looks to a label that it runs into.
bool FrameScanner::State::borrows_bars(const Ribbon& ribbon, const Fragment& fragment) const {
  constexpr std::size_t kLeastCharacters = 2;
  if (fragment.characters.size() < kLeastCharacters) {
    for (int station = 1; station <= ribbon.bar_stations(); ++station) {
      if (read.contains(ribbon.reach(station).centre)) return true;
    }
    return false;
  }
  return read.contains(midpoint(fragment.characters.front().centre(), fragment.characters.back().centre()));
}

void FrameScanner::State::report_unread(const ScanPlan& plan) {
  const bool out_of_time = has_passed(plan.deadline);
  reported.reset(pyramid.frame().width, pyramid.frame().height);
  for (const Sighting& symbol : std::span(sightings).first(sighted))
    read.add(with_paper(shifted(symbol.corners, origin * -1)));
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
      Sighting& sighting = sightings[sighted - 1];
      sighting.deferred = out_of_time && !candidate->matched;
      if (const Expectation* known =
              framed ? nullptr : label_under(sighting, plan.expected, {sightings.data(), sighted}))
        inspector.inspect(pyramid, origin, candidate->ribbon, *known, sighting);
    }
  }
}

void FrameScanner::State::report_passed_over() {
  for (const Region& region : search.passed_over()) {
    if (!region.is_long_and_clean() || read.contains(region.centre) || reported.contains(region.centre))
      continue;
    reported.add(region.corners());
    next_sighting() = {.corners = shifted(region.corners(), origin),
                       .hint = Hint::passed_over,
                       .likeness = Likeness::barcode};
  }
}

FrameScanner::FrameScanner(const ReaderOptions& options, std::shared_ptr<Workers> workers)
    : state_(std::make_unique<State>(options, std::move(workers))) {}

FrameScanner::~FrameScanner() = default;

std::span<Sighting> FrameScanner::scan(const FrameView& frame, const ScanPlan& plan) {
  turn_to(frame);
  return scan(plan);
}

Pixels FrameScanner::turn_to(const FrameView& frame) {
  State& state = *state_;
  const Rect part = frame.roi().value_or(state.roi.value_or(Rect{0, 0, frame.width(), frame.height()}));
  state.pyramid.reset(state.filter.apply(frame, part));
  state.origin = {static_cast<float>(part.x), static_cast<float>(part.y)};
  return {&state.pyramid, &state.halver, state.origin};
}

std::span<Sighting> FrameScanner::scan(const ScanPlan& plan) {
  State& state = *state_;
  state.trace.times = {};
  state.trace.regions.clear();
  state.trace.scanlines.clear();
  if (plan.parts) {
    state.examine_parts(plan);
  } else {
    state.locate_and_examine(plan);
  }
  for (std::array<Point, 2>& line : state.trace.scanlines)
    line = {line[0] + state.origin, line[1] + state.origin};
  return {state.sightings.data(), state.sighted};
}

const Trace& FrameScanner::trace() const { return state_->trace; }

}  // namespace scan39::detail
