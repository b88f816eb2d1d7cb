#include "check/explanation.hpp"

#include "check/acceptance.hpp"
#include "check/cover.hpp"
#include "support/median.hpp"
#include "support/product_kernels.hpp"

namespace scan39::detail {
namespace {

/// A cover is found, the pattern moved, and the cover found again. A third round changes no verdict.
constexpr int kCoverRounds = 2;

/// A shadow's edge or a fold changes the light far more than is usual, so a character's own change counts
/// as a sign of such a place: by these shares on a sharp label and on a blurred one.
constexpr float kClearOwnLight = 0.25F;
constexpr float kHazyOwnLight = 0.06F;
constexpr float kClearBlur = 0.7F;  // narrow elements

/// How far a folded character may be from where it is drawn, as a standard deviation in samples.
constexpr float kFoldLeeway = 0.7F;

/// The terms of single edges come after those that every explanation has.
constexpr int kFirstEdge = kContrast + 1;

/// The characters from which unevenness is measured, and the fewest that can tell it from a blemish.
constexpr int kUnevenSamples = 7;
constexpr int kLeastUnevenCharacters = 5;
/// Edges of this stiffness follow any misplacement, and leave this share of mere noise.
constexpr float kFreeEdges = 0.02F;
constexpr float kNoiseLeftByEdges = 0.65F;

float square_of(const Window& window) {
  float square = 0;
  square_rows(Rows{window.data(), 1}, kWindow, &square);
  return square;
}

float squared_light_change(const Exhibit& exhibit) {
  return exhibit.paper_change * exhibit.paper_change + exhibit.contrast_change * exhibit.contrast_change;
}

}  // namespace

Explainer::Explainer(const SymbolFit& fit, const Leeway& leeway, const Exhibits& exhibits, int index,
                     Unevenness unevenness)
    : fit_(fit),
      unevenness_(unevenness),
      index_(index),
      exhibit_(exhibits.characters[index]),
      painter_(painter_for(fit, index, fit.appearance)),
      variance_(fit.characters[index].variance),
      usual_scatter_(exhibits.usual_scatter),
      prior_(leeway.prior(fit, index)) {
  const float least = kAcceptance.least_light_change;
  const float own = fit.is_clear(index, kClearBlur) ? kClearOwnLight : kHazyOwnLight;
  light_weight_ = (unevenness.usual_misfit + kAcceptance.model_misfit) / kErrorsPerWindow /
                  (least * least + exhibits.usual_light_change + own * squared_light_change(exhibit_));
}

float Explainer::odd_light() const { return light_weight_ * squared_light_change(exhibit_); }

float Explainer::excess_of(float scatter) const {
  return kAcceptance.scatter_share * std::max(0.0F, scatter - kAcceptance.usual_scatters * usual_scatter_);
}

float Explainer::leave(const Window& drawn, Cover cover, Window& left) const {
  const float usual = (unevenness_.usual_misfit + kAcceptance.model_misfit) * variance_;
  const float toll = kAcceptance.cover_toll / kWindow;
  if (cover == Cover::none || cover == Cover::fold) {
    for (int i = 0; i < kWindow; ++i) left[i] = exhibit_.mean[i] - drawn[i];
    return excess_of(exhibit_.scatter);
  }
  if (cover == Cover::upright)
    return leave_after_cover(exhibit_.mean, drawn, toll * usual, left) + excess_of(exhibit_.scatter);
  // A band is noisier than the mean, and needs a higher toll to keep covers off its noise.
  std::array<Window, Strip::kMaxBands> bands;
  float tolls = 0;
  for (int band = 0; band < exhibit_.band_count; ++band)
    tolls += leave_after_cover(exhibit_.bands[band], drawn, toll * (usual + usual_scatter_), bands[band]);
  return tolls * usual / (usual + usual_scatter_) / static_cast<float>(exhibit_.band_count) +
         excess_of(scatter_of(std::span(bands).first(exhibit_.band_count), left));
}

template <int kUnknowns>
float Explainer::misfit_with(const Placement& pattern, Cover cover) const {
  constexpr int kTarget = kUnknowns;
  std::array<Window, kUnknowns + 1> terms;
  painter_.draw(pattern, terms[kContrast]);
  derive_own_terms(terms);
  if constexpr (kUnknowns > kFirstEdge)
    painter_.draw_slopes(pattern, std::span(terms).template subspan<kFirstEdge, kEdges>());
  const Placement& fitted = fit_.characters[index_].place;
  const float samples = kFittedSamples / fitted.width;
  Leeway::ByTerm expected = prior_.expected;
  expected[kShift] -= (pattern.centre - fitted.centre) * samples;
  expected[kStretch] -= (pattern.width - fitted.width) * samples / 2;
  Leeway::ByTerm weights = prior_.weights;
  for (float& weight : weights) weight *= unevenness_.usual_misfit / fit_.usual_misfit;
  for (int term = kShift; cover == Cover::fold && term <= kBend; ++term) {
    expected[term] = 0;
    weights[term] = (unevenness_.usual_misfit + kAcceptance.model_misfit) / kErrorsPerWindow /
                    (kFoldLeeway * kFoldLeeway);
  }

  Window drawn = terms[kContrast];
  for (int round = 1;; ++round) {
    const float cost = leave(drawn, cover, terms[kTarget]);
    for (int i = 0; i < kWindow; ++i) terms[kTarget][i] += drawn[i];
    NormalEquations<kTarget + 1> equations;
    const Rows rows{terms[0].data(), kTarget + 1};
    multiply_pairs(rows, kWindow, equations.products.data());
    for (int term = kShift; term < kContrast; ++term)
      equations.expect(term, expected[term], weights[term] * variance_);
    equations.expect(kPaper, 0, light_weight_ * variance_);
    equations.expect(kContrast, 1, light_weight_ * variance_);
    for (int edge = kFirstEdge; edge < kUnknowns; ++edge)
      equations.expect(edge, 0,
                       equations.at(edge, edge) * unevenness_.stiffness / (1 - unevenness_.stiffness));
    equations.eliminate(kTarget);
    if (cover == Cover::none || cover == Cover::fold || round == kCoverRounds)
      return (equations.residual() + cost) / variance_;
    std::array<float, kTarget> shares{};
    equations.solve(kTarget, shares);
    drawn = {};
    for (int term = 0; term < kTarget; ++term) {
      for (int i = 0; i < kWindow; ++i) drawn[i] += shares[term] * terms[term][i];
    }
  }
}

float Explainer::misfit(const Placement& pattern, Cover cover) const {
  return unevenness_.stiffness < 1 ? misfit_with<kFirstEdge + kEdges>(pattern, cover)
                                   : misfit_with<kFirstEdge>(pattern, cover);
}

Unevenness measure_unevenness(const SymbolFit& fit, const Leeway& leeway, const Exhibits& exhibits) {
  const Acceptance& rules = kAcceptance;
  const Unevenness even{1, fit.usual_misfit};
  if (fit.blur(fit.count() / 2) > rules.most_uneven_blur || fit.count() < kLeastUnevenCharacters) return even;
  const auto usual_with = [&](float stiffness) {
    std::array<float, kUnevenSamples> misfits{};
    const int count = std::min(kUnevenSamples, fit.count());
    for (int sample = 0; sample < count; ++sample) {
      const int index = sample * fit.count() / count;
      const Explainer explainer(fit, leeway, exhibits, index, {stiffness, fit.usual_misfit});
      const FittedCharacter& character = fit.characters[index];
      misfits[sample] =
          explainer.misfit(character.place, Cover::none) - explainer.disagreement() - explainer.odd_light();
    }
    return std::max(1e-4F, median_of(std::span(misfits).first(count)));
  };
  const float rigid = std::min(usual_with(1), fit.usual_misfit);
  const float noise = usual_with(kFreeEdges) / kNoiseLeftByEdges + rules.model_misfit;
  const float most = fit.blur(fit.count() / 2) < rules.sharp_blur ? rules.most_sharp_stiffness : 1;
  const float stiffness = std::clamp(noise / rigid, rules.least_stiffness, most);
  if (stiffness > rules.most_stiffness) return even;
  return {stiffness, std::min(usual_with(stiffness), fit.usual_misfit)};
}

Costs Explainer::screen(const Placement& place, Cover cover) const {
  std::array<Window, kPatternCount> drawn;
  painter_.draw_all(place, drawn);
  Costs misfits;
  for (int value = 0; value < kPatternCount; ++value) {
    Window left;
    const float cost = leave(drawn[value], cover, left);
    misfits[value] = (cost + square_of(left)) / variance_;
  }
  return misfits;
}

}  // namespace scan39::detail
