#pragma once

#include <poll.h>

#include <string>
#include <string_view>
#include <vector>

namespace scan39::program {

/// One thing to send.
struct Line {
  /// With its end, for a client or a serial port. It may be empty.
  std::string bytes{};
  /// The same for a keyboard, which gets no JSON.
  std::string keys{};
  /// A heartbeat is none, and nobody counts its loss.
  bool is_result = true;
};

/// Takes the lines that come in.
class CommandTaker {
 public:
  virtual ~CommandTaker() = default;
  /// While it is not, input is left where it waits.
  [[nodiscard]] virtual bool is_ready() const = 0;
  virtual void take_command(std::string_view line) = 0;
};

/// Somewhere that results go. One thread serves all ports, so no call waits for anything.
class Port {
 public:
  virtual ~Port() = default;

  /// Adds what it wants to be woken by. Otherwise work() comes ten times a second, or sooner while it is
  /// busy.
  virtual void add_waits(std::vector<pollfd>& waits, bool reads) const = 0;
  /// Reads and writes what it can.
  virtual void work(CommandTaker& commands) = 0;
  virtual void send(const Line& line) = 0;

  /// Whether anybody would get a line now.
  [[nodiscard]] virtual bool has_listener() const = 0;
  /// Whether lines are on their way.
  [[nodiscard]] virtual bool is_busy() const = 0;
};

}  // namespace scan39::program
