#include "reader/search.hpp"

#include <algorithm>

#include "support/census.hpp"

namespace scan39::detail {
namespace {

/// A comb breaks a label into small regions of any direction, so this many pixels around each are retouched.
constexpr float kCombReach = 300;
/// The regions that are tested for a comb, from the most promising down. A comb makes many.
constexpr std::ptrdiff_t kMostCombTests = 24;

/// Unread ribbons that are tried in steady light. Each costs about as much as its first look did.
constexpr int kMostFlickerTries = 2;
/// One shadow does not hide every character, so bars that show none need this many changes of the light.
constexpr int kFlickerChanges = 3;

/// Bars of dots are less coherent than this. A coarse look at them leaves so many pixels from a dot to a
/// seam.
constexpr float kDottedCoherence = 0.98F;
constexpr float kLeastCoarseSpacing = 1;

/// A coarse look needs a region of so many cells. A quarter of those on scenery are smaller, and next to no
/// label's.
constexpr float kLeastCoarseLength = 9;
constexpr float kLeastCoarseHeight = 2;

/// Whether unread bars are long, clean and high enough to be worth a second look, which costs as much as the
/// first did.
bool is_label_like(const Ribbon& ribbon) {
  constexpr float kLeastSubstance = 4.2F;
  constexpr float kLeastHeight = 8.5F;
  return ribbon.substance() >= kLeastSubstance && ribbon.height() >= kLeastHeight;
}

/// The whole pixels of `frame` that hold all of `places`, and `margin` pixels around them.
Rect box_around(std::span<const Point> places, float margin, const Luma& frame) {
  const auto [left, right] = std::ranges::minmax(places, {}, &Point::x);
  const auto [top, bottom] = std::ranges::minmax(places, {}, &Point::y);
  const auto inside = [](float place, int least, int most) {
    return static_cast<int>(std::clamp(place, static_cast<float>(least), static_cast<float>(most)));
  };
  const int x = inside(left.x - margin, 0, frame.width - 1);
  // An even row, so that the same field is kept wherever the box lies.
  const int y = inside(top.y - margin, 0, frame.height - 1) & ~1;
  return {x, y, inside(right.x + margin, x + 1, frame.width) - x,
          inside(bottom.y + margin, y + 1, frame.height) - y};
}

}  // namespace

Search::Search(const ReaderOptions& options, Workers& workers)
    : workers_(workers),
      tools_(workers.slots(), Tools{Tracer(options.max_gap)}),
      errand_{.framing = Framing::of(options), .deadline = {}, .keeps_scanlines = options.trace},
      examiner_(workers, tools_),
      copy_examiner_(workers, tools_) {}

void Search::run(const Pyramid& pyramid, std::vector<Region>& regions, Scope scope, Deadline deadline,
                 Trace& trace) {
  pyramid_ = &pyramid;
  errand_.framing.accepts_cropped = scope == Scope::still;
  scope_ = scope;
  errand_.deadline = deadline;
  errand_.trace = &trace;
  located_.assign(regions.begin(), regions.begin() + std::min(std::ssize(regions), kMostCombTests));
  Stopwatch stopwatch;
  gate_.sift(pyramid, workers_, regions);
  trace.times.locate += stopwatch.lap();
  sifted_ = regions;
  examiner_.look(pyramid, errand_, regions);
  for (const auto second_look : {&Search::look_at_one_field, &Search::look_without_dots,
                                 &Search::look_in_steady_light, &Search::look_coarsely}) {
    const Visit visit(Stage::retouch, 0);
    if (!has_passed(deadline)) (this->*second_look)();
  }
  collect_scanlines({});
  for (const std::unique_ptr<Candidate>& candidate : candidates())
    candidate->superseded |= !candidate->verdict.is_sure() && read().share_of(candidate->ribbon) > 0.5F;
  examiner_.findings().withdraw_contradicted();
}

void Search::look_at_one_field() {
  const Luma& frame = pyramid_->frame();
  std::array<Point, 4 * kMostCombTests> combs;
  auto end = combs.begin();
  for (const Region& region : located_) {
    if (!read().contains(region.centre) && is_combed(frame, region.centre))
      end = std::ranges::copy(region.corners(), end).out;
  }
  if (end == combs.begin()) return;
  const Rect part = box_around({combs.begin(), end}, kCombReach, frame);
  look_at_copy(retouch_.one_field(crop(frame, part)), part);
}

void Search::look_without_dots() {
  const Luma& frame = pyramid_->frame();
  // Lettering can pass for dots. A label that was read shows that they do little harm.
  if (examiner_.findings().symbol_count() == 0 && is_speckled(frame))
    look_at_copy(retouch_.without_dots(frame), {0, 0, frame.width, frame.height});
}

void Search::look_in_steady_light() {
  const Luma& frame = pyramid_->frame();
  int tries = 0;
  // By index, since a symbol that is read joins the candidates.
  for (std::size_t index = 0; index < candidates().size() && tries < kMostFlickerTries; ++index) {
    const Candidate& candidate = *candidates()[index];
    const Ribbon& ribbon = candidate.ribbon;
    const bool familiar = candidate.attempt.familiar;
    if (candidate.verdict.is_sure() || !(familiar || candidate.matched) || !is_label_like(ribbon) ||
        read().share_of(ribbon) > 0 ||
        retouch_.count_light_changes(frame, ribbon) < (familiar ? 1 : kFlickerChanges))
      continue;
    ++tries;
    const Rect part = box_around(corners_between(ribbon.stations.front(), ribbon.stations.back()),
                                 length(ribbon.stations[1].down), frame);
    look_at_copy(retouch_.steady_light(crop(frame, part), part.y), part);
  }
  if (examiner_.findings().symbol_count() == 0 &&
      ((scope_ == Scope::frame && retouch_.find_drifting_bands(frame)) || retouch_.find_bands(*pyramid_)))
    look_at_copy(retouch_.steady_light(frame, 0), {0, 0, frame.width, frame.height});
}

/// Grain, dither, dots and halos pass for fine bars. So bars that are not smooth, and those that also showed
/// at a level above the one that the first look chose, are looked at again without the finer levels.
void Search::look_coarsely() {
  plain_.reset(pyramid_->frame().width, pyramid_->frame().height);
  regions_.clear();
  for (const std::unique_ptr<Candidate>& candidate : candidates()) {
    const Ribbon& ribbon = candidate->ribbon;
    const int level = pyramid_->level_for(ribbon.rhythm.spacing / kLeastCoarseSpacing);
    if (candidate->attempt.plain) {
      plain_.add(ribbon);
    } else if (!candidate->verdict.is_sure() && level > 0 && is_label_like(ribbon) &&
               ribbon.coherence < kDottedCoherence) {
      Region& region = regions_.emplace_back(candidate->region);
      region.centre = ribbon.stations[ribbon.stations.size() / 2].centre;
      region.level = region.finest_level = level;
    }
  }
  for (Region region : sifted_) {
    const float cells = Pyramid::scale_of(region.level) / kCellSize;
    if (region.level == 0 || region.width * cells < kLeastCoarseLength ||
        region.height * cells < kLeastCoarseHeight || read().contains(region.centre) ||
        plain_.contains(region.centre))
      continue;
    const std::optional<Rhythm> seen = measure_rhythm(*pyramid_, region);
    if (!seen || seen->level >= region.level) continue;
    region.finest_level = std::max(seen->level + 1, region.level - 1);
    regions_.push_back(region);
  }
  examiner_.look_again(regions_);
}

void Search::look_at_copy(const Luma& copy, const Rect& part) {
  const Visit visit(Stage::retouch);
  collect_scanlines({});
  Stopwatch stopwatch;
  copy_pyramid_.reset(copy);
  regions_.clear();
  copy_locator_.locate(copy_pyramid_, workers_, regions_);
  const Point origin{static_cast<float>(part.x), static_cast<float>(part.y)};
  std::erase_if(regions_, [&](const Region& region) { return read().contains(region.centre + origin); });
  gate_.sift(copy_pyramid_, workers_, regions_);
  errand_.trace->times.locate += stopwatch.lap();
  // The edge of a part is no edge of the picture.
  Errand errand = errand_;
  errand.framing.accepts_cropped &=
      part.width == pyramid_->frame().width && part.height == pyramid_->frame().height;
  copy_examiner_.look(copy_pyramid_, errand, regions_);
  collect_scanlines(origin);
  for (const std::unique_ptr<Candidate>& candidate : copy_examiner_.findings().candidates()) {
    if (candidate->verdict.is_sure() && !candidate->superseded &&
        !read().contains(centre_of(candidate->verdict.corners()) + origin))
      examiner_.findings().adopt(*candidate, origin);
  }
}

void Search::collect_scanlines(Point origin) {
  for (Tools& tools : tools_) {
    for (const auto& [from, to] : tools.scanlines)
      errand_.trace->scanlines.push_back({from + origin, to + origin});
    tools.scanlines.clear();
  }
}

}  // namespace scan39::detail
