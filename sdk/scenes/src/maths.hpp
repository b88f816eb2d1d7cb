#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

// The C library's functions round differently from one platform to the next. These use only arithmetic and
// square roots, which IEEE 754 defines to the last bit.
namespace scan39::scenes::maths {

inline constexpr double kRadiansPerDegree = std::numbers::pi / 180;

inline double sine(double radians) {
  constexpr double kTurn = 2 * std::numbers::pi;
  const double x = radians - kTurn * std::round(radians / kTurn);
  double term = x;
  double sum = x;
  for (int n = 3; n < 27; n += 2) {
    term *= -x * x / (n * (n - 1));
    sum += term;
  }
  return sum;
}

inline double cosine(double radians) { return sine(radians + std::numbers::pi / 2); }

/// The angle, within a quarter turn of 0, that has this sine and cosine.
inline double angle_of(double sine, double cosine) {
  const double half_tangent = sine / (1 + cosine);
  const double t = half_tangent / (1 + std::sqrt(1 + half_tangent * half_tangent));
  const double s = t * t;
  return 4 * t *
         (1 - s * (1.0 / 3 - s * (1.0 / 5 - s * (1.0 / 7 - s * (1.0 / 9 - s * (1.0 / 11 - s / 13))))));
}

/// For x from -100 to 0.
inline double exponential(double x) {
  constexpr int kSquarings = 12;
  const double small = x / (1 << kSquarings);
  double value = 1 + small * (1 + small / 2 * (1 + small / 3));
  for (int i = 0; i < kSquarings; ++i) value *= value;
  return value;
}

/// For a base from 0 to 1.
inline double power(double base, double exponent) {
  if (base <= 0) return 0;
  int twos = 0;
  const double mantissa = std::frexp(base, &twos);
  const double t = (mantissa - 1) / (mantissa + 1);
  const double s = t * t;
  const double logarithm =
      twos * std::numbers::ln2 + 2 * t * (1 + s * (1.0 / 3 + s * (1.0 / 5 + s * (1.0 / 7 + s / 9))));
  return exponential(std::max(logarithm * exponent, -100.0));
}

/// 0 up to 0, 1 from 1, and smooth in between.
inline float smooth_step(float x) {
  const float t = std::clamp(x, 0.0F, 1.0F);
  return t * t * (3 - 2 * t);
}

/// From -1 to 1 and back in straight lines, once for each unit of x.
inline double zigzag(double x) { return 4 * std::abs(x - std::floor(x) - 0.5) - 1; }

}  // namespace scan39::scenes::maths
