#pragma once

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <vector>

#include "picture/bytes.hpp"

// OpenCV cannot tell a picture's size without decoding it, decodes a truncated JPEG without complaint, and
// applies the orientation only where it drops transparency. So the headers are walked here.
namespace scan39::detail {

/// Bytes to write over the file's before a page is decoded.
struct Patch {
  std::uint64_t at = 0;
  std::vector<std::uint8_t> bytes{};
};

/// What decodes a page.
enum class Decoder { opencv, png, jpeg, tiff, gif, webp_animation, heif, pdf, svg };

struct PageHeader {
  std::uint64_t width = 0;
  std::uint64_t height = 0;
  /// As EXIF numbers them, 1 to 8.
  int orientation = 1;
  /// Whether 8-bit grey, which is quickest to decode, holds all that the file has.
  bool opaque_8_bit = false;
  std::vector<Patch> patches{};
  Decoder decoder = Decoder::opencv;
  /// A JPEG file stops within or after a scan. Only decoding shows whether pixels are missing.
  bool lacks_end_marker = false;
  /// Of a page that is drawn: the resolution that gives this width and height.
  double dpi = 0;
};

/// How many bytes require_known_kind() looks at.
inline constexpr int kSignatureBytes = 4096;

/// Throws Error unless `start` begins a kind of file that read_headers() knows.
void require_known_kind(const Bytes& start);

/// One header for each page, and at least one. For HEIF, PDF and SVG it is one without a size, which only
/// their decoders know. Throws Error for a truncated or malformed file.
std::vector<PageHeader> read_headers(const Bytes& file);

/// Reads a decimal number after any white space and comments, and moves `at` past it. `letter()` gives the
/// byte there.
template <class Letter>
std::uint64_t next_netpbm_number(const Letter& letter, std::uint64_t& at) {
  constexpr std::uint64_t kSaturated = 999'999'999'999;
  for (bool comment = false; comment || letter() == '#' || std::isspace(letter()) != 0; ++at) {
    comment = letter() == '#' || (comment && letter() != '\n' && letter() != '\r');
  }
  std::uint64_t number = 0;
  for (; std::isdigit(letter()) != 0; ++at) number = std::min(number * 10 + letter() - '0', kSaturated);
  return number;
}

bool is_within_limits(std::uint64_t width, std::uint64_t height);

/// Throws Error when a page, or a tile of one, is empty or past limits.hpp.
void require_size_within_limits(std::uint64_t width, std::uint64_t height);

}  // namespace scan39::detail
