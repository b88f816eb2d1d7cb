#include "fit/fitter.hpp"

#include <cmath>

#include "fit/rivals.hpp"
#include "support/median.hpp"
#include "support/product_kernels.hpp"

namespace scan39::detail {
namespace {

/// Steps before the values are first chosen, steps between choices, and the most choices.
constexpr int kFirstSteps = 3;
constexpr int kLaterSteps = 2;
constexpr int kRounds = 4;
/// The misfit that is assumed before there is one.
constexpr float kFirstMisfit = 0.05F;
/// A fit with less separation after a round is given up.
constexpr float kLeastSeparation = 0.35F;

/// Each step takes the appearance from about this many characters, and the next from others.
constexpr int kAppearanceCharacters = 5;
/// Beyond this misfit a character is spoilt, and has ever less say in the appearance.
constexpr float kSpoiltMisfit = 0.22F;
/// Holds back a step in directions that the profile says little about.
constexpr float kDamping = 0.03F;
/// The most that one step moves or stretches a character, in samples, and the share of a move that is
/// taken, since its neighbours move at the same time.
constexpr float kMostMove = 1.5F;
constexpr float kMoveShare = 0.85F;

/// How firmly a font's head and tail are held to 0. From this much blur, in narrow elements, they cannot be
/// told from a wrong pattern's shift, and stay there.
constexpr float kPlainFont = 1;
constexpr float kOnlyPlainFont = 1e4F;
constexpr float kBlurOfPlainFont = 0.95F;

/// A fit is challenged from this much blur, if a flat label's places are this far from its own; both in
/// narrow elements.
constexpr float kChallengedBlur = 0.7F;
constexpr float kFarMove = 0.25F;

/// For each character.
constexpr Effort kEffortPerStep = 2;
constexpr Effort kEffortPerChoice = 3;

float log_misfit(const SymbolFit& fit) {
  float sum = 0;
  for (const FittedCharacter& character : fit.characters) sum += std::log(character.misfit + kModelMisfit);
  return sum;
}

}  // namespace

void Fitter::form_equations(const Profile& ink, int index, bool with_shared) {
  auto& [equations, scaling] = locals_[index];
  Terms terms;
  scaling = draw_own_terms(ink, fit_, index, terms);
  if (with_shared) {
    draw_shared_terms(fit_, index, terms);
    const Rows rows{terms[0].data(), kTerms};
    multiply_pairs(rows, kWindow, equations.products.data());
  } else {
    terms[kRatio] = terms[kSeen];
    const Rows rows{terms[0].data(), kRatio + 1};
    NormalEquations<kRatio + 1> own;
    multiply_pairs(rows, kWindow, own.products.data());
    equations = {};
    const auto spread = [](int term) { return term == kRatio ? int{kSeen} : term; };
    for (int row = 0; row <= kRatio; ++row) {
      for (int column = row; column <= kRatio; ++column)
        equations.at(spread(row), spread(column)) = own.at(row, column);
    }
  }
  leeway_.hold(fit_, index, scaling, equations);
  equations.eliminate(kRatio);
}

/// Solves for the shared unknowns, and returns them at their terms.
Fitter::Change Fitter::change_appearance(NormalEquations<kShared + 1>& whole) {
  Appearance& appearance = fit_.appearance;
  for (int i = 0; i < kShared; ++i) {
    const float most_change = kRatio + i == kFill ? kMostMove : kParameters[i].most_change;
    whole.expect(i, 0, kDamping / (most_change * most_change));
  }
  const float plain_font = fit_.blur(fit_.count() / 2) < kBlurOfPlainFont ? kPlainFont : kOnlyPlainFont;
  whole.expect(kHead - kRatio, -appearance.head, plain_font);
  whole.expect(kTail - kRatio, -appearance.tail, plain_font);
  whole.eliminate(kShared);
  std::array<float, kShared> shared{};
  whole.solve(kShared, shared);

  Change change{};
  change[kFill] = shared[kFill - kRatio];
  for (std::size_t i = 0; i < kParameters.size(); ++i) {
    const Parameter& parameter = kParameters[i];
    change[kRatio + i] = std::clamp(shared[i], -parameter.most_change, parameter.most_change);
    appearance = parameter.changed(appearance, change[kRatio + i]);
    appearance.*parameter.member = std::clamp(appearance.*parameter.member, parameter.least, parameter.most);
  }
  return change;
}

void Fitter::change_character(int index, Change change) {
  const auto& [equations, scaling] = locals_[index];
  equations.solve(kRatio, change);
  FittedCharacter& character = fit_.characters[index];
  const float step = kMoveShare * character.place.width / kFittedSamples;
  character.place.centre += step * std::clamp(change[kShift], -kMostMove, kMostMove);
  character.place.width += 2 * step * std::clamp(change[kStretch] + change[kFill], -kMostMove, kMostMove);
  character.bend = change[kBend];
  character.ramp = change[kRamp];
  character.contrast = change[kContrast] / scaling.factor;
  character.paper = scaling.to_profile(change[kPaper]);
}

/// One Gauss-Newton step. Each character's own unknowns are eliminated first, so the cost is linear in their
/// number.
void Fitter::improve(const Profile& ink) {
  NormalEquations<kShared + 1> whole;
  const int stride = std::max(1, fit_.count() / kAppearanceCharacters);
  ++steps_;
  for (int index = 0; index < fit_.count(); ++index) {
    form_equations(ink, index, (index + steps_) % stride == 0);
    const auto& [equations, scaling] = locals_[index];
    const float misfit = fit_.characters[index].misfit = equations.residual() / scaling.variance;
    const float spoilt = misfit / kSpoiltMisfit;
    const float weight = 1 / (scaling.variance * (misfit + fit_.usual_misfit) * (1 + spoilt * spoilt));
    for (int row = 0; row <= kShared; ++row) {
      for (int column = row; column <= kShared; ++column)
        whole.at(row, column) += weight * equations.at(kRatio + row, kRatio + column);
    }
  }
  const Change change = change_appearance(whole);
  for (int index = 0; index < fit_.count(); ++index) change_character(index, change);
  update_usual_misfit();
  leeway_.measure(fit_);
}

void Fitter::update_usual_misfit() {
  scratch_.clear();
  for (const FittedCharacter& character : fit_.characters) scratch_.push_back(character.misfit);
  fit_.usual_misfit = std::max(median_of(scratch_), 1e-4F);
}

void Fitter::update_usual_separation() {
  scratch_.clear();
  for (const FittedCharacter& character : fit_.characters) {
    scratch_.push_back(winner_of(character.misfits).lead / (character.misfit + kModelMisfit));
  }
  fit_.usual_separation = median_of(scratch_);
}

/// Returns whether a character that can be seen changed its value.
bool Fitter::choose_values(const Profile& ink) {
  ++choices_;
  bool changes = false;
  for (int index = 0; index < fit_.count(); ++index) {
    const FittedCharacter& character = fit_.characters[index];
    const int before = character.place.value;
    try_rivals(ink, leeway_, index, fit_);
    changes |= character.place.value != before && character.misfit < kMostMisfit;
  }
  update_usual_misfit();
  update_usual_separation();
  return changes;
}

/// Improves places and values in turn, until the values stay.
void Fitter::settle(const Profile& ink, int first_steps) {
  for (int round = 0; round < kRounds; ++round) {
    for (int step = 0; step < (round == 0 ? first_steps : kLaterSteps); ++step) improve(ink);
    if (!choose_values(ink) || fit_.usual_misfit > kMostMisfit || fit_.usual_separation < kLeastSeparation)
      return;
  }
}

/// Under heavy blur a wrong pattern can fit well once it has pushed its place about, and then the right
/// one is out of reach. So the values are chosen again from a flat label's places. The better fit stays,
/// and what the other found for rival patterns counts against it.
void Fitter::challenge(const Profile& ink) {
  if (leeway_.straighten(fit_, other_) <= kFarMove) return;
  std::swap(fit_, other_);
  leeway_.measure(fit_);
  choose_values(ink);
  settle(ink, kLaterSteps);
  if (log_misfit(other_) < log_misfit(fit_)) std::swap(fit_, other_);
  for (int index = 0; index < fit_.count(); ++index) {
    FittedCharacter& kept = fit_.characters[index];
    for (int value = 0; value < kPatternCount; ++value) {
      kept.misfits[value] =
          std::max(kept.misfit, std::min(kept.misfits[value], other_.characters[index].misfits[value]));
    }
  }
  update_usual_separation();
  leeway_.measure(fit_);
}

Effort Fitter::run(const Profile& ink, std::span<const Placement> chain, Appearance guess, Values values) {
  fit_.appearance = guess;
  fit_.usual_misfit = kFirstMisfit;
  fit_.characters.clear();
  for (const Placement& place : chain) fit_.characters.push_back({.place = place, .misfit = kFirstMisfit});
  locals_.resize(chain.size());
  steps_ = choices_ = 0;
  leeway_.measure(fit_);
  leeway_.loosen();
  if (values == Values::fixed) {
    for (int step = 0; step < kLaterSteps; ++step) improve(ink);
  } else {
    settle(ink, kFirstSteps);
    if (fit_.usual_separation >= kLeastSeparation && !fit_.is_clear(fit_.count() / 2, kChallengedBlur))
      challenge(ink);
  }
  return static_cast<float>(chain.size()) *
         (kEffortPerStep * static_cast<float>(steps_) + kEffortPerChoice * static_cast<float>(choices_));
}

}  // namespace scan39::detail
