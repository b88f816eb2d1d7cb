#pragma once

#include <optional>
#include <span>

#include "reader/sighting.hpp"
#include "stream/track.hpp"

namespace scan39::detail {

/// What a frame shows of a label whose characters it does not show.
struct Presence {
  /// Where its appearance or its bars put it.
  std::optional<Corners> corners;
  /// Whether only bars do, which may have run on into a finger or the ground.
  bool is_rough = false;
  /// Whether its appearance would not do for a label at rest.
  bool is_faint = false;
  /// Whether glare keeps the frame from telling.
  bool washed_out = false;
  /// Whether bars lie on it, and the share of its width that those cover which look like a barcode.
  bool shows_bars = false;
  float barcode_share = 0;

  [[nodiscard]] bool is_there() const { return corners || washed_out; }
};

/// Other labels are known to be at `taken`. Without `pixels`, only the sightings count.
Presence presence_of(const Track& track, std::span<const Sighting> sightings, std::span<const Outline> taken,
                     const Pixels* pixels);

/// A symbol's corners, as large as it is at that width.
Corners scaled_to(const Corners& symbol, float width);

/// A symbol's corners, turned as bars that may be a part of it are, and moved only as far as they make it.
Corners fitted_to(const Corners& symbol, const Outline& bars);

}  // namespace scan39::detail
