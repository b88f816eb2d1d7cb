#pragma once

#include <algorithm>
#include <array>

namespace scan39::detail {

/// The dot products of `kSize` vectors with each other. The last vector is the one to be explained by the
/// rest.
template <int kSize>
struct NormalEquations {
  static constexpr int kTarget = kSize - 1;
  std::array<float, std::size_t{kSize} * kSize> products{};

  /// Only the upper triangle is used.
  float& at(int row, int column) { return products[row * kSize + column]; }
  [[nodiscard]] float at(int row, int column) const { return products[row * kSize + column]; }

  /// Adds one more element to each vector.
  void add(const std::array<float, kSize>& elements, float weight) {
    for (int row = 0; row < kSize; ++row) {
      for (int column = row; column < kSize; ++column)
        at(row, column) += weight * elements[row] * elements[column];
    }
  }

  /// Takes what the first `count` vectors explain out of the others.
  void eliminate(int count) {
    for (int pivot = 0; pivot < count; ++pivot) {
      at(pivot, pivot) = std::max(at(pivot, pivot), 1e-6F);
      const float inverse = 1 / at(pivot, pivot);
      for (int row = pivot + 1; row < kSize; ++row) {
        const float factor = at(pivot, row) * inverse;
        for (int column = row; column < kSize; ++column) at(row, column) -= factor * at(pivot, column);
      }
    }
  }

  /// After eliminate(count): finds the first `count` unknowns, given the later ones.
  void solve(int count, std::array<float, kTarget>& unknowns) const {
    for (int row = count - 1; row >= 0; --row) {
      float rest = at(row, kTarget);
      for (int column = row + 1; column < kTarget; ++column) rest -= at(row, column) * unknowns[column];
      unknowns[row] = rest / at(row, row);
    }
  }
};

}  // namespace scan39::detail
