#pragma once

#include <map>
#include <string>
#include <vector>

#ifndef __wasm__
#include <mutex>
#endif

#include "stream/clock.hpp"

namespace scan39::detail {

/// Remembers when each text was last reported. The cameras of a pipeline share one from their threads. Their
/// clocks cannot be compared, so a text is noted on each.
class Suppressor {
 public:
  explicit Suppressor(int cameras) : now_(cameras) {}

  void set_time(int camera, Duration now);
  /// Notes the text as reported, unless that was done less than `window` ago.
  bool admits(int camera, const std::string& text, Duration window);
  /// For that camera alone.
  void forget(int camera);

 private:
#ifdef __wasm__  // It has one thread, and no mutex.
  [[nodiscard]] static int lock() { return 0; }
#else
  [[nodiscard]] std::unique_lock<std::mutex> lock() { return std::unique_lock(mutex_); }
  std::mutex mutex_;
#endif
  std::vector<Duration> now_;
  /// Until when each text is held back, by each camera's clock.
  std::map<std::string, std::vector<Duration>> held_;
  std::size_t size_to_prune_at_ = 0;
};

}  // namespace scan39::detail
