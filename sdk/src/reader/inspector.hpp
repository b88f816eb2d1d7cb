#pragma once

#include <span>
#include <vector>

#include "check/scored_chain.hpp"
#include "reader/sighting.hpp"
#include "support/outline.hpp"

namespace scan39::detail {

/// Has the scorer compare unread bars with the characters of a known label. It needs neither end of the
/// symbol, so it tells a label that is covered, cut off or too close from another one in its place.
class Inspector {
 public:
  /// Sets the sighting's inspection. The pyramid's picture, in which its ribbon lies, begins at `origin`.
  void inspect(const Pyramid& pyramid, Point origin, const Ribbon& ribbon, const Expectation& known,
               Sighting& sighting);

 private:
  /// A character, and its number in a row that may have holes.
  struct Seen {
    Glance glance;
    int slot = 0;
  };
  /// How a row lies on the known symbol.
  struct Alignment {
    bool backwards = false;
    /// Where slot 0 is in the symbol, counted from the end that comes first on the strip.
    int offset = 0;
    /// Characters that agree, those of them that are plain, and the plain ones that differ.
    int agreeing = 0;
    int supporting = 0;
    int differing = 0;
    /// In columns, from the symbol's middle as that puts it to where it was expected.
    float distance = 0;

    [[nodiscard]] bool is_plausible() const;
    [[nodiscard]] bool beats(const Alignment& other) const;
  };

  void glance_along(float width);
  void take_row(float elements_per_slot);
  void align_rows();
  [[nodiscard]] Alignment align(const std::vector<Seen>& row) const;
  void seek_characters();
  int glance_in_place(int first, int last);
  int count_differences(int first_slot, int last_slot);
  [[nodiscard]] Corners whole_corners(const Outline& bars) const;

  /// Placed in the pyramid's picture.
  Expectation known_;
  Strip strip_;
  std::vector<Place> windows_;
  /// The characters that are in no row yet, in the strip's order. A window that has slipped by two
  /// elements may hold one too, so there can be several rows.
  std::vector<Glance> loose_;
  std::vector<Seen> row_;
  std::vector<Seen> best_row_;
  Alignment best_;
  Chain chain_;
  ChainSpeller speller_;
  Spelling spelling_;
};

/// The nearest confirmed label that is expected where unread bars lie, and that none of `sightings` has read.
/// Null when there is none.
const Expectation* label_under(const Sighting& bars, std::span<const Expectation> expected,
                               std::span<const Sighting> sightings);

}  // namespace scan39::detail
