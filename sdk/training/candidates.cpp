#include "candidates.hpp"

#include "records.hpp"
#include "score/gate.hpp"

namespace scan39::training {

using namespace detail;

CandidateDrawer::CandidateDrawer(std::uint64_t seed) : dice_(Dice(seed).bits()), tracer_(kMaxGap) {}

void CandidateDrawer::locate(const Tableau& tableau) {
  pyramid_.reset(luma_of(tableau.image.view()));
  regions_.clear();
  locator_.locate(pyramid_, workers_, regions_);
  nothing_.reset(tableau.image.width, tableau.image.height);
}

/// As a first look does, or a coarse one.
bool CandidateDrawer::trace(Region region, bool coarsely) {
  region.finest_level = coarsely ? region.level : 0;
  return tracer_.trace(pyramid_, region, nothing_, Tracer::kFullReach, ribbon_);
}

void CandidateDrawer::draw_regions() {
  const Tableau tableau = draw_tableau(dice_, 0.25F);
  locate(tableau);
  std::vector<std::vector<Region>> leads(tableau.labels.size());
  for (const Region& region : regions_) {
    const Tableau::Label* label = tableau.label_at(region.centre);
    const bool is_on_barcode = label != nullptr && label->kind != Kind::texture;
    if (!is_on_barcode || !(trace(region, false) || (region.level > 0 && trace(region, true)))) {
      // Bars that could not be traced are no lesson either way.
      if (!is_on_barcode || !label->bars.contains(region.centre))
        write(gate::cut_window(pyramid_, region), {.kind = 0});
    } else if (label->bars.contains(ribbon_.stations[ribbon_.stations.size() / 2].centre)) {
      leads[label - tableau.labels.data()].push_back(region);
    }
  }
  // One region is enough for a label, so each of several counts for less.
  for (const std::vector<Region>& rivals : leads) {
    for (const Region& region : rivals) {
      if (dice_.chance(1.3F / static_cast<float>(rivals.size())))
        write(gate::cut_window(pyramid_, region), {.kind = 1});
    }
  }
}

void CandidateDrawer::draw_ribbons() {
  const Tableau tableau = draw_tableau(dice_, 0.12F);
  locate(tableau);
  seen_.reset(tableau.image.width, tableau.image.height);
  for (const Region& region : regions_) {
    if (seen_.contains(region.centre, region.along) ||
        !trace(region, region.level > 0 && dice_.chance(0.15F)))
      continue;
    seen_.add(ribbon_);
    Verdict verdict;
    lines_.scan(pyramid_, ribbon_, Framing::of({}), workers_, verdict, nullptr);
    if (verdict.is_sure()) continue;
    const Scanlines lines = lines_.scanlines(ribbon_);
    // Twice as many as the reader takes, each moved a little.
    for (int index = 0; index < 2 * survey::window_count(lines.path); ++index) {
      const int start =
          std::max(0, std::min(survey::window_start(lines.path, index / 2) + dice_.integer(-48, 48),
                               lines.path.columns() - survey::kColumns));
      const auto kind_at = [&](float share) {
        return tableau.kind_at(
            lines.path.station_at(static_cast<float>(start) + share * survey::kColumns).centre);
      };
      const std::optional<Kind> kind = kind_at(0.5F);
      const int agreeing = (kind == kind_at(0.1F) ? 1 : 0) + (kind == kind_at(0.9F) ? 1 : 0);
      if (kind && agreeing >= (kind == Kind::texture ? 2 : 1))
        write(survey::cut_window(lines, start), {.kind = static_cast<std::int8_t>(*kind)});
    }
  }
}

}  // namespace scan39::training
