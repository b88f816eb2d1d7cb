#include "reader/examiner.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

#include "reader/leftovers.hpp"

namespace scan39::detail {
namespace {

/// Regions that are scanned together, and the stations of the ribbons that are matched together.
constexpr std::size_t kScanBatch = 16;
constexpr int kMatchBatchStations = 32;
/// Regions that a batch passes over for lying near its members, before it starts as it is.
constexpr std::size_t kMostPostponed = 64;

/// Work that reads nothing is limited, so that a frame full of bars takes bounded time. Matching gets an
/// allowance by the frame's size and scanning a share of that, and both more for each symbol that is read.
constexpr Effort kLeastAllowance = 2200;
constexpr Effort kAllowancePerMegapixel = 800;
constexpr Effort kAllowancePerSymbol = 200;
constexpr float kScanShare = 0.6F;

/// What a second look at the frame may spend, even if the first has spent everything.
constexpr Effort kSecondLookAllowance = 500;

/// A first trace goes so many stations, about as many characters, to each side. A row of labels is then not
/// traced whole for each of them.
constexpr std::size_t kFirstReach = 16;

/// The least Ribbon::substance that is matched: five stations of middling coherence, or three clean ones.
constexpr float kLeastMatchSubstance = 2.5F;
/// The same where a line has found characters. A caption across the bars takes much of their coherence.
constexpr float kLeastFamiliarSubstance = 1.5F;
/// The least coherence that is matched when no line has found a character; nearly all below it are scenery. A
/// second look asks for more, since scenery would be paid for twice.
constexpr float kLeastMatchCoherence = 0.78F;
constexpr float kLeastSecondCoherence = 0.85F;
constexpr float kLeastSecondSubstance = 5;
/// Noise is averaged over the bars' height. Lower ones than this in much noise are fine texture that was
/// taken for it.
constexpr float kLeastFaintHeight = 5.5F;
/// A ribbon with more than this share of its stations on another is the same.
constexpr float kSameRibbon = 0.7F;

/// Regions of one label are this parallel, as a cosine, and however small may lie this far apart, in pixels.
constexpr float kParallel = 0.94F;
constexpr float kLeastReach = 300;

/// Whether tracing one region may well lead through the other.
bool may_share_a_label(Region first, const Region& second) {
  if (std::abs(dot(first.along, second.along)) > kParallel) {
    first.width = 2 * std::max(first.width + second.width, kLeastReach);
    first.height += first.width / 2;
    // The ribbon of a label in a row runs on through the others.
    if (first.in_row) first.width = std::numeric_limits<float>::infinity();
  }
  return first.contains(second.centre);
}

/// The part of a region that was measured; a label beside a grating may share the rest.
Corners middle_of(Region region) {
  constexpr float kMeasured = 100;  // pixels of its level
  region.width = std::min(region.width, kMeasured / Pyramid::scale_of(region.level));
  region.height = std::min(region.height, region.width / 2);
  return region.corners();
}

bool is_worth_matching(const Candidate& candidate, bool is_second_look) {
  const Ribbon& ribbon = candidate.ribbon;
  if (candidate.verdict.broken) return false;
  if (candidate.verdict.is_framed()) return true;
  if (ribbon.substance() < (candidate.attempt.familiar ? kLeastFamiliarSubstance : kLeastMatchSubstance))
    return false;
  if (ribbon.faint && ribbon.height() < kLeastFaintHeight) return false;
  if (candidate.attempt.familiar) return true;
  return is_second_look
             ? ribbon.coherence >= kLeastSecondCoherence && ribbon.substance() >= kLeastSecondSubstance
             : ribbon.coherence >= kLeastMatchCoherence;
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

void Examiner::record(Candidate& candidate) {
  if (!findings_.record(candidate)) return;
  add_leftovers(candidate, leftovers_);
  left_.scan += kAllowancePerSymbol;
  left_.match += kAllowancePerSymbol;
}

void Examiner::scan(const Region& region, Tools& tools, Candidate& candidate) {
  candidate.region = region;
  candidate.attempt = {};
  candidate.matched = candidate.superseded = false;
  for (const std::size_t reach : {kFirstReach, Tracer::kFullReach}) {
    candidate.verdict.clear();
    candidate.traced = tools.tracer.trace(*pyramid_, region, findings_.read(), reach, candidate.ribbon);
    candidate.attempt.effort += tools.tracer.effort();
    candidate.grating = tools.tracer.saw_grating();
    if (!candidate.traced) return;
    const Effort spent = candidate.attempt.effort;
    candidate.attempt =
        tools.lines.scan(*pyramid_, candidate.ribbon, errand_.framing, workers_, candidate.verdict,
                         errand_.keeps_scanlines ? &tools.scanlines : nullptr);
    candidate.attempt.effort += spent;
    const bool is_foreign = candidate.attempt.exhausted && !candidate.attempt.familiar;
    if (candidate.verdict.is_sure() || is_foreign || !tools.tracer.fell_short()) return;
  }
}

/// Decides what becomes of a ribbon that the lines did not read.
void Examiner::queue(Candidate& candidate) {
  const Ribbon& ribbon = candidate.ribbon;
  const bool is_hopeful = is_worth_matching(candidate, is_second_look_);
  if (candidate.attempt.exhausted || (is_second_look_ && !is_hopeful)) {
    searched_.add(ribbon);
  } else if (!is_hopeful || (!candidate.region.beside_symbol && searched_.share_of(ribbon) > kSameRibbon)) {
    return;
  } else if (waiting_.share_of(ribbon) > kSameRibbon) {
    second_chances_.push_back(candidate.region);
  } else {
    unread_.push_back(&candidate);
    waiting_.add(ribbon);
  }
}

void Examiner::scan_batch() {
  const std::span spares = findings_.spares(batch_.size());
  workers_.for_each(static_cast<int>(batch_.size()),
                    [&](int index, int slot) { scan(batch_[index], tools_[slot], *spares[index]); });
  for (const std::unique_ptr<Candidate>& candidate : spares) {
    if (!candidate->verdict.is_sure()) left_.scan -= candidate->attempt.effort;
    if (candidate->grating && !candidate->traced) searched_.add(middle_of(candidate->region));
  }
  for (const std::unique_ptr<Candidate>& candidate : findings_.keep_traced(batch_.size())) {
    if (candidate->verdict.is_sure()) {
      record(*candidate);
    } else {
      queue(*candidate);
    }
  }
}

/// Leaves in `regions` those that lie on a ribbon that stayed unread.
void Examiner::scan_regions(std::vector<Region>& regions) {
  waiting_.reset(pyramid_->frame().width, pyramid_->frame().height);
  second_chances_.clear();
  // The next region is at the back.
  std::reverse(regions.begin(), regions.end());
  while (!regions.empty() && left_.scan > 0) {
    batch_.clear();
    postponed_.clear();
    for (; !regions.empty() && batch_.size() < kScanBatch && postponed_.size() < kMostPostponed;
         regions.pop_back()) {
      const Region& region = regions.back();
      if (!pyramid_->contains(region.centre) || findings_.read().contains(region.centre) ||
          (!region.beside_symbol && searched_.contains(region.centre, region.along)))
        continue;
      const auto is_near = [&](const Region& member) { return may_share_a_label(member, region); };
      if (waiting_.contains(region.centre, region.along)) {
        second_chances_.push_back(region);
      } else {
        (std::ranges::any_of(batch_, is_near) ? postponed_ : batch_).push_back(region);
      }
    }
    scan_batch();
    regions.insert(regions.end(), postponed_.rbegin(), postponed_.rend());
    regions.insert(regions.end(), leftovers_.begin(), leftovers_.end());
    leftovers_.clear();
  }
  passed_over_.insert(passed_over_.end(), regions.rbegin(), regions.rend());
  regions = second_chances_;
}

void Examiner::match_batch(std::span<Candidate* const> batch) {
  workers_.for_each(static_cast<int>(batch.size()), [&](int index, int slot) {
    Candidate& candidate = *batch[index];
    Tools& tools = tools_[slot];
    const Attempt scanned = candidate.attempt;
    candidate.attempt =
        tools.matcher.match(*pyramid_, candidate.ribbon, scanned.clue, errand_.framing, candidate.verdict);
    candidate.attempt.familiar |= scanned.familiar;
    candidate.attempt.survey = scanned.survey;
    if (candidate.verdict.is_sure()) candidate.attempt.effort = scanned.effort;
  });
  for (Candidate* candidate : batch) {
    has_matched_ = candidate->matched = true;
    if (candidate->verdict.is_sure()) {
      left_.scan += candidate->attempt.effort;  // Its scan was not in vain after all.
      record(*candidate);
      continue;
    }
    left_.match -= candidate->attempt.effort;
    if (candidate->attempt.exhausted) searched_.add(candidate->ribbon);
  }
}

void Examiner::match_unread() {
  // The most promising ribbon is at the back.
  std::ranges::sort(unread_, std::less{}, promise_of);
  const auto is_read = [&](const Candidate* candidate) {
    return findings_.read().share_of(candidate->ribbon) > kSameRibbon;
  };
  while (left_.match > 0 && !(has_matched_ && has_passed(errand_.deadline))) {
    std::erase_if(unread_, is_read);
    if (unread_.empty()) break;
    auto first = unread_.end();
    for (int stations = 0;
         first != unread_.begin() && stations < (errand_.deadline ? 1 : kMatchBatchStations);)
      stations += (*--first)->ribbon.bar_stations();
    std::reverse(first, unread_.end());
    match_batch({first, unread_.end()});
    unread_.erase(first, unread_.end());
  }
  for (Candidate* candidate : unread_) candidate->verdict.cause = Hint::passed_over;
  unread_.clear();
}

/// An unread label is traced once more, from another region. Labels in a row may share a ribbon, and then
/// each round reads one of them.
void Examiner::work_through(std::vector<Region>& regions) {
  searched_.reset(pyramid_->frame().width, pyramid_->frame().height);
  Stopwatch stopwatch;
  for (int futile_rounds = 0; futile_rounds < 2 && !regions.empty();) {
    scan_regions(regions);
    errand_.trace->times.scan += stopwatch.lap();
    const std::size_t symbols = findings_.symbol_count();
    match_unread();
    errand_.trace->times.match += stopwatch.lap();
    // Past the deadline only what is left of a shared ribbon is traced, so that a stream knows of it.
    if (has_passed(errand_.deadline)) regions.clear();
    regions.insert(regions.begin(), leftovers_.begin(), leftovers_.end());
    leftovers_.clear();
    if (findings_.symbol_count() == symbols) ++futile_rounds;
  }
}

void Examiner::look(const Pyramid& pyramid, const Errand& errand, std::vector<Region>& regions) {
  const Luma& picture = pyramid.frame();
  pyramid_ = &pyramid;
  errand_ = errand;
  findings_.reset(picture);
  unread_.clear();
  leftovers_.clear();
  passed_over_.clear();
  has_matched_ = false;
  is_second_look_ = false;
  const float megapixels = 1e-6F * static_cast<float>(picture.width) * static_cast<float>(picture.height);
  left_.match = std::max(kLeastAllowance, kAllowancePerMegapixel * megapixels);
  left_.scan = kScanShare * left_.match;
  work_through(regions);
}

void Examiner::look_again(std::vector<Region>& regions) {
  is_second_look_ = true;
  left_ = {std::max(left_.scan, kSecondLookAllowance), std::max(left_.match, kSecondLookAllowance)};
  const std::size_t first = findings_.candidates().size();
  work_through(regions);
  for (const std::unique_ptr<Candidate>& candidate : findings_.candidates().subspan(first))
    candidate->superseded |= !candidate->verdict.is_framed();
}

}  // namespace scan39::detail
