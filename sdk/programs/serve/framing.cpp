#include "serve/framing.hpp"

#include <algorithm>
#include <cctype>
#include <optional>
#include <utility>

#include "common/output.hpp"
#include "scan39/error.hpp"

namespace scan39::program {
namespace {

constexpr std::string_view kEscapeBytes = "\\x0123456789ABCDEF";

bool is_printable(char byte) { return byte >= ' ' && byte <= '~'; }

/// The byte of a delimiter that labels need least. If no label's text holds it, none can hold the delimiter,
/// not even together with what follows the text.
std::optional<char> guard_byte_of(std::string_view delimiter) {
  const auto need = [](char byte) {
    if (kEscapeBytes.find(byte) != std::string_view::npos) return 3;
    if (!is_printable(byte)) return 0;
    return std::isalpha(byte) != 0 ? 2 : 1;
  };
  const auto* const least = std::ranges::min_element(delimiter, {}, need);
  return least == delimiter.end() || need(*least) == 3 ? std::nullopt : std::optional(*least);
}

/// Receivers tend to do this before they compare.
std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

}  // namespace

void Framing::validate() const {
  for (const auto& [name, delimiter] : {std::pair{"`suffix`", suffix}, {"`separator`", separator}}) {
    if (delimiter.empty() || guard_byte_of(delimiter)) continue;
    throw OptionError(
        ErrorCode::invalid_argument,
        std::string(name) + " needs a character other than \\, x, 0-9 and A-F, or a label could imitate it");
  }
  if (no_read.find('\\') != std::string::npos)
    throw OptionError(ErrorCode::invalid_argument,
                      "`no_read` must hold no backslash, or a label could imitate it");
}

std::string Framing::line_for(std::span<const Event> messages) const {
  if (messages.empty()) return prefix + no_read + suffix;
  const auto needs_escape = [&](char byte) {
    return !is_printable(byte) || byte == '\\' || byte == guard_byte_of(suffix) ||
           byte == guard_byte_of(separator);
  };
  const auto joined = [&](bool escapes_first_byte) {
    std::string body;
    for (const Event& message : messages) {
      if (&message != messages.data()) body += separator;
      bool is_first = escapes_first_byte || trimmed(message.text) == trimmed(no_read);
      for (const char byte : message.text)
        body += std::exchange(is_first, false) || needs_escape(byte) ? escaped(byte) : std::string(1, byte);
    }
    return body;
  };
  // Two labels and the separator may spell the no-read too.
  return prefix + joined(trimmed(joined(false)) == trimmed(no_read)) + suffix;
}

std::string parse_escapes(const std::string& text) {
  std::string bytes;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\\') {
      bytes += text[at];
    } else if (const std::size_t kind = std::string_view("rnt\\").find(text[++at]);
               kind != std::string_view::npos) {
      bytes += "\r\n\t\\"[kind];
    } else if (text[at] == 'x' && std::isxdigit(static_cast<unsigned char>(text[at + 1])) != 0 &&
               std::isxdigit(static_cast<unsigned char>(text[at + 2])) != 0) {
      bytes += static_cast<char>(std::stoi(text.substr(at + 1, 2), nullptr, 16));
      at += 2;
    } else {
      throw Error(ErrorCode::invalid_argument,
                  "'" + text + R"(' has a backslash that is not \r, \n, \t, \\ or \xNN)");
    }
  }
  return bytes;
}

}  // namespace scan39::program
