#include "match/judge.hpp"

#include <cmath>

#include "match/bank.hpp"
#include "support/median.hpp"
#include "support/tune.hpp"
#include "vote/ballot.hpp"

namespace scan39::detail {
namespace {

/// The unit of a lead, in misfits: the character's own, or the symbol's usual one when that is greater.
TUNE(kLeadMisfits, 1.5F);

/// Few characters agree by chance more easily, so the unit grows by this over the square of their number.
TUNE(kShortSymbol, 16);
/// A character that fits this many times worse than usual is partly hidden, torn or out of step, and each
/// so many times more add another unit.
TUNE(kSpoiltMisfits, 3);
TUNE(kMisfitsToDouble, 6);

/// Blur beyond this, in narrow elements, leaves so few details in a character that a wrong one fits by
/// chance; the unit grows by kHazeFactor for each narrow element more.
TUNE(kClearBlur, 1.1F);
TUNE(kHazeFactor, 4);

/// Light that is this odd, in contrasts, doubles the unit: a glint on a bar looks like a wide space, but
/// brighter.
TUNE(kOddLight, 0.2F);

/// Lighter than paper counts so many times. The light is compared with that of kAround characters to each
/// side.
TUNE(kGlintWeight, 2.5F);
constexpr std::size_t kAround = 2;

/// The most misfit of the usual character.
TUNE(kMostUsualMisfit, 0.2F);
/// The least contrast of a character that counts as seen, as a share of its neighbours'.
constexpr float kLeastContrast = 0.25F;
/// The most blur that is read, in narrow elements.
TUNE(kMostBlur, 1.7F);
/// The least gap, in narrow elements: hairline fonts set their characters closer than their own spaces.
constexpr float kLeastGap = -0.6F;

/// How far a gap may be from the symbol's usual one, in narrow elements.
TUNE(kGapTolerance, 1.0F);

/// With fewer characters than this, start and stop included, a quiet zone must be clear.
constexpr std::size_t kLeastForTightZone = 5;

/// A symbol goes on if a character fits beyond its end with little more than the usual misfit.
constexpr float kTightMisfitBeyond = 0.12F;
TUNE(kClearMisfitBeyond, 0.03F);

/// A quiet zone ends at this share of what a narrow bar would show, unless that is less than kLeastMark
/// contrasts or drowns in the noise. The noise's peaks are kNoisePerMisfit times the root of the usual
/// misfit, up to a blur of kSharpBlur narrow elements.
TUNE(kMarkShare, 0.35F);
TUNE(kLeastMark, 0.055F);
TUNE(kNoisePerMisfit, 1.3F);
constexpr float kSharpBlur = 0.6F;

class Judge {
 public:
  Judge(const Profile& ink, const Fitter& fitter, const Framing& framing)
      : ink_(ink),
        fitter_(fitter),
        framing_(framing),
        characters_(fitter.characters()),
        appearance_(fitter.appearance()) {
    std::array<float, limits::kMaxSymbolLength + 2> gaps{};
    for (std::size_t i = 1; i < characters_.size(); ++i) gaps[i - 1] = gap_before(i);
    usual_gap_ = median_of(std::span(gaps).first(characters_.size() - 1));
  }

  [[nodiscard]] Costs costs_at(std::size_t index) const {
    if (!is_seen(index) || !is_in_step(index)) return {};
    const FittedCharacter& character = characters_[index];
    const float usual = fitter_.usual_misfit() + kModelMisfit;
    const float own = character.misfit + kModelMisfit;
    const auto count = static_cast<float>(characters_.size());
    const float haze = std::max(0.0F, appearance_.blur / narrow(character) - kClearBlur);
    const float odd = odd_light(index) / kOddLight;
    const float unit = kLeadMisfits * (1 + odd * odd * odd) * (1 + kHazeFactor * haze) *
                       (1 + kShortSymbol / (count * count)) * std::max(own, usual) *
                       (1 + std::max(0.0F, own / usual - kSpoiltMisfits) / kMisfitsToDouble);
    Costs costs = character.misfits;
    for (float& cost : costs) cost = (cost - character.misfit) / unit;
    return costs;
  }

  [[nodiscard]] bool has_sure_ends() const {
    const int value = characters_.front().place.value;
    if (value != characters_.back().place.value || (value != kStartStop && value != kBackwards[kStartStop]))
      return false;
    return winner_of(costs_at(0)).lead >= kAcceptedLead &&
           winner_of(costs_at(characters_.size() - 1)).lead >= kAcceptedLead;
  }

  [[nodiscard]] bool is_framed() const {
    float widest_gap = 0;
    for (std::size_t i = 1; i < characters_.size(); ++i) {
      const float gap = gap_before(i);
      if (!is_seen(i - 1) || !is_seen(i)) continue;
      if (gap < kLeastGap || gap > framing_.max_gap) return false;
      widest_gap = std::max(widest_gap, gap);
    }
    const bool cropped = framing_.accepts_cropped && ink_.spans_frame() &&
                         std::max(room_beyond(-1), room_beyond(1)) <= kCroppedMargin;
    return is_quiet(-1, widest_gap, cropped) && is_quiet(1, widest_gap, cropped);
  }

  [[nodiscard]] bool is_plausible() const {
    return fitter_.usual_misfit() <= kMostUsualMisfit && framing_.allows_ratio(appearance_.ratio) &&
           appearance_.blur <= kMostBlur * narrow(characters_[characters_.size() / 2]);
  }

  /// The column where the outermost bar ends.
  [[nodiscard]] float outer_edge(float outward) const {
    return end(outward).place.centre +
           outward * (end(outward).place.width + appearance_.growth * narrow(end(outward))) / 2;
  }

 private:
  [[nodiscard]] const FittedCharacter& end(float outward) const {
    return outward < 0 ? characters_.front() : characters_.back();
  }
  [[nodiscard]] float narrow(const FittedCharacter& character) const {
    return character.place.width / appearance_.character_width();
  }

  /// In narrow elements.
  [[nodiscard]] float gap_before(std::size_t index) const {
    const Placement& before = characters_[index - 1].place;
    const Placement& after = characters_[index].place;
    return (2 * (after.centre - before.centre) / (before.width + after.width) - 1) *
           appearance_.character_width();
  }

  /// A wide gap looks like a wide space, so a chain can slip by an element and go on finding characters.
  /// Where it slipped, a gap is unlike the others.
  [[nodiscard]] bool is_in_step(std::size_t index) const {
    const auto is_usual = [&](std::size_t gap) {
      return gap == 0 || gap == characters_.size() ||
             std::abs(gap_before(gap) - usual_gap_) <= kGapTolerance ||
             std::max(characters_[gap - 1].misfit, characters_[gap].misfit) > kMostMisfit;
    };
    return is_usual(index) && is_usual(index + 1);
  }

  [[nodiscard]] bool is_seen(std::size_t index) const {
    const float beside =
        std::min(characters_[index > 0 ? index - 1 : 1].contrast,
                 characters_[index + 1 < characters_.size() ? index + 1 : index - 1].contrast);
    return characters_[index].misfit <= kMostMisfit &&
           characters_[index].contrast > std::max(0.0F, kLeastContrast * beside);
  }

  /// Narrow elements from an end to the edge of the frame or the profile.
  [[nodiscard]] float room_beyond(float outward) const {
    const auto limit = static_cast<float>(outward < 0 ? ink_.visible.first : ink_.visible.end);
    return outward * (limit - outer_edge(outward)) / narrow(end(outward));
  }

  /// Narrow elements of paper beyond an end, up to `most`. Blur turns narrow bars into a faint, even grey,
  /// so it is the level that counts, once the end character's own blur is taken out.
  [[nodiscard]] float paper_beyond(float outward, float most) const {
    const FittedCharacter& character = end(outward);
    const float step = most / (kWindow - 1);
    const Viewport viewport{outer_edge(outward) + std::min(outward, 0.0F) * most * narrow(character),
                            step * narrow(character)};
    const Painter painter(appearance_, viewport, nullptr, nullptr);
    Window own;
    Window seen;
    painter.draw(character.place, own);
    ink_.sample(viewport.start, viewport.step, kWindow, seen.data());
    const float sharpness = std::min(1.0F, kSharpBlur * narrow(character) / appearance_.blur);
    const float noise = kNoisePerMisfit * std::sqrt(fitter_.usual_misfit()) * sharpness;
    const float mark =
        std::clamp(std::max(kMarkShare * painter.narrow_bar_peak(character.place), noise), kLeastMark, 0.5F);
    float paper = outward * character.ramp;
    for (int i = 0; i < kWindow; ++i) {
      const int at = outward > 0 ? i : kWindow - 1 - i;
      const float ink = (seen[at] - character.paper) / character.contrast - own[at];
      // Right at the bar, a small error in its place would look like ink.
      if (step * static_cast<float>(i) < 1) continue;
      if (ink > paper + mark) return step * static_cast<float>(i);
      paper = std::min(paper, std::max(ink, paper - 0.1F * mark));
    }
    return most;
  }

  /// How much lighter a character's paper is than that around it, or how unlike its ink, in contrasts.
  [[nodiscard]] float odd_light(std::size_t index) const {
    const FittedCharacter& character = characters_[index];
    const std::size_t first = std::max(index, kAround) - kAround;
    const auto around =
        std::span(characters_).subspan(first, std::min(index + kAround + 1, characters_.size()) - first);
    const auto usual = [&](const auto& level) {
      std::array<float, 2 * kAround + 1> levels{};
      std::ranges::transform(around, levels.begin(), level);
      return median_of(std::span(levels).first(around.size()));
    };
    const auto ink_of = [](const FittedCharacter& other) { return other.paper + other.contrast; };
    const float paper = usual(&FittedCharacter::paper);
    // Sharpening overshoots the paper too, but everywhere.
    const float glint = std::min(paper, usual(&FittedCharacter::lightest)) - character.lightest;
    return std::max({paper - character.paper, std::abs(ink_of(character) - usual(ink_of)) / 2,
                     kGlintWeight * glint}) /
           std::max(1.0F, usual(&FittedCharacter::contrast));
  }

  /// The misfit of the best character in the place after an end.
  [[nodiscard]] float misfit_beyond(float outward) const {
    const Placement& last = end(outward).place;
    const float pitch =
        std::abs(last.centre - characters_[outward < 0 ? 1 : characters_.size() - 2].place.centre);

    const float centre = last.centre + outward * pitch;
    std::array<Fit, Bank::kMaxPlaces> fits;
    const int places = Bank::characters(appearance_.in_narrow_elements(last.width))
                           .slide(ink_, last.width, centre - 0.15F * pitch, centre + 0.15F * pitch, fits);
    const Fit& best = *std::ranges::max_element(fits.begin(), fits.begin() + places, {}, &Fit::likeness);
    return 1 - best.likeness;
  }

  [[nodiscard]] bool is_quiet(float outward, float widest_gap, bool cropped) const {
    const float clear = clear_quiet_zone(widest_gap);
    const float room = room_beyond(outward);
    float zone = paper_beyond(outward, clear);
    if (!cropped) zone = std::min(zone, room);
    DBG(2, "   quiet %.0f zone %.1f room %.1f gap %.1f\n", outward, zone, room, widest_gap);
    const bool tight = zone < clear;
    if (tight && (zone < least_quiet_zone(widest_gap) || characters_.size() < kLeastForTightZone))
      return false;
    // Blurred narrow bars after a wide gap are faint enough to pass for paper, so even a clear zone is
    // checked.
    DBG(2, "   beyond %.3f\n", misfit_beyond(outward));
    return misfit_beyond(outward) > (tight ? kTightMisfitBeyond + 2 * fitter_.usual_misfit()
                                           : kClearMisfitBeyond + fitter_.usual_misfit());
  }

  const Profile& ink_;
  const Fitter& fitter_;
  const Framing& framing_;
  const std::vector<FittedCharacter>& characters_;
  const Appearance& appearance_;
  float usual_gap_ = 0;
};

}  // namespace

bool judge(const Profile& ink, const Fitter& fitter, const Framing& framing, Look& look) {
  const Judge judge(ink, fitter, framing);
  const std::size_t count = fitter.characters().size();
  if (kDebug >= 2) {
    const Appearance& a = fitter.appearance();
    std::printf("  fit ratio %.2f growth %.2f blur %.2fX smear %.2f tone %.2f usual %.3f sep %.2f:", a.ratio,
                a.growth, a.blur * a.character_width() / fitter.characters()[count / 2].place.width, a.smear,
                a.tone, fitter.usual_misfit(), fitter.usual_separation());
    const bool back = fitter.characters()[0].place.value == kBackwards[kStartStop];
    for (std::size_t i = 0; i < count; ++i) {
      const auto& c = fitter.characters()[i];
      std::printf(" %c(%.3f %.1f)", kAlphabet[back ? kBackwards[c.place.value] : c.place.value], c.misfit,
                  winner_of(judge.costs_at(i)).lead);
    }
    std::printf("\n");
  }
  if (!judge.is_plausible() || !judge.has_sure_ends() || !judge.is_framed()) return false;
  look.evidence.clear();
  for (std::size_t i = 1; i + 1 < count; ++i) look.evidence.push_back(judge.costs_at(i));
  look.first = judge.outer_edge(-1);
  look.last = judge.outer_edge(1);
  look.backwards = fitter.characters().front().place.value != kStartStop;
  if (look.backwards) turn_round(look.evidence);
  return true;
}

}  // namespace scan39::detail
