#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "scan39/events.hpp"
#include "scan39/stream.hpp"
#include "stream/append_buffer.hpp"
#include "stream/clock.hpp"
#include "stream/guard.hpp"
#include "stream/picker.hpp"
#include "stream/reading_order.hpp"
#include "stream/suppressor.hpp"
#include "stream/tracker.hpp"

namespace scan39::detail {

/// Turns the sightings of one frame after another into events. Each frame takes begin(), then take() or
/// pass().
class Stream {
 public:
  /// `options` are valid. The cameras of a pipeline have their numbers, and share a `suppressor`.
  explicit Stream(StreamOptions options, int camera = 0,
                  std::shared_ptr<Suppressor> suppressor = std::make_shared<Suppressor>(1));
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() = default;

  /// Moves on to a frame, and returns whether to look at it. Between read cycles it is not `wanted`.
  bool begin(std::int64_t frame, std::chrono::nanoseconds timestamp, FrameSize size, bool wanted = true);
  /// With their predictions for that frame, for the Lookout.
  [[nodiscard]] std::span<Track> tracks() { return tracker_.tracks(); }
  /// What the validator throws is thrown on after the frame's work, whose events then wait for the next
  /// result. So it is with pass(), finish() and flush_append().
  StreamResult take(std::span<const Sighting> sightings, const Pixels* pixels = nullptr);
  StreamResult pass();
  /// Of the frame at hand.
  [[nodiscard]] Duration now() const { return clock_.now(); }
  /// The frames that were taken since it last forgot its labels.
  [[nodiscard]] std::int64_t looks() const { return looks_; }

  StreamResult finish();
  /// Ends the labels as finish() does, while time runs on. What the validator throws waits for a later call.
  StreamResult end_cycle();
  void pause();
  void resume();
  void reset();
  std::optional<Event> flush_append();
  void clear_append();

  [[nodiscard]] const std::string& append_buffer() const { return buffer_.text(); }
  [[nodiscard]] const StreamOptions& options() const { return options_; }
  /// The calls above that change something throw Error while the validator runs.
  [[nodiscard]] const Guard& guard() const { return guard_; }

 private:
  void end_labels(bool trusts_few_frames);
  void restart_limits();
  void report_tracks();
  Event& report(EventKind kind, const Track& track);
  bool deserves_no_read(const Track& track);
  void report_gone();
  void report_value(Track& track);
  void report_message(Track& track);
  void report_movement(Track& track);
  void report_unread(Track& track);
  void report_no_read(Track& track, Hint hint);
  void join_segments();
  void screen_messages(std::size_t first_event);
  void stamp(std::size_t first_event);
  StreamResult hand_over(bool with_labels);

  StreamOptions options_;
  Guard guard_;
  int camera_;
  std::shared_ptr<Suppressor> suppressor_;

  StreamClock clock_;
  Tracker tracker_;
  Picker picker_;
  ReadingOrder order_;
  AppendBuffer buffer_;

  bool paused_ = false;
  /// Whether `once` or `run_for` has stopped it, and from when the latter counts.
  bool spent_ = false;
  std::optional<Duration> running_since_;

  std::int64_t frame_ = 0;
  std::chrono::nanoseconds timestamp_{};
  /// Of what the frame at hand has searched.
  Point middle_;
  std::int64_t looks_ = 0;
  std::vector<Event> events_;
};

}  // namespace scan39::detail
