#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "serve/wire.hpp"

namespace scan39::program {

struct SerialDevice {
  std::string path;
  int baud = 9600;
};

/// "DEVICE[:BAUD]". Throws Error.
SerialDevice parse_serial_device(const std::string& text);

/// Eight data bits, no parity, one stop bit and no flow control. A device that disappears is opened again.
class SerialPort : public Port {
 public:
  /// Throws Error.
  SerialPort(SerialDevice device, Counts& counts);

  void add_waits(std::vector<pollfd>& waits, bool reads) const override;
  void work(CommandTaker& commands) override;
  void send(const Line& line) override;
  [[nodiscard]] bool has_listener() const override { return wire_.has_value(); }
  [[nodiscard]] bool is_busy() const override { return wire_ && wire_->is_busy(); }

 private:
  void open();

  SerialDevice device_;
  Counts& counts_;
  std::optional<Wire> wire_;
  std::chrono::steady_clock::time_point retry_at_;
};

}  // namespace scan39::program
