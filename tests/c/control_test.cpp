#include <algorithm>
#include <cstring>

#include "c/fixture.hpp"

namespace {

TEST_F(CApi, ADecoderAnswersTriggersAndCanBePaused) {
  auto reader = initialised(scan39_reader_options_init);
  reader.pattern = {"A+", 2};
  auto options = initialised(scan39_stream_options_init);
  options.reader = &reader;
  options.cycle = 1000;
  scan39_stream_decoder* decoder = get(scan39_stream_decoder_create, &options);
  const auto answer = [&](const char* text) {
    EXPECT_EQ(get(scan39_stream_decoder_trigger, decoder, 7)->cycle, nullptr);
    get(scan39_stream_decoder_push, decoder, picture(text), 0);
    return get(scan39_stream_decoder_end_cycle, decoder)->cycle;
  };
  const scan39_cycle_result* read = answer("AA");
  ASSERT_EQ(read->message_count, 1U);
  EXPECT_EQ(str(read->messages[0]->symbol->text), "AA");
  EXPECT_TRUE(read->token == 7 && read->frames == 1 && read->no_read == nullptr);
  EXPECT_STREQ(scan39_cycle_end_name(SCAN39_CYCLE_END_STOPPED), scan39_cycle_end_name(read->end));
  const scan39_event* refused = answer("AB")->no_read;
  EXPECT_EQ(str(refused->symbol->text) + " " + str(refused->rule), "AB pattern");
  ASSERT_EQ(scan39_stream_decoder_pause(decoder, &error), SCAN39_STATUS_OK);
  ASSERT_EQ(scan39_stream_decoder_reset(decoder, &error), SCAN39_STATUS_OK);
  EXPECT_EQ(answer("AA")->no_read->hint, SCAN39_HINT_NO_FRAMES);
  ASSERT_EQ(scan39_stream_decoder_resume(decoder, &error), SCAN39_STATUS_OK);
  EXPECT_EQ(answer("AA")->message_count, 1U);
}

TEST_F(CApi, APipelineAnswersTriggers) {
  scan39_settings* settings = get(scan39_settings_create);
  ASSERT_EQ(scan39_settings_set_text(settings, "cycle", "999999", 6, &error), SCAN39_STATUS_OK);
  const scan39_stream_options* options = scan39_settings_stream(settings);
  scan39_pipeline* pipeline = get(scan39_pipeline_create, &options, 1, nullptr, nullptr);
  for (const auto control : {scan39_pipeline_pause, scan39_pipeline_reset, scan39_pipeline_resume})
    ASSERT_EQ(control(pipeline, 0, &error), SCAN39_STATUS_OK);
  EXPECT_TRUE(get(scan39_pipeline_trigger, pipeline, 9));
  EXPECT_TRUE(get(scan39_pipeline_submit, pipeline, picture("BOX"), 0, 0));
  ASSERT_EQ(scan39_pipeline_end_cycle(pipeline, &error), SCAN39_STATUS_OK);
  EXPECT_EQ(get(scan39_pipeline_poll, pipeline, 120'000)->stream->cycle, nullptr);
  const scan39_cycle_result* cycle = get(scan39_pipeline_poll, pipeline, 120'000)->stream->cycle;
  EXPECT_EQ(cycle->token, 9U);
  EXPECT_EQ(str(cycle->messages[0]->symbol->text), "BOX");
}

TEST_F(CApi, AnotherReaderGetsTheCropAndItsTextIsReported) {
  constexpr int kHeight = 60;
  std::vector<std::uint8_t> row(60, 255);
  constexpr std::string_view kWidths = "2112141113231311231123131323112131313113212331112";
  for (std::size_t i = 0; i < kWidths.size(); ++i)
    row.insert(row.end(), static_cast<std::size_t>(kWidths[i] - '0') * 3, i % 2 == 0 ? 0 : 255);
  row.insert(row.end(), 60, 255);
  std::vector<std::uint8_t> pixels;
  for (int y = 0; y < kHeight; ++y) pixels.insert(pixels.end(), row.begin(), row.end());
  auto frame = initialised(scan39_frame_view_init);
  frame.data = pixels.data();
  frame.size = pixels.size();
  frame.width = static_cast<std::int32_t>(row.size());
  frame.height = kHeight;

  int darkest = 255;
  auto options = initialised(scan39_reader_options_init);
  options.other_reader_data = &darkest;
  options.other_reader = [](const scan39_frame_view* crop, scan39_other_symbol* found, void* user_data) {
    const auto* grey = static_cast<const std::uint8_t*>(crop->data);
    *static_cast<int*>(user_data) = *std::min_element(grey, grey + crop->size);
    found->size = std::string_view("other").copy(found->text, found->capacity);
    std::memcpy(found->symbology_id, "]C0", sizeof found->symbology_id);
    return true;
  };
  const scan39_symbols* symbols = get(scan39_reader_read, get(scan39_reader_create, &options), &frame);
  ASSERT_EQ(symbols->count, 1U);
  EXPECT_EQ(str(symbols->items[0]->symbology_id) + str(symbols->items[0]->text), "]C0other");
  EXPECT_EQ(darkest, 0);
}

TEST_F(CApi, ARangeInACharsetDrawsAWarning) {
  auto options = initialised(scan39_reader_options_init);
  EXPECT_FALSE(scan39_reader_options_warning(&options, &error));
  options.charset = {"0-9", 3};
  EXPECT_TRUE(scan39_reader_options_warning(&options, &error));
  EXPECT_MENTIONS(error.message, "pattern");
}

}  // namespace
