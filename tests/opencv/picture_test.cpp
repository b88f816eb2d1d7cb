// ImageMagick writes the files, so that they are not only what OpenCV itself would write.

#include "scan39/picture.hpp"

#include <gmock/gmock.h>

#include <opencv2/core.hpp>

#include "scan39/error.hpp"
#include "support/workspace.hpp"

namespace scan39::testing {
namespace {

using ::testing::HasSubstr;
using namespace std::string_literals;

std::string big_endian(std::size_t value, int count) {
  std::string bytes;
  for (int i = count - 1; i >= 0; --i) bytes += static_cast<char>(value >> (8 * i));
  return bytes;
}

std::string exif_block(int orientation) {
  return "MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01"s + big_endian(orientation, 2) + std::string(6, '\0');
}

class PictureFile : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    save("clean.pgm", image_);
  }

  /// The mean difference from the clean picture, in grey levels.
  [[nodiscard]] double difference(const cv::Mat& decoded) const {
    const cv::Mat clean = cv::Mat(image_.pixels).reshape(1, image_.height);
    if (decoded.size() != clean.size() || decoded.type() != CV_8UC1) return 255;
    return cv::norm(decoded, clean, cv::NORM_L1) / static_cast<double>(clean.total());
  }

  void expect_clean(const std::string& name) const {
    EXPECT_LT(difference(Picture(path(name)).decode()), 4) << name;
  }

  /// `recipe` is the rest of a convert command, ending in the output's name.
  std::string convert(const std::string& recipe) const {
    prepare("convert clean.pgm " + recipe);
    return recipe.substr(recipe.find_last_of(" :") + 1);
  }

  [[nodiscard]] std::string refusal(const std::string& name, ErrorCode expected = ErrorCode::io) const {
    try {
      static_cast<void>(Picture(path(name)).decode());
    } catch (const Error& error) {
      EXPECT_EQ(error.code(), expected) << name << ": " << error.what();
      return error.what();
    }
    return "none for " + name;
  }

  // Without symmetry, so that each turn and mirror shows.
  scenes::Image image_ =
      scenes::render({201, 90, {}, {{.text = "F7", .ink = 0, .paper = 1, .pose = {{90, 36}, 2, 8}}}});
};

TEST_F(PictureFile, EveryKindAndDepthDecodesAsTheCleanOne) {
  for (const char* recipe :
       {"a.png",
        "-interlace PNG interlaced.png",
        "PNG8:palette.png",
        "PNG24:rgb.png",
        "PNG48:deep.png",
        "PNG64:deep-alpha.png",
        "a.jpg",
        "-interlace JPEG progressive.jpg",
        "-type TrueColor colour.jpg",
        "-colorspace CMYK cmyk.jpg",
        "a.tif",
        "-compress LZW -type Palette palette.tif",
        "-depth 16 -define tiff:endian=msb deep.tif",
        "-colorspace CMYK cmyk.tif",
        "TIFF64:big.tif",
        "-define tiff:tile-geometry=64x64 tiled.tif",
        "-define quantum:format=floating-point -depth 32 -compress Zip float.tif",
        "a.bmp",
        "BMP2:old.bmp",
        "-compress None BMP3:plain.bmp",
        "a.webp",
        "-define webp:lossless=true exact.webp",
        "a.jp2",
        "a.gif",
        "-interlace GIF interlaced.gif",
        "'(' +clone -flop ')' animated.gif",
        "'(' +clone -flop ')' animated.webp",
        "-quality 90 a.heic",
        "-quality 90 a.avif",
        "-type TrueColor -depth 16 -interlace Plane planar.tif",
        "-type TrueColor -depth 16 -interlace Plane -define tiff:tile-geometry=64x64 planar-tiles.tif",
        "-colorspace sRGB -type TrueColor -colorspace CMYK -depth 16 deep-cmyk.tif",
        "-colorspace sRGB -type TrueColor -colorspace CMYK -alpha on -depth 8 cmyk-alpha.tif",
        "a.j2k",
        "a.ppm",
        "-depth 16 deep.pgm",
        "-compress None text.pgm",
        "\u6761\u7801-\u00E9.png"}) {
    expect_clean(convert(recipe));
  }
}

TEST_F(PictureFile, OneBitPicturesAreBlackAndWhite) {
  const cv::Mat expected = Picture(path(convert("-threshold 50% bits.pgm"))).decode();
  for (const char* name : {"-threshold 50% a.pbm", "-threshold 50% -compress Group4 fax.tif",
                           "-threshold 50% -type Bilevel a.png"}) {
    EXPECT_EQ(cv::norm(Picture(path(convert(name))).decode(), expected), 0) << name;
  }
}

TEST_F(PictureFile, TiffsOfTwoOrFourBitsKeepTheirLevels) {
  for (const std::string depth : {"-depth 2 ", "-depth 4 ", "-colors 16 -type Palette -depth 4 "}) {
    const cv::Mat decoded = Picture(path(convert(depth + "a.tif"))).decode();
    const cv::Mat expected = Picture(path(convert("-delete 0 a.tif -depth 8 a.pgm"))).decode();
    EXPECT_LE(cv::norm(decoded, expected, cv::NORM_INF), 1) << depth;
  }
}

TEST_F(PictureFile, SpareSamplesOfATiffAreNoTransparency) {
  const auto tiff_with = [&](int colours, const std::vector<int>& extras) {
    const std::size_t count = colours + extras.size();
    std::string pixels;
    for (std::size_t index = 0; index < image_.pixels.size(); ++index) {
      pixels.append(colours, static_cast<char>(image_.pixels[index]));
      for (const int meaning : extras) pixels += meaning != 0 || index == 0 ? '\xFF' : '\0';
    }
    std::string meanings;
    for (const int meaning : extras) meanings += big_endian(meaning, 2);
    meanings.resize(4);
    const auto entry = [](int tag, std::size_t value) {
      return big_endian(tag, 2) + big_endian(4, 2) + big_endian(1, 4) + big_endian(value, 4);
    };
    return "MM\0*"s + big_endian(8 + pixels.size(), 4) + pixels + big_endian(8, 2) +
           entry(256, image_.width) + entry(257, image_.height) + entry(258, 8) +
           entry(262, colours == 3 ? 2 : 1) + entry(273, 8) + entry(277, count) + entry(279, pixels.size()) +
           big_endian(338, 2) + big_endian(3, 2) + big_endian(extras.size(), 4) + meanings + big_endian(0, 4);
  };
  for (const int colours : {1, 3}) {
    for (const std::vector<int>& extras : std::vector<std::vector<int>>{{0}, {0, 0}, {0, 2}, {2, 0}}) {
      save("a.tif", tiff_with(colours, extras));
      expect_clean("a.tif");
    }
  }
}

TEST_F(PictureFile, ABmpOfRgb565IsWithinOneOfItsSteps) {
  EXPECT_LT(difference(Picture(path(convert("-type TrueColor -define bmp:subtype=RGB565 a.bmp"))).decode()),
            8);
}

TEST_F(PictureFile, EachDecoderKeepsTheOrderOfTheColours) {
  const std::string red = "-colorspace sRGB -type TrueColor -fill red -colorize 100 ";
  for (const char* output :
       {"a.jpg", "a.gif", "'(' +clone -negate ')' a.webp", "a.avif", "-type Palette -depth 4 a.tif",
        "-depth 16 -interlace Plane b.tif", "-define bmp:subtype=RGB565 a.bmp"}) {
    Picture picture(path(convert(red + output)));
    EXPECT_GT(cv::mean(picture.decode(0, Channel::red))[0], 230) << output;
    EXPECT_LT(cv::mean(picture.decode(0, Channel::blue))[0], 25) << output;
  }
}

TEST_F(PictureFile, AJpegMayLackItsEndMarkerButNoPixel) {
  for (const char* name : {"a.jpg", "-interlace JPEG b.jpg"}) {
    const std::string whole = contents(convert(name));
    for (const std::size_t cut : {1, 2}) {
      save("cut", whole.substr(0, whole.size() - cut));
      expect_clean("cut");
    }
    for (const std::size_t kept : {whole.size() - 12, whole.rfind("\xFF\xC4")}) {
      save("cut", whole.substr(0, kept));
      EXPECT_THAT(refusal("cut"), HasSubstr("truncated")) << name << " at " << kept;
    }
  }
}

TEST_F(PictureFile, TenOrTwelveBitsInSixteenAreBroughtToTheFullRange) {
  expect_clean(convert("-depth 16 -evaluate divide 64.07 -define png:bit-depth=16 ten.png"));
  expect_clean(convert("-depth 16 -evaluate divide 16.01 twelve.tif"));
}

TEST_F(PictureFile, TransparencyIsFilledWithWhatContrastsWithTheInk) {
  const std::string black_ink = "-negate -background black -alpha shape ";
  for (const char* output :
       {"PNG32:rgba.png", "-define png:color-type=4 grey-alpha.png", "PNG64:deep.png",
        "-type TrueColorAlpha rgba.tif", "-type GrayscaleAlpha grey-alpha.tif",
        "-type GrayscaleAlpha -depth 16 deep-grey-alpha.tif", "a.webp", "-type TrueColorAlpha a.bmp"}) {
    expect_clean(convert(black_ink + output));
  }
  expect_clean(convert("-background white -alpha shape PNG32:white-ink.png"));
  const cv::Mat palette = Picture(path(convert("-threshold 50% " + black_ink + "PNG8:palette.png"))).decode();
  EXPECT_EQ(cv::norm(palette, Picture(path(convert("-threshold 50% bits.pgm"))).decode()), 0);
  EXPECT_EQ(cv::norm(palette, Picture(path(convert("-threshold 50% " + black_ink + "a.gif"))).decode()), 0);
}

TEST_F(PictureFile, EveryExifOrientationIsUndone) {
  const std::array<std::pair<std::string, std::string>, 8> stored = {{{"TopLeft", ""},
                                                                      {"TopRight", "-flop"},
                                                                      {"BottomRight", "-rotate 180"},
                                                                      {"BottomLeft", "-flip"},
                                                                      {"LeftTop", "-transpose"},
                                                                      {"RightTop", "-rotate 270"},
                                                                      {"RightBottom", "-transverse"},
                                                                      {"LeftBottom", "-rotate 90"}}};
  for (int orientation = 1; orientation <= 8; ++orientation) {
    const auto& [name, turn] = stored[orientation - 1];
    SCOPED_TRACE(name);
    expect_clean(convert((turn + " +repage -orient ").append(name).append(" a.tif")));

    const std::string exif = "Exif\0\0"s + exif_block(orientation);
    save("a.jpg",
         contents(convert(turn + " a.jpg")).insert(2, "\xFF\xE1" + big_endian(exif.size() + 2, 2) + exif));
    expect_clean("a.jpg");
    expect_clean(convert("-delete 0 a.jpg a.webp"));
    expect_clean(convert("-delete 0 a.jpg PNG32:a.png"));
  }
}

TEST_F(PictureFile, PagesOfATiffAreDecodedInAnyOrder) {
  Picture picture(path(convert("\\( -size 30x20 xc:white \\) clean.pgm pages.tif")));
  ASSERT_EQ(picture.page_count(), 3);
  EXPECT_EQ(difference(picture.decode(2)), 0);
  EXPECT_EQ(picture.decode(1).size(), cv::Size(30, 20));
  EXPECT_EQ(difference(picture.decode(0)), 0);
  EXPECT_THROW(static_cast<void>(picture.decode(3)), Error);
}

TEST_F(PictureFile, ThumbnailsAreNoPagesAndALoopOfPagesEnds) {
  const auto directory = [](int subfile_type, int next) {
    return "\0\x01\0\xFE\0\x04\0\0\0\x01"s + big_endian(subfile_type, 4) + big_endian(next, 4);
  };
  save("a.tif", "MM\0*\0\0\0\x08"s + directory(0, 26) + directory(1, 44) + directory(2, 8));
  EXPECT_EQ(Picture(path("a.tif")).page_count(), 2);
}

TEST_F(PictureFile, TiffDirectoriesThatOverlapAreRefused) {
  // Directories of 100 entries each, 12 bytes apart. Their entries are each other's counts and links.
  std::string bytes = "MM\0*\0\0\0\x08"s + std::string(1400, '\0');
  for (std::size_t at = 8; at < 128; at += 12)
    bytes.replace(at, 2, big_endian(100, 2)).replace(at + 1202, 4, big_endian(at + 12, 4));
  save("a.tif", bytes);
  EXPECT_THROW(Picture{path("a.tif")}, Error);
}

TEST_F(PictureFile, MissingEmptyAndForeignFilesAreNamedAsSuch) {
  save("empty.png", "");
  save("text.png", "Dear reader, this is no picture.");
  EXPECT_THAT(refusal("missing.png"), HasSubstr("No such file"));
  EXPECT_THAT(refusal("empty.png"), HasSubstr("empty"));
  EXPECT_THAT(refusal("text.png"), HasSubstr("not a PNG"));
  EXPECT_THAT(refusal("."), HasSubstr("directory"));
  EXPECT_THAT(refusal("/dev/zero"), HasSubstr("not a PNG"));
}

TEST_F(PictureFile, AFileCutAnywhereIsTruncated) {
  for (const char* name : {"a.png", "a.jpg", "-interlace JPEG b.jpg", "a.tif", "a.bmp", "a.webp", "a.jp2",
                           "a.ppm", "a.gif", "a.avif"}) {
    const std::string whole = contents(convert(name));
    for (const std::size_t kept :
         {std::size_t{20}, whole.size() / 10, whole.size() / 2, whole.size() * 9 / 10}) {
      save("cut", whole.substr(0, kept));
      EXPECT_THAT(refusal("cut"), HasSubstr("truncated")) << name << " at " << kept;
    }
  }
}

TEST_F(PictureFile, DamagedDataIsRefused) {
  std::string bytes = contents(convert("a.png"));
  save("a.png", bytes.replace(bytes.find("IDAT") + 4, 40, 40, 'x'));
  EXPECT_THAT(refusal("a.png"), HasSubstr("damaged"));
}

TEST_F(PictureFile, AHeaderPastTheLimitsIsRefusedBeforeDecoding) {
  const std::string sides = big_endian(30'000, 4) + big_endian(30'000, 4);
  save("a.png", contents(convert("a.png")).replace(16, 8, sides));
  std::string jpeg = contents(convert("a.jpg"));
  save("a.jpg", jpeg.replace(jpeg.find("\xFF\xC0") + 5, 4, big_endian(30'000, 2) + big_endian(30'000, 2)));
  save("a.bmp", contents(convert("a.bmp")).replace(18, 8, "\x30\x75\0\0\x30\x75\0\0"s));
  save("a.j2k", contents(convert("a.j2k")).replace(8, 8, sides));
  save("a.webp", "RIFF\x16\0\0\0WEBPVP8X\x0A\0\0\0\0\0\0\0\x2F\x75\0\x2F\x75\0"s);
  save("a.pgm", "P5 # a comment\n30000 30000 255\n");
  const std::string side = "\0\x09\0\0\0\x01"s + big_endian(30'000, 4);
  save("a.tif", "MM\0*\0\0\0\x08\0\x02\x01\0"s + side + "\x01\x01" + side + std::string(4, '\0'));
  save("a.gif", contents(convert("a.gif")).replace(6, 4, "\x30\x75\x30\x75"));
  std::string avif = contents(convert("-resize 64x64! a.avif"));
  save("a.avif", avif.replace(avif.find("ispe") + 8, 8, sides));
  for (const char* name :
       {"a.gif", "a.avif", "a.png", "a.jpg", "a.bmp", "a.j2k", "a.webp", "a.pgm", "a.tif"}) {
    EXPECT_THAT(refusal(name, ErrorCode::limit_exceeded), HasSubstr("30000 x 30000 is past the limit"));
  }
}

}  // namespace
}  // namespace scan39::testing
