#include "match/fitter.hpp"

#include <cmath>
#include <numeric>

#include "support/median.hpp"
#include "support/product_kernels.hpp"
#include "support/tune.hpp"
#include "vote/ballot.hpp"

namespace scan39::detail {
namespace {

/// A character's width in its window. The margins hold the gaps and a part of the neighbours.
constexpr float kCharacterSamples = 33;
constexpr float kMiddle = (kWindow - 1) / 2.0F;

TUNE(kFirstSteps, 3);
TUNE(kLaterSteps, 2);
constexpr int kRounds = 4;
/// Each step takes the appearance from about this many characters, and the next from others.
TUNE(kAppearanceCharacters, 5);
/// A fit with less separation after a round is given up.
TUNE(kLeastSeparation, 0.35F);

/// Independent errors in a window, by which a misfit becomes the variance that leeway is weighed against.
TUNE(kErrorsPerWindow, 10);
/// Standard deviations of shift, stretch and bend (in samples) and of ramp (in contrasts): the least, for a
/// flat label in even light, and the most.
constexpr std::array<float, 5> kLeastLeeway = {0, 0.25F, 0.15F, 0.08F, 0.02F};
constexpr std::array<float, 5> kMostLeeway = {0, 2.5F, 1.5F, 0.8F, 0.3F};
/// The most that one step moves or stretches a character, in samples.
constexpr float kMostMove = 1.5F;

/// How firmly a font's head and tail are held to 0. From this much blur, in narrow elements, they cannot be
/// told from a wrong pattern's shift, and stay there.
TUNE(kPlainFont, 1);
TUNE(kBlurOfPlainFont, 0.95F);

/// Up to this blur, in narrow elements, a character that has moved far is held more loosely.
TUNE(kBlurOfCreases, 0.9F);
/// Holds back a step in directions that the profile says little about.
TUNE(kDamping, 0.03F);

/// A fit is challenged from this much blur or bar growth, if a flat label's places are this far from its own;
/// all in narrow elements. So many characters around each give its flat place.
TUNE(kHeavyBlur, 0.7F);
constexpr float kHeavyGrowth = 0.55F;
TUNE(kFarMove, 0.25F);
constexpr int kStraightCharacters = 15;

/// For each character.
constexpr Effort kEffortPerStep = 2;
constexpr Effort kEffortPerComparison = 3;

/// One number of an appearance: how far it is nudged to take its derivative, the most that a step changes
/// it, and its range. Blur changes by factors.
struct Parameter {
  float Appearance::*member;
  float nudge;
  float most_change;
  float least;
  float most;
};
constexpr std::array<Parameter, 7> kParameters = {{
    {&Appearance::ratio, 0.05F, 0.4F, 1.25F, 4.8F},
    {&Appearance::growth, 0.05F, 0.3F, -0.85F, 0.85F},
    {&Appearance::blur, 0.05F, 0.3F, 0.3F, 20},
    {&Appearance::smear, 0.03F, 0.4F, 0, 0.92F},
    {&Appearance::tone, 0.1F, 0.4F, -1.1F, 0.7F},
    {&Appearance::head, 0.05F, 0.5F, 0, 0.9F},
    {&Appearance::tail, 0.05F, 0.5F, 0, 0.9F},
}};

Appearance changed(Appearance appearance, const Parameter& parameter, float change) {
  float& value = appearance.*parameter.member;
  value += parameter.member == &Appearance::blur ? value * change : change;
  return appearance;
}

struct Moments {
  float mean;
  float variance;  ///< Summed over the window.
};

Moments moments_of(const Window& window) {
  std::array<float, 4> sums{};
  std::array<float, 4> squares{};
  for (int i = 0; i < kWindow; i += 4) {
    for (int lane = 0; lane < 4; ++lane) {
      const float value = window[i + lane] - window[0];
      sums[lane] += value;
      squares[lane] += value * value;
    }
  }
  const float sum = sums[0] + sums[1] + sums[2] + sums[3];
  const float square = squares[0] + squares[1] + squares[2] + squares[3];
  return {window[0] + sum / kWindow, std::max(1e-4F, square - sum * sum / kWindow)};
}

}  // namespace

Painter Fitter::painter(int index, const Appearance& appearance) const {
  const int last = static_cast<int>(characters_.size()) - 1;
  return {appearance, Viewport::around(characters_[index].place, kCharacterSamples),
          index > 0 ? &characters_[index - 1].place : nullptr,
          index < last ? &characters_[index + 1].place : nullptr};
}

Fitter::Deviation Fitter::deviation_of(int index) const {
  const int last = static_cast<int>(characters_.size()) - 1;
  const FittedCharacter& character = characters_[index];
  const int middle = std::clamp(index, 1, last - 1);
  const auto centre = [&](int i) { return characters_[i].place.centre; };
  const float pitch = (centre(middle + 1) - centre(middle - 1)) / 2;
  // An end is held to the line through its two neighbours, and half as firmly.
  const float kink = centre(middle) - (centre(middle - 1) + pitch);
  const float samples = kCharacterSamples / character.place.width;
  return {0, (index == middle ? kink : -kink) * samples,
          (character.place.width - fill_ * pitch) / 2 * samples, character.bend, character.ramp};
}

void Fitter::measure_leeway() {
  const int count = static_cast<int>(characters_.size());
  scratch_.clear();
  for (int i = 1; i + 1 < count; ++i) {
    scratch_.push_back(2 * characters_[i].place.width /
                       (characters_[i + 1].place.centre - characters_[i - 1].place.centre));
  }
  fill_ = median_of(scratch_);
  Deviation squares{};
  float weights = 1e-3F;
  for (int i = 0; i < count; ++i) {
    const Deviation deviation = locals_[i].deviation = deviation_of(i);
    const float weight = characters_[i].misfit <= 3 * usual_misfit_ ? 1 : 0;
    for (int term = kShift; term < kContrast; ++term)
      squares[term] += weight * deviation[term] * deviation[term];
    weights += weight;
  }
  // Twice the mean, since the deviations were themselves held back.
  for (int term = kShift; term < kContrast; ++term) {
    leeway_[term] = std::min(kLeastLeeway[term] * kLeastLeeway[term] + 2 * squares[term] / weights,
                             kMostLeeway[term] * kMostLeeway[term]);
  }
}

Fitter::Scaling Fitter::draw_local_terms(const Profile& ink, int index, Terms& terms) const {
  const Placement& place = characters_[index].place;
  const Viewport viewport = Viewport::around(place, kCharacterSamples);
  Window& drawn = terms[kContrast];
  painter(index, appearance_).draw(place, drawn);
  ink.sample(viewport.start, viewport.step, kWindow, terms[kSeen].data());
  const Moments model = moments_of(drawn);
  const Moments seen = moments_of(terms[kSeen]);
  const float factor = std::sqrt(model.variance / seen.variance);
  const Scaling scaling{model.mean - factor * seen.mean, factor, model.variance};

  terms[kShift].front() = terms[kShift].back() = 0;
  for (int i = 1; i + 1 < kWindow; ++i) terms[kShift][i] = 0.55F * (drawn[i - 1] - drawn[i + 1]);
  for (int i = 0; i < kWindow; ++i) {
    const float across = (static_cast<float>(i) - kMiddle) * (2 / kCharacterSamples);
    terms[kSeen][i] = scaling.offset + factor * terms[kSeen][i];
    terms[kPaper][i] = 1;
    terms[kStretch][i] = terms[kShift][i] * across;
    terms[kBend][i] = terms[kShift][i] * (across * across - 0.4F);
    terms[kRamp][i] = across * (1 - 0.7F * drawn[i]);
  }
  return scaling;
}

void Fitter::draw_appearance_terms(int index, Terms& terms) const {
  // Leeway holds a character to the others' width, so what they all lack must be an unknown of its own.
  terms[kFill] = terms[kStretch];
  for (std::size_t i = 0; i < kParameters.size(); ++i) {
    Window& term = terms[kRatio + i];
    painter(index, changed(appearance_, kParameters[i], kParameters[i].nudge))
        .draw(characters_[index].place, term);
    for (int sample = 0; sample < kWindow; ++sample)
      term[sample] = (term[sample] - terms[kContrast][sample]) * (1 / kParameters[i].nudge);
  }
}

/// Holds a character near what its neighbours suggest, the more firmly the noisier the profile is.
template <int kSize>
void Fitter::hold(NormalEquations<kSize>& equations, int index, float variance) const {
  const FittedCharacter& character = characters_[index];
  const Deviation& deviation = locals_[index].deviation;
  // A clear character can show that a crease has moved it far; a hazy one might only be the wrong pattern.
  const bool clear = appearance_.in_narrow_elements(character.place.width).blur < kBlurOfCreases &&
                     std::abs(appearance_.growth) < kHeavyGrowth;
  const float error =
      std::max(usual_misfit_, (clear ? 0.15F : 0.5F) * character.misfit) * variance / kErrorsPerWindow;
  for (int term = kShift; term < kContrast; ++term) {
    const float leeway = leeway_[term] + (clear ? deviation[term] * deviation[term] : 0);
    // Shift and stretch are counted from the character's place, bend and ramp from none.
    equations.expect(term, term <= kStretch ? -deviation[term] : 0, error / leeway);
  }
}

void Fitter::apply(int index, const std::array<float, kSeen>& change) {
  FittedCharacter& character = characters_[index];
  const Scaling& scaling = locals_[index].scaling;
  const float step = character.place.width / kCharacterSamples;
  character.place.centre += 0.85F * step * std::clamp(change[kShift], -kMostMove, kMostMove);
  character.place.width +=
      2 * 0.85F * step * std::clamp(change[kStretch] + change[kFill], -kMostMove, kMostMove);
  character.bend = change[kBend];
  character.ramp = change[kRamp];
  character.contrast = change[kContrast] / scaling.factor;
  character.paper = (change[kPaper] - scaling.offset) / scaling.factor;
}

void Fitter::form_equations(const Profile& ink, int index, bool with_appearance) {
  Local& local = locals_[index];
  Terms terms;
  local.scaling = draw_local_terms(ink, index, terms);
  if (with_appearance) {
    draw_appearance_terms(index, terms);
    const Rows rows{terms[0].data(), kTerms};
    multiply_rows(rows, rows, kWindow, local.equations.products.data());
  } else {
    terms[kRatio] = terms[kSeen];
    NormalEquations<kRatio + 1> own;
    multiply_rows(Rows{terms[0].data(), kRatio + 1}, Rows{terms[0].data(), kRatio + 1}, kWindow,
                  own.products.data());
    local.equations = {};
    for (int row = 0; row < kRatio; ++row) {
      for (int column = row; column < kRatio; ++column) local.equations.at(row, column) = own.at(row, column);
      local.equations.at(row, kSeen) = own.at(row, kRatio);
    }
    local.equations.at(kSeen, kSeen) = own.at(kRatio, kRatio);
  }
  hold(local.equations, index, local.scaling.variance);
  local.equations.eliminate(kRatio);
}

/// One Gauss-Newton step. Each character's own unknowns are eliminated first, so the cost is linear in their
/// number.
void Fitter::improve(const Profile& ink) {
  constexpr int kShared = kSeen - kRatio;
  NormalEquations<kShared + 1> whole;
  const int count = static_cast<int>(characters_.size());
  const int stride = std::max(1, count / static_cast<int>(kAppearanceCharacters));
  ++steps_;
  for (int index = 0; index < count; ++index) {
    form_equations(ink, index, (index + steps_) % stride == 0);
    const Local& local = locals_[index];
    const float misfit = characters_[index].misfit = local.equations.residual() / local.scaling.variance;
    // A spoilt character has little say in the appearance.
    const float weight = 1 / (local.scaling.variance * (misfit + usual_misfit_) * (1 + 20 * misfit * misfit));
    for (int row = 0; row <= kShared; ++row) {
      for (int column = row; column <= kShared; ++column)
        whole.at(row, column) += weight * local.equations.at(kRatio + row, kRatio + column);
    }
  }
  for (int i = 0; i < kShared; ++i) {
    const float most_change = i == kFill - kRatio ? kMostMove : kParameters[i].most_change;
    whole.expect(i, 0, kDamping / (most_change * most_change));
  }
  const bool clear =
      appearance_.in_narrow_elements(characters_[count / 2].place.width).blur < kBlurOfPlainFont;
  whole.expect(kHead - kRatio, -appearance_.head, clear ? kPlainFont : 1e4F);
  whole.expect(kTail - kRatio, -appearance_.tail, clear ? kPlainFont : 1e4F);
  whole.eliminate(kShared);
  std::array<float, kShared> shared{};
  whole.solve(kShared, shared);

  std::array<float, kSeen> change{};
  change[kFill] = shared[kFill - kRatio];
  for (std::size_t i = 0; i < kParameters.size(); ++i) {
    const Parameter& parameter = kParameters[i];
    change[kRatio + i] = std::clamp(shared[i], -parameter.most_change, parameter.most_change);
    appearance_ = changed(appearance_, parameter, change[kRatio + i]);
    appearance_.*parameter.member =
        std::clamp(appearance_.*parameter.member, parameter.least, parameter.most);
  }
  for (int index = 0; index < static_cast<int>(characters_.size()); ++index) {
    locals_[index].equations.solve(kRatio, change);
    apply(index, change);
  }
  update_usual_misfit();
  measure_leeway();
}

/// Fills a character's misfits, and returns whether another pattern takes its place.
bool Fitter::compare(const Profile& ink, int index) {
  FittedCharacter& character = characters_[index];
  Terms terms;
  const Scaling scaling = draw_local_terms(ink, index, terms);
  character.lightest = (std::ranges::min(terms[kSeen]) - scaling.offset) / scaling.factor;
  constexpr int kSize = kContrast + 1;
  terms[kContrast] = terms[kSeen];
  const Rows leeway{terms[0].data(), kSize};
  NormalEquations<kSize> equations;
  multiply_rows(leeway, leeway, kWindow, equations.products.data());
  hold(equations, index, scaling.variance);
  equations.eliminate(kContrast);

  std::array<Window, kPatternCount> drawn;
  painter(index, appearance_).draw_all(character.place, drawn);
  std::array<std::array<float, kPatternCount>, kSize> products;
  std::array<float, kPatternCount> squares;
  multiply_rows(leeway, Rows{drawn[0].data(), kPatternCount}, kWindow, products[0].data());
  square_rows(Rows{drawn[0].data(), kPatternCount}, kWindow, squares.data());
  // The same elimination, carried over to all patterns at once.
  for (int pivot = 0; pivot < kContrast; ++pivot) {
    const float inverse = 1 / equations.at(pivot, pivot);
    for (int value = 0; value < kPatternCount; ++value)
      squares[value] -= products[pivot][value] * products[pivot][value] * inverse;
    for (int row = pivot + 1; row < kSize; ++row) {
      const float factor = equations.at(pivot, row) * inverse;
      for (int value = 0; value < kPatternCount; ++value)
        products[row][value] -= factor * products[pivot][value];
    }
  }
  for (int value = 0; value < kPatternCount; ++value) {
    const float product = std::max(0.0F, products[kContrast][value]);
    character.misfits[value] =
        std::max(0.0F, equations.residual() - product * product / std::max(squares[value], 1e-4F)) /
        scaling.variance;
  }
  const int before = character.place.value;
  character.place.value =
      static_cast<int>(std::ranges::min_element(character.misfits) - character.misfits.begin());
  character.misfit = character.misfits[character.place.value];
  return character.place.value != before;
}

void Fitter::update_usual_misfit() {
  scratch_.clear();
  for (const FittedCharacter& character : characters_) scratch_.push_back(character.misfit);
  usual_misfit_ = std::max(median_of(scratch_), 1e-4F);
}

void Fitter::update_usual_separation() {
  scratch_.clear();
  for (const FittedCharacter& character : characters_) {
    scratch_.push_back(winner_of(character.misfits).lead / (character.misfit + kModelMisfit));
  }
  usual_separation_ = median_of(scratch_);
}

/// Returns whether a character that can be seen changed its value.
bool Fitter::compare_all(const Profile& ink) {
  ++comparisons_;
  bool changes = false;
  for (int index = 0; index < static_cast<int>(characters_.size()); ++index) {
    changes |= compare(ink, index) && characters_[index].misfit < kMostMisfit;
  }
  update_usual_misfit();
  update_usual_separation();
  return changes;
}

/// Improves places and values in turn, until the values stay.
void Fitter::settle(const Profile& ink, int first_steps) {
  for (int round = 0; round < kRounds; ++round) {
    for (int step = 0; step < (round == 0 ? first_steps : kLaterSteps); ++step) improve(ink);
    if (!compare_all(ink) || usual_misfit_ > kMostMisfit || usual_separation_ < kLeastSeparation) return;
  }
}

/// Puts the characters where they would be on a flat label, and returns whether any moved far.
bool Fitter::straighten() {
  const int count = static_cast<int>(characters_.size());
  float furthest = 0;
  for (int index = 0; index < count; ++index) {
    // A parabola through the centres nearby, which perspective and a gentle curve both follow.
    NormalEquations<4> curve;
    const int first =
        std::clamp(index - kStraightCharacters / 2, 0, std::max(0, count - kStraightCharacters));
    for (int other = first; other < std::min(count, first + kStraightCharacters); ++other) {
      const auto apart = static_cast<float>(other - index);
      curve.add({1, apart, apart * apart, incumbent_[other].place.centre - incumbent_[index].place.centre},
                usual_misfit_ / (incumbent_[other].misfit + usual_misfit_));
    }
    std::array<float, 3> terms{};
    curve.eliminate(3);
    curve.solve(3, terms);
    FittedCharacter& character = characters_[index];
    const float width = std::clamp(fill_ * terms[1], character.place.width / 2, character.place.width * 2);
    furthest = std::max(furthest, (std::abs(terms[0]) + std::abs(width - character.place.width) / 2) / width);
    character.place = {character.place.centre + terms[0], width, character.place.value};
    character.bend = character.ramp = 0;
  }
  return furthest * appearance_.character_width() > kFarMove;
}

/// Under heavy blur a wrong pattern can fit well once it has pushed its place about, and then the right
/// one is out of reach. So the values are chosen again from a flat label's places. The better fit stays,
/// and what the other found for rival patterns counts against it.
void Fitter::challenge(const Profile& ink) {
  incumbent_ = characters_;
  const Appearance appearance = appearance_;
  if (!straighten()) {
    characters_ = incumbent_;
    return;
  }
  measure_leeway();
  compare_all(ink);
  settle(ink, kLaterSteps);
  const auto total = [](const std::vector<FittedCharacter>& characters) {
    float sum = 0;
    for (const FittedCharacter& character : characters) sum += std::log(character.misfit + kModelMisfit);
    return sum;
  };
  if (total(incumbent_) < total(characters_)) {
    std::swap(incumbent_, characters_);
    appearance_ = appearance;
  }
  for (std::size_t i = 0; i < characters_.size(); ++i) {
    FittedCharacter& kept = characters_[i];
    for (int value = 0; value < kPatternCount; ++value) {
      kept.misfits[value] =
          std::max(kept.misfit, std::min(kept.misfits[value], incumbent_[i].misfits[value]));
    }
  }
  update_usual_misfit();
  update_usual_separation();
}

Effort Fitter::fit(const Profile& ink, std::span<const Placement> chain, const Appearance& guess) {
  appearance_ = guess;
  usual_misfit_ = 0.05F;
  steps_ = comparisons_ = 0;
  characters_.clear();
  for (const Placement& place : chain) characters_.push_back({.place = place, .misfit = usual_misfit_});
  locals_.resize(chain.size());
  measure_leeway();
  for (int term = kShift; term < kContrast; ++term) leeway_[term] = kMostLeeway[term] * kMostLeeway[term] / 4;
  settle(ink, kFirstSteps);
  const float width = characters_[characters_.size() / 2].place.width;
  const bool hazy =
      appearance_.in_narrow_elements(width).blur > kHeavyBlur || std::abs(appearance_.growth) > kHeavyGrowth;
  if (usual_separation_ >= kLeastSeparation && hazy) challenge(ink);
  return static_cast<float>(chain.size()) * (kEffortPerStep * static_cast<float>(steps_) +
                                             kEffortPerComparison * static_cast<float>(comparisons_));
}

}  // namespace scan39::detail
