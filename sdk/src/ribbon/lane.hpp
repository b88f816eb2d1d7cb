#pragma once

#include <optional>

namespace scan39::detail {

/// A stretch of a patch in which the bars do not change along their height: one label of a stack, or what a
/// caption leaves free. In the patch's rows.
struct Lane {
  /// How far it falls for each column.
  float slope = 0;
  /// In the middle of the patch.
  float top = 0;
  float bottom = 0;
};

/// `patch` has up to kMostPatchRows of kPatchColumns, and its bars run along the columns. Their ends and the
/// seams between labels line up in one direction, also where that is not square to them. Returns the highest
/// lane in that direction, if there is one. No slope beyond `steepest` is tried.
std::optional<Lane> find_lane(const float* patch, int rows, float steepest);

}  // namespace scan39::detail
