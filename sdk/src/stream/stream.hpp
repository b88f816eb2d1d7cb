#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <span>
#include <vector>

#include "scan39/events.hpp"
#include "scan39/stream.hpp"
#include "stream/append_buffer.hpp"
#include "stream/clock.hpp"
#include "stream/reading_order.hpp"
#include "stream/tracker.hpp"

namespace scan39::detail {

/// For a validator that calls back into the stream which it serves.
[[noreturn]] void throw_misused_validator();

/// Turns the sightings of one frame after another into events. Each frame takes begin(), then take().
class Stream {
 public:
  /// `options` are valid.
  explicit Stream(StreamOptions options);
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() = default;

  /// Moves on to a frame.
  void begin(std::int64_t frame, std::chrono::nanoseconds timestamp, FrameSize size);
  /// With their predictions for that frame, for the Lookout.
  [[nodiscard]] std::span<Track> tracks() { return tracker_.tracks(); }
  /// What the validator throws is thrown on after the frame's work, whose events then wait for the next
  /// result. So it is with the two calls below.
  StreamResult take(std::span<const Sighting> sightings, const Pixels* pixels = nullptr);
  /// Of the frame at hand.
  [[nodiscard]] Duration now() const { return clock_.now(); }

  StreamResult finish();
  std::optional<Event> flush_append();
  void clear_append();
  /// Throws Error while the validator runs, as the calls above do.
  void refuse_validator() const;
  [[nodiscard]] const std::string& append_buffer() const { return buffer_.text(); }
  [[nodiscard]] const StreamOptions& options() const { return options_; }

 private:
  Event& report(EventKind kind, const Track& track);
  bool deserves_no_read(const Track& track);
  void report_gone();
  void report_value(Track& track);
  void report_movement(Track& track);
  void report_unread(Track& track);
  void report_no_read(Track& track, Hint hint);
  void join_segments();
  StreamResult hand_over();
  void stamp(std::size_t first_event);
  void throw_deferred();

  StreamOptions options_;
  /// The options with a validator that refuses where the caller's throws, and keeps the exception.
  StreamOptions guarded_;
  std::exception_ptr deferred_;
  bool validating_ = false;

  StreamClock clock_;
  Tracker tracker_;
  ReadingOrder order_;
  AppendBuffer buffer_;

  std::int64_t frame_ = 0;
  std::chrono::nanoseconds timestamp_{};
  std::vector<Event> events_;
};

}  // namespace scan39::detail
