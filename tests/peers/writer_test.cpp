// The writer against libraries that share no code with it: zint, ZBar and libpng.

#include <gtest/gtest.h>
#include <png.h>
#include <zbar.h>
#include <zint.h>

#include <algorithm>
#include <memory>

#include "scan39/scan39.hpp"

namespace scan39 {
namespace {

constexpr std::string_view kAll43 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";

/// Whether each element is wide. zint draws some formats at a ratio of 2 and some at 3.
std::vector<bool> zint_pattern(int symbology, std::string_view text, int option = 0) {
  const std::unique_ptr<zint_symbol, decltype(&ZBarcode_Delete)> symbol(ZBarcode_Create(), ZBarcode_Delete);
  symbol->symbology = symbology;
  symbol->option_2 = option;
  const std::vector<unsigned char> bytes(text.begin(), text.end());
  EXPECT_EQ(ZBarcode_Encode(symbol.get(), bytes.data(), static_cast<int>(bytes.size())), 0) << symbol->errtxt;
  const auto module = [&](int x) { return (symbol->encoded_data[0][x / 8] >> (x % 8)) & 1; };
  std::vector<bool> wide;
  for (int x = 0; x < symbol->width; ++x) {
    if (x > 0 && module(x) == module(x - 1)) {
      wide.back() = true;
    } else {
      wide.push_back(false);
    }
  }
  return wide;
}

std::vector<bool> pattern(std::string_view text, const WriterOptions& options = {}) {
  const Artwork artwork = make(text, options);
  std::vector<bool> wide;
  wide.reserve(artwork.elements.size());
  for (const int dots : artwork.elements) wide.push_back(dots == artwork.wide);
  return wide;
}

/// In grey. Empty when libpng finds any fault.
Bitmap decode_png(const std::vector<std::uint8_t>& png) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  if (png_image_begin_read_from_memory(&image, png.data(), png.size()) == 0) return {};
  image.format = PNG_FORMAT_GRAY;
  Bitmap bitmap{static_cast<int>(image.width), static_cast<int>(image.height),
                std::vector<std::uint8_t>(std::size_t{image.width} * image.height)};
  png_image_finish_read(&image, nullptr, bitmap.pixels.data(), 0, nullptr);
  return image.warning_or_error == 0 ? bitmap : Bitmap{};
}

std::string zbar_text(const Bitmap& bitmap) {
  zbar::ImageScanner scanner;
  zbar::Image image(bitmap.width, bitmap.height, "Y800", bitmap.pixels.data(), bitmap.pixels.size());
  return scanner.scan(image) == 1 ? image.symbol_begin()->get_data() : "";
}

TEST(Zint, HasTheSame44Patterns) {
  EXPECT_EQ(pattern(kAll43), zint_pattern(BARCODE_CODE39, kAll43));
  EXPECT_EQ(pattern("CODE 39", {.check = true}), zint_pattern(BARCODE_CODE39, "CODE 39", 1));
}

TEST(Zint, HasTheSameFullAscii) {
  for (int code = 0; code < 128; ++code) {
    const std::string text(1, static_cast<char>(code));
    EXPECT_EQ(pattern(text, {.check = true, .full_ascii = true}), zint_pattern(BARCODE_EXCODE39, text, 1))
        << code;
  }
}

TEST(Zint, HasTheSameFormats) {
  EXPECT_EQ(pattern("A012745182", {.format = Format::code32}), zint_pattern(BARCODE_CODE32, "01274518"));
  EXPECT_EQ(pattern("02758089", {.format = Format::pzn}), zint_pattern(BARCODE_PZN, "0275808"));
  EXPECT_EQ(pattern("I2FTPX28L0XCA15511", {.format = Format::vin}),
            zint_pattern(BARCODE_VIN, "2FTPX28L0XCA15511", 1));
  EXPECT_EQ(pattern("+A123BJC5D6E71", {.format = Format::hibc}),
            zint_pattern(BARCODE_HIBC_39, "A123BJC5D6E71"));
  EXPECT_EQ(pattern("12345/ABCDE", {.check = true, .format = Format::logmars}),
            zint_pattern(BARCODE_LOGMARS, "12345/ABCDE", 1));
}

TEST(ZBar, ReadsBackThePng) {
  for (const WriterOptions& options :
       std::vector<WriterOptions>{{},
                                  {.check = true, .full_ascii = true},
                                  {.ratio = 2, .dpi = 203},
                                  {.unit = Unit::px, .narrow = 2, .gap = 4},
                                  {.narrow = 0.27, .ratio = 2.5, .bar_reduction = 0.06, .dpi = 609.6}}) {
    const Artwork artwork = make(kAll43, options);
    EXPECT_EQ(zbar_text(decode_png(to_png(artwork))), artwork.raw);
  }
}

TEST(Libpng, FindsTheBitmapForEveryLengthOfRun) {
  for (int quiet_zone = 10; quiet_zone < 530; ++quiet_zone) {
    const Artwork artwork =
        make("A", {.unit = Unit::px, .narrow = 1, .height = 2, .quiet_zone = 1.0 * quiet_zone});
    ASSERT_EQ(decode_png(to_png(artwork)).pixels, to_bitmap(artwork).pixels) << quiet_zone;
  }
}

TEST(Libpng, FindsASoundResolutionChunk) {
  const std::string chunk("pHYs\0\0\x5D\xC0\0\0\x5D\xC0\x01", 13);  // 24000 a metre.
  const std::vector<std::uint8_t> png = to_png(make("A", {.dpi = 24 * 25.4}));
  EXPECT_FALSE(decode_png(png).pixels.empty());
  EXPECT_NE(std::string(png.begin(), png.end()).find(chunk), std::string::npos);
  const std::vector<std::uint8_t> unscaled = to_png(make("A", {.unit = Unit::px}));
  EXPECT_EQ(std::string(unscaled.begin(), unscaled.end()).find("pHYs"), std::string::npos);
}

TEST(Libpng, ReadsAPlot) {
  const Grading grading{.scans = {{.reflectance = {90, 10, 90},
                                   .threshold = 50,
                                   .edges = {0.5, 1.5},
                                   .flaws = {{Parameter::defects, 0, 0.5}}}}};
  const Bitmap plot = decode_png(plot_png(grading));
  EXPECT_GT(plot.width, 1000);
  EXPECT_GT(std::ranges::count(plot.pixels, 0), 1000);
}

}  // namespace
}  // namespace scan39
