// The ffmpeg program writes the files.

#include <gmock/gmock.h>

#include <opencv2/imgcodecs.hpp>

#include "capture/frames.hpp"
#include "support/workspace.hpp"

namespace scan39::testing {
namespace {

using namespace std::chrono_literals;
using ::testing::HasSubstr;

class Video : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    cv::imwrite(path("a.pgm"), picture("A"));
    cv::imwrite(path("b.pgm"), picture("B", 480));
  }

  /// Two seconds of label A at 10 frames a second. `rest` ends in the file's name.
  [[nodiscard]] std::string encode(const std::string& rest) const {
    prepare("ffmpeg -y -r 10 -loop 1 -t 2 -i a.pgm " + rest);
    return path(rest.substr(rest.rfind(' ') + 1));
  }

  static constexpr const char* kH264 = " -c:v libx264 -preset ultrafast -pix_fmt yuv420p ";
};

TEST_F(Video, GivesTheDecodersLumaOrColourOnRequest) {
  for (const auto& [stored, format] : {std::pair{"yuv420p", PixelFormat::grey8},
                                       {"yuv422p10le", PixelFormat::grey10},
                                       {"bgr0", PixelFormat::bgr}}) {
    const std::string file = encode(std::string("-frames 1 -c:v ffv1 -pix_fmt ") + stored + " a.mkv");
    for (const bool colour : {false, true}) {
      const CapturedFrame frame = read_all(file, {.colour = colour}).at(0);
      EXPECT_EQ(frame.format, colour ? PixelFormat::bgr : format) << stored;
      EXPECT_EQ(text_in(frame), "A") << stored;
    }
  }
}

TEST_F(Video, MayChangeItsResolution) {
  const std::string each = std::string(kH264) + "-f h264 -";
  prepare("for x in a b; do ffmpeg -loop 1 -i $x.pgm -frames 3" + each + "; done >both.h264");
  for (const bool colour : {false, true}) {
    const auto frames = read_all(path("both.h264"), {.colour = colour});
    ASSERT_EQ(frames.size(), 6U);
    EXPECT_EQ(frames[3].pixels.cols, 480);
    EXPECT_EQ(text_in(frames[2]) + text_in(frames[3]), "AB");
    EXPECT_GT(frames[3].timestamp, frames[2].timestamp);
  }
}

TEST_F(Video, GoesOnAfterADamagedFrameAndSaysSo) {
  const std::string file = encode("-c:v mjpeg a.avi");
  std::string bytes = contents("a.avi");
  save("a.avi", bytes.replace(bytes.find("\xFF\xD8\xFF", bytes.size() / 2), 600, 600, '\0'));
  std::string notice;
  EXPECT_EQ(read_all(file, {.on_notice = [&](const std::string& words) { notice = words; }}).size(), 19U);
  EXPECT_EQ(notice, "damaged frames that were left out: 1");

  for (const char* name : {"f0.png", "f2.png"}) cv::imwrite(path(name), picture("A"));
  save("f1.png", contents("f0.png").substr(0, 200));
  EXPECT_EQ(read_all(path("f%d.png")).size(), 2U);
}

TEST_F(Video, GivesColoursByItsRangeAndMatrix) {
  const cv::Scalar green(30, 220, 60);
  cv::imwrite(path("green.ppm"), cv::Mat(120, 320, CV_8UC3, green));
  for (const std::string range : {"tv", "pc"}) {
    prepare("range=" + range +
            "; scale=\"-vf scale=out_color_matrix=bt709:out_range=$range -pix_fmt yuv420p\"; "
            "ffmpeg -y -i green.ppm $scale -color_range $range -colorspace bt709 -c:v ffv1 a.mkv $scale -f "
            "rawvideo raw");
    const std::string pipeline = "filesrc location=" + path("raw").string() +
                                 " ! rawvideoparse width=320 height=120 format=i420 colorimetry=" +
                                 (range == "pc" ? "1:3:5:1" : "bt709") + " ! appsink";
    for (const std::string& source : {path("a.mkv").string(), pipeline})
      EXPECT_LT(cv::norm(cv::mean(read_all(source, {.colour = true}).at(0).pixels) - green), 6) << source;
  }
}

TEST_F(Video, GoesOnAfterSoundWithoutVideo) {
  const auto frames =
      read_all(encode("-f lavfi -t 102 -i anullsrc=r=8000 -vf 'setpts=PTS+gte(N\\,10)*100/TB' -fps_mode vfr" +
                      std::string(kH264) + "-c:a pcm_alaw a.mkv"));
  ASSERT_EQ(frames.size(), 20U);
  EXPECT_EQ(frames[10].timestamp, 101s);
}

TEST_F(Video, IsWholeWithAnEditListOrLongerSound) {
  for (const char* name : {"a.mp4", "a.mkv", "a.avi"})
    EXPECT_EQ(read_all(encode("-f lavfi -t 9 -i anullsrc=r=8000" + std::string(kH264) + name)).size(), 20U)
        << name;
  prepare("ffmpeg -ss 1.2 -i a.mp4 -an -c copy trimmed.mp4");
  EXPECT_EQ(read_all(path("trimmed.mp4")).size(), 8U);
}

TEST_F(Video, IsCutShortWhateverItsName) {
  for (const char* format : {"mp4 -movflags faststart", "matroska", "avi"}) {
    const std::string file = encode(kH264 + std::string("-g 1 -f ") + format + " CUT.MP4");
    std::filesystem::resize_file(file, std::filesystem::file_size(file) * 2 / 3);
    EXPECT_THAT(failure_of(file), HasSubstr("is cut short: it ends after 1.")) << format;
  }
}

TEST_F(Video, IsTurnedAsFFmpegShowsIt) {
  const std::string file = encode("-frames 1 -vf pad=400:200" + std::string(kH264) + "a.mp4");
  for (const char* degrees : {"90", "180", "270"}) {
    prepare("ffmpeg -y -i " + file + " -c copy -metadata:s:v rotate=" + degrees +
            " turned.mp4; ffmpeg -y -i turned.mp4 shown.ppm");
    const cv::Mat shown = cv::imread(path("shown.ppm"));
    const cv::Mat got = read_all(path("turned.mp4"), {.colour = true}).at(0).pixels;
    ASSERT_EQ(got.size(), degrees[0] == '1' ? cv::Size(400, 200) : cv::Size(200, 400));
    EXPECT_LT(cv::norm(got, shown, cv::NORM_L1) / static_cast<double>(got.total()), 6) << degrees;
  }
}

}  // namespace
}  // namespace scan39::testing
