#include <gmock/gmock.h>

#include <future>
#include <opencv2/imgcodecs.hpp>

#include "capture/frames.hpp"
#include "capture/tools/fake_driver.hpp"
#include "scan39/cameras.hpp"
#include "support/workspace.hpp"

namespace scan39::testing {
namespace {

using namespace std::chrono_literals;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::string bytes_of(const cv::Mat& pixels) { return {pixels.datastart, pixels.dataend}; }

class Camera : public Workspace {
 protected:
  void TearDown() override {
    unplug();
    Workspace::TearDown();
  }

  /// The mode that a camera is in once it is opened with these options.
  std::string mode_for(CaptureOptions options, const FakeCamera& camera = {}) {
    plug_in(camera);
    notices_.clear();
    options.on_notice = [&](const std::string& notice) { notices_.push_back(notice); };
    const Capture capture("0", options);
    return fake_state().mode;
  }

  static CapturedFrame take(Capture& capture, const FakeShot& shot) {
    shoot(shot);
    CapturedFrame frame;
    EXPECT_EQ(capture.read(frame), CaptureStatus::frame);
    return frame;
  }

  /// Reads the frame as it comes, and in colour, where it must show `colour_`.
  void expect_label(const FakeCamera& camera, const std::vector<std::string>& planes,
                    bool grey = false) const {
    SCOPED_TRACE(camera.modes[0].fourcc);
    for (const bool colour : {false, true}) {
      plug_in(camera);
      Capture capture("/dev/video0", {.colour = colour});
      const CapturedFrame frame = take(capture, {planes});
      ASSERT_EQ(frame.pixels.size(), cv::Size(320, 120));
      EXPECT_EQ(text_in(frame), "CAM");
      if (!colour) continue;
      ASSERT_EQ(frame.pixels.type(), CV_8UC3);
      EXPECT_TRUE(grey || cv::norm(cv::mean(frame.pixels) - cv::mean(orange_)) < 20)
          << cv::mean(frame.pixels);
    }
  }

  static FakeShot grey_shot(const std::string& text) { return {{bytes_of(picture(text))}}; }

  static cv::Mat tinted(const cv::Mat& grey) {
    cv::Mat bgr;
    cv::merge(std::vector<cv::Mat>{grey * 0.2, grey * 0.7, grey}, bgr);
    return bgr;
  }

  const FakeCamera grey_camera_{.modes = {{"GREY", 320, 120}}};
  const cv::Mat orange_ = tinted(picture("CAM"));
  Texts notices_;
};

TEST_F(Camera, KeepsTheModeThatItIsIn) {
  EXPECT_EQ(mode_for({}, {.modes = {{"MJPG", 1920, 1080, {60, 30}}, {"YUYV", 640, 480}}}),
            "MJPG 1920x1080 60");
  EXPECT_THAT(notices_, ElementsAre());
  EXPECT_EQ(Capture("0").fps(), 60);
}

TEST_F(Camera, GetsTheBestModeForWhatWasAsked) {
  EXPECT_EQ(mode_for({.width = 1920, .height = 1080}), "MJPG 1920x1080 30");
  EXPECT_EQ(mode_for({.width = 1920, .height = 1080, .fps = 60}), "MJPG 1920x1080 60");
  EXPECT_EQ(mode_for({.width = 1920, .height = 1080, .fps = 5}), "YUYV 1920x1080 5");
  EXPECT_EQ(mode_for({.width = 1920, .fourcc = "YUYV"}), "YUYV 1920x1080 5");
  EXPECT_EQ(mode_for({.fps = 15}), "YUYV 640x480 15");
  EXPECT_EQ(mode_for({.fps = 120}), "MJPG 640x480 120");
  EXPECT_THAT(notices_, ElementsAre());
  EXPECT_EQ(mode_for({}, {.modes = {{"H264", 640, 480}, {"NV12", 640, 480}}}), "NV12 640x480 30");
  const FakeCamera slow{.modes = {{"YUYV", 1920, 1080, {5}}, {"MJPG", 1920, 1080}}};
  EXPECT_EQ(mode_for({.width = 1920, .height = 1080}, slow), "MJPG 1920x1080 30");
  EXPECT_EQ(mode_for({}, slow), "YUYV 1920x1080 5");
}

TEST_F(Camera, SaysWhatWasGrantedWhenThatDiffers) {
  mode_for({.width = 2000, .height = 1000, .fps = 90});
  EXPECT_THAT(notices_, ElementsAre("asked for 2000x1000 at 90 fps, got MJPG 1920x1080 at 60 fps"));
  mode_for({.fourcc = "GREY"});
  EXPECT_THAT(notices_, ElementsAre("asked for GREY, got YUYV 640x480 at 30 fps"));
}

TEST_F(Camera, ReadsEachFormatWithPaddedRows) {
  struct Format {
    std::string fourcc;
    std::string in_ffmpeg;
    int bytes;
  };
  const std::vector<Format> formats = {
      {"NV12", "nv12", 1},     {"NV21", "nv21", 1},    {"YU12", "yuv420p", 1},  {"422P", "yuv422p", 1},
      {"NV24", "nv24", 1},     {"411P", "yuv411p", 1}, {"YUYV", "yuyv422", 2},  {"UYVY", "uyvy422", 2},
      {"YVYU", "yvyu422", 2},  {"BGR3", "bgr24", 3},   {"RGB3", "rgb24", 3},    {"XR24", "bgr0", 4},
      {"AR24", "bgra", 4},     {"XB24", "rgb0", 4},    {"BX24", "0rgb", 4},     {"RA24", "abgr", 4},
      {"RGBP", "rgb565le", 2}, {"GREY", "gray", 1},    {"Y10 ", "gray10le", 2}, {"Y12 ", "gray12le", 2},
      {"Y16 ", "gray12le", 2}};
  cv::Mat padded;
  cv::copyMakeBorder(orange_, padded, 0, 0, 0, 32, cv::BORDER_CONSTANT);
  cv::imwrite(path("padded.ppm"), padded);
  std::string command = "ffmpeg -i padded.ppm";
  for (const Format& format : formats)
    command += " -f rawvideo -pix_fmt " + format.in_ffmpeg + " '" + format.fourcc + "'";
  prepare(command);
  for (const Format& format : formats) {
    expect_label({.modes = {{format.fourcc, 320, 120}}, .row_stride = 352 * format.bytes},
                 {contents(format.fourcc)}, format.in_ffmpeg.starts_with("gray"));
  }
  const std::string nv12 = contents("NV12");
  expect_label({.modes = {{"NV12", 320, 120}}, .row_stride = 352, .planes = 1}, {nv12});
  expect_label({.modes = {{"NM12", 320, 120}}, .row_stride = 352, .planes = 2},
               {nv12.substr(0, 352 * 120), nv12.substr(352 * 120)});
  cv::imwrite(path("a.jpg"), orange_);
  expect_label({.modes = {{"MJPG", 320, 120}}}, {contents("a.jpg")});
}

TEST_F(Camera, ReadsEachOrderOfMosaic) {
  for (const auto& [fourcc, order] : std::map<std::string, std::string>{{"RGGB", "RGGB"},
                                                                        {"BA81", "BGGR"},
                                                                        {"GRBG", "GRBG"},
                                                                        {"GBRG", "GBRG"},
                                                                        {"RG10", "RGGB"},
                                                                        {"GB12", "GBRG"}}) {
    cv::Mat mosaic(orange_.size(), CV_8UC1);
    for (int y = 0; y < mosaic.rows; ++y) {
      for (int x = 0; x < mosaic.cols; ++x)
        mosaic.at<uchar>(y, x) =
            orange_.at<cv::Vec3b>(y, x)[std::string("BGR").find(order[x % 2 + y % 2 * 2])];
    }
    if (fourcc[2] == '1') mosaic.convertTo(mosaic, CV_16U, fourcc[3] == '0' ? 4 : 16);
    expect_label({.modes = {{fourcc, 320, 120}}}, {bytes_of(mosaic)});
  }
}

TEST_F(Camera, LendsItsBuffersAndNeverRunsOutOfThem) {
  plug_in(grey_camera_);
  std::vector<CapturedFrame> kept;
  {
    Capture capture("0");
    const int buffers = fake_state().queued_buffers;
    kept.push_back(take(capture, grey_shot("FIRST")));
    EXPECT_EQ(fake_state().queued_buffers, buffers - 1) << "the frame is the driver's buffer";
    kept.clear();
    EXPECT_EQ(fake_state().queued_buffers, buffers);
    for (int i = 0; i < 20; ++i) kept.push_back(take(capture, grey_shot(std::to_string(i))));
  }
  EXPECT_FALSE(fake_state().streaming);
  for (int i = 0; i < 20; ++i) EXPECT_EQ(text_in(kept[i]), std::to_string(i));
}

TEST_F(Camera, TakesTheDriversTimesAndCountsWhatItDropped) {
  plug_in(grey_camera_);
  Capture capture("0");
  FakeShot shot = grey_shot("A");
  shot.time = std::chrono::steady_clock::now();
  const CapturedFrame first = take(capture, shot);
  shoot({.bytes = shot.bytes, .damaged = true});
  shoot({{"too short"}});
  shot.missed = 3;
  *shot.time += 7s;
  EXPECT_EQ(take(capture, shot).timestamp - first.timestamp, 7s);
  EXPECT_EQ(capture.dropped(), 5);
}

TEST_F(Camera, ReturnsUnderAnotherNumberWithItsModeAndControls) {
  const FakeCamera camera{.modes = {{"GREY", 320, 120, {60, 30}}, {"YUYV", 640, 480}}};
  plug_in(camera);
  Capture capture("0", {.first_retry = 5ms,
                        .longest_retry = 5ms,
                        .exposure = 2.5,
                        .gain = 7,
                        .focus = 40,
                        .controls = {{"power_line_frequency", "60 Hz"}}});
  const FakeState before = fake_state();
  EXPECT_EQ(before.controls, (std::map<std::string, int>{{"Auto Exposure", 1},
                                                         {"Exposure Time, Absolute", 25},
                                                         {"Focus, Absolute", 40},
                                                         {"Focus, Automatic Continuous", 0},
                                                         {"Gain", 7},
                                                         {"Power Line Frequency", 2}}));
  unplug();
  CapturedFrame frame;
  EXPECT_EQ(capture.read(frame), CaptureStatus::lost);
  EXPECT_EQ(capture.read(frame), CaptureStatus::waiting);
  plug_in({.modes = {camera.modes[1], camera.modes[0]}, .number = 2});
  shoot(grey_shot("BACK"));
  EXPECT_EQ(read_past(capture, CaptureStatus::waiting), CaptureStatus::restored);
  ASSERT_EQ(capture.read(frame), CaptureStatus::frame);
  EXPECT_EQ(text_in(frame), "BACK");
  EXPECT_EQ(fake_state().controls, before.controls);
  EXPECT_EQ(fake_state().mode, "GREY 320x120 60");
}

TEST_F(Camera, ErrorsNameTheCause) {
  mode_for({.focus = 42, .controls = {{"Focus, Automatic Continuous", "on"}}});
  EXPECT_THAT(notices_, ElementsAre("asked for focus_absolute=42, got 40"));
  EXPECT_THAT(failure_of("0", {.exposure = 600}), HasSubstr("from 0.1 to 500 ms"));
  EXPECT_THAT(failure_of("0", {.gain = 101}), HasSubstr("gain goes from 0 to 100"));
  EXPECT_THAT(failure_of("0", {.controls = {{"zoom", "1"}}}), HasSubstr("no control named 'zoom'"));
  EXPECT_THAT(failure_of("0", {.controls = {{"power_line_frequency", "x"}}}),
              HasSubstr("disabled, 50_hz, 60_hz"));
  EXPECT_THAT(failure_of("0", {.controls = {{"focus_absolute", "5"}}}),
              HasSubstr("switch off the automatic"));
  EXPECT_THAT(failure_of("1"), HasSubstr("cannot open 1: No such file"));
  EXPECT_THAT(failure_of("/dev/null"), HasSubstr("no video device"));
  {
    const Capture other("0");
    EXPECT_THAT(failure_of("0", {.gain = 1}), HasSubstr("in use"));
    EXPECT_EQ(fake_state().controls.at("Gain"), 32);
  }
  plug_in({.modes = {{"H264", 640, 480}}});
  EXPECT_THAT(failure_of("0"), HasSubstr("can be read: H264"));
}

TEST_F(Camera, IsIdleBetweenTriggersAndLostWhenASteadyStreamStops) {
  for (const auto& [frames, triggered, status] : {std::tuple{5, false, CaptureStatus::idle},
                                                  {70, false, CaptureStatus::lost},
                                                  {70, true, CaptureStatus::idle}}) {
    plug_in(grey_camera_);
    FakeShot shot = grey_shot("A");
    shot.time = std::chrono::steady_clock::now();
    for (int i = 0; i < frames; ++i, *shot.time += 33ms) shoot(shot);
    Capture capture("0", {.timeout = 1s, .triggered = triggered});
    EXPECT_EQ(read_past(capture, CaptureStatus::frame), status) << frames << " frames";
    if (status != CaptureStatus::idle) continue;
    shoot(shot);
    EXPECT_EQ(read_past(capture, CaptureStatus::idle), CaptureStatus::frame);
  }
}

TEST_F(Camera, ThatDimLightSlowsIsLostWhenItStops) {
  for (const auto& [every_other, status] :
       {std::pair{250ms, CaptureStatus::lost}, {700ms, CaptureStatus::idle}}) {
    plug_in(grey_camera_);
    FakeShot shot = grey_shot("A");
    shot.time = std::chrono::steady_clock::now();
    for (int i = 0; i < 20; *shot.time += ++i % 2 == 0 ? every_other : 250ms) shoot(shot);
    Capture capture("0", {.timeout = 1s});
    EXPECT_EQ(read_past(capture, CaptureStatus::frame), status);
  }
}

TEST_F(Camera, IsLeftAsItWasFound) {
  for (const bool has_autogain : {false, true}) {
    plug_in({.has_autogain = has_autogain});
    const FakeState found = fake_state();
    CaptureOptions options{
        .width = 1920, .exposure = 2.5, .gain = 7, .focus = 40, .controls = {{"gain", "9"}}};
    {
      const Capture capture("0", options);
      EXPECT_EQ(fake_state().controls.at("Exposure Time, Absolute"), 25);
      EXPECT_NE(fake_state().mode, found.mode);
    }
    EXPECT_EQ(fake_state().controls, found.controls);
    EXPECT_EQ(fake_state().mode, found.mode);
    options.controls.push_back({"zoom", "1"});
    EXPECT_THAT(failure_of("0", options), HasSubstr("no control named"));
    EXPECT_EQ(fake_state().controls, found.controls);
  }
}

TEST_F(Camera, WarnsOfAGainThatTheAutomaticExposureGoverns) {
  mode_for({.gain = 7});
  EXPECT_THAT(notices_, ElementsAre(HasSubstr("set the exposure too")));
  mode_for({.exposure = 2, .gain = 7});
  EXPECT_THAT(notices_, ElementsAre());
  mode_for({.gain = 7}, {.has_autogain = true});
  EXPECT_THAT(notices_, ElementsAre());
}

TEST_F(Camera, BehindAMediaControllerPointsToLibcamera) {
  plug_in({.needs_media_controller = true});
  EXPECT_THAT(failure_of("0"), HasSubstr("libcamerasrc ! appsink"));
}

TEST_F(Camera, IsNotMistakenForItsOtherNode) {
  const FakeCamera infrared{.modes = {{"GREY", 320, 120}}};
  FakeCamera colour{.modes = {{"NV12", 320, 120}}};
  plug_in(colour);
  Capture capture("0", {.first_retry = 5ms, .longest_retry = 5ms});
  plug_in(infrared);
  shoot(grey_shot("INFRARED"));
  CapturedFrame frame;
  EXPECT_EQ(capture.read(frame), CaptureStatus::lost);
  for (int i = 0; i < 5; ++i) EXPECT_EQ(capture.read(frame), CaptureStatus::waiting);
  colour.number = 2;
  plug_in(colour);
  shoot(grey_shot("COLOUR"));
  EXPECT_EQ(read_past(capture, CaptureStatus::waiting), CaptureStatus::restored);
  ASSERT_EQ(capture.read(frame), CaptureStatus::frame);
  EXPECT_EQ(text_in(frame), "COLOUR");
}

TEST_F(Camera, LeavesOutAJpegThatCameInPart) {
  const auto jpeg_of = [](const std::string& text) {
    std::vector<uchar> bytes;
    cv::imencode(".jpg", picture(text), bytes);
    return std::string(bytes.begin(), bytes.end());
  };
  const std::string half = jpeg_of("HALF").substr(0, jpeg_of("HALF").size() / 2);
  const std::string whole = jpeg_of("WHOLE");
  plug_in({.modes = {{"MJPG", 320, 120}}});
  Capture capture("0");
  for (const std::string& rest : {std::string(), std::string("\xFF\xD9"), std::string(100'000, '\0')})
    shoot({{half + rest}});
  EXPECT_EQ(text_in(take(capture, {{whole + std::string(100, '\0')}})), "WHOLE");
  EXPECT_EQ(capture.dropped(), 3);
  EXPECT_EQ(text_in(take(capture, {{whole.substr(0, whole.size() - 2)}})), "WHOLE")
      << "without its end marker";
}

TEST_F(Camera, GivesColoursByItsRangeAndMatrix) {
  const cv::Scalar green(30, 220, 60);
  cv::imwrite(path("green.ppm"), cv::Mat(120, 320, CV_8UC3, green));
  for (const auto& [fourcc, in_ffmpeg] :
       {std::pair{"NV21", "nv21"}, {"YU12", "yuv420p"}, {"UYVY", "uyvy422"}, {"YVYU", "yvyu422"}}) {
    prepare(
        std::string(
            "ffmpeg -y -i green.ppm -vf scale=out_color_matrix=bt709:out_range=full -f rawvideo -pix_fmt ") +
        in_ffmpeg + " raw");
    plug_in({.modes = {{fourcc, 320, 120}}, .full_709 = true});
    Capture capture("0", {.colour = true});
    EXPECT_LT(cv::norm(cv::mean(take(capture, {{contents("raw")}}).pixels) - green), 5) << fourcc;
  }
}

TEST_F(Camera, AWaitIsCancelledFromAnotherThread) {
  plug_in({});
  Capture capture("0", {.timeout = 1h});
  auto reading = std::async(std::launch::async, [&] { return read_past(capture, CaptureStatus::frame); });
  EXPECT_EQ(reading.wait_for(100ms), std::future_status::timeout);
  capture.cancel();
  EXPECT_EQ(reading.get(), CaptureStatus::ended);
}

TEST_F(Camera, IsListedWithItsModesAndControls) {
  EXPECT_TRUE(list_cameras().empty());
  plug_in({.number = 3});
  const CameraInfo camera = list_cameras().at(0);
  EXPECT_EQ(camera.device, "/dev/video3");
  EXPECT_THAT(camera.formats.at(1).sizes.at(1).rates, ElementsAre(60, 30));
  EXPECT_FALSE(camera.formats.at(2).readable);
  EXPECT_EQ(camera.controls.at(3).name, "exposure_time_absolute");
  EXPECT_EQ(camera.controls.at(3).value, 300);
}

}  // namespace
}  // namespace scan39::testing
