#include "print/encode.hpp"

#include <algorithm>

#include "scan39/error.hpp"
#include "scan39/names.hpp"
#include "symbology/data_check.hpp"
#include "symbology/formats.hpp"
#include "symbology/full_ascii.hpp"
#include "symbology/modulo43.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {
namespace {

bool has_check(const WriterOptions& options) { return options.check || options.format == Format::hibc; }

/// All before `index` is ASCII, so the position counts characters. A UTF-8 character is named whole.
[[noreturn]] void refuse_character(std::string_view text, std::size_t index, const std::string& reason) {
  std::size_t end = index + 1;
  const auto continues = [&] {
    return end < text.size() && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U;
  };
  while (!is_ascii(text[index]) && end < index + 4 && continues()) ++end;
  refuse_argument("cannot encode " + in_quotes(text.substr(index, end - index)) + " at position " +
                  std::to_string(index + 1) + ": " + reason);
}

void require_characters(std::string_view text, const WriterOptions& options) {
  const bool could_expand = options.format == Format::none;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (!is_ascii(text[i])) refuse_character(text, i, "Code 39 has only ASCII");
    if (!options.full_ascii && value_of(text[i]) < 0)
      refuse_character(text, i,
                       std::string("plain Code 39 has only 0-9, A-Z, space and -.$/+%") +
                           (could_expand ? "; `full_ascii` has the rest" : ""));
    if (options.data_check != DataCheck::none &&
        data_check_alphabet(options.data_check).find(text[i]) == std::string_view::npos) {
      refuse_character(text, i,
                       "`data_check` " + std::string(to_string(options.data_check)) + " takes only " +
                           std::string(data_check_alphabet(options.data_check)));
    }
  }
}

/// The whole message, before Full ASCII and modulo 43.
std::string message_of(std::string_view text, const WriterOptions& options) {
  require_fit(options.format, options.check, options.full_ascii, options.data_check);
  if (text.empty()) refuse_argument("the text is empty, and a symbol holds at least one character");
  if (text.size() > limits::kMaxAppendBytes) {
    throw Error(ErrorCode::limit_exceeded,
                "the text is past the limit of " + std::to_string(limits::kMaxAppendBytes) + " characters");
  }
  require_characters(text, options);
  std::string message = write_format(text, options.format);
  if (options.data_check != DataCheck::none) message += data_check_of(message, options.data_check);
  if (message.back() == '*' && !options.full_ascii)
    refuse_argument("the data check of this text is '*', which only `full_ascii` can encode");
  return message;
}

Encoded encode_part(std::string_view part, const WriterOptions& options) {
  Encoded encoded{options.full_ascii ? encode_full_ascii(part) : std::string(part), std::string(part)};
  std::ranges::replace_if(
      encoded.caption, [](char character) { return character < ' ' || character > '~'; }, ' ');
  if (has_check(options)) {
    const char check = modulo43(encoded.raw);
    encoded.raw += check;
    encoded.caption += check == ' ' ? '_' : check;  // A space at the end could not be seen.
  }
  return encoded;
}

/// The line as each industry prints it.
std::string format_caption(const Encoded& encoded, Format format) {
  if (format == Format::pzn) return "PZN - " + encoded.raw.substr(1);
  if (format == Format::hibc) return '*' + encoded.caption + '*';
  const auto formatted =
      format == Format::code32 || format == Format::vin ? read_format(encoded.raw, format) : std::nullopt;
  return formatted ? formatted->text : encoded.caption;
}

/// How many of the characters at the front of `rest` fit into `room` symbol characters. No pair is split.
std::size_t fitting(std::string_view rest, std::size_t room, const WriterOptions& options) {
  std::size_t count = 0;
  for (std::size_t used = 0; count < rest.size(); ++count) {
    used += options.full_ascii ? encode_full_ascii(rest.substr(count, 1)).size() : 1;
    if (used > room) break;
  }
  return count;
}

}  // namespace

Encoded encode(std::string_view text, const WriterOptions& options) {
  Encoded encoded = encode_part(message_of(text, options), options);
  if (encoded.raw.size() > limits::kMaxSymbolLength) {
    throw Error(ErrorCode::limit_exceeded,
                "the text takes " + std::to_string(encoded.raw.size()) + " characters, past the limit of " +
                    std::to_string(limits::kMaxSymbolLength) + " in a symbol; split it into segments");
  }
  encoded.caption = format_caption(encoded, options.format);
  return encoded;
}

std::vector<Encoded> encode_segments(std::string_view text, int segment_length,
                                     const WriterOptions& options) {
  const int check_length = has_check(options) ? 1 : 0;
  require_range("segment_length", segment_length, 2 + check_length + (options.full_ascii ? 1 : 0),
                limits::kMaxSymbolLength);
  const std::string message = message_of(text, options);
  const auto room = static_cast<std::size_t>(segment_length - check_length);
  // The last symbol must not begin with a space, or a reader would wait for another.
  const std::size_t last_begins_by = message.find_last_not_of(' ');
  std::vector<Encoded> segments;
  for (std::size_t at = 0; last_begins_by != std::string::npos;) {
    const std::string_view rest = std::string_view(message).substr(at);
    if (rest.front() != ' ' && fitting(rest, room, options) == rest.size()) {
      segments.push_back(at == 0 ? encode(text, options) : encode_part(rest, options));
      return segments;
    }
    if (at == last_begins_by) break;
    const std::size_t count = std::min(fitting(rest, room - 1, options), last_begins_by - at);
    segments.push_back(encode_part(' ' + std::string(rest.substr(0, count)), options));
    at += count;
  }
  refuse_argument("the text ends in too many spaces for `segment_length` " + std::to_string(segment_length) +
                  ": the last segment cannot begin with one");
}

}  // namespace scan39::detail
