#include "fit/terms.hpp"

#include <cmath>

#include "fit/moments.hpp"

namespace scan39::detail {
namespace {

/// The difference of a sample's two neighbours falls a little short of twice the slope at an edge.
constexpr float kSlopePerDifference = 0.55F;
/// About the mean square of the distance from the middle, in half widths: a bend then shifts nothing.
constexpr float kMeanSquare = 0.4F;
/// Ink reflects this much less of uneven light than paper does.
constexpr float kAbsorbed = 0.7F;

}  // namespace

Painter painter_for(const SymbolFit& fit, int index, const Appearance& appearance) {
  return {appearance, Viewport::around(fit.characters[index].place, kFittedSamples),
          index > 0 ? &fit.characters[index - 1].place : nullptr,
          index + 1 < fit.count() ? &fit.characters[index + 1].place : nullptr};
}

Scaling draw_own_terms(const Profile& ink, const SymbolFit& fit, int index, Terms& terms) {
  const Placement& place = fit.characters[index].place;
  const Viewport viewport = Viewport::around(place, kFittedSamples);
  Window& drawn = terms[kContrast];
  painter_for(fit, index, fit.appearance).draw(place, drawn);
  ink.sample(viewport.start, viewport.step, kWindow, terms[kSeen].data());
  const Moments model(drawn.data());
  const Moments seen(terms[kSeen].data());
  const float factor = std::sqrt(model.variance() / seen.variance());
  const Scaling scaling{model.mean() - factor * seen.mean(), factor, model.variance()};

  for (float& sample : terms[kSeen]) sample = scaling.offset + factor * sample;
  derive_own_terms(terms);
  return scaling;
}

void derive_own_terms(std::span<Window> terms) {
  const Window& drawn = terms[kContrast];
  terms[kShift].front() = terms[kShift].back() = 0;
  for (int i = 1; i + 1 < kWindow; ++i)
    terms[kShift][i] = kSlopePerDifference * (drawn[i - 1] - drawn[i + 1]);
  for (int i = 0; i < kWindow; ++i) {
    const float across = (static_cast<float>(i) - kWindowMiddle) * (2 / kFittedSamples);
    terms[kPaper][i] = 1;
    terms[kStretch][i] = terms[kShift][i] * across;
    terms[kBend][i] = terms[kShift][i] * (across * across - kMeanSquare);
    terms[kRamp][i] = across * (1 - kAbsorbed * drawn[i]);
  }
}

void draw_shared_terms(const SymbolFit& fit, int index, Terms& terms) {
  // Leeway holds a character to the others' width, so what they all lack must be an unknown of its own.
  terms[kFill] = terms[kStretch];
  for (std::size_t i = 0; i < kParameters.size(); ++i) {
    const Parameter& parameter = kParameters[i];
    Window& term = terms[kRatio + i];
    painter_for(fit, index, parameter.changed(fit.appearance, parameter.nudge))
        .draw(fit.characters[index].place, term);
    for (int sample = 0; sample < kWindow; ++sample)
      term[sample] = (term[sample] - terms[kContrast][sample]) * (1 / parameter.nudge);
  }
}

}  // namespace scan39::detail
