#include "serve/switchboard.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <sstream>

#include "common/interrupt.hpp"
#include "common/output.hpp"

namespace scan39::program {
namespace {

/// The longest waits for something to happen, in milliseconds: at rest, and while lines are on their way.
constexpr int kIdleWait = 100;
constexpr int kBusyWait = 5;
/// Past this many unanswered triggers, input is left unread. One read adds fewer than the pipeline's room
/// beyond it.
constexpr int kMostUnanswered = limits::kMaxWaitingCycles / 2;
/// Counts that have risen are reported this often at most, so that no client can fill the log.
constexpr std::chrono::seconds kReportInterval{10};
/// How long the last results may take to leave.
constexpr std::chrono::seconds kLongestFarewell{2};

}  // namespace

void report_counts(const Counts& counts) {
  std::string words;
  for (const auto& [name, count] : counts.named()) {
    if (count > 0) words += (words.empty() ? "" : ", ") + in_words(name) + " " + std::to_string(count);
  }
  if (!words.empty()) report("since the start: " + words);
}

Switchboard::Switchboard(const Ports& ports, Station& station, LiveSources& sources, Counts& counts,
                         bool reads_in_cycles, std::chrono::milliseconds heartbeat)
    : ports_(ports),
      station_(station),
      sources_(sources),
      counts_(counts),
      reads_in_cycles_(reads_in_cycles),
      heartbeat_(heartbeat),
      next_heartbeat_(Clock::now() + heartbeat),
      reported_(counts.named()) {}

void Switchboard::run() {
  const Clock::time_point start = Clock::now();
  while (sources_.running() && !interrupted() && !station_.limit().is_over(start)) {
    exchange();
    if (std::ranges::any_of(ports_, &Port::has_listener)) station_.start_playing();
    keep_time();
  }
  sources_.finish();
  const Clock::time_point deadline = Clock::now() + kLongestFarewell;
  do {
    exchange();
  } while (is_busy() && Clock::now() < deadline);
}

bool Switchboard::is_busy() const { return std::ranges::any_of(ports_, &Port::is_busy); }

void Switchboard::exchange() {
  std::vector<pollfd> waits{{station_.doorbell(), POLLIN, 0}};
  for (const auto& port : ports_) port->add_waits(waits, is_ready());
  poll(waits.data(), waits.size(), is_busy() ? kBusyWait : kIdleWait);
  for (const auto& port : ports_) port->work(*this);
  for (const Line& line : station_.take_lines()) {
    for (const auto& port : ports_) port->send(line);
  }
}

void Switchboard::keep_time() {
  const Clock::time_point now = Clock::now();
  if (heartbeat_.count() > 0 && now >= next_heartbeat_) {
    station_.add_heartbeat(counts_);
    next_heartbeat_ = std::max(next_heartbeat_ + heartbeat_, now);
  }
  if (now >= next_report_ && counts_.named() != reported_) {
    reported_ = counts_.named();
    report_counts(counts_);
    next_report_ = now + kReportInterval;
  }
}

bool Switchboard::is_ready() const { return triggers_ - station_.answered_cycles() < kMostUnanswered; }

void Switchboard::take_command(std::string_view line) {
  std::string verb;
  std::string number;
  std::string rest;
  std::istringstream{std::string(line)} >> verb >> number >> rest;
  for (char& letter : verb) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  auto token = static_cast<std::uint64_t>(triggers_ + 1);
  const auto [end, fault] = std::from_chars(number.data(), number.data() + number.size(), token);
  const bool has_token = fault == std::errc() && end == number.data() + number.size() && rest.empty();
  const bool is_trigger = verb == "TRIGGER" && (number.empty() || has_token);
  if (is_trigger && !reads_in_cycles_ && !std::exchange(has_told_of_cycle_, true))
    report("TRIGGER is ignored without --cycle");

  if (reads_in_cycles_ && verb == "STOP" && number.empty()) {
    sources_.pipeline().end_cycle();
  } else if (reads_in_cycles_ && is_trigger && sources_.pipeline().trigger(token)) {
    ++triggers_;
  } else {
    ++counts_.ignored_commands;
  }
}

}  // namespace scan39::program
