#include "reader/search.hpp"

#include <algorithm>
#include <string>

#include "reader/duplicates.hpp"
#include "scan39/error.hpp"
#include "support/stopwatch.hpp"
#include "support/tune.hpp"

namespace scan39::detail {
namespace {

/// Regions that are scanned, and ribbons that are matched, together.
constexpr std::size_t kScanBatch = 16;
constexpr std::size_t kMatchBatch = 4;
/// Regions that a batch passes over for lying near its members, before it starts as it is.
constexpr std::size_t kMostPostponed = 64;

/// A label that stays unread is traced this often, from different regions.
TUNE(kAttempts, 2);

/// Work that reads nothing is limited, so that a frame full of bars takes bounded time; work that reads a
/// symbol is free. It is counted in stations, as a base and an allowance for each megapixel.
TUNE(kFutileScans, 400);
TUNE(kFutileScansPerMegapixel, 400);
TUNE(kFutileMatches, 60);
TUNE(kFutileMatchesPerMegapixel, 30);
/// What a match costs besides its stations.
constexpr float kMatchOverhead = 4;

TUNE(kLeastMatchStations, 3);

/// Regions of one label are this parallel, as a cosine, and however small may lie this far apart, in pixels.
constexpr float kParallel = 0.94F;
constexpr float kLeastReach = 300;

/// Whether tracing one region may well lead through the other.
bool may_share_a_label(Region first, const Region& second) {
  const float reach = 2 * (first.half_length + second.half_length);
  const bool parallel = std::abs(dot(first.along, second.along)) > kParallel;
  first.half_length = parallel ? std::max(reach, kLeastReach) : first.half_length;
  first.half_height = parallel ? first.half_height + first.half_length / 2 : first.half_height;
  return first.contains(second.centre);
}

/// The share of a ribbon's bars that is covered.
float share_in(const Coverage& coverage, const Ribbon& ribbon) {
  const auto inside =
      std::count_if(ribbon.stations.begin() + 1, ribbon.stations.end() - 1,
                    [&](const Station& station) { return coverage.contains(station.centre); });
  return static_cast<float>(inside) / static_cast<float>(ribbon.bar_stations());
}

void cover_bars(const Ribbon& ribbon, Coverage& coverage) {
  for (int i = 1; i < ribbon.bar_stations(); ++i)
    coverage.add(corners_between(ribbon.reach(i), ribbon.reach(i + 1)));
}

}  // namespace

Search::Search(const ReaderOptions& options, Workers& workers)
    : workers_(workers),
      framing_(Framing::of(options)),
      keeps_scanlines_(options.trace),
      tools_(workers.slots(), Tools{Tracer(options.max_gap)}) {}

/// Enters a candidate that was just read among the frame's symbols.
void Search::record(Candidate& candidate) {
  read_.add(candidate.corners());
  for (Candidate* earlier : symbols_) {
    if (reconcile(pyramid_->frame(), *earlier, candidate)) return;
  }
  if (symbols_.size() == limits::kMaxSymbolsPerFrame) {
    throw Error(ErrorCode::limit_exceeded, "the frame has more than the limit of " +
                                               std::to_string(limits::kMaxSymbolsPerFrame) + " symbols");
  }
  symbols_.push_back(&candidate);
}

void Search::scan_batch() {
  const std::size_t first = used_;
  while (pool_.size() < first + batch_.size()) pool_.push_back(std::make_unique<Candidate>());
  workers_.for_each(static_cast<int>(batch_.size()), [&](int index, int slot) {
    Candidate& candidate = *pool_[first + index];
    Tools& tools = tools_[slot];
    candidate.region = batch_[index];
    candidate.poll.clear();
    candidate.matched = candidate.superseded = false;
    DBG(2, "region %.0f,%.0f %.0fx%.0f ang %.0f level %d prio %.1f score %.2f\n", candidate.region.centre.x,
        candidate.region.centre.y, candidate.region.half_length * 2, candidate.region.half_height * 2,
        std::atan2(candidate.region.along.y, candidate.region.along.x) * 57.3, candidate.region.level,
        candidate.region.priority, candidate.region.score);
    candidate.traced = tools.tracer.trace(*pyramid_, candidate.region, read_, candidate.ribbon);
    if (!candidate.traced) return;
    tools.lines.scan(*pyramid_, candidate.ribbon, framing_, workers_, candidate.poll,
                     keeps_scanlines_ ? &tools.scanlines : nullptr);
    DBG(2, " lines %d '%s'\n", candidate.poll.ballot.looks(), candidate.poll.raw.c_str());
  });
  for (std::size_t index = first; index < first + batch_.size(); ++index) {
    Candidate& candidate = *pool_[index];
    if (!candidate.traced) {
      --futile_scans_;
      continue;
    }
    std::swap(pool_[used_++], pool_[index]);
    if (candidate.poll.is_sure()) {
      record(candidate);
      continue;
    }
    futile_scans_ -= static_cast<float>(candidate.ribbon.stations.size());
    const bool known_foreign = share_in(foreign_, candidate.ribbon) > 0.7F;
    if (candidate.poll.foreign) cover_bars(candidate.ribbon, foreign_);
    if (known_foreign || candidate.poll.foreign || candidate.ribbon.bar_stations() < kLeastMatchStations)
      continue;
    unread_.push_back(&candidate);
    cover_bars(candidate.ribbon, traced_);
  }
}

/// Leaves in `regions` those that lie on a ribbon that stayed unread.
void Search::scan_regions(std::vector<Region>& regions) {
  traced_.reset(pyramid_->frame().width, pyramid_->frame().height);
  second_chances_.clear();
  // The next region is at the back.
  std::reverse(regions.begin(), regions.end());
  while (!regions.empty() && futile_scans_ > 0) {
    batch_.clear();
    postponed_.clear();
    for (; !regions.empty() && batch_.size() < kScanBatch && postponed_.size() < kMostPostponed;
         regions.pop_back()) {
      const Region& region = regions.back();
      if (read_.contains(region.centre) || foreign_.contains(region.centre)) continue;
      const bool near = std::ranges::any_of(
          batch_, [&](const Region& member) { return may_share_a_label(member, region); });
      (traced_.contains(region.centre) ? second_chances_ : near ? postponed_ : batch_).push_back(region);
    }
    scan_batch();
    regions.insert(regions.end(), postponed_.rbegin(), postponed_.rend());
  }
  regions = second_chances_;
}

void Search::match_unread(Deadline deadline) {
  const auto promise = [](const Candidate* candidate) {
    const Ribbon& ribbon = candidate->ribbon;
    return std::tuple(
        candidate->region.waited,
        ribbon.coherence * ribbon.coherence * static_cast<float>(std::min(ribbon.bar_stations(), 8)),
        candidate->region.priority);
  };
  std::ranges::sort(unread_, std::greater{}, promise);
  for (auto next = unread_.begin(); next != unread_.end() && futile_matches_ > 0;) {
    if (has_matched_ && deadline && std::chrono::steady_clock::now() > *deadline) break;
    std::array<Candidate*, kMatchBatch> batch{};
    std::size_t count = 0;
    for (; next != unread_.end() && count < (deadline ? 1 : kMatchBatch); ++next) {
      if (share_in(read_, (*next)->ribbon) <= 0.5F) batch[count++] = *next;
    }
    workers_.for_each(static_cast<int>(count), [&](int index, int slot) {
      DBG(2, "match %.0f,%.0f stations %d coh %.2f spacing %.1f\n", batch[index]->region.centre.x,
          batch[index]->region.centre.y, batch[index]->ribbon.bar_stations(), batch[index]->ribbon.coherence,
          batch[index]->ribbon.rhythm.spacing);
      tools_[slot].matcher.match(*pyramid_, batch[index]->ribbon, framing_, batch[index]->poll);
    });
    for (Candidate* candidate : std::span(batch.data(), count)) {
      has_matched_ = candidate->matched = true;
      if (candidate->poll.is_sure()) {
        record(*candidate);
      } else {
        if (candidate->poll.foreign) cover_bars(candidate->ribbon, foreign_);
        futile_matches_ -= kMatchOverhead + static_cast<float>(candidate->ribbon.bar_stations());
      }
    }
  }
  unread_.clear();
}

void Search::run(const Pyramid& pyramid, std::vector<Region>& regions, bool accepts_cropped,
                 Deadline deadline, Trace& trace) {
  DBG(2, "FRAME\n");
  pyramid_ = &pyramid;
  framing_.accepts_cropped = accepts_cropped;
  used_ = 0;
  unread_.clear();
  symbols_.clear();
  has_matched_ = false;
  read_.reset(pyramid.frame().width, pyramid.frame().height);
  foreign_.reset(pyramid.frame().width, pyramid.frame().height);
  const float megapixels =
      1e-6F * static_cast<float>(pyramid.frame().width) * static_cast<float>(pyramid.frame().height);
  futile_scans_ = kFutileScans + kFutileScansPerMegapixel * megapixels;
  futile_matches_ = kFutileMatches + kFutileMatchesPerMegapixel * megapixels;
  Stopwatch stopwatch;
  for (int attempt = 0; attempt < kAttempts && !regions.empty(); ++attempt) {
    scan_regions(regions);
    trace.times.scan += stopwatch.lap();
    match_unread(deadline);
    trace.times.match += stopwatch.lap();
    if (deadline && std::chrono::steady_clock::now() > *deadline) break;
  }
  for (const std::unique_ptr<Candidate>& candidate : candidates()) {
    candidate->superseded |= !candidate->poll.is_sure() && share_in(read_, candidate->ribbon) > 0.5F;
  }
  for (Tools& tools : tools_) {
    trace.scanlines.insert(trace.scanlines.end(), tools.scanlines.begin(), tools.scanlines.end());
    tools.scanlines.clear();
  }
}

}  // namespace scan39::detail
