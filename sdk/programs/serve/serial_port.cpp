#include "serve/serial_port.hpp"

#include <fcntl.h>
#include <termios.h>

#include <algorithm>
#include <array>

#include "common/arguments.hpp"
#include "common/output.hpp"

namespace scan39::program {
namespace {

constexpr std::chrono::milliseconds kRetryPause{500};

constexpr auto kSpeeds = std::to_array<std::pair<int, speed_t>>({{300, B300},
                                                                 {600, B600},
                                                                 {1200, B1200},
                                                                 {2400, B2400},
                                                                 {4800, B4800},
                                                                 {9600, B9600},
                                                                 {19200, B19200},
                                                                 {38400, B38400},
                                                                 {57600, B57600},
                                                                 {115200, B115200},
                                                                 {230400, B230400},
                                                                 {460800, B460800},
                                                                 {921600, B921600}});

speed_t speed_of(int baud) {
  std::string choices;
  for (const auto& [rate, speed] : kSpeeds) {
    if (rate == baud) return speed;
    choices += (choices.empty() ? "" : ", ") + std::to_string(rate);
  }
  throw Error(ErrorCode::invalid_argument,
              "the baud rate " + std::to_string(baud) + " is not one of " + choices);
}

}  // namespace

SerialDevice parse_serial_device(const std::string& text) {
  // The names in /dev/serial/by-path have colons too, and more than digits after the last.
  const std::size_t colon = text.find_last_not_of("0123456789");
  if (colon == std::string::npos || text[colon] != ':') return {text};
  SerialDevice device{text.substr(0, colon), parse_int(text.substr(colon + 1))};
  speed_of(device.baud);
  return device;
}

SerialPort::SerialPort(SerialDevice device, Counts& counts) : device_(std::move(device)), counts_(counts) {
  open();
}

void SerialPort::open() {
  Descriptor port(::open(device_.path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  if (!port.is_open()) fail_with_errno("cannot open " + device_.path);
  termios settings{};
  if (tcgetattr(port.get(), &settings) != 0) fail_with_errno(device_.path + " is no serial port");
  cfmakeraw(&settings);
  settings.c_cflag = (settings.c_cflag | CLOCAL | CREAD) & ~(CSTOPB | CRTSCTS);
  settings.c_iflag &= ~IXOFF;
  cfsetspeed(&settings, speed_of(device_.baud));
  if (tcsetattr(port.get(), TCSANOW, &settings) != 0) fail_with_errno("cannot set up " + device_.path);
  wire_.emplace(std::move(port), counts_);
}

void SerialPort::add_waits(std::vector<pollfd>& waits, bool reads) const {
  if (wire_) waits.push_back(wire_->wait(reads));
}

void SerialPort::work(CommandTaker& commands) {
  const auto now = std::chrono::steady_clock::now();
  if (wire_ ? wire_->work(commands) && !wire_->has_hung_up() : now < retry_at_) return;
  retry_at_ = now + kRetryPause;
  if (wire_) {
    wire_.reset();
    report(device_.path + ": the serial port is lost; trying to reopen it");
    return;
  }
  try {
    open();
    report(device_.path + ": the serial port is back");
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): its loss has been reported.
  }
}

void SerialPort::send(const Line& line) {
  if (line.bytes.empty()) return;
  if (wire_) {
    wire_->send(line);
  } else if (line.is_result) {
    ++counts_.lost_results;
  }
}

}  // namespace scan39::program
