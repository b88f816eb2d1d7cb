#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "picture/bytes.hpp"

namespace scan39::detail {

struct ProgramResult {
  bool succeeded = false;
  std::vector<std::uint8_t> output;
  /// The last line that it wrote to standard error.
  std::string complaint;
};

/// Runs a program from the PATH, without a shell, with `input` as a file on its standard input. Nothing when
/// there is no such program. Throws Error, after killing it, when it takes longer or writes more than
/// allowed.
std::optional<ProgramResult> run_program(const std::vector<std::string>& words, const Bytes& input,
                                         std::chrono::seconds most_time, std::size_t most_output);

}  // namespace scan39::detail
