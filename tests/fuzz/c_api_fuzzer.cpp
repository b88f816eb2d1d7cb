// Any sequence of calls of the C API, with options, frames and pointers that are often wrong.

#include <fuzzer/FuzzedDataProvider.h>

#include <algorithm>
#include <atomic>
#include <cstring>
#include <string>
#include <vector>

#include "require.hpp"
#include "scan39/scan39.h"

namespace {

/// Larger pictures take more time and reach no more code.
constexpr std::int64_t kMostPixels = 200'000;
constexpr int kMostCalls = 24;

void inspect(const scan39_text& text) { require(text.data[text.size] == '\0'); }
void inspect(const scan39_bytes& file) { require(file.size > 0 && file.data[file.size] == 0); }
void inspect(const scan39_trace& trace) { require(trace.times->locate >= 0); }
void inspect(const scan39_statistics& counts) { require(counts.decoded + counts.dropped <= counts.frames); }
void inspect(const scan39_reference_result& result) { require(result.raw.size * result.failure.size == 0); }

void inspect(const scan39_symbol& symbol) {
  for (const scan39_text& text : {symbol.text, symbol.raw, symbol.symbology_id}) inspect(text);
  for (size_t i = 0; i < symbol.field_count; ++i) inspect(symbol.fields[i]->value);
}

void inspect(const scan39_unread_labels& labels) {
  for (size_t i = 0; i < labels.count; ++i) require(labels.items[i]->hint <= SCAN39_HINT_PASSED_OVER);
}

void inspect(const scan39_event& event) {
  require(std::strcmp(scan39_event_kind_name(event.kind), "unknown") != 0);
  inspect(*event.symbol);
}

void inspect(const scan39_stream_result& result) {
  for (size_t i = 0; i < result.event_count; ++i) inspect(*result.events[i]);
  for (size_t i = 0; i < result.label_count; ++i) inspect(result.labels[i]->text);
}

void inspect(const scan39_pipeline_result& result) { inspect(*result.stream); }
void inspect(const scan39_artwork& artwork) { require(artwork.element_count == 10 * artwork.raw.size + 19); }

void inspect(const scan39_grading& grading) {
  require(grading.grade >= 0 && grading.grade <= 4);
  for (size_t i = 0; i < grading.note_count; ++i) inspect(grading.notes[i]);
}

template <class List>
auto inspect(const List& list) -> decltype(inspect(**list.items)) {
  for (size_t i = 0; i < list.count; ++i) inspect(*list.items[i]);
}

class Session {
 public:
  Session(const std::uint8_t* data, std::size_t size) : input_(data, size) {
    scan39_frame_view_init(&frame_, sizeof frame_);
  }

  void run() {
    static constexpr void (Session::*kSteps[])() = {
        &Session::write,   &Session::read,           &Session::push,         &Session::submit,
        &Session::grade,   &Session::take_raw_frame, &Session::spoil_pixels, &Session::create,
        &Session::control, &Session::decode_widths};
    create();
    write();
    for (int i = 0; i < kMostCalls && input_.remaining_bytes() > 0; ++i)
      (this->*input_.PickValueInArray(kSteps))();
    destroy();
    require(lent_ == 0);
  }

 private:
  bool one_in(int odds) { return input_.ConsumeIntegral<std::uint8_t>() % odds == odds - 1; }

  /// Now and then gives `member` a small value, and more rarely any bits at all.
  template <class... Numbers>
  void vary(Numbers&... members) {
    const auto one = [&]<class Number>(Number& member) {
      if (one_in(6)) member = static_cast<Number>(input_.ConsumeIntegralInRange(0, 12));
      if (!std::is_same_v<Number, bool> && one_in(32)) input_.ConsumeData(&member, sizeof member);
    };
    (one(members), ...);
  }

  template <class Value>
  Value* or_null(Value* pointer) {
    return one_in(32) ? nullptr : pointer;
  }

  /// A size may be wrong, but must not claim memory that is not there.
  template <class Struct>
  Struct fresh(void (*init)(Struct*, size_t)) {
    Struct value;
    init(&value, sizeof value);
    if (one_in(32)) value.struct_size = input_.ConsumeIntegralInRange<size_t>(0, sizeof value);
    return value;
  }

  bool succeeded(scan39_status status) const {
    require(status <= SCAN39_STATUS_LIMIT_EXCEEDED);
    require((status == SCAN39_STATUS_OK) == (error_.message[0] == '\0'));
    return status == SCAN39_STATUS_OK;
  }

  /// Makes a call that gives a `Result`, which is inspected, handed to `use` and freed.
  template <class Result, class Use, class Call, class... Arguments>
  void call_with(const Use& use, Call function, Arguments... arguments) {
    const Result* result = nullptr;
    require(succeeded(function(arguments..., or_null(&result), &error_)) || result == nullptr);
    if (result != nullptr) use(*result);
    scan39_free(result);
  }

  template <class Result, class Call, class... Arguments>
  void call(Call function, Arguments... arguments) {
    call_with<Result>([](const Result& result) { inspect(result); }, function, arguments...);
  }

  const scan39_reader_options* any_reader_options() {
    auto& options = reader_options_ = fresh(scan39_reader_options_init);
    if (one_in(2)) {
      vary(options.check, options.format, options.data_check, options.full_ascii, options.control_functions,
           options.trace, options.min_length, options.max_length, options.min_ratio, options.max_ratio,
           options.max_gap, options.threads);
    }
    if (one_in(8)) options.charset = {or_null("AB 12\0\xff"), input_.ConsumeIntegralInRange<size_t>(0, 7)};
    if (one_in(8)) options.validator = [](const char*, size_t size, void*) { return size % 2 == 0; };
    roi_ = {0, 0, frame_.width, frame_.height};
    if (one_in(8)) {
      vary(roi_.x, roi_.y, roi_.width, roi_.height);
      options.roi = &roi_;
    }
    return or_null(&options);
  }

  void destroy() {
    scan39_reader_destroy(reader_);
    scan39_stream_decoder_destroy(decoder_);
    scan39_pipeline_destroy(pipeline_);
  }

  void create() {
    destroy();
    auto options = fresh(scan39_stream_options_init);
    options.reader = any_reader_options();
    vary(options.append);
    if (one_in(2)) {
      vary(options.confirm, options.append_commands, options.forget, options.no_read_after,
           options.frame_budget, options.append_timeout, options.append_wait, options.append_limit);
    }
    const scan39_stream_options* cameras[] = {or_null(&options), &options};
    const scan39_result_callback on_result = [](const scan39_pipeline_result* result, void*) {
      inspect(*result);
    };
    succeeded(scan39_reader_create(options.reader, &reader_, &error_));
    succeeded(scan39_stream_decoder_create(cameras[0], &decoder_, &error_));
    succeeded(scan39_pipeline_create(or_null(cameras), 2, one_in(2) ? on_result : nullptr, nullptr,
                                     &pipeline_, &error_));
  }

  void draw(const scan39_artwork& artwork) {
    inspect(artwork);
    const double pixels = static_cast<double>(artwork.width) * (artwork.height + 20.0 * artwork.narrow);
    if (one_in(8)) call<scan39_bytes>(scan39_to_svg, &artwork);
    if (pixels > kMostPixels) return;
    if (one_in(8)) call<scan39_bytes>(scan39_to_png, &artwork);
    const auto keep = [&](const scan39_frame_view& bitmap) {
      const auto* first = static_cast<const std::uint8_t*>(bitmap.data);
      pixels_ = std::vector(first, first + bitmap.size);
      frame_ = bitmap;
    };
    call_with<scan39_frame_view>(keep, scan39_to_bitmap, &artwork);
  }

  void write() {
    auto options = fresh(scan39_writer_options_init);
    options.unit = SCAN39_UNIT_PX;
    options.narrow = 2;
    if (one_in(2)) {
      vary(options.check, options.full_ascii, options.human_readable, options.format, options.data_check,
           options.unit, options.narrow, options.ratio, options.gap, options.height, options.quiet_zone,
           options.bar_reduction, options.dpi);
    }
    const std::string text = one_in(2) ? input_.ConsumeRandomLengthString(20) : one_in(2) ? " AB" : "12345F";
    if (one_in(8)) {
      std::int32_t length = 4;
      vary(length);
      call<scan39_artworks>(scan39_make_segments, text.data(), text.size(), length, &options);
    }
    call_with<scan39_artwork>([&](const scan39_artwork& artwork) { draw(artwork); }, scan39_make,
                              or_null(text.data()), text.size(), or_null(&options));
  }

  void take_raw_frame() {
    frame_ = fresh(scan39_frame_view_init);
    frame_.width = input_.ConsumeIntegralInRange(0, 64);
    frame_.height = input_.ConsumeIntegralInRange(0, 16);
    frame_.format = input_.ConsumeIntegralInRange(0, 20);
    pixels_ = input_.ConsumeBytes<std::uint8_t>(input_.ConsumeIntegralInRange(0, 1024));
  }

  void spoil_pixels() {
    const size_t first = input_.ConsumeIntegralInRange<size_t>(0, pixels_.size());
    const size_t step = input_.ConsumeIntegralInRange(1, 1000);
    const auto level = input_.ConsumeIntegral<std::uint8_t>();
    for (size_t i = first; i < pixels_.size(); i += step) pixels_[i] = level;
  }

  /// Its size is always true, so that the sanitizer shows any read past it.
  const scan39_frame_view* any_frame() {
    offered_ = frame_;
    offered_.data = or_null(pixels_.data());
    offered_.size = pixels_.size();
    if (one_in(4)) vary(offered_.width, offered_.height, offered_.format, offered_.row_stride);
    return or_null(&offered_);
  }

  scan39_nanoseconds any_time() {
    now_ = (now_ & 0xFF'FFFF'FFFF) + input_.ConsumeIntegral<std::uint8_t>() * 10'000'000LL;
    vary(now_);
    return now_;
  }

  std::int32_t any_camera() { return one_in(16) ? input_.ConsumeIntegral<std::int32_t>() : one_in(2); }

  void read() {
    call<scan39_symbols>(scan39_reader_read, reader_, any_frame());
    call<scan39_unread_labels>(scan39_reader_unread, reader_);
    call<scan39_trace>(scan39_reader_trace, reader_);
  }

  void push() { call<scan39_stream_result>(scan39_stream_decoder_push, decoder_, any_frame(), any_time()); }

  void submit() {
    const std::int32_t camera = any_camera();
    if (one_in(2)) {
      succeeded(scan39_pipeline_submit(pipeline_, any_frame(), any_time(), camera, nullptr, &error_));
    } else {
      ++lent_;
      const auto release = [](void* lent) { require(--*static_cast<std::atomic<int>*>(lent) >= 0); };
      succeeded(scan39_pipeline_lend(pipeline_, any_frame(), any_time(), release, &lent_, camera, nullptr,
                                     &error_));
    }
    // The pixels may change after this step, and the same input must take the same course.
    succeeded(scan39_pipeline_wait(pipeline_, camera, &error_));
    call<scan39_pipeline_result>(scan39_pipeline_poll, pipeline_, -input_.ConsumeIntegralInRange(0, 1));
  }

  void control() {
    call<scan39_text>(scan39_stream_decoder_append_buffer, decoder_);
    call<scan39_text>(scan39_pipeline_append_buffer, pipeline_, any_camera());
    call<scan39_statistics>(scan39_pipeline_statistics, pipeline_, any_camera());
    if (one_in(3)) call<scan39_event>(scan39_stream_decoder_flush_append, decoder_);
    if (one_in(3)) call<scan39_event>(scan39_pipeline_flush_append, pipeline_, any_camera());
    if (one_in(3)) call<scan39_stream_result>(scan39_stream_decoder_finish, decoder_);
    if (one_in(3)) succeeded(scan39_stream_decoder_clear_append(decoder_, &error_));
    if (one_in(3)) succeeded(scan39_pipeline_clear_append(pipeline_, any_camera(), &error_));
    if (one_in(3)) succeeded(scan39_pipeline_stop(pipeline_, &error_));
  }

  void grade() {
    scan39_calibration patches{0, 5, 255, 85};
    auto options = fresh(scan39_grade_options_init);
    if (one_in(2)) {
      vary(patches.dark_level, patches.dark_reflectance, patches.light_level, patches.light_reflectance,
           options.dpi, options.aperture, options.wavelength);
      options.calibration = &patches;
    }
    if (one_in(2)) return call<scan39_gradings>(scan39_grade, any_frame(), &options, any_reader_options());

    const auto right = static_cast<float>(frame_.width - 20);
    scan39_symbol symbol{};
    symbol.raw = {or_null("12345F"), input_.ConsumeIntegralInRange<size_t>(0, 6)};
    std::ranges::copy(std::initializer_list<scan39_point>{{20, 4}, {right, 4}, {right, 24}, {20, 24}},
                      symbol.corners);
    for (scan39_point& corner : symbol.corners) vary(corner.x, corner.y);
    const auto plot = [&](const scan39_grading& grading) {
      inspect(grading);
      call<scan39_bytes>(one_in(16) ? scan39_plot_png : scan39_plot_svg, &grading);
    };
    call_with<scan39_grading>(plot, scan39_grade_symbol, any_frame(), or_null(&symbol), &options);
  }

  void decode_widths() {
    std::vector<double> widths(input_.ConsumeIntegralInRange(0, 41));
    for (double& width : widths) width = input_.ConsumeIntegralInRange(0, 40);
    if (!widths.empty()) vary(widths.back());
    call<scan39_reference_result>(scan39_reference_decode, or_null(widths.data()), widths.size());
  }

  FuzzedDataProvider input_;
  scan39_error error_{};
  scan39_reader* reader_ = nullptr;
  scan39_stream_decoder* decoder_ = nullptr;
  scan39_pipeline* pipeline_ = nullptr;
  scan39_reader_options reader_options_{};
  scan39_rect roi_{};
  std::vector<std::uint8_t> pixels_;
  scan39_frame_view frame_{};
  scan39_frame_view offered_{};
  scan39_nanoseconds now_ = 0;
  std::atomic<int> lent_ = 0;
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  Session(data, size).run();
  return 0;
}
