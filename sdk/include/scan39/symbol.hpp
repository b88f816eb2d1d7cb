#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scan39/geometry.hpp"

namespace scan39 {

/// A named part of an industry format, such as the labeler of HIBC.
struct Field {
  std::string name{};
  std::string value{};
  friend bool operator==(const Field&, const Field&) = default;
};

/// A symbol that was read. Its text is untrusted input: with Full ASCII it may hold any control character.
struct Symbol {
  /// What the options make of `raw`. Empty for a control function.
  std::string text{};
  /// Every character between start and stop, untouched.
  std::string raw{};
  /// The ISO/IEC 15424 identifier, "]A0" to "]A7", or that of ReaderOptions::other_reader. Empty for a
  /// control function.
  std::string symbology_id{};
  /// How far the weakest character led its best rival: 0.5 at the least lead that is accepted, and half
  /// as far from 1 with each further such lead. It ranks reads; it is not a probability.
  float confidence = 0;
  Corners corners{};
  /// The parts of ReaderOptions::format.
  std::vector<Field> fields{};
  /// 0 to 35, with ReaderOptions::control_functions.
  std::optional<int> control_function{};
  /// The width of a narrow element in pixels, as a mean along the symbol. 0 where it is not known: for a
  /// label that was stitched from several frames, and for one that is unread.
  float element_size = 0;

  /// The mean of the corners.
  [[nodiscard]] Point centre() const noexcept { return centre_point(corners); }
  /// In degrees clockwise, from 0 for an upright label up to 360.
  [[nodiscard]] float angle() const noexcept { return angle_degrees(corners); }
  friend bool operator==(const Symbol&, const Symbol&) = default;
};

/// Why a label that was located was not read, where that is known.
enum class Hint {
  unknown,
  too_small,
  blurred,
  too_dark,
  cut_off,          ///< It crosses the edge of the frame.
  refused,          ///< Its characters were read, and the options do not accept them.
  covered,          ///< Something lies across the bars.
  other_symbology,  ///< A barcode, but not Code 39.
  no_quiet_zone,    ///< Something dark lies too near its first or its last bar.
  too_long,         ///< It has more than limits::kMaxSymbolLength characters.
  conflicting,      ///< Two looks at the same bars gave different values.
  passed_over,      ///< The frame's allowance of work, or its time, ran out before it was examined.
  no_barcode,       ///< Of a read cycle: its frames showed none.
  no_frames,        ///< Of a read cycle: no frame was looked at, as when the camera is lost.
  suppressed,       ///< Of a read cycle: StreamOptions::suppress held back all that was read.
};

/// Something that is very likely a barcode, and gave no Symbol.
struct UnreadLabel {
  Hint hint = Hint::unknown;
  /// They bound the bars that were seen, which may be a part of the label, and may be half a turn out.
  Corners corners{};
  /// With Hint::refused: the text as far as it was made, and the name of the option that refused it.
  std::string text{};
  std::string rule{};
  friend bool operator==(const UnreadLabel&, const UnreadLabel&) = default;
};

}  // namespace scan39
