#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "capture/source.hpp"
#include "picture/bytes.hpp"

namespace scan39::detail {

/// Standard input or a named pipe, with a look ahead. Its waits end when it is abandoned.
class Pipe {
 public:
  /// Throws Error.
  Pipe(const Request& request, Progress& progress);
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe();

  /// Waits until so many bytes lie ahead. False if it ends first. Throws Error when reading fails.
  bool await(std::uint64_t count);
  /// Valid until the next call.
  [[nodiscard]] Bytes ahead() const { return Bytes(std::span(buffer_).subspan(skipped_)); }
  void skip(std::uint64_t count) { skipped_ += count; }
  /// Waits for some bytes and moves them to `room`. Returns how many, which is 0 at the end.
  std::size_t read(std::span<std::uint8_t> room);

  /// As standard input is after "< FILE".
  [[nodiscard]] bool is_regular_file() const;

 private:
  Progress& progress_;
  int descriptor_;
  std::vector<std::uint8_t> buffer_;
  std::size_t skipped_ = 0;
};

}  // namespace scan39::detail
