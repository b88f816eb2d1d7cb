// The functions of scan39.wasm. The ES module in the folder above is their only caller.
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include "host.hpp"
#include "scan39/names.hpp"
#include "scan39/option_list.hpp"
#include "scan39/reader.hpp"
#include "scan39/stream.hpp"
#include "scan39/system.hpp"

namespace scan39::web {
namespace {

using Milliseconds = std::chrono::duration<double, std::milli>;

/// What the next reader or decoder is made with, and what the next read or push looks at.
StreamOptions next_options;
std::optional<FrameView> next_frame;
std::optional<OtherSymbol> other_symbol;

// The keys are those of the types in results.ts.
void put_members(const Point& point);
void put_members(const Symbol& symbol);
void put_members(const UnreadLabel& label);
void put_members(const Event& event);
void put_members(const Label& label);
void put_members(const CycleResult& cycle);
void put_members(const StreamResult& result);

template <class Value>
void put(const char* key, const Value& value) {
  if constexpr (std::is_arithmetic_v<Value>) {
    put_number(key, static_cast<double>(value));
  } else if constexpr (std::is_enum_v<Value>) {
    put(key, to_string(value));
  } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
    put_text(key, value.data(), value.size());
  } else if constexpr (std::is_same_v<Value, std::chrono::nanoseconds>) {
    put_number(key, Milliseconds(value).count());
  } else if constexpr (std::ranges::range<Value>) {
    open_array(key);
    for (const auto& item : value) put(nullptr, item);
    close_last();
  } else {
    open_object(key);
    put_members(value);
    close_last();
  }
}

void put_members(const Point& point) {
  put("x", point.x);
  put("y", point.y);
}

void put_members(const Symbol& symbol) {
  put("text", symbol.text);
  put("raw", symbol.raw);
  put("symbologyId", symbol.symbology_id);
  put("confidence", symbol.confidence);
  put("corners", symbol.corners);
  put("centre", symbol.centre());
  put("angle", symbol.angle());
  put("elementSize", symbol.element_size);
  if (symbol.control_function) put("controlFunction", *symbol.control_function);
  open_array("fields");
  for (const Field& field : symbol.fields) {
    open_object(nullptr);
    put("name", field.name);
    put("value", field.value);
    close_last();
  }
  close_last();
}

void put_members(const UnreadLabel& label) {
  put("hint", label.hint);
  put("corners", label.corners);
  put("text", label.text);
  put("rule", camel_case(label.rule));
}

void put_members(const Event& event) {
  put_members(static_cast<const Symbol&>(event));
  put("kind", event.kind);
  put("frame", event.frame);
  put("timestamp", event.timestamp);
  put("labelId", event.label_id);
  put("hint", event.hint);
  put("rule", camel_case(event.rule));
}

void put_members(const CycleResult& cycle) {
  put("token", cycle.token);
  put("messages", cycle.messages);
  if (cycle.no_read) put("noRead", *cycle.no_read);
  put("end", cycle.end);
  put("frames", cycle.frames);
}

void put_members(const Label& label) {
  put("id", label.id);
  put("state", label.state);
  put("corners", label.corners);
  put("velocity", label.velocity);
  put("text", label.text);
  put("hint", label.hint);
}

void put_members(const StreamResult& result) {
  put("frame", result.frame);
  put("timestamp", result.timestamp);
  put("events", result.events);
  put("labels", result.labels);
  put("width", result.width);
  put("height", result.height);
  put("token", result.token);
  if (result.cycle) put("cycle", *result.cycle);
  put_switch("paused", result.paused);
  put_switch("skipped", result.skipped);
}

/// Before there is anything that a throw would lose.
template <class Options>
void check(const Options& options) {
  validate(options);
  if (const auto warning = warning_about(next_options.reader)) warn(warning->spelt(camel_case).c_str());
}

}  // namespace

std::string camel_case(std::string_view option) {
  std::string name;
  for (std::size_t i = 0; i < option.size(); ++i) {
    const bool starts_word = i > 0 && option[i - 1] == '_';
    if (option[i] != '_') name += starts_word ? static_cast<char>(option[i] - 'a' + 'A') : option[i];
  }
  return name;
}

void* SCAN39_EXPORT(allocate)(std::size_t size) { return std::malloc(size); }
void SCAN39_EXPORT(release)(void* memory) { std::free(memory); }

void SCAN39_EXPORT(put_version)() { put(nullptr, version()); }

void SCAN39_EXPORT(reset_options)() { next_options = {}; }

/// `stream` says whether a stream's options are known too.
void set(bool stream, const char* name, const OptionValue& value) {
  stream ? set_option(next_options, name, value) : set_option(next_options.reader, name, value);
}
void SCAN39_EXPORT(set_bool)(bool stream, const char* name, bool value) { set(stream, name, value); }
void SCAN39_EXPORT(set_number)(bool stream, const char* name, double value) { set(stream, name, value); }
void SCAN39_EXPORT(set_text)(bool stream, const char* name, const char* text, std::size_t size) {
  set(stream, name, std::string(text, size));
}
void SCAN39_EXPORT(set_rect)(bool stream, const char* name, int x, int y, int width, int height) {
  set(stream, name, Rect{x, y, width, height});
}

void SCAN39_EXPORT(set_other_reader)() {
  next_options.reader.other_reader = [](const FrameView& crop) {
    read_other(crop.data(), crop.width(), crop.height());
    return std::exchange(other_symbol, {});
  };
}
void SCAN39_EXPORT(set_other_symbol)(const char* identifier, const char* text, std::size_t size) {
  other_symbol = {{text, size}, identifier};
}

void SCAN39_EXPORT(set_frame)(const std::uint8_t* data, std::size_t size, int width, int height,
                              const char* format, int row_stride) {
  next_frame = FrameView(std::span(data, size), width, height, parse_pixel_format(format), row_stride);
}
void SCAN39_EXPORT(set_frame_roi)(int x, int y, int width, int height) {
  next_frame = next_frame->with_roi({x, y, width, height});
}

Reader* SCAN39_EXPORT(reader_create)() {
  check(next_options.reader);
  return new Reader(next_options.reader);
}
void SCAN39_EXPORT(reader_destroy)(Reader* reader) { delete reader; }
void SCAN39_EXPORT(reader_read)(Reader* reader) { put(nullptr, reader->read(*next_frame)); }
void SCAN39_EXPORT(reader_unread)(Reader* reader) { put(nullptr, reader->unread()); }

StreamDecoder* SCAN39_EXPORT(decoder_create)() {
  check(next_options);
  return new StreamDecoder(next_options);
}
void SCAN39_EXPORT(decoder_destroy)(StreamDecoder* decoder) { delete decoder; }
void SCAN39_EXPORT(decoder_push)(StreamDecoder* decoder, double milliseconds, double token) {
  const auto timestamp = std::chrono::round<std::chrono::nanoseconds>(Milliseconds(milliseconds));
  put(nullptr, decoder->push(next_frame->with_token(static_cast<std::uint64_t>(token)), timestamp));
}
void SCAN39_EXPORT(decoder_finish)(StreamDecoder* decoder) { put(nullptr, decoder->finish()); }
void SCAN39_EXPORT(decoder_trigger)(StreamDecoder* decoder, double token) {
  put(nullptr, decoder->trigger(static_cast<std::uint64_t>(token)));
}
void SCAN39_EXPORT(decoder_end_cycle)(StreamDecoder* decoder) { put(nullptr, decoder->end_cycle()); }
void SCAN39_EXPORT(decoder_pause)(StreamDecoder* decoder) { decoder->pause(); }
void SCAN39_EXPORT(decoder_resume)(StreamDecoder* decoder) { decoder->resume(); }
void SCAN39_EXPORT(decoder_reset)(StreamDecoder* decoder) { decoder->reset(); }
void SCAN39_EXPORT(decoder_append_buffer)(StreamDecoder* decoder) { put(nullptr, decoder->append_buffer()); }
void SCAN39_EXPORT(decoder_flush_append)(StreamDecoder* decoder) {
  if (const auto event = decoder->flush_append()) put(nullptr, *event);
}
void SCAN39_EXPORT(decoder_clear_append)(StreamDecoder* decoder) { decoder->clear_append(); }

}  // namespace scan39::web
