// Any text under any options: what the reader accepts keeps the options' promises, and what the writer
// encodes reads back as it was given.

#include <fuzzer/FuzzedDataProvider.h>

#include <cstdint>

#include "require.hpp"
#include "scan39/scan39.hpp"
#include "symbology/interpret.hpp"
#include "symbology/modulo43.hpp"

namespace scan39 {
namespace {

ReaderOptions any_options(FuzzedDataProvider& input) {
  ReaderOptions options;
  options.check = static_cast<Check>(input.ConsumeIntegralInRange(0, 2));
  options.full_ascii = input.ConsumeBool();
  options.format = static_cast<Format>(input.ConsumeIntegralInRange(0, 7));
  options.data_check = static_cast<DataCheck>(input.ConsumeIntegralInRange(0, 9));
  options.control_functions = input.ConsumeBool();
  if (input.ConsumeBool()) {
    options.min_length = input.ConsumeIntegralInRange(0, 20);
    options.max_length = input.ConsumeIntegralInRange(0, 20);
    options.charset = input.ConsumeRandomLengthString(8);
    options.pattern = input.ConsumeRandomLengthString(24);
  }
  return options;
}

void check_reading(const std::string& raw, const ReaderOptions& options) {
  const auto symbol = detail::is_other_raw(raw) ? std::nullopt : detail::interpret(raw, options);
  if (!symbol) return;
  require(symbol->raw == raw && !detail::first_outside_alphabet(raw));
  if (options.check != Check::none || options.format == Format::hibc)
    require(detail::modulo43(raw.substr(0, raw.size() - 1)) == raw.back());
  if (symbol->control_function) {
    require(options.control_functions && *symbol->control_function >= 0 && *symbol->control_function < 36);
    require(symbol->text.empty() && symbol->symbology_id.empty());
    return;
  }
  const auto length = static_cast<int>(symbol->text.size());
  require(length >= options.min_length && length <= options.max_length);
  require(options.charset.empty() || symbol->text.find_first_not_of(options.charset) == std::string::npos);
  require(symbol->symbology_id.size() == 3 && (symbol->symbology_id[2] >= '4') == options.full_ascii);
  if (options.format == Format::none || options.format == Format::logmars) return;
  if (options.check != Check::none && options.format != Format::hibc) return;
  // A format gives each text one symbol, but for the import mark of a VIN.
  require(!symbol->fields.empty() && raw.ends_with(make(symbol->text, {.format = options.format}).raw));
}

void check_writing(const std::string& text, int segment_length, const ReaderOptions& given) {
  const bool check = given.check != Check::none;
  const ReaderOptions options{.check = check ? Check::strip : Check::none,
                              .full_ascii = given.full_ascii,
                              .format = given.format,
                              .data_check = given.data_check};
  std::vector<Artwork> artworks;
  try {
    artworks = make_segments(text, segment_length,
                             {.check = check,
                              .full_ascii = given.full_ascii,
                              .format = given.format,
                              .data_check = given.data_check});
  } catch (const Error&) {
    return;
  }
  std::vector<Symbol> segments;
  for (const Artwork& artwork : artworks) {
    require(static_cast<int>(artwork.raw.size()) <= segment_length);
    require(detail::is_continued(artwork.raw) == (&artwork != &artworks.back()));
    segments.push_back(detail::interpret_segment(artwork.raw, options).value_or(Symbol{}));
    require(segments.back().raw == artwork.raw);
  }
  const std::string read = detail::interpret_message(segments, options).value_or(Symbol{}).text;
  require(!read.empty());
  if (options.data_check != DataCheck::none)
    return require(read.starts_with(text) && read.size() <= text.size() + 2);
  // The prefix of these formats may be given or left out.
  const bool prefixed =
      options.format == Format::code32 || options.format == Format::pzn || options.format == Format::vin;
  require(read == text || (prefixed && (read == text.substr(1) || read.substr(1) == text)));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider input(data, size);
  const ReaderOptions options = any_options(input);
  const int segment_length = input.ConsumeIntegralInRange(0, 40);
  const std::string text = input.ConsumeRemainingBytesAsString().substr(0, limits::kMaxSymbolLength - 1);
  try {
    validate(options);
  } catch (const Error&) {
    return 0;
  }
  check_reading(text, options);
  if (!detail::first_outside_alphabet(text)) check_reading(text + detail::modulo43(text), options);
  check_writing(text, segment_length, options);
  return 0;
}

}  // namespace scan39
