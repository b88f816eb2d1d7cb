#pragma once

#include <array>

#include "fit/model.hpp"
#include "fit/profile.hpp"

namespace scan39::detail {

/// A character with which a symbol may begin.
struct Anchor {
  /// Its value is the start character or its backwards pattern.
  Placement character;
  int guess = 0;  ///< As Bank::guess() takes it.
  float amplitude = 0;
  float merit = 0;  ///< 0 where there is no anchor.
};

/// Tries the start and stop characters at every scale around an onset. The best comes first.
std::array<Anchor, 3> find_anchors(const Profile& ink, int onset);

}  // namespace scan39::detail
