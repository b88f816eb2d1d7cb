#pragma once

#include <stdexcept>
#include <string>

#include "scan39/export.hpp"

namespace scan39 {

enum class ErrorCode {
  invalid_argument,  ///< A frame, option or text that cannot be right.
  limit_exceeded,    ///< Something larger than limits.hpp allows.
  io,                ///< A file or source that cannot be opened, read or written.
};

/// What scan39 throws; what() names the cause. Finding no symbol is not an error.
class SCAN39_API Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}
  [[nodiscard]] ErrorCode code() const noexcept { return code_; }

 private:
  ErrorCode code_;
};

}  // namespace scan39
