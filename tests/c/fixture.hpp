#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "scan39/scan39.h"

/// Frees what its test was given.
class CApi : public testing::Test {
 protected:
  template <class Struct>
  static Struct initialised(void (*init)(Struct*, size_t)) {
    Struct value;
    init(&value, sizeof value);
    return value;
  }

  /// The result or handle of a call that must succeed.
  template <class... Parameters, class... Arguments>
  auto get(scan39_status (*call)(Parameters...), Arguments... arguments) {
    using Out = std::tuple_element_t<sizeof...(Arguments), std::tuple<Parameters...>>;
    std::remove_pointer_t<Out> result{};
    if (call(arguments..., &result, &error) != SCAN39_STATUS_OK) throw std::runtime_error(error.message);
    EXPECT_STREQ(error.message, "");
    own(result);
    return result;
  }

  /// The message of a call that must fail with `expected`.
  std::string failure(scan39_status status, scan39_status expected = SCAN39_STATUS_INVALID_ARGUMENT) const {
    EXPECT_STREQ(scan39_status_name(status), scan39_status_name(expected));
    return error.message;
  }

  const scan39_frame_view* picture(std::string_view text, bool full_ascii = false) {
    auto options = initialised(scan39_writer_options_init);
    options.unit = SCAN39_UNIT_PX;
    options.full_ascii = full_ascii;
    options.height = 60;
    options.quiet_zone = 45;
    return get(scan39_to_bitmap, get(scan39_make, text.data(), text.size(), &options));
  }

  scan39_error error{};

 private:
  void own(std::int32_t /*value*/) {}
  void own(const void* result) { owned_.emplace_back(result, scan39_free); }
  void own(scan39_reader* handle) { owned_.emplace_back(handle, scan39_reader_destroy); }
  void own(scan39_stream_decoder* handle) { owned_.emplace_back(handle, scan39_stream_decoder_destroy); }
  void own(scan39_settings* handle) { owned_.emplace_back(handle, scan39_settings_destroy); }
  void own(scan39_pipeline* handle) { owned_.emplace_back(handle, scan39_pipeline_destroy); }

  std::vector<std::shared_ptr<const void>> owned_;
};

inline std::string str(scan39_text text) {
  EXPECT_EQ(text.data[text.size], '\0');
  return {text.data, text.size};
}

#define EXPECT_MENTIONS(message, cause) EXPECT_PRED_FORMAT2(testing::IsSubstring, cause, message)
