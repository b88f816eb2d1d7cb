#include "serve/wire.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <termios.h>

#include <array>

namespace scan39::program {
namespace {

bool would_block() { return errno == EAGAIN || errno == EINTR; }

}  // namespace

Wire::~Wire() {
  forget_delivered();
  counts_.lost_results += std::ssize(result_ends_);
  if (result_ends_.empty()) return;
  // What is counted as lost must not arrive after all, and half a line must not seem to end in order.
  const linger at_once{1, 0};
  if (setsockopt(descriptor_.get(), SOL_SOCKET, SO_LINGER, &at_once, sizeof at_once) != 0)
    tcflush(descriptor_.get(), TCOFLUSH);
}

pollfd Wire::wait(bool reads) const {
  return {descriptor_.get(),
          static_cast<short>((reads && !is_silent_ ? POLLIN : 0) | (waiting_.empty() ? 0 : POLLOUT)), 0};
}

bool Wire::work(CommandTaker& commands) {
  if (!is_silent_ && commands.is_ready() && !read(commands)) return false;
  pollfd state{descriptor_.get(), 0, 0};
  return poll(&state, 1, 0) <= 0 && write();
}

bool Wire::has_hung_up() const {
  pollfd state{descriptor_.get(), POLLRDHUP, 0};
  return is_silent_ || poll(&state, 1, 0) > 0;
}

bool Wire::send(const Line& line) {
  if (!waiting_.empty() && waiting_.size() + line.bytes.size() > kMostWaitingBytes) {
    counts_.lost_results += line.is_result ? 1 : 0;
    return false;
  }
  waiting_ += line.bytes;
  if (line.is_result) result_ends_.push_back(written_ + std::ssize(waiting_));
  write();
  return true;
}

bool Wire::read(CommandTaker& commands) {
  // So little that no client can keep the others waiting.
  std::array<char, kLongestCommand> bytes{};
  const ssize_t count = ::read(descriptor_.get(), bytes.data(), bytes.size());
  if (count < 0) return would_block();
  is_silent_ = count == 0;
  // A client holds its STOP back until its TRIGGER is acknowledged, which would otherwise take 40 ms.
  const int at_once = 1;
  setsockopt(descriptor_.get(), IPPROTO_TCP, TCP_QUICKACK, &at_once, sizeof at_once);
  // Any control character ends a command, so those of a PLC may stand between STX and ETX.
  for (const char byte : is_silent_ ? std::string_view("\n") : std::string_view(bytes.data(), count)) {
    if (static_cast<unsigned char>(byte) >= ' ' || byte == '\t') {
      if (command_.size() <= kLongestCommand) command_ += byte;
      continue;
    }
    if (command_.size() > kLongestCommand) {
      ++counts_.ignored_commands;
    } else if (!command_.empty()) {
      commands.take_command(command_);
    }
    command_.clear();
  }
  return true;
}

bool Wire::write() {
  const ssize_t count = waiting_.empty() ? 0 : ::write(descriptor_.get(), waiting_.data(), waiting_.size());
  if (count < 0) return would_block();
  waiting_.erase(0, count);
  written_ += count;
  forget_delivered();
  return true;
}

void Wire::forget_delivered() {
  // For a socket, these are the bytes that the other end has not acknowledged.
  int in_kernel = 0;
  if (result_ends_.empty() || ioctl(descriptor_.get(), TIOCOUTQ, &in_kernel) != 0) return;
  while (!result_ends_.empty() && result_ends_.front() <= written_ - in_kernel) result_ends_.pop_front();
}

}  // namespace scan39::program
