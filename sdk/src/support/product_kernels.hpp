#pragma once

#include "support/kernel.hpp"

namespace scan39::detail {

/// Rows of floats that lie one after another.
struct Rows {
  const float* data = nullptr;
  int count = 0;
};

namespace plain {

/// The dot product of each of `left` with each of `right`, at [left * right.count + right].
/// `length`, of every row, is a multiple of kMaxLanes.
void multiply_rows(Rows left, Rows right, int length, float* products);

/// The sum of the rows, times `factor`.
void add_rows(Rows rows, int length, float factor, float* sum);

}  // namespace plain

extern const Kernel<decltype(plain::multiply_rows)> multiply_rows;
extern const Kernel<decltype(plain::add_rows)> add_rows;

}  // namespace scan39::detail
