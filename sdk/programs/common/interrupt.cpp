#include "common/interrupt.hpp"

#include <atomic>
#include <chrono>
#include <csignal>

namespace scan39::program {
namespace {

using Clock = std::chrono::steady_clock;

/// Supervisors such as timeout(1) signal both a process and its group, which is one request.
constexpr std::chrono::seconds kSameRequest{1};
constexpr Clock::time_point kNever = Clock::time_point::max();

std::atomic<Clock::time_point> first_interrupt{kNever};

void on_interrupt(int signal) {
  const Clock::time_point now = Clock::now();
  Clock::time_point first = kNever;
  if (first_interrupt.compare_exchange_strong(first, now) || now - first < kSameRequest) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void catch_interrupts() {
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, on_interrupt);
#ifdef SIGHUP
  // A closed terminal too must leave a camera as it was found, unless nohup has asked to go on.
  if (std::signal(SIGHUP, on_interrupt) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);
#endif
}

bool interrupted() { return first_interrupt.load() != kNever; }

}  // namespace scan39::program
