#include "scan39/pipeline.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <stdexcept>
#include <thread>

#include "scan39/error.hpp"
#include "scenes/pack.hpp"
#include "scenes/scene.hpp"

namespace scan39 {
namespace {

using namespace std::chrono_literals;
using Texts = std::vector<std::string>;

scenes::Image picture(const std::string& text) {
  return scenes::render({.width = 240, .height = 100, .labels = {{.text = text, .pose = {{120, 50}}}}});
}

const scenes::Image& blank() {
  static const scenes::Image image = scenes::render({.width = 240, .height = 100});
  return image;
}

std::vector<PipelineResult> drain(Pipeline& pipeline) {
  std::vector<PipelineResult> results;
  while (auto result = pipeline.poll()) results.push_back(std::move(*result));
  return results;
}

Texts texts_of(const std::vector<PipelineResult>& results, EventKind kind = EventKind::message) {
  Texts texts;
  for (const PipelineResult& result : results) {
    for (const Event& event : result.events) {
      if (event.kind == kind) texts.push_back(event.text);
    }
  }
  return texts;
}

/// Decodes the same picture twice, without a drop.
void confirm(Pipeline& pipeline, const FrameView& frame, std::chrono::nanoseconds time = {}) {
  for (const auto step : {0ms, 40ms}) {
    pipeline.submit(frame, time + step);
    pipeline.wait();
  }
}

/// A callback that keeps the results, and holds the pipeline up in the first until it is opened.
struct Gate {
  Pipeline::Callback callback() {
    return [this](const PipelineResult& result) {
      results.push_back(result);
      if (results.size() > 1) return;
      reached.set_value();
      opened.get_future().wait();
    };
  }
  std::promise<void> reached;
  std::promise<void> opened;
  std::vector<PipelineResult> results;
};

/// Runs each test with one thread and with all.
class PipelineTest : public ::testing::TestWithParam<int> {
 protected:
  StreamOptions options_{.reader = {.threads = GetParam()}};
};
INSTANTIATE_TEST_SUITE_P(Threads, PipelineTest, ::testing::Values(1, 0));

TEST_P(PipelineTest, GivesTheEventsOfAStreamDecoder) {
  StreamDecoder decoder(options_);
  Pipeline pipeline(options_);
  int frame = 0;
  std::size_t events = 0;
  for (const scenes::Image& image : {picture("A1"), blank(), picture("B2")}) {
    for (int i = 0; i < 3; ++i, ++frame) {
      const StreamResult expected = decoder.push(image.view(), frame * 200ms);
      pipeline.submit(image.view(), frame * 200ms);
      const PipelineResult result = pipeline.poll(1h).value_or(PipelineResult{});
      EXPECT_EQ(result.frame, frame);
      EXPECT_EQ(result.events, expected.events);
      EXPECT_EQ(result.labels, expected.labels);
      events += result.events.size();
    }
  }
  EXPECT_EQ(events, 5U);
  pipeline.stop();
  EXPECT_EQ(drain(pipeline).at(0).events, decoder.finish().events);
  const Statistics statistics = pipeline.statistics();
  EXPECT_EQ(statistics.decoded, 9);
  EXPECT_EQ(statistics.messages, 2);
  EXPECT_GT(statistics.latency_p50, 0ns);
  EXPECT_GE(statistics.latency_p99, statistics.latency_p50);
  EXPECT_GT(statistics.times.locate, 0ns);
}

TEST_P(PipelineTest, TheNewestFrameWinsAndEveryLoanIsReturnedOnce) {
  Gate gate;
  std::vector<int> returned(7);
  Pipeline pipeline(options_, gate.callback());
  const auto lend = [&](int i, int camera = 0) {
    return pipeline.lend(
        blank().view(), i * 1ms, [&returned, i] { ++returned[i]; }, camera);
  };
  lend(0);
  gate.reached.get_future().wait();
  for (int i = 1; i < 5; ++i) EXPECT_TRUE(lend(i));
  EXPECT_EQ(returned, (std::vector{1, 1, 1, 1, 0, 0, 0}));
  gate.opened.set_value();
  pipeline.stop();
  EXPECT_FALSE(lend(5));
  EXPECT_THROW(lend(6, 1), Error);
  EXPECT_EQ(returned, std::vector(7, 1));
  ASSERT_EQ(gate.results.size(), 3U);
  EXPECT_EQ(gate.results[1].frame, 4);
  EXPECT_EQ(gate.results[1].timestamp, 4ms);
  EXPECT_EQ(pipeline.statistics().frames, 5);
  EXPECT_EQ(pipeline.statistics().dropped, 3);
}

TEST_P(PipelineTest, SubmitCopiesAnyLayout) {
  options_.confirm = 1;
  for (const PixelFormat format :
       {PixelFormat::grey8, PixelFormat::yuyv, PixelFormat::bgr, PixelFormat::nv12}) {
    for (const scenes::Layout layout : {scenes::Layout{.row_padding = 3, .bottom_up = true},
                                        scenes::Layout{.pixel_padding = 2, .right_to_left = true}}) {
      Gate gate;
      Pipeline pipeline(options_, gate.callback());
      pipeline.submit(blank().view(), 0ms);
      gate.reached.get_future().wait();
      scenes::PackedFrame frame = scenes::pack(picture("A1"), format, layout);
      pipeline.submit(frame.view(), 40ms);
      std::ranges::fill(frame.bytes, 0);
      gate.opened.set_value();
      pipeline.stop();
      EXPECT_EQ(texts_of(gate.results), Texts{"A1"});
    }
  }
}

TEST(Pipeline, CamerasTakeTurnsHoweverFastOneIs) {
  Gate gate;
  Pipeline pipeline(std::vector(3, StreamOptions{.reader = {.threads = 1}}), gate.callback());
  pipeline.submit(blank().view(), 0ms, 0);
  gate.reached.get_future().wait();
  for (const int camera : {2, 1, 0, 0, 0, 2}) pipeline.submit(blank().view(), 40ms, camera);
  gate.opened.set_value();
  pipeline.wait(0);
  ASSERT_EQ(gate.results.size(), 4U);
  EXPECT_EQ(gate.results[1].camera, 2);
  EXPECT_EQ(gate.results[2].camera, 1);
  EXPECT_EQ(gate.results[3].camera, 0);
}

TEST_P(PipelineTest, SurvivesWhatItsCallbacksThrow) {
  std::vector<PipelineResult> results;
  Pipeline pipeline(options_, [&](const PipelineResult& result) {
    results.push_back(result);
    throw std::runtime_error("the printer is on fire");
  });
  pipeline.lend(blank().view(), 0ms, [] { throw 39; });  // NOLINT(bugprone-std-exception-baseclass)
  pipeline.wait();
  confirm(pipeline, picture("A1").view(), 40ms);
  EXPECT_EQ(texts_of(results), Texts{"A1"});
  EXPECT_EQ(pipeline.statistics().callback_errors, 4);
  EXPECT_EQ(pipeline.statistics().last_callback_error, "the printer is on fire");
}

TEST_P(PipelineTest, AFrameThatCannotBeDecodedIsReportedAndTheNextIsRead) {
  options_.reader.roi = Rect{0, 0, 240, 100};
  Pipeline pipeline(options_);
  pipeline.submit({blank().pixels.data(), 20, 20}, 0ms);
  EXPECT_NE(pipeline.poll(1h).value_or(PipelineResult{}).error, "");
  confirm(pipeline, picture("A1").view(), 40ms);
  EXPECT_EQ(texts_of(drain(pipeline)), Texts{"A1"});
  EXPECT_EQ(pipeline.statistics().failed, 1);
}

TEST_P(PipelineTest, TheCallbackMayCallEveryMember) {
  options_.append = true;
  std::string flushed;
  std::vector<PipelineResult> results;
  Pipeline pipeline(options_, [&](const PipelineResult& result) {
    results.push_back(result);
    pipeline.wait();
    EXPECT_FALSE(pipeline.poll(1h));
    if (pipeline.append_buffer() == "A") flushed = pipeline.flush_append().value_or(Event{}).text;
    if (pipeline.append_buffer() == "B") pipeline.clear_append();
    if (pipeline.append_buffer() == "C") pipeline.stop();
  });
  // These begin alike, so each must stay for a while in the place of the last.
  auto time = 0ms;
  for (const char* text : {" A", " B", " C"}) {
    for (int round = 0; round < 2; ++round) confirm(pipeline, picture(text).view(), time += 200ms);
  }
  EXPECT_FALSE(pipeline.submit(blank().view(), 0ms));
  pipeline.stop();
  EXPECT_EQ(flushed, "A");
  EXPECT_EQ(texts_of(results, EventKind::segment_left_over), Texts{"C"});
}

TEST_P(PipelineTest, ResultsThatNobodyPollsAreBoundedAndKeepTheirEvents) {
  options_.confirm = 1;
  options_.forget = 0ms;
  Pipeline pipeline(options_);
  const std::vector images{picture("A1"), picture("B2")};
  for (int frame = 0; frame < 600; ++frame) {
    pipeline.submit((frame < 300 ? blank() : images[frame % 2]).view(), frame * 40ms);
    pipeline.wait();
  }
  EXPECT_EQ(pipeline.statistics().decoded, 300 + limits::kMaxQueuedResults);
  EXPECT_EQ(pipeline.poll().value_or(PipelineResult{}).frame, 300);
  pipeline.wait();
  EXPECT_EQ(pipeline.statistics().decoded, 301 + limits::kMaxQueuedResults);
  pipeline.stop();
  EXPECT_EQ(std::ssize(texts_of(drain(pipeline))) + 1, pipeline.statistics().messages);
}

TEST_P(PipelineTest, KeepsOrderAndCountsWhileManyThreadsCallIt) {
  constexpr int kCameras = 4;
  const scenes::Image image =
      scenes::render({.width = 240,
                      .height = 200,
                      .labels = {{.text = "A1", .pose = {{120, 50}}}, {.text = "B2", .pose = {{120, 150}}}}});
  std::vector<std::int64_t> last(kCameras, -1);
  std::atomic<int> on_loan = 0;
  int results = 0;
  Pipeline pipeline(std::vector(kCameras, options_), [&](const PipelineResult& result) {
    EXPECT_GE(result.frame, std::exchange(last[result.camera], result.frame));
    ++results;
    std::this_thread::sleep_for(200us);  // Gives a second call the chance to overlap this one.
  });
  std::vector<std::thread> cameras;
  cameras.reserve(kCameras);
  for (int camera = 0; camera < kCameras; ++camera) {
    cameras.emplace_back([&, camera] {
      for (int frame = 0; frame < 100; ++frame) {
        pipeline.submit(image.view(), frame * 40ms, camera);
        ++on_loan;
        pipeline.lend(
            image.view(), frame * 40ms + 20ms, [&] { --on_loan; }, camera);
        const int other = (camera + 1) % kCameras;
        if (frame % 5 == 0) pipeline.wait(camera);
        if (frame % 7 == 0) pipeline.clear_append(other);
        EXPECT_LE(pipeline.statistics(other).messages, 2);
      }
    });
  }
  for (std::thread& camera : cameras) camera.join();
  std::thread second_stopper([&] { pipeline.stop(); });
  pipeline.stop();
  second_stopper.join();
  EXPECT_EQ(on_loan, 0);
  for (int camera = 0; camera < kCameras; ++camera) {
    const Statistics statistics = pipeline.statistics(camera);
    EXPECT_EQ(statistics.decoded + statistics.dropped, 200);
    EXPECT_EQ(statistics.messages, 2);
    results -= static_cast<int>(statistics.decoded) + 1;
  }
  EXPECT_EQ(results, 0);
}

TEST(Pipeline, RefusesCamerasThatItCannotServe) {
  EXPECT_THROW(Pipeline(std::vector<StreamOptions>{}), Error);
  EXPECT_THROW(Pipeline(std::vector<StreamOptions>(limits::kMaxCameras + 1)), Error);
  EXPECT_THROW(Pipeline(std::vector{StreamOptions{}, StreamOptions{.reader = {.threads = 1}}}), Error);
  EXPECT_THROW(Pipeline(StreamOptions{.confirm = 0}), Error);
}

}  // namespace
}  // namespace scan39
