#include <gtest/gtest.h>

#include "scan39/scan39.hpp"
#include "support/scenes.hpp"

namespace scan39::testing {
namespace {

using Bytes = std::vector<std::uint8_t>;

const scenes::Image kLabel =
    scenes::render({.width = 480, .height = 200, .labels = {{.text = "CLEAR", .pose = {{240, 100}, 3}}}});

/// The label's bars in `colour`, and all else transparent black.
Bytes drawing(std::uint8_t colour, int alpha_at) {
  const auto [darkest, lightest] = std::ranges::minmax(kLabel.pixels);
  Bytes pixels(kLabel.pixels.size() * 4);
  for (std::size_t index = 0; index < kLabel.pixels.size(); ++index) {
    if (kLabel.pixels[index] > (3 * darkest + lightest) / 4) continue;
    std::fill_n(&pixels[4 * index], 4, colour);
    pixels[4 * index + alpha_at] = 255;
  }
  return pixels;
}

std::string text_in(const FrameView& frame, Channel channel = Channel::luma) {
  const std::vector<Symbol> symbols = Reader({.channel = channel}).read(frame);
  return symbols.size() == 1 ? symbols[0].text : "";
}

TEST(Transparency, BarsOnAClearGroundAreRead) {
  for (const auto& [format, alpha_at] : {std::pair{PixelFormat::rgba, 3},
                                         {PixelFormat::bgra, 3},
                                         {PixelFormat::argb, 0},
                                         {PixelFormat::abgr, 0}}) {
    for (const std::uint8_t colour : {0, 255}) {
      const Bytes pixels = drawing(colour, alpha_at);
      const FrameView frame(pixels, kLabel.width, kLabel.height, format);
      EXPECT_EQ(text_in(frame), "CLEAR") << to_string(format) << " " << int{colour};
      EXPECT_EQ(text_in(frame, Channel::green), "CLEAR") << to_string(format) << " " << int{colour};
    }
  }
}

TEST(Transparency, TheVerifierSeesTheSameGround) {
  const Bytes pixels = drawing(0, 3);
  const std::vector<Grading> gradings =
      grade(FrameView(pixels, kLabel.width, kLabel.height, PixelFormat::rgba));
  ASSERT_EQ(gradings.size(), 1U);
  EXPECT_GT(gradings[0].grade, 2);
}

TEST(Transparency, AFourthByteOfZeroIsPadding) {
  Bytes pixels;
  for (const std::uint8_t grey : kLabel.pixels) pixels.insert(pixels.end(), {grey, grey, grey, 0});
  EXPECT_EQ(text_in(FrameView(pixels, kLabel.width, kLabel.height, PixelFormat::bgra)), "CLEAR");
}

}  // namespace
}  // namespace scan39::testing
