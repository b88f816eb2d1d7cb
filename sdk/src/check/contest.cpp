#include "check/contest.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "check/acceptance.hpp"
#include "check/verdict.hpp"

namespace scan39::detail {
namespace {

/// The patterns that get a full hearing: the best without a cover, and where a character looks spoilt, the
/// best under one. More find no further rivals, and slow blemished labels.
constexpr int kBestBare = 6;
constexpr int kBestCovered = 5;
constexpr int kBestFolded = 3;

/// As Placement::fold. The leeway of an explanation reaches from one to the next.
constexpr std::array<float, 5> kFolds = {-0.06F, -0.03F, 0, 0.03F, 0.06F};

/// The neighbours' place for a character is tried as well as its own when it is this many samples away.
constexpr float kOtherPlace = 0.3F;

/// Covers are also tried band by band once unlike bands add this many usual misfits.
constexpr float kSlantingMisfits = 0.5F;

constexpr Effort kEffortPerExplanation = 1.5F;

constexpr float kNever = std::numeric_limits<float>::max();

/// Adds the `most` best patterns, as far as they cost less than `limit`.
void enter_best(const Costs& costs, int most, float limit, std::bitset<kPatternCount>& contenders) {
  std::array<int, kPatternCount> order{};
  std::iota(order.begin(), order.end(), 0);
  std::ranges::partial_sort(order, order.begin() + most, {}, [&](int value) { return costs[value]; });
  for (int rank = 0; rank < most && costs[order[rank]] < limit; ++rank) contenders.set(order[rank]);
}

/// Enters the patterns that fit `place` best under some fold, and sets the misfit of every contender under
/// its own.
void hear_folds(const Explainer& explainer, Placement place, std::bitset<kPatternCount>& contenders,
                Costs& misfits) {
  Costs roughly;
  roughly.fill(kNever);
  std::array<float, kPatternCount> folds{};
  for (const float fold : kFolds) {
    place.fold = fold;
    const Costs screened = explainer.screen(place, Cover::fold);
    for (int value = 0; value < kPatternCount; ++value) {
      if (screened[value] < roughly[value]) folds[value] = fold;
      roughly[value] = std::min(roughly[value], screened[value]);
    }
  }
  enter_best(roughly, kBestFolded, kNever, contenders);
  for (int value = 0; value < kPatternCount; ++value) {
    if (contenders[value])
      misfits[value] = explainer.misfit({place.centre, place.width, value, folds[value]}, Cover::fold);
  }
}

/// The difference of misfits that counts as a lead of 1, for a winner that leaves `misfit`.
float unit_of_lead(const SymbolFit& fit, int index, float misfit) {
  const Acceptance& rules = kAcceptance;
  const float haze = rules.haze_factor * std::max(0.0F, fit.blur(index) - rules.clear_blur);
  return rules.lead_misfits * (misfit + rules.model_misfit) * rules.shortness(fit.count()) * (1 + haze);
}

}  // namespace

Outcome Contest::hold(int index) {
  const Acceptance& rules = kAcceptance;
  const FittedCharacter& character = fit_.characters[index];
  const Explainer explainer(fit_, leeway_, exhibits_, index, {1, fit_.usual_misfit});
  const float own = character.misfit + explainer.disagreement() + explainer.odd_light();
  const bool spoilt = own > rules.plain_misfits * (fit_.usual_misfit + rules.model_misfit);
  const float unit = unit_of_lead(fit_, index, std::max(character.misfit, fit_.usual_misfit));
  const float margin = winner_of(character.misfits).lead;
  const Winner fitted{character.place.value, margin / unit};
  // Most characters are plain: a rival would have to be hidden by a cover that leaves no trace.
  if (margin >=
      (spoilt ? rules.evident_lead : rules.plain_lead) * std::max(unit, unit_of_lead(fit_, index, own)))
    return {fitted};

  // Blur mixes a cover with the bars beside it, in ways that no explanation here follows.
  if (fit_.blur(index) > rules.hazy_blur &&
      character.misfit > rules.most_hazy_misfits * (fit_.usual_misfit + rules.model_misfit))
    return {{fitted.value, 0}, true};

  if (!unevenness_) unevenness_ = measure_unevenness(fit_, leeway_, exhibits_);
  const bool even = unevenness_->stiffness == 1;
  if (even && !spoilt && fitted.lead < kAcceptedLead) return {fitted};
  Contenders contenders;
  enter_best(character.misfits, kBestBare,
             spoilt ? kNever : character.misfit + margin + rules.plain_lead * unit, contenders);
  Outcome outcome = hear(index, contenders, spoilt);
  // Under blur the fit has tried other places for the rivals, which count too.
  if (even && !fit_.is_clear(index, rules.most_uneven_blur))
    outcome.winner.lead =
        std::min(outcome.winner.lead, outcome.winner.value == fitted.value ? fitted.lead : 0);
  return outcome;
}

Outcome Contest::hear(int index, Contenders contenders, bool spoilt) {
  const Acceptance& rules = kAcceptance;
  const Explainer explainer(fit_, leeway_, exhibits_, index, *unevenness_);
  const float usual = unevenness_->usual_misfit;
  // A blemish pulls a character's place about, so the one that its neighbours give it is tried too.
  const Placement fitted = fit_.characters[index].place;
  const Placement expected = leeway_.expected_place(fit_, index);
  const bool moved = std::abs(expected.centre - fitted.centre) + std::abs(expected.width - fitted.width) / 2 >
                     kOtherPlace * fitted.width / kFittedSamples;
  const bool slants = explainer.disagreement() > (usual + rules.model_misfit) * kSlantingMisfits;
  if (spoilt) enter_best(explainer.screen(expected, Cover::upright), kBestCovered, kNever, contenders);
  Costs folded;
  folded.fill(kNever);
  if (spoilt) hear_folds(explainer, leeway_.place_between(fit_, index), contenders, folded);

  const float cover_cost = rules.cover_cost * unit_of_lead(fit_, index, usual);
  Costs costs;
  Costs lefts;
  Costs bares;
  costs.fill(kNever);
  lefts.fill(kNever);
  for (int value = 0; value < kPatternCount; ++value) {
    if (!contenders[value]) continue;
    const auto least_misfit = [&](Cover cover) {
      const float here = explainer.misfit({fitted.centre, fitted.width, value}, cover);
      return moved ? std::min(here, explainer.misfit({expected.centre, expected.width, value}, cover)) : here;
    };
    const float bare = bares[value] = explainer.misfit({fitted.centre, fitted.width, value}, Cover::none);
    const float left = lefts[value] = std::min(
        {bare, folded[value], least_misfit(Cover::upright), slants ? least_misfit(Cover::by_band) : kNever});
    const float explained = std::max(
        0.0F, std::min(bare - explainer.disagreement(), fit_.characters[index].misfits[value]) - left);
    costs[value] = std::min(bare, std::min(left + rules.cover_share * explained, folded[value]) + cover_cost);
  }

  const int windows = (moved ? 2 : 1) * (1 + (slants ? exhibits_.characters[index].band_count : 0));
  Outcome outcome{winner_of(costs), false,
                  kEffortPerExplanation *
                      static_cast<float>(windows * contenders.count() + (spoilt ? kPatternCount / 2 : 0))};
  Winner& winner = outcome.winner;
  const int value = winner.value;
  outcome.covered = costs[value] < bares[value];
  const float own = costs[value] - (outcome.covered ? cover_cost : explainer.disagreement());
  winner.lead /= unit_of_lead(fit_, index, std::max(own, usual));

  const float left = std::exchange(lefts[value], kNever);
  const float gate = (rules.left_gain * (std::ranges::min(lefts) - left) +
                      std::max(0.0F, left + cover_cost - bares[value])) /
                     unit_of_lead(fit_, index, std::max(left, usual));
  winner.lead = own <= rules.most_misfit ? std::clamp(gate, 0.0F, winner.lead) : 0;
  return outcome;
}

}  // namespace scan39::detail
