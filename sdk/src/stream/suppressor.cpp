#include "stream/suppressor.hpp"

namespace scan39::detail {

void Suppressor::set_time(int camera, Duration now) {
  [[maybe_unused]] const auto locked = lock();
  now_[camera] = now;
}

bool Suppressor::admits(int camera, const std::string& text, Duration window) {
  if (window == Duration::zero()) return true;
  [[maybe_unused]] const auto locked = lock();
  // By the clock of a camera that is at work: that of a lost one stands still.
  const auto has_expired = [&](const auto& entry) { return entry.second[camera] <= now_[camera]; };
  if (const auto found = held_.find(text); found != held_.end() && !has_expired(*found)) return false;
  if (held_.size() >= size_to_prune_at_) {
    std::erase_if(held_, has_expired);
    size_to_prune_at_ = 2 * held_.size() + 1;
  }
  for (Duration& until : held_[text] = now_) until += window;
  return true;
}

void Suppressor::forget(int camera) {
  [[maybe_unused]] const auto locked = lock();
  for (auto& [text, until] : held_) until[camera] = {};
}

}  // namespace scan39::detail
