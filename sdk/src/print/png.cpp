// Just enough PNG for line art, so that the core needs no image library. Each row is stored as its
// difference from the row above, which is nearly all zeros, and runs are deflated with the fixed codes.

#include <cmath>
#include <span>
#include <string_view>
#include <utility>

#include "print/drawing.hpp"
#include "symbology/dimensions.hpp"

namespace scan39::detail {
namespace {

using Bytes = std::vector<std::uint8_t>;

void append_word(Bytes& bytes, std::uint32_t word) {
  for (const unsigned shift : {24U, 16U, 8U, 0U}) bytes.push_back(static_cast<std::uint8_t>(word >> shift));
}

std::uint32_t crc32(std::span<const std::uint8_t> bytes) {
  std::uint32_t crc = ~0U;
  for (const std::uint8_t byte : bytes) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1U) ^ ((crc & 1U) != 0 ? 0xEDB88320U : 0U);
  }
  return ~crc;
}

/// A zlib stream (RFC 1950) of one block with fixed codes (RFC 1951, 3.2.6).
class Deflater {
 public:
  Deflater() { put_bits(0b011, 3); }  // The last block, with fixed codes.

  void add(std::uint8_t byte) {
    sum_ = (sum_ + byte) % kAdlerModulus;
    sum_of_sums_ = (sum_of_sums_ + sum_) % kAdlerModulus;
    if (byte == previous_) {
      if (++repeats_ == kLongestRun) end_run();
      return;
    }
    end_run();
    put_symbol(byte);
    previous_ = byte;
  }

  Bytes finish() {
    end_run();
    put_symbol(kEndOfBlock);
    append_word(bytes_, sum_of_sums_ << 16U | sum_);
    return std::move(bytes_);
  }

 private:
  static constexpr unsigned kAdlerModulus = 65521;
  static constexpr unsigned kEndOfBlock = 256;
  static constexpr unsigned kShortestRun = 3;
  static constexpr unsigned kLongestRun = 258;
  static constexpr unsigned kLongestRunSymbol = 285;

  /// Lowest bit first.
  void put_bits(unsigned value, unsigned count) {
    for (unsigned bit = 0; bit < count; ++bit, used_bits_ = (used_bits_ + 1) % 8) {
      if (used_bits_ == 0) bytes_.push_back(0);
      bytes_.back() |= static_cast<std::uint8_t>(((value >> bit) & 1U) << used_bits_);
    }
  }

  /// Highest bit first.
  void put_code(unsigned code, unsigned count) {
    while (count > 0) put_bits(code >> --count, 1);
  }

  void put_symbol(unsigned symbol) {
    if (symbol < 144) return put_code(0x30 + symbol, 8);
    if (symbol < 256) return put_code(0x190 + symbol - 144, 9);
    if (symbol < 280) return put_code(symbol - 256, 7);
    put_code(0xC0 + symbol - 280, 8);
  }

  void end_run() {
    const unsigned run = std::exchange(repeats_, 0);
    if (run < kShortestRun) {
      for (unsigned i = 0; i < run; ++i) put_symbol(previous_);
      return;
    }
    if (run == kLongestRun) {
      put_symbol(kLongestRunSymbol);
    } else {
      const unsigned excess = run - kShortestRun;
      unsigned extra_bits = 0;
      while ((excess >> extra_bits) >= 8) ++extra_bits;
      put_symbol(kEndOfBlock + 1 + 4 * extra_bits + (excess >> extra_bits));
      put_bits(excess, extra_bits);
    }
    put_code(0, 5);  // From one byte back.
  }

  Bytes bytes_ = {0x78, 0x01};
  unsigned used_bits_ = 0;
  unsigned previous_ = kEndOfBlock;  // No byte yet.
  unsigned repeats_ = 0;
  unsigned sum_ = 1;
  unsigned sum_of_sums_ = 0;
};

Bytes header_chunk(const Drawing& drawing, Channels channels) {
  Bytes chunk;
  append_word(chunk, drawing.width);
  append_word(chunk, drawing.height);
  // Bit depth, colour type, and the defaults for compression, filtering and interlacing.
  for (const int byte : {8, channels == Channels::rgb ? 2 : 0, 0, 0, 0})
    chunk.push_back(static_cast<std::uint8_t>(byte));
  return chunk;
}

Bytes resolution_chunk(double dpi) {
  const auto per_metre = static_cast<std::uint32_t>(std::lround(dpi / kMmPerInch * 1000));
  Bytes chunk;
  append_word(chunk, per_metre);
  append_word(chunk, per_metre);
  chunk.push_back(1);  // The unit is the metre.
  return chunk;
}

Bytes data_chunk(const Drawing& drawing, Channels channels) {
  constexpr std::uint8_t kUpFilter = 2;
  const Bytes pixels = rasterise(drawing, channels);
  const std::size_t stride = static_cast<std::size_t>(channels) * drawing.width;
  Deflater deflater;
  for (std::size_t row = 0; row < pixels.size(); row += stride) {
    deflater.add(kUpFilter);
    for (std::size_t i = row; i < row + stride; ++i)
      deflater.add(static_cast<std::uint8_t>(pixels[i] - (row > 0 ? pixels[i - stride] : 0)));
  }
  return deflater.finish();
}

void append_chunk(Bytes& png, std::string_view type, const Bytes& chunk) {
  append_word(png, static_cast<std::uint32_t>(chunk.size()));
  const std::size_t begin = png.size();
  for (const char letter : type) png.push_back(static_cast<std::uint8_t>(letter));
  png.insert(png.end(), chunk.begin(), chunk.end());
  append_word(png, crc32(std::span(png).subspan(begin)));
}

}  // namespace

std::vector<std::uint8_t> png_of(const Drawing& drawing, Channels channels) {
  Bytes png = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
  append_chunk(png, "IHDR", header_chunk(drawing, channels));
  if (drawing.dpi > 0) append_chunk(png, "pHYs", resolution_chunk(drawing.dpi));
  append_chunk(png, "IDAT", data_chunk(drawing, channels));
  append_chunk(png, "IEND", {});
  return png;
}

}  // namespace scan39::detail
