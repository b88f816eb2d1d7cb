#include "c/fixture.hpp"

namespace {

TEST_F(CApi, SettingsFillTheStructsByName) {
  scan39_settings* settings = get(scan39_settings_create);
  const scan39_rect roi{1, 2, 300, 40};
  ASSERT_EQ(scan39_settings_set_bool(settings, "append", true, &error), SCAN39_STATUS_OK);
  ASSERT_EQ(scan39_settings_set_number(settings, "forget", 80, &error), SCAN39_STATUS_OK);
  ASSERT_EQ(scan39_settings_set_text(settings, "check", "strip", 5, &error), SCAN39_STATUS_OK);
  ASSERT_EQ(scan39_settings_set_text(settings, "charset", "ABC", 2, &error), SCAN39_STATUS_OK);
  ASSERT_EQ(scan39_settings_set_rect(settings, "roi", &roi, &error), SCAN39_STATUS_OK);

  const scan39_stream_options* stream = scan39_settings_stream(settings);
  EXPECT_TRUE(stream->append);
  EXPECT_EQ(stream->forget, 80);
  EXPECT_EQ(stream->confirm, 2);
  ASSERT_EQ(stream->reader, scan39_settings_reader(settings));
  EXPECT_EQ(stream->reader->check, SCAN39_CHECK_STRIP);
  EXPECT_EQ(str(stream->reader->charset), "AB");
  EXPECT_EQ(stream->reader->roi->width, 300);
  EXPECT_NE(get(scan39_stream_decoder_create, stream), nullptr);

  ASSERT_EQ(scan39_settings_set_rect(settings, "roi", nullptr, &error), SCAN39_STATUS_OK);
  const scan39_symbols* symbols =
      get(scan39_reader_read, get(scan39_reader_create, stream->reader), picture("ABL"));
  ASSERT_EQ(symbols->count, 1);
  EXPECT_EQ(str(symbols->items[0]->text), "AB");
}

TEST_F(CApi, SettingsRefuseWhatThereIsNot) {
  scan39_settings* settings = get(scan39_settings_create);
  EXPECT_MENTIONS(failure(scan39_settings_set_bool(settings, "colour", true, &error)), "unknown option");
  EXPECT_MENTIONS(failure(scan39_settings_set_number(settings, "check", 1, &error)), "check must be");
  EXPECT_MENTIONS(failure(scan39_settings_set_text(settings, "charset", nullptr, 3, &error)), "null");
  EXPECT_MENTIONS(failure(scan39_settings_set_bool(settings, nullptr, true, &error)), "name is null");
  EXPECT_MENTIONS(failure(scan39_settings_set_bool(nullptr, "append", true, &error)), "settings is null");
}

}  // namespace
