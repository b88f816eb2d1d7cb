#pragma once

#include "scan39/grade.hpp"

// From a measurement to its grade, by ISO/IEC 15416 and ISO/IEC 16388, 4.6.2.
namespace scan39::detail {

inline constexpr double kBestGrade = 4;

/// What two of the limits depend on.
struct Conditions {
  double lightest = 100;  ///< Per cent reflectance.
  double narrow_mm = 0;   ///< Z, or 0 when there is no scale.
};

double grade_of(Parameter parameter, double value, const Conditions& conditions = {});

double to_one_decimal(double grade);

}  // namespace scan39::detail
