#pragma once

#include <span>

#include "grade/scan.hpp"

namespace scan39::detail {

/// Fills in `limiting`, `explanation` and `notes` of a grading that has its figures.
void explain(Grading& grading, std::span<const Scan> scans, const GradeOptions& options, bool inverted);

}  // namespace scan39::detail
