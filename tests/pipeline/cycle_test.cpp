#include <gtest/gtest.h>

#include <future>
#include <thread>

#include "scan39/pipeline.hpp"
#include "support/stage.hpp"

namespace scan39::testing {
namespace {

using namespace std::chrono_literals;

std::string next_answer(Pipeline& pipeline) {
  while (const auto result = pipeline.poll(2min)) {
    if (result->cycle) return describe(*result->cycle);
  }
  return "none";
}

void show(Pipeline& pipeline, const std::string& text, int camera, int frames = 2) {
  const scenes::Image image = frame_with({label_at(text)});
  for (int frame = 0; frame < frames; ++frame) {
    pipeline.submit(image.view(), frame * 40ms, camera);
    pipeline.wait(camera);
  }
}

TEST(PipelineCycle, GathersDistinctLabelsFromAllCamerasAndWaitsForNoDeadOne) {
  Pipeline pipeline(std::vector(4, StreamOptions{.cycle = 1h, .expect = 2}));
  show(pipeline, "EARLY", 0);
  ASSERT_TRUE(pipeline.trigger(7));
  show(pipeline, "SIDE", 2);
  show(pipeline, "SIDE", 1);
  show(pipeline, "TOP", 0);
  EXPECT_EQ(next_answer(pipeline), "7 count: TOP SIDE");
  pipeline.stop();
  EXPECT_FALSE(pipeline.trigger(8));
  EXPECT_EQ(next_answer(pipeline), "none");
}

TEST(PipelineCycle, TheTimeLimitHoldsWithoutFrames) {
  Pipeline pipeline({.cycle = 20ms});
  pipeline.trigger(1);
  EXPECT_EQ(next_answer(pipeline), "1 time_limit: (no_frames)");
}

TEST(PipelineCycle, AFrameThatWaitsStaysWithItsOwnTrigger) {
  std::promise<void> gate;
  Texts answers;
  Pipeline pipeline({.cycle = 1h}, [&, opened = gate.get_future().share()](const PipelineResult& result) {
    opened.wait();
    if (result.cycle) answers.push_back(describe(*result.cycle));
  });
  for (const std::uint64_t token : {1, 2, 3}) {
    pipeline.trigger(token);
    pipeline.submit(frame_with({label_at("BOX-" + std::to_string(token))}).view(), 0s);
    if (token != 2) continue;
    pipeline.end_cycle();
    pipeline.submit(frame_with({label_at("BETWEEN")}).view(), 0s);
  }
  gate.set_value();
  pipeline.stop();
  EXPECT_EQ(answers, (Texts{"1 trigger: BOX-1", "2 stopped: BOX-2", "3 stopped: BOX-3"}));
}

TEST(PipelineCycle, EveryTriggerIsAnsweredOnceAndInOrderWhileCamerasRun) {
  std::vector<std::uint64_t> tokens;
  std::vector<std::uint64_t> expected;
  {
    Pipeline pipeline(std::vector(3, StreamOptions{.cycle = 1ms}), [&](const PipelineResult& result) {
      if (result.cycle) tokens.push_back(result.cycle->token);
    });
    const scenes::Image image = frame_with({label_at("BOX")});
    std::vector<std::future<void>> cameras;
    for (const int camera : {0, 1}) {
      cameras.push_back(std::async(std::launch::async, [&, camera] {
        for (int frame = 0; pipeline.submit(image.view(), frame * 1ms, camera); ++frame)
          std::this_thread::sleep_for(200us);
      }));
    }
    for (std::uint64_t token = 0; token < 200; ++token) {
      pipeline.trigger(expected.emplace_back(token));
      std::this_thread::sleep_for(token % 4 * 500us);
      if (token % 3 == 0) pipeline.end_cycle();
    }
    pipeline.stop();
  }
  EXPECT_EQ(tokens, expected);
}

TEST(PipelineCycle, TriggersWhoseAnswersNobodyTakesAreRefusedInTheEnd) {
  Pipeline pipeline({.cycle = 1h});
  int taken = 0;
  const auto flood = [&] {
    for (; taken < 10'000; ++taken) pipeline.trigger();
  };
  EXPECT_THROW(flood(), Error);
  pipeline.stop();
  int answered = 0;
  while (next_answer(pipeline) != "none") ++answered;
  EXPECT_EQ(answered, taken);
}

TEST(PipelineControl, CamerasShareSuppressAndPauseAndResetAlone) {
  Texts messages;
  Pipeline pipeline(std::vector(2, StreamOptions{.suppress = 1h}), [&](const PipelineResult& result) {
    for (const Event& event : result.events) {
      if (event.kind == EventKind::message) messages.push_back(std::to_string(event.camera) + event.text);
    }
  });
  show(pipeline, "BOX", 0);
  show(pipeline, "BOX", 1);
  pipeline.pause(1);
  pipeline.reset(1);
  show(pipeline, "UNSEEN", 1);
  pipeline.resume(1);
  show(pipeline, "BOX", 1);
  pipeline.stop();
  EXPECT_EQ(messages, (Texts{"0BOX", "1BOX"}));
  EXPECT_THROW(Pipeline(std::vector<StreamOptions>{{.cycle = 1s}, {}}), Error);
}

}  // namespace
}  // namespace scan39::testing
