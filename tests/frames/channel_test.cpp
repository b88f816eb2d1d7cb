#include <gtest/gtest.h>

#include <array>

#include "image/grey_filter.hpp"
#include "image/row_kernels.hpp"
#include "scan39/scan39.hpp"
#include "support/scenes.hpp"

namespace scan39::testing {
namespace {

using Colour = std::array<int, 3>;
using Bytes = std::vector<std::uint8_t>;
using detail::Family;

/// A label whose bars show in one of red, green and blue.
struct Painting {
  explicit Painting(Channel channel)
      : grey(scenes::render(scenes::scene_around({.text = "RED", .pose = {.narrow = 5, .angle = 10}}))),
        shown(static_cast<int>(channel) - 1) {
    grey.width &= ~1;
    grey.height &= ~1;
  }

  /// The other two make up for it, so that the picture's luma is nearly flat. One of them is flat as well.
  [[nodiscard]] Colour at(int x, int y) const {
    const int swing = (grey.pixels[y * full_width + x] - 128) / 2;
    Colour colour{128, 128, 128};
    colour[shown] += swing;
    colour[shown == 1 ? 0 : 1] -= shown == 1 ? 2 * swing : swing / 2;
    return colour;
  }
  [[nodiscard]] Channel flat() const { return shown == 2 ? Channel::red : Channel::blue; }

  scenes::Image grey;
  int full_width = grey.width;
  int shown;
};

Colour yuv_of(const Colour& rgb) {
  const double y = 0.299 * rgb[0] + 0.587 * rgb[1] + 0.114 * rgb[2];
  return {static_cast<int>(y), static_cast<int>(128 + (rgb[2] - y) / 1.772),
          static_cast<int>(128 + (rgb[0] - y) / 1.402)};
}

/// The samples of a pixel in the first plane, worked out from the format's name alone.
std::vector<int> samples_of(const std::string& name, const Colour& rgb, int x, int y) {
  const Colour yuv = yuv_of(rgb);
  const auto lettered = [&](char letter) {
    return letter == 'a' ? 255 : rgb[std::string("rgb").find(letter)];
  };
  if (name.starts_with("bayer_")) return {lettered(name[6 + x % 2 + y % 2 * 2])};
  if (name == "yuyv") return {yuv[0], yuv[1 + x % 2]};
  if (name == "uyvy") return {yuv[1 + x % 2], yuv[0]};
  if (name[0] == 'n' || name[0] == 'i') return {yuv[0]};
  std::vector<int> samples;
  for (const char letter : name.substr(0, name.find('1'))) samples.push_back(lettered(letter));
  return samples;
}

/// With 12 bits at the bottom of each word where the format has words.
Bytes pack(const Painting& painting, PixelFormat format) {
  const std::string name(to_string(format));
  Bytes bytes;
  const auto for_each = [&](int step, const auto& visit) {
    for (int y = 0; y < painting.grey.height; y += step) {
      for (int x = 0; x < painting.grey.width; x += step) visit(painting.at(x, y), x, y);
    }
  };
  for_each(1, [&](const Colour& rgb, int x, int y) {
    for (const int sample : samples_of(name, rgb, x, y)) {
      if (name.ends_with("16")) bytes.push_back(sample << 4 & 0xFF);
      bytes.push_back(name.ends_with("16") ? sample >> 4 : sample);
    }
  });
  const auto plane = [&](int step, const std::vector<int>& components) {
    for_each(step, [&](const Colour& rgb, int /*x*/, int /*y*/) {
      for (const int component : components) bytes.push_back(yuv_of(rgb)[component]);
    });
  };
  if (name == "nv12") plane(2, {1, 2});
  if (name == "nv21") plane(2, {2, 1});
  if (name == "nv24") plane(1, {1, 2});
  if (name == "i420") plane(2, {1});
  if (name == "i420") plane(2, {2});
  return bytes;
}

std::vector<PixelFormat> colour_formats() {
  std::vector<PixelFormat> formats;
  for (const detail::PixelLayout& layout : detail::kPixelLayouts) {
    if (layout.family != Family::grey) formats.push_back(parse_pixel_format(layout.name));
  }
  return formats;
}

/// The mean distance in grey levels between what the filter makes of `part` and what was painted.
double error_of(const FrameView& frame, const Rect& part, const Painting& painting, Channel channel) {
  detail::GreyFilter filter(channel);
  const detail::Luma grey = filter.apply(frame, part);
  double sum = 0;
  for (int y = 0; y < part.height; ++y) {
    for (int x = 0; x < part.width; ++x)
      sum += std::abs(grey.at(x, y) - painting.at(part.x + x, part.y + y)[static_cast<int>(channel) - 1]);
  }
  return sum / part.width / part.height;
}

TEST(Channel, ReadsBarsThatOnlyOneColourShows) {
  for (const Channel channel : {Channel::red, Channel::green, Channel::blue}) {
    const Painting painting(channel);
    for (const PixelFormat format : colour_formats()) {
      SCOPED_TRACE(std::string(to_string(format)) + ", " + std::string(to_string(channel)));
      const Bytes bytes = pack(painting, format);
      const FrameView frame(bytes, painting.grey.width, painting.grey.height, format);
      EXPECT_EQ(texts_of(Reader({.threads = 1, .channel = channel}).read(frame)), Texts{"RED"});
      // From an odd corner, where a mosaic has another order and a chroma sample is cut in two.
      const Rect part{frame.width() / 2 | 1, frame.height() / 2 | 1, 60, 20};
      EXPECT_LT(error_of(frame, part, painting, channel), 14);
      EXPECT_LT(error_of(frame, part, painting, painting.flat()), 8);
    }
  }
}

TEST(Channel, TakesRowsOfRgbAsThePlainLoopDoes) {
  const Painting painting(Channel::red);
  for (const PixelFormat format : {PixelFormat::bgr, PixelFormat::abgr}) {
    const Bytes bytes = pack(painting, format);
    const FrameView frame(bytes, painting.grey.width, painting.grey.height, format);
    const detail::Luma red =
        detail::GreyFilter(Channel::red).apply(frame, {0, 0, frame.width(), frame.height()});
    for_each_vector_target([&] {
      Bytes got(red.width);
      Bytes wanted(red.width);
      detail::convert_row(red, red.height / 2, got.data());
      detail::plain::convert_row(red, red.height / 2, wanted.data());
      EXPECT_EQ(got, wanted) << vector_target();
    });
  }
}

TEST(Channel, LeavesAGreyFrameAsItIs) {
  const scenes::Image image = picture_of("GREY");
  EXPECT_EQ(Reader({.channel = Channel::blue}).read(image.view()), Reader().read(image.view()));
}

TEST(Channel, NeedsToKnowWhereTheChromaLies) {
  const Painting painting(Channel::red);
  const Bytes bytes = pack(painting, PixelFormat::nv12);
  const int width = painting.grey.width;
  const int height = painting.grey.height;
  const std::span luma_only(bytes.data(), static_cast<std::size_t>(width) * height);
  const FrameView luma(luma_only, width, height, PixelFormat::nv12);
  Reader reader({.channel = Channel::red});
  EXPECT_THROW(static_cast<void>(reader.read(luma)), Error);

  const Bytes apart(bytes.begin() + std::ssize(luma_only), bytes.end());
  Chroma chroma{apart.data(), &apart[1], width / 2, height / 2, width, 2};
  EXPECT_EQ(texts_of(reader.read(luma.with_chroma(chroma))), Texts{"RED"});
  --chroma.height;
  EXPECT_THROW(static_cast<void>(luma.with_chroma(chroma)), Error);
}

TEST(Channel, HasNames) {
  EXPECT_EQ(parse_channel("green"), Channel::green);
  EXPECT_THROW(parse_channel("alpha"), Error);
  EXPECT_EQ(parse_pixel_format("16UC3"), PixelFormat::bgr16);
}

TEST(Depth, IsFoundFromTheBrightestPixel) {
  const scenes::Image image = picture_of("DEEP");
  const std::vector<Symbol> wanted = Reader().read(image.view());
  for (const int bits : {8, 10, 12, 14, 16}) {
    for (const char* encoding : {"mono16", "rgb16", "bgra16", "bayer_grbg16"}) {
      const PixelFormat format = parse_pixel_format(encoding);
      std::vector<std::uint16_t> words;
      for (const std::uint8_t grey : image.pixels) {
        for (int sample = 0; sample < bytes_per_pixel(format) / 2; ++sample)
          words.push_back(sample == 3 ? 0xFFFF : grey << (bits - 8));
      }
      const std::vector<Symbol> got = Reader().read({words.data(), image.width, image.height, format});
      EXPECT_EQ(texts_of(got), Texts{"DEEP"}) << encoding << " with " << bits << " bits";
      EXPECT_TRUE(format == PixelFormat::bayer_grbg16 || got == wanted) << encoding << ", " << bits;
    }
  }
}

}  // namespace
}  // namespace scan39::testing
