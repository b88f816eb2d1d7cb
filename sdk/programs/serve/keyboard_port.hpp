#pragma once

#include <chrono>
#include <deque>
#include <string>
#include <string_view>

#include "serve/counts.hpp"
#include "serve/descriptor.hpp"
#include "serve/port.hpp"

namespace scan39::program {

/// Whether a keyboard has keys for all of `text`: printable ASCII, Tab, and Enter for CR, LF or both.
bool can_be_typed(std::string_view text);

/// A virtual keyboard with the US layout. Shift is the only key that it holds, so it types no shortcut.
class KeyboardPort : public Port {
 public:
  /// Throws Error.
  explicit KeyboardPort(Counts& counts);
  /// Counts the results that are not typed to their end.
  ~KeyboardPort() override { counts_.lost_results += std::ssize(lines_); }

  void add_waits(std::vector<pollfd>& waits, bool reads) const override;
  void work(CommandTaker& commands) override;
  /// Its keys are such that can_be_typed().
  void send(const Line& line) override;
  [[nodiscard]] bool has_listener() const override { return true; }
  [[nodiscard]] bool is_busy() const override { return !lines_.empty(); }

 private:
  bool type(char character);

  Descriptor device_;
  Counts& counts_;
  bool caps_lock_ = false;
  std::deque<std::string> lines_;
  /// Of the first line.
  std::size_t typed_ = 0;
  std::chrono::steady_clock::time_point next_key_at_;
};

}  // namespace scan39::program
