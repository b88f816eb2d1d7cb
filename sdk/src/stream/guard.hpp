#pragma once

#include <exception>

#include "scan39/stream.hpp"

namespace scan39::detail {

/// For a validator that calls back into the stream which it serves.
[[noreturn]] void throw_misused_validator();

/// Keeps the caller's validator and other reader from breaking off a frame's work. One that throws has
/// refused, and its exception waits.
class Guard {
 public:
  /// `options` outlive it.
  explicit Guard(const StreamOptions& options);
  Guard(const Guard&) = delete;
  Guard& operator=(const Guard&) = delete;
  ~Guard() = default;

  /// With the functions guarded.
  [[nodiscard]] const StreamOptions& options() const { return guarded_; }
  /// Throws Error while one of them runs.
  void refuse_reentry() const;
  /// Throws the first exception since the last call, if there was one.
  void throw_deferred();

 private:
  template <class Call>
  auto guarded(const Call& call);

  StreamOptions guarded_;
  std::exception_ptr deferred_;
  bool calling_ = false;
};

}  // namespace scan39::detail
