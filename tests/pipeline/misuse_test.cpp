#include <gtest/gtest.h>

#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

#include <functional>
#include <memory>

#include "scan39/error.hpp"
#include "scan39/pipeline.hpp"
#include "scenes/scene.hpp"

// Calls that could only wait for ever fail at once.
namespace scan39 {
namespace {

using namespace std::chrono_literals;

scenes::Image picture(const std::string& text) {
  return scenes::render({.width = 240, .height = 100, .labels = {{.text = text, .pose = {{120, 50}}}}});
}

void show_twice(Pipeline& pipeline, const std::string& text) {
  const scenes::Image image = picture(text);
  for (const auto time : {0ms, 40ms}) {
    pipeline.submit(image.view(), time);
    pipeline.wait();
  }
}

/// What `call` throws, or nothing.
std::string error_of(const std::function<void()>& call) {
  try {
    call();
  } catch (const Error& error) {
    return error.what();
  }
  return {};
}

/// Accepts every text, after a call of `misuse`.
StreamOptions with_validator(const std::function<void()>& misuse, std::vector<std::string>& errors) {
  const auto validator = [misuse, &errors](std::string_view) {
    errors.push_back(error_of(misuse));
    return true;
  };
  return {.reader = {.validator = validator, .threads = 1}, .append = true};
}

void expect_one_refusal(const std::vector<std::string>& errors) {
  ASSERT_EQ(errors.size(), 1U);
  EXPECT_NE(errors[0].find("a validator must not"), std::string::npos) << errors[0];
}

TEST(Misuse, AValidatorCannotFlushOrClearItsPipeline) {
  for (const bool clears : {false, true}) {
    // The validator runs on the pipeline's thread for a whole message, and on the caller's for a flush.
    for (const char* text : {"AB", " AB"}) {
      std::unique_ptr<Pipeline> pipeline;
      std::vector<std::string> errors;
      const auto misuse = [&] {
        clears ? pipeline->clear_append() : static_cast<void>(pipeline->flush_append());
      };
      pipeline = std::make_unique<Pipeline>(with_validator(misuse, errors));
      show_twice(*pipeline, text);
      const bool flushed = pipeline->flush_append().has_value();
      EXPECT_EQ(pipeline->statistics().messages + (flushed ? 1 : 0), 1);
      expect_one_refusal(errors);
    }
  }
}

TEST(Misuse, AValidatorThatAFlushRunsMayStopItsPipeline) {
  std::unique_ptr<Pipeline> pipeline;
  std::vector<std::string> errors;
  pipeline = std::make_unique<Pipeline>(with_validator([&] { pipeline->stop(); }, errors));
  show_twice(*pipeline, " AB");
  EXPECT_EQ(pipeline->flush_append().value_or(Event{}).text, "AB");
  EXPECT_EQ(errors, std::vector<std::string>{""});
}

TEST(Misuse, AValidatorCannotChangeItsStreamDecoder) {
  const scenes::Image image = picture("AB");
  const std::function<void(StreamDecoder&)> misuses[] = {
      [](StreamDecoder& decoder) { decoder.clear_append(); },
      [](StreamDecoder& decoder) { static_cast<void>(decoder.flush_append()); },
      [](StreamDecoder& decoder) { static_cast<void>(decoder.finish()); },
      [&](StreamDecoder& decoder) { static_cast<void>(decoder.push(image.view(), 1s)); }};
  for (const auto& misuse : misuses) {
    std::vector<std::string> errors;
    StreamDecoder decoder;
    decoder = StreamDecoder(with_validator([&] { misuse(decoder); }, errors));
    static_cast<void>(decoder.push(image.view(), 0ms));
    EXPECT_EQ(decoder.push(image.view(), 40ms).events.back().text, "AB");
    expect_one_refusal(errors);
  }
}

#ifndef _WIN32
TEST(Misuse, AForkedChildGetsErrorsFromItsParentsPipeline) {
  constexpr unsigned kPatienceSeconds = 20;
  auto pipeline = std::make_unique<Pipeline>();
  show_twice(*pipeline, "AB");
  const scenes::Image image = picture("AB");
  const pid_t child = fork();
  if (child == 0) {
    alarm(kPatienceSeconds);
    bool released = false;
    const std::function<void()> calls[] = {
        [&] { pipeline->submit(image.view(), 1s); },
        [&] { pipeline->lend(image.view(), 1s, [&] { released = true; }); }, [&] { pipeline->wait(); },
        [&] { static_cast<void>(pipeline->poll(1h)); }, [&] { pipeline->clear_append(); }};
    int unrefused = 0;
    for (const auto& call : calls) unrefused += error_of(call).find("fork") == std::string::npos ? 1 : 0;
    pipeline.reset();
    _exit(released ? unrefused : 100);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
  EXPECT_TRUE(pipeline->submit(image.view(), 1s));
}
#endif

}  // namespace
}  // namespace scan39
