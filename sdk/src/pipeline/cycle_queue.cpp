#include "pipeline/cycle_queue.hpp"

#include <algorithm>

#include "scan39/error.hpp"
#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

/// Any longer limit is as good as none, and could overflow the clock.
constexpr std::chrono::milliseconds kLongestCycle = std::chrono::years(100);

}  // namespace

CycleQueue::CycleQueue(const StreamOptions& options, int cameras)
    : limit_(std::min(options.cycle, kLongestCycle)), expected_(options.expect), cameras_(cameras) {}

void CycleQueue::open(std::uint64_t token) {
  if (std::ssize(entries_) > limits::kMaxWaitingCycles) {
    throw Error(ErrorCode::limit_exceeded,
                "triggers come faster than their results are taken: the limit of " +
                    std::to_string(limits::kMaxWaitingCycles) + " cycles wait");
  }
  if (!close_if_overdue()) close(CycleEnd::trigger);
  entries_.push_back({Cycle(token, expected_), cameras_});
  deadline_ = Clock::now() + limit_;
}

bool CycleQueue::close(CycleEnd end) {
  if (!open_number()) return false;
  entries_.back().end = end;
  return true;
}

bool CycleQueue::close_if_overdue() {
  return open_number() && Clock::now() >= deadline_ && close(CycleEnd::time_limit);
}

std::optional<std::int64_t> CycleQueue::open_number() const {
  if (entries_.empty() || entries_.back().end) return {};
  return next_number() - 1;
}

std::optional<CycleQueue::Clock::time_point> CycleQueue::deadline() const {
  return open_number() ? std::optional(deadline_) : std::nullopt;
}

bool CycleQueue::has_closed(std::int64_t number) const {
  return number < open_number().value_or(next_number());
}

bool CycleQueue::add(std::int64_t number, const StreamResult& result, int camera, bool looked) {
  Cycle& cycle = entries_[number - first_number_].cycle;
  cycle.add(result, camera, looked);
  return number == open_number() && cycle.is_complete() && close(CycleEnd::count);
}

std::optional<CycleResult> CycleQueue::conclude(std::int64_t number, const StreamResult& result, int camera) {
  Entry& entry = entries_[number - first_number_];
  entry.cycle.add(result, camera, /*looked=*/false);
  if (--entry.cameras_left > 0) return {};
  // Each camera ends its cycles in order, so this is the oldest.
  CycleResult answer = entry.cycle.answer(entry.end.value_or(CycleEnd::stopped));
  entries_.pop_front();
  ++first_number_;
  return answer;
}

}  // namespace scan39::detail
