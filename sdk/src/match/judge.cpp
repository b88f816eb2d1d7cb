#include "match/judge.hpp"

#include <cmath>
#include <optional>

#include "match/quiet_zones.hpp"
#include "support/median.hpp"
#include "vote/ballot.hpp"

namespace scan39::detail {
namespace {

/// The unit of a lead, in misfits: the character's own, or the symbol's usual one when that is greater.
/// It and the factors below rest on the leads of right and wrong guesses that `./dev bench families` prints.
constexpr float kLeadMisfits = 1.5F;
/// Few characters agree by chance more easily, so the unit grows by this over the square of their number.
constexpr float kShortSymbol = 16;
/// A character that fits this many times worse than usual is partly hidden, torn or out of step, and each
/// so many times more add another unit.
constexpr float kSpoiltMisfits = 3;
constexpr float kMisfitsToDouble = 6;
/// Blur beyond this, in narrow elements, leaves so few details in a character that a wrong one fits by
/// chance; the unit grows by kHazeFactor for each narrow element more.
constexpr float kClearBlur = 1.1F;
constexpr float kHazeFactor = 4;
/// A glint on a bar looks like a wide space, but brighter. Light that is this many contrasts unlike that of
/// kAround characters to each side doubles the unit, and light beyond the paper's counts kGlintWeight times.
constexpr float kOddLight = 0.2F;
constexpr int kAround = 2;
constexpr float kGlintWeight = 2.5F;

/// The most misfit of the usual character, and the most blur, in narrow elements, of a symbol that is read.
constexpr float kMostUsualMisfit = 0.2F;
constexpr float kMostBlur = 1.7F;
/// The least contrast of a character that counts as seen, as a share of its neighbours'.
constexpr float kLeastContrast = 0.25F;

/// In narrow elements: the least gap, since hairline fonts set their characters closer than their own
/// spaces, and how far a gap may be from the symbol's usual one.
constexpr float kLeastGap = -0.6F;
constexpr float kGapTolerance = 1;

/// In narrow elements.
float gap_before(const SymbolFit& fit, int index) {
  const Placement& before = fit.characters[index - 1].place;
  const Placement& after = fit.characters[index].place;
  return (2 * (after.centre - before.centre) / (before.width + after.width) - 1) *
         fit.appearance.character_width();
}

float usual_gap_of(const SymbolFit& fit) {
  std::array<float, limits::kMaxSymbolLength + 2> gaps{};
  for (int index = 1; index < fit.count(); ++index) gaps[index - 1] = gap_before(fit, index);
  return median_of(std::span(gaps).first(fit.count() - 1));
}

bool is_seen(const SymbolFit& fit, int index) {
  const FittedCharacter& character = fit.characters[index];
  const float beside = std::min(fit.characters[index > 0 ? index - 1 : 1].contrast,
                                fit.characters[index + 1 < fit.count() ? index + 1 : index - 1].contrast);
  return character.misfit <= kMostMisfit && character.contrast > std::max(0.0F, kLeastContrast * beside);
}

/// A wide gap looks like a wide space, so a chain can slip by an element and go on finding characters.
/// Where it slipped, a gap is unlike the others.
bool is_in_step(const SymbolFit& fit, int index, float usual_gap) {
  const auto is_usual = [&](int gap) {
    return gap == 0 || gap == fit.count() || std::abs(gap_before(fit, gap) - usual_gap) <= kGapTolerance ||
           std::max(fit.characters[gap - 1].misfit, fit.characters[gap].misfit) > kMostMisfit;
  };
  return is_usual(index) && is_usual(index + 1);
}

/// How much lighter a character's paper is than that around it, or how unlike its ink, in contrasts.
float odd_light(const SymbolFit& fit, int index) {
  const FittedCharacter& character = fit.characters[index];
  const int first = std::max(index - kAround, 0);
  const auto around =
      std::span(fit.characters).subspan(first, std::min(index + kAround + 1, fit.count()) - first);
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

/// The difference of misfits that counts as a lead of 1.
float unit_of_lead(const SymbolFit& fit, int index) {
  const float usual = fit.usual_misfit + kModelMisfit;
  const float own = fit.characters[index].misfit + kModelMisfit;
  const float shortness = kShortSymbol / static_cast<float>(fit.count() * fit.count());
  const float spoiling = std::max(0.0F, own / usual - kSpoiltMisfits) / kMisfitsToDouble;
  const float haze = kHazeFactor * std::max(0.0F, fit.blur(index) - kClearBlur);
  const float odd = odd_light(fit, index) / kOddLight;
  return kLeadMisfits * std::max(own, usual) * (1 + shortness) * (1 + spoiling) * (1 + haze) *
         (1 + odd * odd * odd);
}

Costs costs_at(const SymbolFit& fit, int index, float usual_gap) {
  if (!is_seen(fit, index) || !is_in_step(fit, index, usual_gap)) return {};
  const FittedCharacter& character = fit.characters[index];
  const float unit = unit_of_lead(fit, index);
  Costs costs = character.misfits;
  for (float& cost : costs) cost = (cost - character.misfit) / unit;
  return costs;
}

bool has_sure_ends(const SymbolFit& fit, float usual_gap) {
  const int value = fit.characters.front().place.value;
  const auto is_sure = [&](int index) {
    return winner_of(costs_at(fit, index, usual_gap)).lead >= kAcceptedLead;
  };
  return (value == kStartStop || value == kBackwards[kStartStop]) &&
         value == fit.characters.back().place.value && is_sure(0) && is_sure(fit.count() - 1);
}

/// Nothing when a gap is out of bounds.
std::optional<float> widest_gap_of(const SymbolFit& fit, const Framing& framing) {
  float widest = 0;
  for (int index = 1; index < fit.count(); ++index) {
    if (!is_seen(fit, index - 1) || !is_seen(fit, index)) continue;
    const float gap = gap_before(fit, index);
    if (gap < kLeastGap || gap > framing.max_gap) return std::nullopt;
    widest = std::max(widest, gap);
  }
  return widest;
}

}  // namespace

bool judge(const Profile& ink, const SymbolFit& fit, const Framing& framing, Look& look) {
  const bool plausible = fit.usual_misfit <= kMostUsualMisfit && framing.allows_ratio(fit.appearance.ratio) &&
                         fit.blur(fit.count() / 2) <= kMostBlur;
  if (!plausible) return false;
  const float usual_gap = usual_gap_of(fit);
  const std::optional<float> widest_gap = widest_gap_of(fit, framing);
  if (!widest_gap || !has_sure_ends(fit, usual_gap) ||
      !has_quiet_zones(ink, fit, *widest_gap, framing.accepts_cropped))
    return false;

  look.evidence.clear();
  for (int index = 1; index + 1 < fit.count(); ++index)
    look.evidence.push_back(costs_at(fit, index, usual_gap));
  look.first = fit.outer_edge(-1);
  look.last = fit.outer_edge(1);
  look.backwards = fit.characters.front().place.value != kStartStop;
  if (look.backwards) turn_round(look.evidence);
  return true;
}

}  // namespace scan39::detail
