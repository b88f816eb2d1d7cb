#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <string_view>
#include <utility>

// Counts what enters and leaves each stage of a frame's work, and what that costs, for a benchmark.
namespace scan39::detail {

enum class Stage {
  other,
  cells,
  growing,
  gate,
  rhythm,
  first_station,
  march,
  lines,
  survey,
  flatten,
  chain,
  close_look,
  check,
  diagnosis,
  retouch
};
inline constexpr std::size_t kStages = static_cast<std::size_t>(Stage::retouch) + 1;

inline constexpr std::array<std::string_view, kStages> kStageNames = {
    "other",  "cells",   "growing", "gate",       "rhythm", "first station", "march",  "lines",
    "survey", "flatten", "chain",   "close look", "check",  "diagnosis",     "retouch"};

/// Takes in the visits of its own thread for as long as it lives.
class Census {
 public:
  struct Count {
    long entered = 0;
    long passed = 0;
    /// Without that of the stages that it calls.
    std::chrono::nanoseconds time{};
  };

  Census() { taken = this; }
  ~Census() { taken = nullptr; }
  Census(const Census&) = delete;
  Census& operator=(const Census&) = delete;

  /// By Stage.
  [[nodiscard]] const std::array<Count, kStages>& counts() const { return counts_; }

 private:
  friend class Visit;
  using Clock = std::chrono::steady_clock;

  /// Charges the time so far to the stage at work, and returns that.
  Count* turn_to(Count* next) {
    const Clock::time_point now = Clock::now();
    if (at_work_ != nullptr) at_work_->time += now - since_;
    since_ = now;
    return std::exchange(at_work_, next);
  }

  static inline thread_local Census* taken = nullptr;
  std::array<Count, kStages> counts_{};
  Count* at_work_ = nullptr;
  Clock::time_point since_;
};

/// A stage's work on `entering` things, until the end of the scope. It does nothing without a Census.
class Visit {
 public:
  explicit Visit(Stage stage, std::size_t entering = 1) : census_(Census::taken) {
    if (census_ == nullptr) return;
    count_ = &census_->counts_[static_cast<std::size_t>(stage)];
    enter(entering);
    caller_ = census_->turn_to(count_);
  }
  ~Visit() {
    if (census_ != nullptr) census_->turn_to(caller_);
  }
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;

  void enter(std::size_t entering) const {
    if (count_ != nullptr) count_->entered += static_cast<long>(entering);
  }
  void pass(std::size_t leaving) const {
    if (count_ != nullptr) count_->passed += static_cast<long>(leaving);
  }
  /// Returns `result`, which passes if it is true or holds something.
  template <class Result>
  Result pass_if(Result result) const {
    pass(result ? 1 : 0);
    return result;
  }

 private:
  Census* census_;
  Census::Count* count_ = nullptr;
  Census::Count* caller_ = nullptr;
};

}  // namespace scan39::detail
