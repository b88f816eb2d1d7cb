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

/// Turns the sightings of one frame after another into events. Each frame takes begin(), then take().
class Stream {
 public:
  /// `options` are valid.
  explicit Stream(StreamOptions options);
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() = default;

  /// Moves on to a frame, and returns where its labels should be, valid until take().
  std::span<const Expectation> begin(std::int64_t frame, std::chrono::nanoseconds timestamp, FrameSize size);
  /// Whether that frame must be searched for new labels.
  [[nodiscard]] bool wants_search() const { return search_; }
  /// The labels of that frame that are neither confirmed nor given up, valid until take().
  [[nodiscard]] std::span<const Doubt> doubts() const { return doubts_; }
  /// What the validator throws is thrown on after the frame's work, whose events then wait for the next
  /// result. So it is with the two calls below.
  StreamResult take(std::span<const Sighting> sightings, const Pixels* pixels = nullptr);
  /// Of the frame at hand.
  [[nodiscard]] Duration now() const { return clock_.now(); }

  StreamResult finish();
  std::optional<Event> flush_append();
  void clear_append() { buffer_.clear(); }
  [[nodiscard]] const std::string& append_buffer() const { return buffer_.text(); }
  [[nodiscard]] const StreamOptions& options() const { return options_; }

 private:
  Event& report(EventKind kind, const Track& track);
  void report_gone();
  void report_settled(Track& track);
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

  StreamClock clock_;
  Tracker tracker_;
  ReadingOrder order_;
  AppendBuffer buffer_;

  std::int64_t frame_ = 0;
  std::chrono::nanoseconds timestamp_{};
  bool search_ = true;
  std::vector<Expectation> expected_;
  std::vector<Doubt> doubts_;
  std::vector<Event> events_;
};

}  // namespace scan39::detail
