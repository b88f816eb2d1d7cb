#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "capture/v4l2/device.hpp"

namespace scan39::detail {

/// A buffer that the driver has filled.
struct FilledBuffer {
  /// Each plane that has memory of its own, as far as it was filled.
  std::vector<std::span<const std::uint8_t>> planes;
  std::uint32_t sequence = 0;
  bool damaged = false;
  /// When it was taken, where the driver has that from the monotonic clock.
  std::optional<std::chrono::nanoseconds> time;
  /// Keeps the memory. The driver gets the buffer back when the last copy of this goes, on any thread.
  std::shared_ptr<const void> lease;
  /// Whether the driver has enough other buffers to go on while this one is kept.
  bool can_be_kept = false;
};

/// The driver's buffers, mapped into memory.
class Buffers {
 public:
  /// `device` must outlive this. Throws Error.
  Buffers(const Device& device, std::size_t plane_count);
  Buffers(const Buffers&) = delete;
  Buffers& operator=(const Buffers&) = delete;
  ~Buffers();

  /// Throws Error.
  void start_streaming();

  /// Nothing when none is filled within `time`. Throws Error when the camera has failed or is gone.
  std::optional<FilledBuffer> next(std::chrono::milliseconds time);

 private:
  struct Queue;
  using Mapping = std::shared_ptr<const std::span<std::uint8_t>>;

  void claim();
  void stop();

  const Device& device_;
  std::shared_ptr<Queue> queue_;
  /// For each buffer, its planes.
  std::vector<std::vector<Mapping>> mappings_;
};

}  // namespace scan39::detail
