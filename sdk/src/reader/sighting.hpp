#pragma once

#include <string>
#include <string_view>

#include "check/verdict.hpp"
#include "reader/fragment.hpp"
#include "scan39/geometry.hpp"
#include "scan39/symbol.hpp"

namespace scan39::detail {

/// What unread bars look like.
enum class Likeness {
  texture,  ///< They may as well be wood grain, book spines or lettering.
  barcode,  ///< Very likely a barcode, of a symbology that cannot be told.
  other_symbology,
  code39,
};

/// What the stitcher has made of a sighting.
struct Stitching {
  /// It adds to the picture of a label, which may yet be read.
  bool growing = false;
  /// Its value was read from pieces, each of which enough frames have agreed on.
  bool joined = false;
  /// For such a label that turns in one place: how long it may take to come round again.
  float turn_seconds = 0;
};

/// What the scorer makes of unread bars that lie where a confirmed label is expected.
struct Inspection {
  enum class Finding { nothing, supports, contradicts };
  Finding finding = Finding::nothing;
  /// That label's characters.
  std::string raw{};
  /// Of the whole symbol, where the bars support it. They may lie outside the frame.
  Corners corners{};
};

/// What one frame showed of one label, read or not.
struct Sighting {
  /// In the symbol's own order when there is evidence. Otherwise they bound whatever bars were seen,
  /// which may be a part of the label, and may be half a turn out.
  Corners corners{};
  /// Empty when the two ends were not found.
  Evidence evidence{};
  /// The characters, when this frame alone is sure of them all. The data layer has not seen them yet.
  std::string raw{};
  float confidence = 0;
  /// The symbol's length in narrow elements, when there is evidence.
  float elements = 0;
  bool light_bars = false;
  /// Whether noise is a large part of what its pixels show.
  bool noisy = false;
  /// Why `raw` is empty.
  Hint hint = Hint::unknown;
  /// The time budget ran out before the matcher came to it.
  bool deferred = false;
  Likeness likeness = Likeness::code39;
  /// The characters that unread bars show.
  Fragments fragments{};
  Stitching stitching{};
  Inspection inspection{};

  /// Whether both ends of the symbol were seen.
  [[nodiscard]] bool is_whole() const { return !raw.empty() || !evidence.empty(); }
};

/// Symbol::element_size of a symbol that is so many narrow `elements` long, or 0 if that is not known.
inline float element_size_of(const Corners& corners, float elements) {
  return elements > 0 ? length(length_vector_of(corners)) / elements : 0;
}

/// Where a stream expects a label in the frame at hand.
struct Expectation {
  Corners corners{};
  /// The confirmed characters, or empty, and what the last reading said of their print.
  std::string_view raw{};
  float elements = 0;
  bool light_bars = false;
  /// Frames for which its matching has been deferred; the highest goes first.
  int waited = 0;
  /// Whether some frame has given it a value, confirmed or not.
  bool was_read = false;
};

}  // namespace scan39::detail
