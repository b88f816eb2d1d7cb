#include "common/output.hpp"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#else
#include <poll.h>
#include <unistd.h>
#endif

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <system_error>
#include <utility>

namespace scan39::program {
namespace {

constexpr int kStandardOutput = 1;
/// Windows counts the bytes of one write in an int.
constexpr std::size_t kMostBytesAtOnce = 1 << 30;

std::string& name_of_program() {
  static std::string name;
  return name;
}

[[noreturn]] void fail_to_write(int error) {
  throw OutputError("cannot write to standard output: " + std::generic_category().message(error));
}

/// The bytes of the printable UTF-8 character that `text` starts with, or 0.
std::size_t printable_length(std::string_view text) {
  const auto byte = [&](std::size_t at) {
    return at < text.size() ? static_cast<unsigned char>(text[at]) : 0;
  };
  const int lead = byte(0);
  if (lead < 0x80) return lead >= ' ' && lead <= '~' ? 1 : 0;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  // After C2 these are the C1 controls; after E0 and F0, overlong forms of any character.
  if (((lead == 0xC2 || lead == 0xE0) && byte(1) < 0xA0) || (lead == 0xF0 && byte(1) < 0x90)) return 0;
  const std::size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  for (std::size_t at = 1; at < length; ++at) {
    if ((byte(at) & 0xC0) != 0x80) return 0;
  }
  return length;
}

std::string escape_line_ends(std::string_view text) {
  std::string line;
  for (const char letter : text)
    line += letter == '\n' || letter == '\r' ? escaped(letter) : std::string(1, letter);
  return line;
}

}  // namespace

void prepare_output(std::string program_name) {
  name_of_program() = std::move(program_name);
#ifdef _WIN32
  // Pictures pass through both.
  for (std::FILE* stream : {stdin, stdout}) _setmode(_fileno(stream), _O_BINARY);
#else
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
#endif
}

std::string escaped(char letter) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  const auto byte = static_cast<unsigned char>(letter);
  return {'\\', 'x', kDigits[byte / 16], kDigits[byte % 16]};
}

std::string escape_controls(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    shown += length == 0 ? escaped(text.front()) : std::string(text.substr(0, length));
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return shown;
}

std::string plain_text(const Symbol& symbol) {
  return symbol.control_function ? "control function " + std::to_string(*symbol.control_function)
                                 : symbol.text;
}

void require_open_output() {
#ifndef _WIN32  // There it shows only with the next write.
  pollfd output{.fd = kStandardOutput, .events = 0, .revents = 0};
  if (::poll(&output, 1, 0) > 0 && (output.revents & POLLERR) != 0) fail_to_write(EPIPE);
#endif
}

void write_output(std::string_view bytes) {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  while (!bytes.empty()) {
    const auto written = ::write(kStandardOutput, bytes.data(), std::min(bytes.size(), kMostBytesAtOnce));
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno != EINTR) {
      fail_to_write(errno);
    }
  }
}

void print_line(std::string_view line) {
  write_output((::isatty(kStandardOutput) != 0 ? escape_controls(line) : escape_line_ends(line)) + '\n');
}

void print_result(std::string_view source, std::string_view text) {
  print_line(source.empty() ? std::string(text) : escape_controls(source) + ": " + std::string(text));
}

void report(std::string_view message) {
  const std::string line = name_of_program() + ": " + escape_controls(message) + '\n';
  static_cast<void>(std::fputs(line.c_str(), stderr));
}

}  // namespace scan39::program
