#include "check/quiet_zones.hpp"

#include <cmath>

#include "check/acceptance.hpp"
#include "fit/bank.hpp"

namespace scan39::detail {
namespace {

/// A quiet zone does not end in the noise, whose peaks are this many times the root of the usual misfit, up
/// to a blur of Acceptance::sharp_blur.
constexpr float kNoisePerMisfit = 1.3F;
/// Paper that turns out lighter than the fit has it lowers the level by this many marks a sample, at most.
constexpr float kMostLightening = 0.1F;

/// A symbol goes on if a character fits within this share of a pitch of the next place, with little more
/// than the usual misfit.
constexpr float kReach = 0.15F;

/// One end of a fit, and what lies beyond it. Lengths are in narrow elements.
class End {
 public:
  End(const Profile& ink, const SymbolFit& fit, float outward)
      : ink_(ink),
        fit_(fit),
        outward_(outward),
        index_(outward < 0 ? 0 : fit.count() - 1),
        character_(fit.characters[index_]) {}

  /// To the edge of the frame or the profile.
  [[nodiscard]] float room() const {
    const auto limit = static_cast<float>(outward_ < 0 ? ink_.visible.first : ink_.visible.end);
    return outward_ * (limit - fit_.outer_edge(outward_)) / fit_.narrow(index_);
  }

  [[nodiscard]] bool is_quiet(float widest_gap, bool cropped) const {
    const float over_gap = kAcceptance.quiet_zone_over_gap * widest_gap;
    // Gaps far beyond the standard's leave no room for a quiet zone that is wider still.
    const float clear = std::clamp(over_gap, kAcceptance.clear_quiet_zone, kAcceptance.nominal_quiet_zone);
    const float zone = cropped ? paper(clear) : std::min(paper(clear), room());
    // Where bars are sharp, the first one of a further character would have ended the paper.
    const bool rules_out_more = fit_.blur(index_) < kAcceptance.sharp_blur &&
                                zone > widest_gap + 2 * kReach * fit_.appearance.character_width();
    if (zone >= clear)
      return rules_out_more || misfit_beyond() > kAcceptance.clear_misfit_beyond + fit_.usual_misfit;
    return zone >= std::max(kAcceptance.tight_quiet_zone, over_gap) &&
           fit_.count() >= kAcceptance.least_for_tight_zone &&
           misfit_beyond() > kAcceptance.tight_misfit_beyond + 2 * fit_.usual_misfit;
  }

 private:
  /// How far paper reaches, up to `most`. Blur turns narrow bars into a faint, even grey, so it is the level
  /// that counts, once the end character's own blur is taken out.
  [[nodiscard]] float paper(float most) const {
    const float step = most / (kWindow - 1);
    const float narrow = fit_.narrow(index_);
    const Viewport viewport{fit_.outer_edge(outward_) + std::min(outward_, 0.0F) * most * narrow,
                            step * narrow};
    const Painter painter(fit_.appearance, viewport, nullptr, nullptr);
    Window own;
    Window seen;
    painter.draw(character_.place, own);
    ink_.sample(viewport.start, viewport.step, kWindow, seen.data());
    const float noise = kNoisePerMisfit * std::sqrt(fit_.usual_misfit) *
                        std::min(1.0F, kAcceptance.sharp_blur / fit_.blur(index_));
    const float mark =
        std::clamp(std::max(kAcceptance.mark_share * painter.narrow_bar_peak(character_.place), noise),
                   kAcceptance.least_mark, kAcceptance.most_mark);
    float level = outward_ * character_.ramp;
    // From one narrow element on: right at the bar, a small error in its place would look like ink.
    for (auto i = static_cast<int>(std::ceil(1 / step)); i < kWindow; ++i) {
      const int at = outward_ > 0 ? i : kWindow - 1 - i;
      const float ink = (seen[at] - character_.paper) / character_.contrast - own[at];
      if (ink > level + mark) return step * static_cast<float>(i);
      level = std::clamp(ink, level - kMostLightening * mark, level);
    }
    return most;
  }

  /// Of the best character in the place after the end.
  [[nodiscard]] float misfit_beyond() const {
    const Placement& last = character_.place;
    const float pitch = last.centre - fit_.characters[index_ - static_cast<int>(outward_)].place.centre;
    const float reach = kReach * std::abs(pitch);
    const Bank bank = Bank::characters(fit_.appearance.in_narrow_elements(last.width));
    return 1 - bank.slide(ink_, last.width, last.centre + pitch - reach, last.centre + pitch + reach)
                   .best()
                   .likeness;
  }

  const Profile& ink_;
  const SymbolFit& fit_;
  float outward_;
  int index_;
  const FittedCharacter& character_;
};

}  // namespace

bool has_quiet_zones(const Profile& ink, const SymbolFit& fit, float widest_gap, bool accepts_cropped) {
  const End first(ink, fit, -1);
  const End last(ink, fit, 1);
  const bool cropped = accepts_cropped && ink.spans_frame() &&
                       std::max(first.room(), last.room()) <= kAcceptance.cropped_margin;
  return first.is_quiet(widest_gap, cropped) && last.is_quiet(widest_gap, cropped);
}

}  // namespace scan39::detail
