#include "fit/rivals.hpp"

#include "support/product_kernels.hpp"

namespace scan39::detail {

void try_rivals(const Profile& ink, const Leeway& leeway, int index, SymbolFit& fit) {
  FittedCharacter& character = fit.characters[index];
  Terms terms;
  const Scaling scaling = draw_own_terms(ink, fit, index, terms);
  character.variance = scaling.variance;

  // The leeway is taken out of the profile, which for this stands where the drawn character did.
  constexpr int kSize = kContrast + 1;
  terms[kContrast] = terms[kSeen];
  const Rows rows{terms[0].data(), kSize};
  NormalEquations<kSize> equations;
  multiply_pairs(rows, kWindow, equations.products.data());
  leeway.hold(fit, index, scaling, equations);
  equations.eliminate(kContrast);

  // Then the same elimination is carried over to all patterns at once.
  std::array<Window, kPatternCount> drawn;
  painter_for(fit, index, fit.appearance).draw_all(character.place, drawn);
  std::array<Costs, kSize> products;
  Costs squares;
  multiply_rows(rows, Rows{drawn[0].data(), kPatternCount}, kWindow, products[0].data());
  square_rows(Rows{drawn[0].data(), kPatternCount}, kWindow, squares.data());
  for (int pivot = 0; pivot < kContrast; ++pivot) {
    const Costs& along = products[pivot];
    const float inverse = 1 / equations.at(pivot, pivot);
    for (int value = 0; value < kPatternCount; ++value)
      squares[value] -= along[value] * along[value] * inverse;
    for (int row = pivot + 1; row < kSize; ++row) {
      const float factor = equations.at(pivot, row) * inverse;
      for (int value = 0; value < kPatternCount; ++value) products[row][value] -= factor * along[value];
    }
  }

  for (int value = 0; value < kPatternCount; ++value) {
    const float product = std::max(0.0F, products[kContrast][value]);
    const float explained = product * product / std::max(squares[value], 1e-4F);
    character.misfits[value] = std::max(0.0F, equations.residual() - explained) / scaling.variance;
  }
  character.place.value =
      static_cast<int>(std::ranges::min_element(character.misfits) - character.misfits.begin());
  character.misfit = character.misfits[character.place.value];
}

}  // namespace scan39::detail
