#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "scan39/error.hpp"
#include "scan39/export.hpp"
#include "scan39/frame.hpp"
#include "scan39/geometry.hpp"
#include "scan39/limits.hpp"

namespace scan39 {

/// What to do with the modulo 43 check character.
enum class Check {
  none,    ///< The last character is data.
  verify,  ///< Required, and kept in the text.
  strip,   ///< Required, and removed from the text.
};

/// An industry format. With one chosen, other symbols are refused.
enum class Format { none, code32, pzn, vin, hibc, logmars, lto, aiag };

/// A check of ISO/IEC 7064, or Luhn's, at the end of the text. It is verified and kept.
enum class DataCheck {
  none,
  mod11_2,
  mod37_2,
  mod97_10,
  mod661_26,
  mod1271_36,
  mod11_10,
  mod27_26,
  mod37_36,
  luhn
};

/// What another library has read in a barcode that is not Code 39.
struct OtherSymbol {
  std::string text{};
  /// Of ISO/IEC 15424, such as "]C0" for Code 128. Empty stands for "]X0", any other barcode.
  std::string symbology_id{};
};

/// What to accept and how to hand it over. The defaults read every angle, both polarities and the hard cases.
struct ReaderOptions {
  Check check = Check::none;
  /// Expand shift pairs. A symbol with an invalid pair is refused.
  bool full_ascii = false;
  Format format = Format::none;
  /// Accepted lengths of Symbol::text, in characters.
  int min_length = 1;
  int max_length = limits::kMaxSymbolLength;
  /// Accepted characters of Symbol::text. Empty accepts all.
  std::string charset{};
  DataCheck data_check = DataCheck::none;
  /// The caller's own test of Symbol::text; false refuses the symbol. It runs on the thread that reads.
  std::function<bool(std::string_view text)> validator{};
  /// Treat a symbol of two characters from "$%+-./" as a control function, not as data.
  bool control_functions = false;
  /// Accepted wide to narrow ratios; a tolerance for the measurement is added to both. The standard's are
  /// 1.8 and 3.4, but labels printed from fonts go beyond them.
  float min_ratio = 1.5F;
  float max_ratio = 4.0F;
  /// The widest gap between characters, in narrow elements; a tolerance is added. Raising it can join
  /// what is left of torn symbols that stand side by side.
  float max_gap = 5.3F;
  /// The part of the frame to search. Corners stay in the frame's coordinates. For one that changes, see
  /// FrameView::with_roi().
  std::optional<Rect> roi{};
  /// Threads that work on a frame, the caller's included; 0 is one for each core. Results do not depend on
  /// it.
  int threads = 0;
  /// Record regions and scanlines in the Trace, which costs a little time and memory.
  bool trace = false;
  /// What is read of a colour frame. Labels made for red-light scanners may show their bars only in red.
  Channel channel = Channel::luma;
  /// A regular expression that the whole of Symbol::text must match; empty accepts all. docs/data.md has the
  /// syntax. The time that it takes grows only with the text's length.
  std::string pattern{};
  /// Leave barcodes of other symbologies out of the unread labels and the no-reads.
  bool ignore_others = false;
  /// Gets each barcode that may be of another symbology, as grey8 pixels that last for the call. The bars are
  /// upright, with their quiet zones, and may be upside down. What it returns is reported like a symbol, if
  /// the lengths, charset, pattern and validator accept it; a "]A" identifier is never taken. It runs where
  /// the validator does, under the same rules.
  std::function<std::optional<OtherSymbol>(const FrameView& crop)> other_reader{};
};

/// Throws Error, naming the option, when one is out of range or two contradict each other.
SCAN39_API void validate(const ReaderOptions& options);

/// What is valid and probably not meant, such as the charset "0-9". It is for showing, not for throwing.
SCAN39_API std::optional<OptionError> warning_about(const ReaderOptions& options);

}  // namespace scan39
