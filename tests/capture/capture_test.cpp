#include "scan39/capture.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <future>
#include <opencv2/videoio.hpp>

#include "capture/frames.hpp"
#include "capture/jpeg_server.hpp"
#include "scan39/scan39.hpp"
#include "support/workspace.hpp"

namespace scan39::testing {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

class CaptureFile : public Workspace {
 protected:
  std::string video(const std::string& name, int frames) {
    cv::VideoWriter writer(path(name), cv::CAP_FFMPEG, cv::VideoWriter::fourcc('M', 'J', 'P', 'G'), 20,
                           {320, 120}, false);
    for (int i = 0; i < frames; ++i) writer.write(picture(std::to_string(i)));
    return path(name);
  }
};

TEST_F(CaptureFile, AVideoComesInFullOnItsOwnTimesAndFramesAreNotOverwritten) {
  const auto frames = read_all(video("été 100% ! appsink.avi", 6));
  ASSERT_EQ(frames.size(), 6U);
  for (int i = 0; i < 6; ++i) {
    EXPECT_EQ(frames[i].timestamp, i * 50ms);
    EXPECT_EQ(text_in(frames[i]), std::to_string(i));
  }
}

TEST_F(CaptureFile, OnlyAFileThatHoldsItsFramesIsARecording) {
  EXPECT_TRUE(is_recording(video("a.avi", 1)));
  for (const char* name : {"a.sdp", "a.m3u8", "a.mpd"}) {
    std::ofstream(path(name)) << "elsewhere";
    EXPECT_FALSE(is_recording(path(name))) << name;
  }
  EXPECT_FALSE(is_recording(path("absent.avi")));
  EXPECT_FALSE(is_recording(path("")));
  EXPECT_FALSE(is_recording("0"));
}

TEST_F(CaptureFile, ASequenceMayChangeItsSizeAndDepth) {
  cv::Mat deep;
  picture("B", 400).convertTo(deep, CV_16U, 257);
  cv::imwrite(path("f00.png"), picture("A"));
  cv::imwrite(path("f01.png"), deep);
  const auto frames = read_all(path("f%02d.png"), {.fps = 10});
  ASSERT_EQ(frames.size(), 2U);
  EXPECT_EQ(frames[1].timestamp, 100ms);
  EXPECT_EQ(frames[0].format, PixelFormat::grey8);
  EXPECT_EQ(frames[1].format, PixelFormat::grey16);
  EXPECT_EQ(text_in(frames[1]), "B");
  for (const auto& frame : read_all(path("f%02d.png"), {.colour = true}))
    EXPECT_EQ(frame.pixels.type(), CV_8UC3);
}

TEST_F(CaptureFile, AGStreamerPipelinesLumaIsTakenAsItComes) {
  const cv::Mat grey = picture("GS");
  std::ofstream(path("raw"), std::ios::binary)
      .write(grey.ptr<char>(), static_cast<std::streamsize>(grey.total()));
  for (const auto& [caps, format] : {std::pair{"GRAY8", PixelFormat::grey8},
                                     {"I420", PixelFormat::i420},
                                     {"NV12", PixelFormat::nv12},
                                     {"YUY2", PixelFormat::yuyv},
                                     {"UYVY", PixelFormat::uyvy},
                                     {"YV12", PixelFormat::i420},
                                     {"VYUY", PixelFormat::uyvy},
                                     {"xRGB", PixelFormat::argb},
                                     {"BGR", PixelFormat::bgr}}) {
    const std::string pipeline = "filesrc location=" + path("raw").string() +
                                 " ! rawvideoparse width=320 height=120 format=gray8 ! videoconvert ! "
                                 "video/x-raw,format=" +
                                 caps + " ! appsink";
    for (const bool colour : {false, true}) {
      const CapturedFrame frame = read_all(pipeline, {.colour = colour}).at(0);
      EXPECT_EQ(frame.format, colour ? PixelFormat::bgr : format) << caps;
      EXPECT_EQ(frame.pixels.size(), grey.size()) << caps;
      EXPECT_EQ(text_in(frame), "GS") << caps;
    }
  }
}

TEST_F(CaptureFile, ErrorsNameTheCause) {
  const std::string cut = video("cut.avi", 20);
  std::filesystem::resize_file(cut, std::filesystem::file_size(cut) / 2);
  std::ofstream(path("empty.avi")).flush();
  for (const auto& [failure, cause] : {std::pair{failure_of(cut), "cut short"},
                                       {failure_of(path("missing.avi")), "No such file"},
                                       {failure_of(path("empty.avi")), "no video"},
                                       {failure_of(path("")), "directory"},
                                       {failure_of("videotestsrc ! fakesink"), "appsink"},
                                       {failure_of("nonesuch ! appsink"), "no element \"nonesuch\""},
                                       {failure_of("filesrc location=missing ! appsink"), "filesrc"},
                                       {failure_of(cut, {.fourcc = "RGB"}), "fourcc"}}) {
    EXPECT_NE(failure.find(cause), std::string::npos) << failure;
  }
}

TEST(CapturePipeline, ThatStallsTimesOutAndCanBeCancelled) {
  const std::string stalling = "appsrc is-live=true ! appsink";
  Capture capture(stalling, {.timeout = 100ms});
  EXPECT_EQ(read_past(capture, CaptureStatus::frame), CaptureStatus::lost);
  Capture triggered(stalling, {.timeout = 100ms, .triggered = true});
  EXPECT_EQ(read_past(triggered, CaptureStatus::frame), CaptureStatus::idle);
  EXPECT_EQ(failure_of("appsrc num-buffers=1 ! appsink", {.timeout = 100ms}),
            "cannot open appsrc num-buffers=1 ! appsink: it was silent for 100 ms");
  EXPECT_EQ(failure_of(stalling, {.timeout = 1h, .cancelled = [] { return true; }}),
            "cannot open " + stalling + ": it was cancelled");
}

TEST(Password, IsMaskedWhereverASourceHoldsIt) {
  for (const auto& [given, shown] :
       {std::pair{"rtsp://admin:secret@camera:554/a", "rtsp://admin:***@camera:554/a"},
        {"rtsp://admin:p@ss/w#rd@camera/a", "rtsp://admin:***@camera/a"},
        {"http://camera/a.cgi?user=me&PWD=secret&rate=5", "http://camera/a.cgi?user=me&PWD=***&rate=5"},
        {"rtspsrc location=rtsp://a:b@camera ! appsink", "rtspsrc location=rtsp://a:***@camera ! appsink"},
        {"rtspsrc user-pw='a b' ! appsink", "rtspsrc user-pw='***' ! appsink"},
        {"rtsp://admin@camera:554/a", "rtsp://admin@camera:554/a"},
        {"pass=1.mp4", "pass=1.mp4"}}) {
    EXPECT_EQ(mask_password(given), shown);
  }
}

class CaptureLive : public ::testing::Test {
 protected:
  void SetUp() override { unsetenv("http_proxy"); }

  /// Reads, and decodes, until `done` holds for a status. False when that takes two minutes.
  template <class Done>
  bool read_until(Capture& capture, const Done& done) {
    for (const auto end = Clock::now() + 2min; Clock::now() < end;) {
      const CaptureStatus status = capture.read(frame_);
      if (status == CaptureStatus::frame) {
        for (const Event& event : decoder_.push(frame_.view(), frame_.timestamp).events) {
          if (event.kind == EventKind::message) messages_.push_back(event.text);
        }
      }
      if (done(status)) return true;
    }
    return false;
  }
  bool reaches(Capture& capture, CaptureStatus wanted) {
    return read_until(capture, [&](CaptureStatus status) { return status == wanted; });
  }

  JpegServer server_;
  CapturedFrame frame_;
  StreamDecoder decoder_{{.append = true, .append_timeout = 10min}};
  std::vector<std::string> messages_;
};

TEST_F(CaptureLive, ASourceThatStopsIsReopenedAndTheAppendBufferSurvives) {
  EXPECT_THROW(Capture{server_.url()}, Error);
  server_.start(picture(" AB"));
  Capture capture(server_.url(), {.first_retry = 10ms, .longest_retry = 50ms, .timeout = 60s});
  EXPECT_TRUE(capture.live());
  ASSERT_TRUE(read_until(capture, [&](CaptureStatus) { return decoder_.append_buffer() == "AB"; }));
  EXPECT_EQ(frame_.format, PixelFormat::grey8);

  server_.stop();
  ASSERT_TRUE(reaches(capture, CaptureStatus::lost));
  for (int i = 0; i < 3; ++i) EXPECT_EQ(capture.read(frame_), CaptureStatus::waiting);

  server_.start(picture("CD", 480));
  ASSERT_TRUE(reaches(capture, CaptureStatus::restored));
  ASSERT_TRUE(read_until(capture, [&](CaptureStatus) { return !messages_.empty(); }));
  EXPECT_EQ(messages_, std::vector<std::string>{"ABCD"});
  EXPECT_EQ(frame_.pixels.cols, 480);
}

TEST_F(CaptureLive, AWaitForAStalledServerIsCancelledFromAnotherThread) {
  server_.start(picture("AB"));
  Capture capture(server_.url(), {.timeout = 1h});
  server_.fall_silent();
  auto reading = std::async(std::launch::async, [&] { return read_past(capture, CaptureStatus::frame); });
  EXPECT_EQ(reading.wait_for(300ms), std::future_status::timeout);
  capture.cancel();
  EXPECT_EQ(reading.get(), CaptureStatus::ended);
}

TEST_F(CaptureLive, ASilentSourceCountsAsLostAndRetriesBackOff) {
  server_.start(picture("AB"));
  Capture capture(server_.url(), {.first_retry = 20ms, .timeout = 3s});
  server_.fall_silent();
  ASSERT_TRUE(reaches(capture, CaptureStatus::lost));
  server_.stop();

  server_.start({});
  const int before = server_.connections();
  const auto start = Clock::now();
  ASSERT_TRUE(read_until(capture, [&](CaptureStatus) { return server_.connections() >= before + 4; }));
  EXPECT_GE(Clock::now() - start, 40ms + 80ms + 160ms);
}

}  // namespace
}  // namespace scan39::testing
