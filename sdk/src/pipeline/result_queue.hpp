#pragma once

#include <algorithm>
#include <deque>
#include <iterator>
#include <optional>
#include <utility>

#include "scan39/limits.hpp"
#include "scan39/pipeline.hpp"

namespace scan39::detail {

/// Results that wait to be polled. It stays bounded without ever losing an event, if the caller heeds full().
class ResultQueue {
 public:
  [[nodiscard]] bool empty() const { return results_.empty(); }
  [[nodiscard]] bool full() const { return eventful_ >= limits::kMaxQueuedResults; }

  void push(PipelineResult result) {
    if (std::ssize(results_) >= limits::kMaxQueuedResults) {
      const auto idle = std::ranges::find_if(results_, is_idle);
      if (idle != results_.end()) results_.erase(idle);
    }
    eventful_ += is_idle(result) ? 0 : 1;
    results_.push_back(std::move(result));
  }

  std::optional<PipelineResult> pop() {
    if (results_.empty()) return {};
    PipelineResult result = std::move(results_.front());
    results_.pop_front();
    eventful_ -= is_idle(result) ? 0 : 1;
    return result;
  }

 private:
  static bool is_idle(const PipelineResult& result) { return result.events.empty() && !result.cycle; }

  std::deque<PipelineResult> results_;
  int eventful_ = 0;
};

}  // namespace scan39::detail
