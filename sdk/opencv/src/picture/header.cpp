#include "picture/header.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "picture/tiff.hpp"
#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

using namespace std::string_view_literals;
using Pages = std::vector<PageHeader>;

Pages read_png(const Bytes& file) {
  PageHeader page{.width = file.big_endian(16, 4), .height = file.big_endian(20, 4), .decoder = Decoder::png};
  require_size_within_limits(page.width, page.height);
  // A chunk is its length, its name, its data and a checksum.
  for (std::uint64_t at = 8; !file.has(at + 4, "IEND");) {
    const Bytes data = file.part(at + 8, file.big_endian(at, 4));
    if (file.has(at + 4, "eXIf")) page.orientation = exif_orientation(data);
    at += data.size() + 12;
  }
  return {page};
}

/// Where the code of the next marker that opens a segment or ends the picture stands, or the file's size.
std::uint64_t next_jpeg_marker(const Bytes& file, std::uint64_t at) {
  for (;; ++at) {
    at = std::min<std::uint64_t>(file.text().find('\xFF', at), file.size());
    if (at + 1 >= file.size()) return file.size();
    const std::uint64_t code = file.big_endian(at + 1, 1);
    const bool stands_alone = code <= 0x01 || code == 0xFF || (code >= 0xD0 && code <= 0xD8);
    if (!stands_alone) return at + 1;
  }
}

Pages read_jpeg(const Bytes& file) {
  constexpr std::uint64_t kEnd = 0xD9;
  constexpr std::uint64_t kScan = 0xDA;
  constexpr std::uint64_t kApplication1 = 0xE1;
  PageHeader page{.opaque_8_bit = true, .decoder = Decoder::jpeg};
  for (std::uint64_t at = next_jpeg_marker(file, 2);;) {
    const std::uint64_t code = file.big_endian(at, 1);
    if (code == kEnd) return {page};
    const Bytes segment = file.part(at + 3, std::max<std::uint64_t>(file.big_endian(at + 1, 2), 2) - 2);
    const bool starts_frame = code >= 0xC0 && code <= 0xCF && code != 0xC4 && code != 0xC8 && code != 0xCC;
    if (starts_frame) {
      page.height = segment.big_endian(1, 2);
      page.width = segment.big_endian(3, 2);
      require_size_within_limits(page.width, page.height);
    }
    if (code == kApplication1 && segment.has(0, "Exif")) page.orientation = exif_orientation(segment);
    at = next_jpeg_marker(file, at + 3 + segment.size());
    page.lacks_end_marker = code == kScan && at == file.size();
    if (page.lacks_end_marker) return {page};
  }
}

Pages read_webp(const Bytes& file) {
  constexpr std::uint64_t kSideMask = 0x3FFF;
  PageHeader page;
  if (file.has(12, "VP8X")) {
    page = {.width = file.little_endian(24, 3) + 1, .height = file.little_endian(27, 3) + 1};
  } else if (file.has(12, "VP8L")) {
    const std::uint64_t sides = file.little_endian(21, 4);
    page = {.width = (sides & kSideMask) + 1, .height = (sides >> 14 & kSideMask) + 1};
  } else {
    page = {.width = file.little_endian(26, 2) & kSideMask, .height = file.little_endian(28, 2) & kSideMask};
  }
  require_size_within_limits(page.width, page.height);
  // A chunk is its name, its length and its data, padded to an even size.
  const std::uint64_t end = file.little_endian(4, 4) + 8;
  for (std::uint64_t at = 12; at < end;) {
    const Bytes data = file.part(at + 8, file.little_endian(at + 4, 4));
    if (file.has(at, "ANIM")) page.decoder = Decoder::webp_animation;
    if (file.has(at, "EXIF")) page.orientation = exif_orientation(data);
    at += 8 + data.size() + data.size() % 2;
  }
  return {page};
}

Pages read_bmp(const Bytes& file) {
  constexpr std::uint64_t kOldestHeaderSize = 12;
  if (file.little_endian(14, 4) == kOldestHeaderSize) {
    return {{.width = file.little_endian(18, 2), .height = file.little_endian(20, 2)}};
  }
  // A negative height puts the top row first.
  const std::int64_t signed_height = static_cast<std::int32_t>(file.little_endian(22, 4));
  PageHeader page{.width = file.little_endian(18, 4),
                  .height = static_cast<std::uint64_t>(std::abs(signed_height))};
  require_size_within_limits(page.width, page.height);
  const std::uint64_t compression = file.little_endian(30, 4);
  const bool run_length = compression == 1 || compression == 2;
  const std::uint64_t row_bytes = (page.width * file.little_endian(28, 2) + 31) / 32 * 4;
  file.require(file.little_endian(10, 4), run_length ? file.little_endian(34, 4) : row_bytes * page.height);
  // The masks of 16-bit colour follow the first 40 bytes of any header, but OpenCV looks for them after all
  // of it.
  constexpr std::uint8_t kPlainHeaderSize = 40;
  if (compression == 3 && file.little_endian(28, 2) == 16) page.patches = {{14, {kPlainHeaderSize, 0, 0, 0}}};
  return {page};
}

Pages read_gif(const Bytes& file) {
  const PageHeader page{
      .width = file.little_endian(6, 2), .height = file.little_endian(8, 2), .decoder = Decoder::gif};
  require_size_within_limits(page.width, page.height);
  return {page};
}

Pages read_heif(const Bytes& file) {
  // A box is its length, its name and its data. Lengths of 0 and 1 stand for "the rest" and "64 bits follow".
  for (std::uint64_t at = 0; at + 8 <= file.size() && file.big_endian(at, 4) != 0;) {
    const std::uint64_t length =
        file.big_endian(at, 4) == 1 ? file.big_endian(at + 8, 8) : file.big_endian(at, 4);
    file.require(at, length);
    at += std::max<std::uint64_t>(length, 8);
  }
  return {{.decoder = Decoder::heif}};
}

Pages read_pdf(const Bytes& /*file*/) { return {{.decoder = Decoder::pdf}}; }

Pages read_svg(const Bytes& /*file*/) { return {{.decoder = Decoder::svg}}; }

Pages read_jpeg_2000(const Bytes& file) {
  // In a JP2 file, boxes of a length and a name come before the code stream.
  std::uint64_t at = 0;
  if (file.has(4, "jP  ")) {
    while (!file.has(at + 4, "jp2c")) at += std::max<std::uint64_t>(file.big_endian(at, 4), 8);
    at += file.big_endian(at, 4) == 1 ? 16 : 8;
  }
  const PageHeader page{.width = file.big_endian(at + 8, 4), .height = file.big_endian(at + 12, 4)};
  require_size_within_limits(page.width, page.height);
  if (file.text().find("\xFF\xD9", at) == std::string_view::npos) refuse_file("the file is truncated");
  return {page};
}

Pages read_netpbm(const Bytes& file) {
  std::uint64_t at = 2;
  const auto letter = [&] { return static_cast<int>(file.big_endian(at, 1)); };
  PageHeader page;
  page.width = next_netpbm_number(letter, at);
  page.height = next_netpbm_number(letter, at);
  require_size_within_limits(page.width, page.height);
  // Where the samples are written as text, each takes a byte at least.
  std::uint64_t row_bytes = file.has(1, "4") ? (page.width + 7) / 8 : page.width;
  if (file.has(1, "3") || file.has(1, "6")) row_bytes *= 3;
  if ((file.has(1, "5") || file.has(1, "6")) && next_netpbm_number(letter, at) > 255) row_bytes *= 2;
  file.require(at + 1, row_bytes * page.height);
  return {page};
}

struct Kind {
  std::uint64_t at;
  std::string_view signature;
  Pages (*read)(const Bytes&);
};

constexpr auto kKinds = std::to_array<Kind>({
    {0, "\x89PNG", read_png},
    {0, "\xFF\xD8\xFF", read_jpeg},
    {0, "II*\0"sv, read_tiff_headers},
    {0, "MM\0*"sv, read_tiff_headers},
    {0, "II+\0"sv, read_tiff_headers},
    {0, "MM\0+"sv, read_tiff_headers},
    {0, "BM", read_bmp},
    {0, "\0\0\0\x0CjP  "sv, read_jpeg_2000},
    {0, "\xFF\x4F\xFF\x51", read_jpeg_2000},
    {0, "P1", read_netpbm},
    {0, "P2", read_netpbm},
    {0, "P3", read_netpbm},
    {0, "P4", read_netpbm},
    {0, "P5", read_netpbm},
    {0, "P6", read_netpbm},
    {8, "WEBPVP8", read_webp},
    {0, "GIF8", read_gif},
    {4, "ftyphei", read_heif},
    {4, "ftyphev", read_heif},
    {4, "ftypmif", read_heif},
    {4, "ftypmsf", read_heif},
    {4, "ftypavi", read_heif},
});

bool is_svg(std::string_view start) {
  const std::size_t first = start.find_first_not_of("\xEF\xBB\xBF \t\r\n");  // With a byte order mark.
  return first != std::string_view::npos && start[first] == '<' &&
         start.find("<svg") != std::string_view::npos;
}

auto reader_for(const Bytes& file) {
  // Readers of PDF look this far for its header, since mail and web servers put things before it.
  constexpr std::size_t kLatestPdfHeader = 1024;
  if (file.size() == 0) refuse_file("the file is empty");
  for (const Kind& kind : kKinds) {
    if (file.has(kind.at, kind.signature)) return kind.read;
  }
  const std::string_view start = file.text().substr(0, kSignatureBytes);
  if (start.find("%PDF-") < kLatestPdfHeader) return &read_pdf;
  if (is_svg(start)) return &read_svg;
  refuse_file(
      "the file is not a PNG, JPEG, TIFF, WebP, HEIC, AVIF, GIF, BMP, JPEG 2000, Netpbm, SVG or PDF file");
}

}  // namespace

void require_known_kind(const Bytes& start) { reader_for(start); }

std::vector<PageHeader> read_headers(const Bytes& file) { return reader_for(file)(file); }

bool is_within_limits(std::uint64_t width, std::uint64_t height) {
  return std::max(width, height) <= limits::kMaxFrameSide && width * height <= limits::kMaxFramePixels;
}

void require_size_within_limits(std::uint64_t width, std::uint64_t height) {
  if (width == 0 || height == 0) refuse_file("the file is damaged: its header gives no size");
  if (is_within_limits(width, height)) return;
  throw Error(ErrorCode::limit_exceeded, "the picture's size of " + std::to_string(width) + " x " +
                                             std::to_string(height) + " is past the limit of " +
                                             std::to_string(limits::kMaxFrameSide) + " pixels a side and " +
                                             std::to_string(limits::kMaxFramePixels) + " in all");
}

}  // namespace scan39::detail
