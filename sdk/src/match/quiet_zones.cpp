#include "match/quiet_zones.hpp"

#include <cmath>

#include "match/bank.hpp"
#include "vote/framing.hpp"

namespace scan39::detail {
namespace {

/// With fewer characters than this, start and stop included, a quiet zone must be clear.
constexpr int kLeastForTightZone = 5;

/// A quiet zone ends at this share of what a narrow bar would show, but at no less and no more than so
/// many contrasts.
constexpr float kMarkShare = 0.35F;
constexpr float kLeastMark = 0.055F;
constexpr float kMostMark = 0.5F;
/// Nor in the noise, whose peaks are this many times the root of the usual misfit, up to a blur of
/// kSharpBlur narrow elements.
constexpr float kNoisePerMisfit = 1.3F;
constexpr float kSharpBlur = 0.6F;
/// Paper that turns out lighter than the fit has it lowers the level by this many marks a sample, at most.
constexpr float kMostLightening = 0.1F;

/// A symbol goes on if a character fits within this share of a pitch of the next place, with little more
/// than the usual misfit.
constexpr float kReach = 0.15F;
constexpr float kTightMisfitBeyond = 0.12F;
constexpr float kClearMisfitBeyond = 0.03F;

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
    const float clear = clear_quiet_zone(widest_gap);
    const float zone = cropped ? paper(clear) : std::min(paper(clear), room());
    if (zone >= clear) return misfit_beyond() > kClearMisfitBeyond + fit_.usual_misfit;
    return zone >= least_quiet_zone(widest_gap) && fit_.count() >= kLeastForTightZone &&
           misfit_beyond() > kTightMisfitBeyond + 2 * fit_.usual_misfit;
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
    const float noise =
        kNoisePerMisfit * std::sqrt(fit_.usual_misfit) * std::min(1.0F, kSharpBlur / fit_.blur(index_));
    const float mark = std::clamp(std::max(kMarkShare * painter.narrow_bar_peak(character_.place), noise),
                                  kLeastMark, kMostMark);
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
  const bool cropped =
      accepts_cropped && ink.spans_frame() && std::max(first.room(), last.room()) <= kCroppedMargin;
  return first.is_quiet(widest_gap, cropped) && last.is_quiet(widest_gap, cropped);
}

}  // namespace scan39::detail
