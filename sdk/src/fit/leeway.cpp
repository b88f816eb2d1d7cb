#include "fit/leeway.hpp"

#include <cmath>

#include "support/median.hpp"

namespace scan39::detail {
namespace {

/// Standard deviations of shift, stretch and bend (in samples) and of ramp (in contrasts): the least, for a
/// flat label in even light, and the most.
constexpr std::array<float, kContrast> kLeast = {0, 0.25F, 0.15F, 0.08F, 0.02F};
constexpr std::array<float, kContrast> kMost = {0, 2.5F, 1.5F, 0.8F, 0.3F};

/// A character with more than this many times the usual misfit says nothing about the label's shape.
constexpr float kSpoilt = 3;

/// Up to this blur, in narrow elements, a character can show that a crease has moved it far. Beyond, it
/// might only be the wrong pattern. So these shares of its own misfit count as noise.
constexpr float kBlurOfCreases = 0.9F;
constexpr float kClearNoiseShare = 0.15F;
constexpr float kHazyNoiseShare = 0.5F;

/// So many characters around each give its place on a flat label.
constexpr int kFlatCharacters = 15;

}  // namespace

Leeway::ByTerm Leeway::deviation_of(const SymbolFit& fit, int index) const {
  const FittedCharacter& character = fit.characters[index];
  const int middle = std::clamp(index, 1, fit.count() - 2);
  const auto centre = [&](int i) { return fit.characters[i].place.centre; };
  const float pitch = (centre(middle + 1) - centre(middle - 1)) / 2;
  // An end is held to the line through its two neighbours, and half as firmly.
  const float kink = centre(middle) - (centre(middle - 1) + pitch);
  const float samples = kFittedSamples / character.place.width;
  return {0, (index == middle ? kink : -kink) * samples,
          (character.place.width - fill_ * pitch) / 2 * samples, character.bend, character.ramp};
}

void Leeway::measure(const SymbolFit& fit) {
  const std::vector<FittedCharacter>& characters = fit.characters;
  scratch_.clear();
  for (int i = 1; i + 1 < fit.count(); ++i) {
    scratch_.push_back(2 * characters[i].place.width /
                       (characters[i + 1].place.centre - characters[i - 1].place.centre));
  }
  fill_ = median_of(scratch_);
  deviations_.clear();
  ByTerm squares{};
  float counted = 1e-3F;
  for (int i = 0; i < fit.count(); ++i) {
    const ByTerm deviation = deviations_.emplace_back(deviation_of(fit, i));
    if (characters[i].misfit > kSpoilt * fit.usual_misfit) continue;
    for (int term = kShift; term < kContrast; ++term) squares[term] += deviation[term] * deviation[term];
    ++counted;
  }
  // Twice the mean, since the deviations were themselves held back.
  for (int term = kShift; term < kContrast; ++term) {
    usual_[term] =
        std::min(kLeast[term] * kLeast[term] + 2 * squares[term] / counted, kMost[term] * kMost[term]);
  }
}

void Leeway::loosen() {
  for (int term = kShift; term < kContrast; ++term) usual_[term] = kMost[term] * kMost[term] / 4;
}

Leeway::Prior Leeway::prior(const SymbolFit& fit, int index) const {
  const bool clear = fit.is_clear(index, kBlurOfCreases);
  const float noise =
      std::max(fit.usual_misfit, (clear ? kClearNoiseShare : kHazyNoiseShare) * fit.characters[index].misfit);
  ByTerm weights{};
  for (int term = kShift; term < kContrast; ++term) {
    const float own = clear ? deviations_[index][term] : 0;
    weights[term] = noise / kErrorsPerWindow / (usual_[term] + own * own);
  }
  return {{0, -deviations_[index][kShift], -deviations_[index][kStretch]}, weights};
}

Placement Leeway::expected_place(const SymbolFit& fit, int index) const {
  const Placement& place = fit.characters[index].place;
  // An end is held half as firmly as the others, so its deviation is half of its distance.
  const float shift = deviations_[index][kShift] * (index == 0 || index + 1 == fit.count() ? 2.0F : 1.0F);
  const float step = place.width / kFittedSamples;
  return {place.centre - shift * step,
          std::max(place.width / 2, place.width - 2 * deviations_[index][kStretch] * step), place.value};
}

Placement Leeway::place_between(const SymbolFit& fit, int index) const {
  const Placement& place = fit.characters[index].place;
  const auto edge_towards = [&](int side) {
    const auto outward = static_cast<float>(side);
    if (index + side < 0 || index + side >= fit.count()) return place.centre + outward * place.width / 2;
    const Placement& neighbour = fit.characters[index + side].place;
    return neighbour.centre - outward * neighbour.width * (1 / fill_ - 0.5F);
  };
  const float width = std::clamp(edge_towards(1) - edge_towards(-1), place.width * 0.6F, place.width * 1.2F);
  return {(edge_towards(1) + edge_towards(-1)) / 2, width, place.value};
}

float Leeway::straighten(const SymbolFit& fit, SymbolFit& flat) const {
  flat = fit;
  float furthest = 0;
  for (int index = 0; index < fit.count(); ++index) {
    // A parabola through the centres nearby, which perspective and a gentle curve both follow.
    FittedCharacter& character = flat.characters[index];
    NormalEquations<4> curve;
    const int first = std::clamp(index - kFlatCharacters / 2, 0, std::max(0, fit.count() - kFlatCharacters));
    for (int other = first; other < std::min(fit.count(), first + kFlatCharacters); ++other) {
      const auto apart = static_cast<float>(other - index);
      curve.add({1, apart, apart * apart, fit.characters[other].place.centre - character.place.centre},
                fit.usual_misfit / (fit.characters[other].misfit + fit.usual_misfit));
    }
    std::array<float, 3> parabola{};
    curve.eliminate(3);
    curve.solve(3, parabola);
    const float width = std::clamp(fill_ * parabola[1], character.place.width / 2, character.place.width * 2);
    furthest =
        std::max(furthest, (std::abs(parabola[0]) + std::abs(width - character.place.width) / 2) / width);
    character.place = {character.place.centre + parabola[0], width, character.place.value};
    character.bend = character.ramp = 0;
  }
  return furthest * fit.appearance.character_width();
}

}  // namespace scan39::detail
