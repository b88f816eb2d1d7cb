#pragma once

#include <span>
#include <string>

#include "scan39/events.hpp"

namespace scan39::program {

/// Makes a line of a result, such that no label can pass for a part of the frame around it.
struct Framing {
  std::string prefix;
  std::string suffix = "\r\n";
  std::string no_read = "NOREAD";
  std::string separator = "\t";

  /// Throws Error for a frame that escapes could not be told from.
  void validate() const;
  /// Without `messages` it is the no-read.
  [[nodiscard]] std::string line_for(std::span<const Event> messages) const;
};

/// What \r, \n, \t, \\ and \xNN in an option stand for. Throws Error for any other backslash.
std::string parse_escapes(const std::string& text);

}  // namespace scan39::program
