#pragma once

#include <atomic>
#include <cstddef>
#include <deque>
#include <mutex>
#include <unordered_set>

namespace scan39::detail {

/// What a network source sent before it was lost, so that opening it again repeats nothing. Packets are known
/// by hashes. A connection that was abandoned may still use it, on its own thread.
class Recollection {
 public:
  /// False for a packet that is among the last that were noted.
  bool note(std::size_t packet) {
    constexpr std::size_t kMostPackets = 20'000;
    const std::scoped_lock lock(mutex_);
    if (!known_.insert(packet).second) return false;
    in_order_.push_back(packet);
    if (in_order_.size() > kMostPackets) {
      known_.erase(in_order_.front());
      in_order_.pop_front();
    }
    return true;
  }

  std::atomic<bool> was_live = false;

 private:
  std::mutex mutex_;
  std::unordered_set<std::size_t> known_;
  std::deque<std::size_t> in_order_;
};

}  // namespace scan39::detail
