#include "check/sharp_line.hpp"

#include <algorithm>
#include <cmath>

#include "check/acceptance.hpp"

namespace scan39::detail {
namespace {

/// About what a fit would leave of a single line that passes: noise, which no other line has averaged away.
constexpr float kLineMisfit = 0.02F;

/// In the units of a fitted character's lead: squared errors, in those of the winner. A rival has some
/// element off by a whole extra, less the `error` that the winner has there.
float lead_for(float error) {
  constexpr float kShareOfWorst = 0.6F;  // The worst element's squared error overstates the character's.
  constexpr float kLeastSquaredError = 0.01F;
  return ((1 - error) * (1 - error) - error * error) / (kShareOfWorst * error * error + kLeastSquaredError);
}

}  // namespace

bool check_widths(const SharpLine& line, float step, std::span<Outcome> outcomes) {
  const Acceptance& rules = kAcceptance;
  const Appearance& appearance = line.proposal.appearance;
  const float extra = appearance.ratio - 1;
  if (extra < rules.least_extra) return false;
  for (std::size_t index = 0; index < outcomes.size(); ++index) {
    const Placement& character = line.proposal.characters[index];
    const float narrow = character.width / appearance.character_width();
    const std::span edges = line.edges.subspan(index * kEdges, kEdges);
    float worst = 0;
    for (int element = 0; element < kElements; ++element) {
      const float expected = (is_wide(character.value, element) ? appearance.ratio : 1) +
                             (element % 2 == 0 ? appearance.growth : -appearance.growth);
      worst = std::max(worst, std::abs(edges[element + 1] - edges[element] - expected * narrow));
    }
    float weakest = std::abs(line.strengths[index * kEdges]);
    float strongest = weakest;
    for (const float strength : line.strengths.subspan(index * kEdges, kEdges)) {
      weakest = std::min(weakest, std::abs(strength));
      strongest = std::max(strongest, std::abs(strength));
    }
    const float error = worst / (extra * narrow);
    if (error > rules.most_width_error || weakest < rules.least_edge_share * strongest ||
        extra * narrow * step < rules.least_extra_pixels)
      return false;
    outcomes[index].winner.lead = std::min(outcomes[index].winner.lead, lead_for(error));
  }
  return true;
}

void describe(const SharpLine& line, Profile& ink, SymbolFit& fit) {
  const float sign = line.proposal.light_bars ? 1 : -1;
  ink.values.resize(line.greys.size());
  std::ranges::transform(line.greys, ink.values.begin(), [&](float grey) { return sign * grey; });
  ink.visible = line.visible;
  fit.appearance = line.proposal.appearance;
  fit.usual_misfit = kLineMisfit;
  fit.characters.resize(line.proposal.characters.size());
  for (int index = 0; index < fit.count(); ++index) {
    const auto column = [&](int edge) {
      return ink.values.begin() + std::lrint(line.edges[index * kEdges + edge]);
    };
    float paper = *column(0);
    float darkest = paper;
    for (const float value : std::span(column(0), column(kElements))) {
      paper = std::min(paper, value);
      darkest = std::max(darkest, value);
    }
    FittedCharacter& character = fit.characters[index];
    character.place = line.proposal.characters[index];
    character.paper = paper;
    character.contrast = std::max(1.0F, darkest - paper);
  }
}

}  // namespace scan39::detail
