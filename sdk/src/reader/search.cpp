#include "reader/search.hpp"

#include <algorithm>
#include <string>
#include <tuple>
#include <utility>

#include "reader/duplicates.hpp"
#include "reader/leftovers.hpp"
#include "scan39/error.hpp"
#include "support/stopwatch.hpp"

namespace scan39::detail {
namespace {

/// Regions that are scanned together, and the stations of the ribbons that are matched together.
constexpr std::size_t kScanBatch = 16;
constexpr int kMatchBatchStations = 32;
/// Regions that a batch passes over for lying near its members, before it starts as it is.
constexpr std::size_t kMostPostponed = 64;

/// Work that reads nothing is limited, so that a frame full of bars takes bounded time. Matching gets an
/// allowance by the frame's size and scanning a share of that, and both more for each symbol that is read.
constexpr Effort kLeastAllowance = 1800;
constexpr Effort kAllowancePerMegapixel = 800;
constexpr Effort kAllowancePerSymbol = 200;
constexpr float kScanShare = 0.6F;

/// What a second look at the frame may spend, even if the first has spent everything.
constexpr Effort kSecondLookAllowance = 500;

/// A first trace goes so many stations, about as many characters, to each side. A row of labels is then not
/// traced whole for each of them.
constexpr std::size_t kFirstReach = 16;

/// The shortest ribbon that is matched.
constexpr int kLeastMatchStations = 3;
/// A ribbon with more than this share of its stations on another is the same.
constexpr float kSameRibbon = 0.7F;

/// Regions of one label are this parallel, as a cosine, and however small may lie this far apart, in pixels.
constexpr float kParallel = 0.94F;
constexpr float kLeastReach = 300;

/// Whether tracing one region may well lead through the other.
bool may_share_a_label(Region first, const Region& second) {
  if (std::abs(dot(first.along, second.along)) > kParallel) {
    first.half_length = std::max(2 * (first.half_length + second.half_length), kLeastReach);
    first.half_height += first.half_length / 2;
  }
  return first.contains(second.centre);
}

/// The share of a ribbon's bars that is covered.
float share_in(const Coverage& coverage, const Ribbon& ribbon) {
  const auto inside =
      std::count_if(ribbon.stations.begin() + 1, ribbon.stations.end() - 1, [&](const Station& station) {
        return coverage.contains(station.centre, quarter_turn(unit(station.down)));
      });
  return static_cast<float>(inside) / static_cast<float>(ribbon.bar_stations());
}

/// The part of a region that was measured; a label beside a grating may share the rest.
Corners middle_of(Region region) {
  constexpr float kMeasured = 50;  // pixels of its level, to each side
  region.half_length = std::min(region.half_length, kMeasured / Pyramid::scale_of(region.level));
  region.half_height = std::min(region.half_height, region.half_length / 2);
  return region.corners();
}

void cover_bars(const Ribbon& ribbon, Coverage& coverage) {
  for (int i = 1; i < ribbon.bar_stations(); ++i)
    coverage.add(corners_between(ribbon.reach(i), ribbon.reach(i + 1)));
}

/// Who has waited goes first, and then the longer and cleaner ribbon.
auto promise_of(const Candidate* candidate) {
  constexpr int kLongEnough = 8;
  const Ribbon& ribbon = candidate->ribbon;
  const auto stations = static_cast<float>(std::min(ribbon.bar_stations(), kLongEnough));
  return std::tuple(candidate->region.waited, ribbon.coherence * ribbon.coherence * stations,
                    candidate->region.priority);
}

}  // namespace

Search::Search(const ReaderOptions& options, Workers& workers)
    : workers_(workers),
      framing_(Framing::of(options)),
      keeps_scanlines_(options.trace),
      tools_(workers.slots(), Tools{Tracer(options.max_gap)}) {}

/// Enters a candidate that was just read among the frame's symbols.
void Search::record(Candidate& candidate) {
  read_.add(candidate.verdict.corners());
  const Corners corners = candidate.verdict.corners();
  const Found symbol{&candidate, centre_of(corners), length(corners[2] - corners[0])};
  for (const Found& earlier : symbols_) {
    const Point apart = symbol.centre - earlier.centre;
    if (dot(apart, apart) < earlier.diagonal * earlier.diagonal &&
        reconcile(pyramid_->frame(), *earlier.candidate, candidate))
      return;
  }
  if (symbols_.size() == limits::kMaxSymbolsPerFrame) {
    throw Error(ErrorCode::limit_exceeded, "the frame has more than the limit of " +
                                               std::to_string(limits::kMaxSymbolsPerFrame) + " symbols");
  }
  symbols_.push_back(symbol);
  add_leftovers(candidate, leftovers_);
  scan_allowance_ += kAllowancePerSymbol;
  match_allowance_ += kAllowancePerSymbol;
}

void Search::scan(const Region& region, Tools& tools, Candidate& candidate) {
  candidate.region = region;

  candidate.matched = candidate.settled = candidate.plain = candidate.familiar = candidate.superseded = false;
  candidate.effort = 0;
  for (const std::size_t reach : {kFirstReach, Tracer::kFullReach}) {
    candidate.verdict.clear();
    candidate.traced = tools.tracer.trace(*pyramid_, region, read_, reach, candidate.ribbon);
    candidate.effort += tools.tracer.effort();
    candidate.grating = tools.tracer.saw_grating();
    if (!candidate.traced) return;
    tools.checker.turn_to(*pyramid_, candidate.ribbon, framing_);
    const Attempt attempt =
        tools.lines.scan(*pyramid_, candidate.ribbon, tools.checker, workers_, candidate.verdict,
                         keeps_scanlines_ ? &tools.scanlines : nullptr);
    candidate.effort += attempt.effort;
    candidate.settled = attempt.settled;
    candidate.plain = attempt.plain;
    candidate.familiar = attempt.familiar;
    if (candidate.verdict.is_sure() || candidate.settled || !tools.tracer.fell_short()) return;
  }
}

/// Decides what becomes of a ribbon that the lines did not read.
void Search::queue(Candidate& candidate) {
  const Ribbon& ribbon = candidate.ribbon;
  if (candidate.settled) {
    cover_bars(ribbon, settled_);
  } else if (ribbon.bar_stations() < kLeastMatchStations || share_in(settled_, ribbon) > kSameRibbon) {
    return;
  } else if (share_in(traced_, ribbon) > kSameRibbon) {
    second_chances_.push_back(candidate.region);
  } else {
    unread_.push_back(&candidate);
    cover_bars(ribbon, traced_);
  }
}

void Search::scan_batch() {
  const std::size_t first = used_;
  while (pool_.size() < first + batch_.size()) pool_.push_back(std::make_unique<Candidate>());
  workers_.for_each(static_cast<int>(batch_.size()),
                    [&](int index, int slot) { scan(batch_[index], tools_[slot], *pool_[first + index]); });
  for (std::size_t index = first; index < first + batch_.size(); ++index) {
    Candidate& candidate = *pool_[index];
    if (!candidate.verdict.is_sure()) scan_allowance_ -= candidate.effort;
    if (candidate.grating && !candidate.traced) settled_.add(middle_of(candidate.region));
    if (!candidate.traced) continue;
    std::swap(pool_[used_++], pool_[index]);
    if (candidate.verdict.is_sure()) {
      record(candidate);
    } else {
      queue(candidate);
    }
  }
}

/// Leaves in `regions` those that lie on a ribbon that stayed unread.
void Search::scan_regions(std::vector<Region>& regions) {
  traced_.reset(pyramid_->frame().width, pyramid_->frame().height);
  second_chances_.clear();
  // The next region is at the back.
  std::reverse(regions.begin(), regions.end());
  while (!regions.empty() && scan_allowance_ > 0) {
    batch_.clear();
    postponed_.clear();
    for (; !regions.empty() && batch_.size() < kScanBatch && postponed_.size() < kMostPostponed;
         regions.pop_back()) {
      const Region& region = regions.back();
      if (!pyramid_->contains(region.centre)) continue;
      if (read_.contains(region.centre) || settled_.contains(region.centre, region.along)) continue;
      const bool near = std::ranges::any_of(
          batch_, [&](const Region& member) { return may_share_a_label(member, region); });
      (traced_.contains(region.centre, region.along) ? second_chances_
       : near                                        ? postponed_
                                                     : batch_)
          .push_back(region);
    }
    scan_batch();
    regions.insert(regions.end(), postponed_.rbegin(), postponed_.rend());
    regions.insert(regions.end(), leftovers_.begin(), leftovers_.end());
    leftovers_.clear();
  }
  regions = second_chances_;
}

void Search::match_batch() {
  const Effort share = match_allowance_ / static_cast<float>(matching_.size());
  workers_.for_each(static_cast<int>(matching_.size()), [&](int index, int slot) {
    Candidate& candidate = *matching_[index];
    Tools& tools = tools_[slot];
    tools.checker.turn_to(*pyramid_, candidate.ribbon, framing_);
    const Attempt attempt = tools.matcher.match(candidate.ribbon, tools.checker, share, candidate.verdict);
    candidate.effort = attempt.effort;
    candidate.settled = attempt.settled;
    candidate.plain = attempt.plain;
    candidate.familiar |= attempt.familiar;
  });
  for (Candidate* candidate : matching_) {
    has_matched_ = candidate->matched = true;
    if (candidate->verdict.is_sure()) {
      record(*candidate);
      continue;
    }
    match_allowance_ -= candidate->effort;
    if (candidate->settled) cover_bars(candidate->ribbon, settled_);
  }
}

void Search::match_unread(Deadline deadline) {
  std::ranges::sort(unread_, std::greater{}, promise_of);
  auto next = unread_.begin();
  while (next != unread_.end() && match_allowance_ > 0 && !(has_matched_ && has_passed(deadline))) {
    matching_.clear();
    for (int stations = 0; next != unread_.end() && stations < (deadline ? 1 : kMatchBatchStations); ++next) {
      if (share_in(read_, (*next)->ribbon) > kSameRibbon) continue;
      matching_.push_back(*next);
      stations += (*next)->ribbon.bar_stations();
    }
    if (!matching_.empty()) match_batch();
  }
  unread_.clear();
}

void Search::start(const Pyramid& pyramid) {
  const Luma& frame = pyramid.frame();
  pyramid_ = &pyramid;
  used_ = 0;
  unread_.clear();
  symbols_.clear();
  leftovers_.clear();
  has_matched_ = false;
  read_.reset(frame.width, frame.height);
  settled_.reset(frame.width, frame.height);
  const float megapixels = 1e-6F * static_cast<float>(frame.width) * static_cast<float>(frame.height);
  match_allowance_ = std::max(kLeastAllowance, kAllowancePerMegapixel * megapixels);
  scan_allowance_ = kScanShare * match_allowance_;
}

void Search::work_through(std::vector<Region>& regions, Deadline deadline, Trace& trace) {
  Stopwatch stopwatch;
  // Past the deadline only what is left of a shared ribbon is traced, so that a stream knows of it.
  // An unread label is traced once more, from another region. Labels in a row may share a ribbon, and
  // then each round reads one of them.
  for (int futile_rounds = 0; futile_rounds < 2 && !regions.empty();) {
    scan_regions(regions);
    trace.times.scan += stopwatch.lap();
    const std::size_t symbols = symbols_.size();
    match_unread(deadline);
    trace.times.match += stopwatch.lap();
    const bool late = has_passed(deadline);
    if (late) regions.clear();
    regions.insert(regions.begin(), leftovers_.begin(), leftovers_.end());
    leftovers_.clear();
    if (symbols_.size() == symbols) ++futile_rounds;
  }
}

/// Forgets what was settled in the first look, which saw other pixels.
void Search::look_again(std::vector<Region>& regions, Deadline deadline, Trace& trace) {
  if (regions.empty() || has_passed(deadline)) return;
  settled_.reset(pyramid_->frame().width, pyramid_->frame().height);
  scan_allowance_ = std::max(scan_allowance_, kSecondLookAllowance);
  match_allowance_ = std::max(match_allowance_, kSecondLookAllowance);
  const std::size_t first = used_;
  work_through(regions, deadline, trace);
  // The first look has said all that there is to say of what stays unread.
  for (const std::unique_ptr<Candidate>& candidate : candidates().subspan(first))
    candidate->superseded |= !candidate->verdict.is_framed();
}

/// Searches the places in `retouched_`.
void Search::search_copy(const Luma& copy, std::vector<Region>& regions, Deadline deadline, Trace& trace) {
  Stopwatch stopwatch;
  copy_pyramid_.reset(copy);
  regions.clear();
  copy_locator_.locate(copy_pyramid_, workers_, regions);
  std::erase_if(regions, [&](const Region& region) { return !retouched_.contains(region.centre); });
  trace.times.locate += stopwatch.lap();
  const Pyramid* const original = std::exchange(pyramid_, &copy_pyramid_);
  look_again(regions, deadline, trace);
  pyramid_ = original;
}

void Search::search_one_field(std::vector<Region>& regions, Deadline deadline, Trace& trace) {
  const Luma& frame = pyramid_->frame();
  retouched_.reset(frame.width, frame.height);
  bool combed = false;
  for (Region region : located_) {
    if (read_.contains(region.centre) || !is_combed(frame, region.centre)) continue;
    combed = true;
    // A comb breaks a label into small regions of any direction.
    region.half_length = region.half_height = std::max(2 * region.half_length, kLeastReach);
    retouched_.add(region.corners());
  }
  if (combed) search_copy(retouch_.one_field(frame), regions, deadline, trace);
}

void Search::search_steady_light(std::vector<Region>& regions, Deadline deadline, Trace& trace) {
  const Luma& frame = pyramid_->frame();
  retouched_.reset(frame.width, frame.height);
  retouch_.reset();
  bool flickers = false;
  for (const std::unique_ptr<Candidate>& candidate : candidates()) {
    const Ribbon& ribbon = candidate->ribbon;
    if (candidate->verdict.is_sure() || !candidate->familiar || share_in(read_, ribbon) > 0 ||
        share_in(retouched_, ribbon) > kSameRibbon || !retouch_.measure_flicker(frame, ribbon))
      continue;
    flickers = true;
    cover_bars(ribbon, retouched_);
  }
  if (flickers) search_copy(retouch_.steady_light(frame), regions, deadline, trace);
}

/// Grain, dither, dots and halos pass for fine bars. So where bars also showed at a coarse level, and the
/// first look went below that level, they are looked at again without the finer ones.
void Search::search_coarsely(std::vector<Region>& regions, Deadline deadline, Trace& trace) {
  plain_.reset(pyramid_->frame().width, pyramid_->frame().height);
  for (const std::unique_ptr<Candidate>& candidate : candidates()) {
    if (candidate->plain) cover_bars(candidate->ribbon, plain_);
  }
  regions.clear();
  for (Region region : located_) {
    if (region.level == 0 || region.half_height * Pyramid::scale_of(region.level) < kCellSize ||
        read_.contains(region.centre) || plain_.contains(region.centre))
      continue;
    const std::optional<Rhythm> seen = measure_rhythm(*pyramid_, region);
    if (!seen || seen->level >= region.level) continue;
    region.finest_level = std::max(seen->level + 1, region.level - 1);
    regions.push_back(region);
  }
  look_again(regions, deadline, trace);
}

void Search::run(const Pyramid& pyramid, std::vector<Region>& regions, bool accepts_cropped,
                 Deadline deadline, Trace& trace) {
  start(pyramid);
  framing_.accepts_cropped = accepts_cropped;
  located_ = regions;
  work_through(regions, deadline, trace);
  search_one_field(regions, deadline, trace);
  search_steady_light(regions, deadline, trace);
  search_coarsely(regions, deadline, trace);
  for (const std::unique_ptr<Candidate>& candidate : candidates()) {
    candidate->superseded |= !candidate->verdict.is_sure() && share_in(read_, candidate->ribbon) > 0.5F;
  }
  for (Tools& tools : tools_) {
    trace.scanlines.insert(trace.scanlines.end(), tools.scanlines.begin(), tools.scanlines.end());
    tools.scanlines.clear();
  }
}

}  // namespace scan39::detail
