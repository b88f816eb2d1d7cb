#include <atomic>

#include "c/fixture.hpp"

namespace {

constexpr scan39_nanoseconds kStep = 40'000'000;

/// Adds "kind:text " for each event but those of a label's life.
void describe(const scan39_stream_result& result, std::string& log) {
  for (size_t i = 0; i < result.event_count; ++i) {
    const scan39_event& event = *result.events[i];
    if (event.kind >= SCAN39_EVENT_KIND_CONFIRMED && event.kind <= SCAN39_EVENT_KIND_LOST) continue;
    log += scan39_event_kind_name(event.kind) + (":" + str(event.symbol->text)) + " ";
  }
}

class CStream : public CApi {
 protected:
  /// Each label for three frames, and then nothing for a second.
  template <class Push>
  void show(std::initializer_list<const char*> labels, const Push& push) {
    for (const char* text : labels) {
      scan39_frame_view frame = *picture(text);
      const std::vector<std::uint8_t> paper(frame.size, 255);
      for (int i = 0; i < 28; ++i, now_ += kStep) {
        if (i == 3) frame.data = paper.data();
        push(&frame, now_);
      }
    }
  }

  void show(scan39_stream_decoder* decoder, std::initializer_list<const char*> labels) {
    show(labels, [&](const auto* frame, auto time) {
      describe(*get(scan39_stream_decoder_push, decoder, frame, time), log);
    });
  }

  void show(scan39_pipeline* pipeline, std::initializer_list<const char*> labels, int camera) {
    show(labels, [&](const auto* frame, auto time) {
      EXPECT_TRUE(get(scan39_pipeline_submit, pipeline, frame, time, camera));
      EXPECT_EQ(scan39_pipeline_wait(pipeline, camera, &error), SCAN39_STATUS_OK);
    });
  }

  scan39_stream_options options = initialised(scan39_stream_options_init);
  std::string log;

 private:
  scan39_nanoseconds now_ = 0;
};

TEST_F(CStream, ConfirmsALabelInItsSecondFrame) {
  scan39_stream_decoder* decoder = get(scan39_stream_decoder_create, nullptr);
  const auto* first = get(scan39_stream_decoder_push, decoder, picture("BOX"), 0);
  const auto* second = get(scan39_stream_decoder_push, decoder, picture("BOX"), kStep);
  ASSERT_EQ(first->label_count, 1);
  EXPECT_EQ(first->labels[0]->state, SCAN39_LABEL_STATE_PENDING);
  describe(*second, log);
  ASSERT_EQ(log, "message:BOX ");
  EXPECT_EQ(second->events[0]->label_id, first->labels[0]->id);
  EXPECT_EQ(second->events[0]->frame, 1);
  EXPECT_EQ(second->events[0]->timestamp, kStep);
  EXPECT_EQ(str(second->labels[0]->text), "BOX");
}

TEST_F(CStream, AppendsAndLosesNoSegment) {
  options.append = true;
  scan39_stream_decoder* decoder = get(scan39_stream_decoder_create, &options);
  show(decoder, {" AB", "CD", " EF"});
  EXPECT_EQ(log, "segment_buffered:AB message:ABCD segment_buffered:EF ");
  ASSERT_EQ(str(*get(scan39_stream_decoder_append_buffer, decoder)), "EF");
  EXPECT_EQ(str(get(scan39_stream_decoder_flush_append, decoder)->symbol->text), "EF");
  EXPECT_EQ(get(scan39_stream_decoder_flush_append, decoder), nullptr);
  show(decoder, {" GH"});
  EXPECT_EQ(scan39_stream_decoder_clear_append(decoder, &error), SCAN39_STATUS_OK);
  show(decoder, {" IJ"});
  log.clear();
  describe(*get(scan39_stream_decoder_finish, decoder), log);
  EXPECT_EQ(log, "segment_left_over:IJ ");
}

TEST_F(CStream, NamesContradictoryOptions) {
  options.append_commands = true;
  scan39_stream_decoder* decoder = nullptr;
  EXPECT_MENTIONS(failure(scan39_stream_decoder_create(&options, &decoder, &error)), "append_commands");
  scan39_pipeline* pipeline = nullptr;
  EXPECT_MENTIONS(failure(scan39_pipeline_create(nullptr, SIZE_MAX, nullptr, nullptr, &pipeline, &error),
                          SCAN39_STATUS_LIMIT_EXCEEDED),
                  "cameras");
}

TEST_F(CStream, APipelineCallsBackForEachCameraWithItsOwnOptions) {
  auto reader = initialised(scan39_reader_options_init);
  reader.check = SCAN39_CHECK_STRIP;
  options.reader = &reader;
  const scan39_stream_options* cameras[] = {nullptr, &options};
  std::string logs[2];
  const scan39_result_callback on_result = [](const scan39_pipeline_result* result, void* user_data) {
    describe(*result->stream, static_cast<std::string*>(user_data)[result->camera]);
  };
  scan39_pipeline* pipeline = get(scan39_pipeline_create, cameras, 2, on_result, logs);
  show(pipeline, {"12345F"}, 0);
  show(pipeline, {"12345F"}, 1);
  ASSERT_EQ(scan39_pipeline_stop(pipeline, &error), SCAN39_STATUS_OK);
  EXPECT_EQ(logs[0], "message:12345F ");
  EXPECT_EQ(logs[1], "message:12345 ");
  const scan39_statistics* statistics = get(scan39_pipeline_statistics, pipeline, 1);
  EXPECT_EQ(statistics->decoded, 28);
  EXPECT_EQ(statistics->messages, 1);
  EXPECT_FALSE(get(scan39_pipeline_submit, pipeline, picture("LATE"), 0, 0));
}

TEST_F(CStream, APipelineCanBePolled) {
  options.append = true;
  const scan39_stream_options* camera = &options;
  scan39_pipeline* pipeline = get(scan39_pipeline_create, &camera, 1, nullptr, nullptr);
  show(pipeline, {" AB"}, 0);
  while (const auto* result = get(scan39_pipeline_poll, pipeline, 0)) describe(*result->stream, log);
  ASSERT_EQ(log, "segment_buffered:AB ");
  EXPECT_EQ(str(*get(scan39_pipeline_append_buffer, pipeline, 0)), "AB");
  EXPECT_EQ(scan39_pipeline_clear_append(pipeline, 0, &error), SCAN39_STATUS_OK);
  EXPECT_EQ(get(scan39_pipeline_flush_append, pipeline, 0), nullptr);
}

TEST_F(CStream, ALentFrameIsReleasedOnceWhateverHappens) {
  scan39_pipeline* pipeline = get(scan39_pipeline_create, nullptr, 1, nullptr, nullptr);
  std::atomic<int> releases = 0;
  const auto lend = [&](scan39_pipeline* to, const scan39_frame_view* frame, int camera) {
    const auto release = [](void* count) { ++*static_cast<std::atomic<int>*>(count); };
    return scan39_pipeline_lend(to, frame, 0, release, &releases, camera, nullptr, &error);
  };
  EXPECT_MENTIONS(failure(lend(nullptr, picture("A"), 0)), "pipeline is null");
  EXPECT_MENTIONS(failure(lend(pipeline, nullptr, 0)), "frame is null");
  EXPECT_MENTIONS(failure(lend(pipeline, picture("A"), 1)), "camera");
  EXPECT_EQ(lend(pipeline, picture("A"), 0), SCAN39_STATUS_OK);
  EXPECT_EQ(scan39_pipeline_stop(pipeline, &error), SCAN39_STATUS_OK);
  EXPECT_EQ(lend(pipeline, picture("A"), 0), SCAN39_STATUS_OK);
  EXPECT_EQ(releases, 5);
}

}  // namespace
