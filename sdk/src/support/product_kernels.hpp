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

/// The dot product of each row of `left` with the same row of `right`, which has as many.
void multiply_each(Rows left, const float* right, int length, float* products);

/// The sum of the rows, times `factor`.
void add_rows(Rows rows, int length, float factor, float* sum);

}  // namespace plain

extern const Kernel<decltype(plain::multiply_rows)> multiply_rows;
extern const Kernel<decltype(plain::multiply_each)> multiply_each;
extern const Kernel<decltype(plain::add_rows)> add_rows;

/// The dot product of each row with itself.
inline void square_rows(Rows rows, int length, float* squares) {
  multiply_each(rows, rows.data, length, squares);
}

}  // namespace scan39::detail
