#pragma once

#include <cstdint>
#include <deque>
#include <string>

#include "serve/counts.hpp"
#include "serve/descriptor.hpp"
#include "serve/port.hpp"

namespace scan39::program {

/// Lines to and from a socket or a serial port that never blocks.
class Wire {
 public:
  /// What waits for a slow receiver, beside what the kernel holds.
  static constexpr std::size_t kMostWaitingBytes = 1 << 16;
  static constexpr std::size_t kLongestCommand = 256;

  Wire(Descriptor descriptor, Counts& counts) : descriptor_(std::move(descriptor)), counts_(counts) {}
  Wire(const Wire&) = delete;
  Wire& operator=(const Wire&) = delete;
  /// Counts the results that the other end has not got.
  ~Wire();

  [[nodiscard]] pollfd wait(bool reads) const;
  /// Reads and writes what it can. False once it is broken.
  bool work(CommandTaker& commands);
  /// False, and counted, when too much waits.
  bool send(const Line& line);

  /// The other end sends no more, and may still be listening.
  [[nodiscard]] bool has_hung_up() const;
  [[nodiscard]] bool is_busy() const { return !waiting_.empty() || !result_ends_.empty(); }

 private:
  bool read(CommandTaker& commands);
  bool write();
  void forget_delivered();

  Descriptor descriptor_;
  Counts& counts_;
  bool is_silent_ = false;
  /// One byte more than the longest marks one that is too long.
  std::string command_;
  std::string waiting_;
  /// Bytes that the kernel has taken, and in that count the end of each result that may not have arrived.
  std::int64_t written_ = 0;
  std::deque<std::int64_t> result_ends_;
};

}  // namespace scan39::program
