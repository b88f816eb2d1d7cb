#include "image/transparency.hpp"

#include <algorithm>
#include <optional>

#include "image/pixel_layout.hpp"

namespace scan39::detail {
namespace {

/// A frame is probed at this many places each way, of which as many as in one row must be clear.
constexpr int kProbes = 16;

/// Cameras put anything into the fourth byte. A drawing leaves what it has not touched clear and of one
/// colour.
bool has_clear_ground(const Luma& grey, const Luma& alpha) {
  std::optional<int> colour;
  int clear = 0;
  for (int row = 0; row < kProbes; ++row) {
    const int y = (2 * row + 1) * grey.height / (2 * kProbes);
    for (int column = 0; column < kProbes; ++column) {
      // Each row is probed a little further right, or all might meet the same bars.
      const int x = (column * kProbes + row) * grey.width / (kProbes * kProbes);
      if (*alpha.address(x, y) != 0) continue;
      if (colour.value_or(grey.at(x, y)) != grey.at(x, y)) return false;
      colour = grey.at(x, y);
      ++clear;
    }
  }
  return clear >= kProbes;
}

/// Nothing where no pixel has any alpha, which is then only padding.
std::optional<int> ground_for(const Luma& grey, const Luma& alpha) {
  constexpr int kMidGrey = 128;
  int most_opaque = 0;
  int darkest = 0;
  for (int y = 0; y < grey.height; ++y) {
    for (int x = 0; x < grey.width; ++x) {
      const int opacity = *alpha.address(x, y);
      if (opacity == 0 || opacity < most_opaque) continue;
      darkest = opacity > most_opaque ? grey.at(x, y) : std::min<int>(darkest, grey.at(x, y));
      most_opaque = opacity;
    }
  }
  if (most_opaque == 0) return std::nullopt;
  return darkest < kMidGrey ? 255 : 0;
}

}  // namespace

Luma on_a_ground(const FrameView& frame, const Luma& grey, std::vector<std::uint8_t>& memory) {
  const PixelLayout& layout = layout_of(frame.format());
  if (layout.family != Family::rgb || layout.bytes != 4) return grey;
  const Luma alpha{frame.data() + (std::min(layout.red, layout.blue) == 0 ? 3 : 0), frame.width(),
                   frame.height(), frame.row_stride(), frame.pixel_stride()};
  const std::optional<int> ground = has_clear_ground(grey, alpha) ? ground_for(grey, alpha) : std::nullopt;
  if (!ground) return grey;
  memory.resize(static_cast<std::size_t>(grey.width) * grey.height);
  std::uint8_t* next = memory.data();
  for (int y = 0; y < grey.height; ++y) {
    for (int x = 0; x < grey.width; ++x) {
      const int opacity = *alpha.address(x, y);
      *next++ = static_cast<std::uint8_t>((grey.at(x, y) * opacity + *ground * (255 - opacity) + 127) / 255);
    }
  }
  return {memory.data(), grey.width, grey.height, grey.width};
}

}  // namespace scan39::detail
