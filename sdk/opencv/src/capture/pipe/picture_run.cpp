#include "capture/pipe/picture_run.hpp"

#include <algorithm>
#include <cctype>

#include "picture/header.hpp"
#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

/// Enough to tell the kinds apart, and less than any picture of a label has.
constexpr int kLeadBytes = 18;

/// The first `count` bytes ahead, and any more that have come.
Bytes awaited(Pipe& pipe, std::uint64_t count) {
  if (count > limits::kMaxFrameBytes)
    fail("a picture is past the limit of " + std::to_string(limits::kMaxFrameBytes) + " bytes");
  if (!pipe.await(count)) fail("it ends within a picture");
  return pipe.ahead();
}

int byte_at(Pipe& pipe, std::uint64_t at) { return awaited(pipe, at + 1).data()[at]; }

std::uint64_t png_length(Pipe& pipe) {
  for (std::uint64_t at = 8;;) {
    const Bytes file = awaited(pipe, at + 8);
    const auto is_letter = [](unsigned char letter) { return std::isalpha(letter) != 0; };
    // The picture was cut, and the next one may begin anywhere within what was taken for it.
    if (!std::ranges::all_of(file.text().substr(at + 4, 4), is_letter)) return 1;
    const std::uint64_t end = at + file.big_endian(at, 4) + 12;
    if (file.has(at + 4, "IEND")) return end;
    at = end;
  }
}

std::uint64_t jpeg_length(Pipe& pipe) {
  constexpr int kStart = 0xD8;
  constexpr int kEnd = 0xD9;
  for (std::uint64_t at = 2;;) {
    const Bytes file = awaited(pipe, at + 2);
    at = std::min<std::uint64_t>(file.text().find('\xFF', at), file.size());
    if (at + 2 > file.size()) continue;
    const int code = file.data()[at + 1];
    if (code == kStart) return at;
    if (code == kEnd) return at + 2;
    const bool opens_segment = code >= 0xC0 && code != 0xFF && (code < 0xD0 || code > kEnd);
    at += opens_segment ? 2 + awaited(pipe, at + 4).big_endian(at + 2, 2) : 1;
  }
}

std::uint64_t netpbm_length(Pipe& pipe) {
  const bool is_bilevel = byte_at(pipe, 1) == '4';
  const std::uint64_t channels = byte_at(pipe, 1) == '6' ? 3 : 1;
  std::uint64_t at = 2;
  const auto next_number = [&] {
    const std::uint64_t number = next_netpbm_number([&] { return byte_at(pipe, at); }, at);
    return std::min<std::uint64_t>(number, limits::kMaxFrameSide + 1);
  };
  const std::uint64_t width = next_number();
  const std::uint64_t height = next_number();
  const std::uint64_t row_bytes =
      is_bilevel ? (width + 7) / 8 : width * channels * (next_number() > 255 ? 2 : 1);
  return at + 1 + row_bytes * height;
}

using Measure = std::uint64_t (*)(Pipe&);

/// Null for what is no picture.
Measure measure_for(const Bytes& lead) {
  if (lead.has(0, "\x89PNG")) return png_length;
  if (lead.has(0, "\xFF\xD8\xFF")) return jpeg_length;
  if (lead.has(0, "RIFF") && lead.has(8, "WEBP"))
    return [](Pipe& pipe) { return pipe.ahead().little_endian(4, 4) + 8; };
  if (lead.has(0, "BM") && lead.little_endian(6, 4) == 0 && lead.little_endian(15, 3) == 0)
    return [](Pipe& pipe) { return pipe.ahead().little_endian(2, 4); };
  const bool is_netpbm = lead.has(0, "P4") || lead.has(0, "P5") || lead.has(0, "P6");
  const bool has_header =
      std::isspace(lead.data()[2]) != 0 && (std::isdigit(lead.data()[3]) != 0 || lead.has(3, "#"));
  return is_netpbm && has_header ? netpbm_length : nullptr;
}

}  // namespace

bool starts_picture(Pipe& pipe) { return pipe.await(kLeadBytes) && measure_for(pipe.ahead()) != nullptr; }

std::uint64_t await_picture(Pipe& pipe) {
  const std::uint64_t length = std::max<std::uint64_t>(measure_for(pipe.ahead())(pipe), 1);
  awaited(pipe, length);
  return length;
}

}  // namespace scan39::detail
