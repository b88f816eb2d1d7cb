#include <algorithm>
#include <cmath>
#include <cstddef>

#include "c/fixture.hpp"
#include "scan39/scan39.hpp"

namespace {

using namespace std::string_literals;

class CReader : public CApi {
 protected:
  const scan39_symbols* read(const scan39_frame_view* frame) {
    return get(scan39_reader_read, get(scan39_reader_create, &options), frame);
  }

  std::string text_in(std::string_view raw) {
    const scan39_symbols* symbols = read(picture(raw));
    return symbols->count == 1 ? str(symbols->items[0]->text) : "(none)";
  }

  std::string refusal_of_options() {
    auto* reader = reinterpret_cast<scan39_reader*>(this);
    const scan39_status status = scan39_reader_create(&options, &reader, &error);
    EXPECT_EQ(reader, nullptr);
    options = initialised(scan39_reader_options_init);
    return failure(status);
  }

  template <class Spoil>
  std::string refusal_of_frame(const Spoil& spoil, scan39_status expected = SCAN39_STATUS_INVALID_ARGUMENT) {
    scan39_frame_view frame = *picture("A");
    spoil(frame);
    scan39_reader* reader = get(scan39_reader_create, &options);
    const scan39_symbols* symbols = nullptr;
    return failure(scan39_reader_read(reader, &frame, &symbols, &error), expected);
  }

  scan39_reader_options options = initialised(scan39_reader_options_init);
};

TEST_F(CReader, TakesARegionAndATokenWithEachFrame) {
  scan39_frame_view frame = *picture("HERE");
  const scan39_symbol* symbol = read(&frame)->items[0];
  EXPECT_NEAR(symbol->centre.x, frame.width / 2.0, 1);
  EXPECT_NEAR(std::remainder(symbol->angle, 360), 0, 1);
  EXPECT_NEAR(symbol->element_size, (symbol->corners[1].x - symbol->corners[0].x) / 95, 0.3);

  const scan39_rect half{0, 0, frame.width / 2, frame.height};
  frame.roi = &half;
  frame.token = 99;
  EXPECT_EQ(read(&frame)->count, 1) << "a struct of version 1.0 ends before these";
  frame.struct_size = sizeof frame;
  EXPECT_EQ(read(&frame)->count, 0);
  const scan39_stream_result* result =
      get(scan39_stream_decoder_push, get(scan39_stream_decoder_create, nullptr), &frame, 0);
  EXPECT_EQ(std::tuple(result->width, result->height, result->token),
            std::tuple(frame.width, frame.height, 99));
}

TEST_F(CReader, GivesWhatCppGives) {
  const scan39_frame_view* frame = picture("a\0b"s, true);
  options.full_ascii = true;
  const scan39_symbols* symbols = read(frame);
  const auto expected = scan39::Reader({.full_ascii = true}).read({frame->data, frame->width, frame->height});
  ASSERT_EQ(symbols->count, 1);
  const scan39_symbol& symbol = *symbols->items[0];
  EXPECT_EQ(str(symbol.text), "a\0b"s);
  EXPECT_EQ(str(symbol.raw), "+A%U+B");
  EXPECT_EQ(str(symbol.symbology_id), "]A4");
  EXPECT_EQ(symbol.control_function, -1);
  EXPECT_EQ(symbol.confidence, expected.at(0).confidence);
  for (std::size_t i = 0; i < 4; ++i) {
    EXPECT_EQ((scan39::Point{symbol.corners[i].x, symbol.corners[i].y}), expected[0].corners[i]);
  }
}

TEST_F(CReader, SaysWhyItReadNothing) {
  options.check = SCAN39_CHECK_VERIFY;
  scan39_reader* reader = get(scan39_reader_create, &options);
  EXPECT_EQ(get(scan39_reader_read, reader, picture("12345G"))->count, 0);
  const scan39_unread_labels* unread = get(scan39_reader_unread, reader);
  ASSERT_EQ(unread->count, 1);
  EXPECT_EQ(unread->items[0]->hint, SCAN39_HINT_REFUSED);
  EXPECT_NEAR(unread->items[0]->corners[0].x, 45, 3);
  EXPECT_EQ(get(scan39_reader_read, reader, picture("12345F"))->count, 1);
  EXPECT_EQ(get(scan39_reader_unread, reader)->count, 0);
}

TEST_F(CReader, ReadsTheChannelThatIsAskedFor) {
  scan39_frame_view frame = *picture("RED");
  std::vector<std::uint8_t> rgb;
  for (const std::uint8_t grey : std::span(static_cast<const std::uint8_t*>(frame.data), frame.size))
    rgb.insert(rgb.end(), {grey, 128, static_cast<std::uint8_t>(255 - grey)});
  frame = {sizeof frame, rgb.data(), rgb.size(), frame.width, frame.height, SCAN39_PIXEL_FORMAT_RGB, 0,
           nullptr,      0};
  EXPECT_EQ(read(&frame)->count, 0);
  options.channel = SCAN39_CHANNEL_RED;
  EXPECT_EQ(read(&frame)->count, 1);
  options.channel = SCAN39_CHANNEL_BLUE + 1;
  EXPECT_MENTIONS(refusal_of_options(), "unknown channel 4");
}

TEST_F(CReader, ResultsOutliveTheirReader) {
  scan39_reader* reader = nullptr;
  ASSERT_EQ(scan39_reader_create(nullptr, &reader, nullptr), SCAN39_STATUS_OK);
  const scan39_symbols* symbols = get(scan39_reader_read, reader, picture("KEPT"));
  scan39_reader_destroy(reader);
  ASSERT_EQ(symbols->count, 1);
  EXPECT_EQ(str(symbols->items[0]->text), "KEPT");
}

TEST_F(CReader, HonoursTheRowStride) {
  scan39_frame_view frame = *picture("STRIDE");
  frame.row_stride = 2 * frame.width;
  frame.height /= 2;
  EXPECT_EQ(read(&frame)->count, 1);
}

TEST_F(CReader, AppliesChecksAndCharacterSets) {
  options.check = SCAN39_CHECK_STRIP;
  options.charset = {"12345", 5};
  EXPECT_EQ(text_in("12345F"), "12345");
  EXPECT_EQ(text_in("CODE 39R"), "(none)");
  options = initialised(scan39_reader_options_init);
  options.data_check = SCAN39_DATA_CHECK_MOD11_2;
  EXPECT_EQ(text_in("079X"), "079X");
  EXPECT_EQ(text_in("0791"), "(none)");
}

TEST_F(CReader, AsksTheValidator) {
  std::string wanted = "YES";
  options.user_data = &wanted;
  options.validator = [](const char* text, size_t size, void* user_data) {
    return str({text, size}) == *static_cast<std::string*>(user_data);
  };
  EXPECT_EQ(text_in("YES"), "YES");
  EXPECT_EQ(text_in("NO"), "(none)");
}

TEST_F(CReader, GivesFieldsAndLinksHibc) {
  options.format = SCAN39_FORMAT_HIBC;
  const scan39_symbols* primary = read(picture("+A123BJC5D6E71G"));
  const scan39_symbols* secondary = read(picture("+$$52001510X3GD"));
  ASSERT_EQ(primary->count + secondary->count, 2);
  const scan39_symbol* symbol = primary->items[0];
  EXPECT_TRUE(
      std::any_of(symbol->fields, symbol->fields + symbol->field_count, [](const scan39_field* field) {
        return str(field->name) == "labeler" && str(field->value) == "A123";
      }));
  EXPECT_TRUE(get(scan39_hibc_linked, symbol, secondary->items[0]));
  EXPECT_FALSE(get(scan39_hibc_linked, secondary->items[0], symbol));
}

TEST_F(CReader, GivesControlFunctionsAndATrace) {
  options.control_functions = true;
  options.trace = true;
  scan39_reader* reader = get(scan39_reader_create, &options);
  const scan39_symbols* symbols = get(scan39_reader_read, reader, picture("$%"));
  ASSERT_EQ(symbols->count, 1);
  EXPECT_GE(symbols->items[0]->control_function, 0);
  EXPECT_GT(get(scan39_reader_trace, reader)->scanline_count, 0);
}

TEST_F(CReader, NamesWhatIsWrongWithAFrame) {
  EXPECT_MENTIONS(refusal_of_frame([](auto& frame) { frame.data = nullptr; }), "data is null");
  EXPECT_MENTIONS(refusal_of_frame([](auto& frame) { frame.size -= 1; }), "too short");
  EXPECT_MENTIONS(refusal_of_frame([](auto& frame) { frame.row_stride -= 1; }), "row stride");
  EXPECT_MENTIONS(refusal_of_frame([](auto& frame) { frame.height = 0; }), "is empty");
  EXPECT_MENTIONS(refusal_of_frame([](auto& frame) { frame.format = 99; }), "pixel format 99");
  EXPECT_MENTIONS(refusal_of_frame([](auto& frame) { frame.struct_size = 0; }), "scan39_frame_view_init");
  EXPECT_MENTIONS(refusal_of_frame([](auto& frame) { frame.width = 70'000; }, SCAN39_STATUS_LIMIT_EXCEEDED),
                  "past the limit");
  const scan39_rect outside{0, 0, 9999, 10};
  options.roi = &outside;
  EXPECT_MENTIONS(refusal_of_frame([](auto& /*frame*/) {}), "region of interest");
}

TEST_F(CReader, NamesWhatIsWrongWithOptions) {
  options.min_length = 9;
  options.max_length = 3;
  EXPECT_MENTIONS(refusal_of_options(), "min_length");
  options.check = 7;
  EXPECT_MENTIONS(refusal_of_options(), "check");
  options.charset = {nullptr, 3};
  EXPECT_MENTIONS(refusal_of_options(), "charset is null");
}

TEST_F(CReader, RefusesNullPointers) {
  scan39_reader* reader = get(scan39_reader_create, nullptr);
  const scan39_symbols* symbols = nullptr;
  EXPECT_MENTIONS(failure(scan39_reader_read(nullptr, picture("A"), &symbols, &error)), "reader is null");
  EXPECT_MENTIONS(failure(scan39_reader_read(reader, nullptr, &symbols, &error)), "frame is null");
  EXPECT_MENTIONS(failure(scan39_reader_read(reader, picture("A"), nullptr, &error)), "result is null");
  EXPECT_EQ(scan39_reader_read(reader, nullptr, &symbols, nullptr), SCAN39_STATUS_INVALID_ARGUMENT);
}

TEST_F(CReader, LetsNoExceptionOut) {
  options.validator = [](const char* /*text*/, size_t /*size*/, void* /*user_data*/) -> bool {
    throw 39;  // NOLINT(bugprone-std-exception-baseclass)
  };
  EXPECT_MENTIONS(refusal_of_frame([](auto& /*frame*/) {}, SCAN39_STATUS_INTERNAL), "exception");
}

TEST_F(CReader, TakesTheShorterStructOfAnOlderProgram) {
  options.min_ratio = options.max_ratio = options.max_gap = -1;
  scan39_reader_options_init(&options, offsetof(scan39_reader_options, min_ratio));
  EXPECT_EQ(options.min_ratio, -1);
  EXPECT_EQ(text_in("OLD"), "OLD");
}

TEST_F(CReader, TakesTheLongerStructOfANewerProgramUnlessItUsesTheRest) {
  struct {
    scan39_reader_options known;
    std::int64_t added = 1;
  } newer;
  scan39_reader_options_init(reinterpret_cast<scan39_reader_options*>(&newer), sizeof newer);
  EXPECT_NE(get(scan39_reader_create, &newer.known), nullptr);
  newer.added = 1;
  scan39_reader* reader = nullptr;
  EXPECT_MENTIONS(failure(scan39_reader_create(&newer.known, &reader, &error)), "does not have");
}

TEST_F(CApi, EnumeratorsEndWhereThoseOfCppDo) {
  const auto expect_last = [](const char* (*name_of)(std::int32_t), std::int32_t last, const char* name) {
    EXPECT_STREQ(name_of(last), name);
    EXPECT_STREQ(name_of(last + 1), "unknown");
    EXPECT_STREQ(name_of(-1), "unknown");
  };
  expect_last(scan39_status_name, SCAN39_STATUS_INTERNAL, "internal");
  expect_last(scan39_pixel_format_name, SCAN39_PIXEL_FORMAT_NV24, "nv24");
  expect_last(scan39_event_kind_name, SCAN39_EVENT_KIND_SUPPRESSED, "suppressed");
  expect_last(scan39_cycle_end_name, SCAN39_CYCLE_END_TRIGGER, "trigger");
  expect_last(scan39_label_state_name, SCAN39_LABEL_STATE_CONFIRMED, "confirmed");
  expect_last(scan39_hint_name, SCAN39_HINT_SUPPRESSED, "suppressed");
  expect_last(scan39_parameter_name, SCAN39_PARAMETER_QUIET_ZONE, "quiet_zone");
  EXPECT_EQ(SCAN39_FORMAT_AIAG, static_cast<int>(scan39::Format::aiag));
  EXPECT_EQ(SCAN39_PICK_LARGEST, static_cast<int>(scan39::Pick::largest));
  EXPECT_EQ(SCAN39_DATA_CHECK_LUHN, static_cast<int>(scan39::DataCheck::luhn));
  EXPECT_EQ(get(scan39_parse_pixel_format, "bgr8"), SCAN39_PIXEL_FORMAT_BGR);
  EXPECT_EQ(scan39_version(), scan39::version());
}

}  // namespace
