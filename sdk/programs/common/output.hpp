#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "scan39/symbol.hpp"

// Decoded text and file names are untrusted. Any thread may call these; lines are never interleaved.
namespace scan39::program {

/// Standard output takes no more: a closed pipe or a full disk. It is no scan39::Error, so that it passes
/// the handlers that carry on after a bad file.
class OutputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Names the program in reports, and turns a closed pipe from a signal into an OutputError.
void prepare_output(std::string program_name);

/// A byte as \xNN.
std::string escaped(char letter);

/// `text` with control characters, and bytes that are not UTF-8, written as \xNN.
std::string escape_controls(std::string_view text);

/// A symbol's text, or "control function N".
std::string plain_text(const Symbol& symbol);

/// Throws OutputError when standard output is a pipe that nobody reads any more.
void require_open_output();

/// Writes `bytes` to standard output as they are, at once. Throws OutputError.
void write_output(std::string_view bytes);

/// Writes one result on a line of its own. A terminal gets escape_controls(); elsewhere only line ends are
/// escaped. Throws OutputError.
void print_line(std::string_view line);

/// The same, after the source's name unless that is empty.
void print_result(std::string_view source, std::string_view text);

/// Writes "program: message" to standard error, escaped.
void report(std::string_view message);

}  // namespace scan39::program
