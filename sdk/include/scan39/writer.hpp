#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "scan39/export.hpp"
#include "scan39/options.hpp"

// The writer. Its functions keep no state, so any thread may call them.
namespace scan39 {

enum class Unit {
  mm,  ///< Millimetres.
  px,  ///< Pixels, which are the printer's dots.
};

/// What to encode and how large. Lengths are in `unit`, and 0 picks the default.
struct WriterOptions {
  /// Add the modulo 43 check character.
  bool check = false;
  /// Encode all of ASCII with shift pairs.
  bool full_ascii = false;
  /// Take the text as Symbol::text has it for this format, and refuse one that breaks the format's rules.
  Format format = Format::none;
  /// Add this data check to the text.
  DataCheck data_check = DataCheck::none;
  Unit unit = Unit::mm;
  /// X, the narrow element, rounded down to whole dots. The default is 0.254 mm or 3 px.
  double narrow = 0;
  /// Wide to narrow, from 2 to 3. The wide element is the nearest whole number of dots.
  double ratio = 3;
  /// Between characters: from X, the default, to 5.3 X; for X of 0.287 mm or more, to 1.52 mm or 3 X.
  double gap = 0;
  /// Of the bars. The default is 15% of the symbol's width without quiet zones, and at least 5 mm.
  double height = 0;
  /// On each side: at least 10 X, the default.
  double quiet_zone = 0;
  /// Taken from every bar and given to the space after it, against ink spread. Rounded up to whole dots.
  /// A negative one widens the bars.
  double bar_reduction = 0;
  /// The printer's dots per inch. With 0, millimetres get a resolution that fits them, and pixels none.
  double dpi = 0;
  /// Print the human-readable line under the bars.
  bool human_readable = true;
};

/// One symbol, laid out in whole dots.
struct Artwork {
  /// Every character between start and stop.
  std::string raw{};
  /// The human-readable line, or empty.
  std::string caption{};
  /// Widths from the first bar to the last, bars and spaces in turn, gaps included, after bar reduction.
  std::vector<int> elements{};
  int narrow = 0;      ///< Before bar reduction.
  int wide = 0;        ///< Before bar reduction.
  int height = 0;      ///< Of the bars.
  int quiet_zone = 0;  ///< On each side.
  int width = 0;       ///< Of the symbol with its quiet zones.
  double dpi = 0;      ///< 0 when the dots have no size.
  friend bool operator==(const Artwork&, const Artwork&) = default;
};

/// Grey pixels, row by row without padding; 0 is ink and 255 paper.
struct Bitmap {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> pixels{};
};

/// Lays out `text` as one symbol. Throws Error, naming the option that is out of range, or the character
/// that cannot be encoded and its position.
[[nodiscard]] SCAN39_API Artwork make(std::string_view text, const WriterOptions& options = {});

/// Splits `text` for message append, into symbols of at most `segment_length` characters between start and
/// stop. They are read in the order given. Throws Error as make() does.
[[nodiscard]] SCAN39_API std::vector<Artwork> make_segments(std::string_view text, int segment_length,
                                                            const WriterOptions& options = {});

/// The three pictures of an artwork. They throw Error for one that is malformed or past the frame limits.
[[nodiscard]] SCAN39_API Bitmap to_bitmap(const Artwork& artwork);
/// The bytes of a PNG file, with the resolution when there is one.
[[nodiscard]] SCAN39_API std::vector<std::uint8_t> to_png(const Artwork& artwork);
/// An SVG document, sized in millimetres when there is a resolution.
[[nodiscard]] SCAN39_API std::string to_svg(const Artwork& artwork);

}  // namespace scan39
