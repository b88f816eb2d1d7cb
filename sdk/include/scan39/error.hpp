#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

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

/// An Error that names options. what() has them as the structs do, and spelt() as your users know them.
class SCAN39_API OptionError : public Error {
 public:
  using Spelling = std::function<std::string(std::string_view option)>;

  /// In `marked`, the name of each option stands between two backticks.
  OptionError(ErrorCode code, const std::string& marked);
  [[nodiscard]] std::string spelt(const Spelling& spelling) const;

 private:
  /// Unlike a string, it is copied without throwing.
  std::runtime_error marked_;
};

}  // namespace scan39
