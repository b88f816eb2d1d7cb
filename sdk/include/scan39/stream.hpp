#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>

#include "scan39/events.hpp"
#include "scan39/export.hpp"
#include "scan39/frame.hpp"
#include "scan39/options.hpp"

namespace scan39 {

/// All times but the frame budget are measured by the frames' timestamps.
struct StreamOptions {
  ReaderOptions reader{};
  /// Frames that must agree on a label. Frames that are readable only together count as one, and never
  /// confirm alone. With 2, a third is needed while the confidence is below 0.6.
  int confirm = 2;
  /// How long a label must be gone before it counts as new.
  std::chrono::milliseconds forget{500};
  /// How long a label may stay unread in view before a no_read. One that leaves sooner gives it when it does.
  std::chrono::milliseconds no_read_after{1000};
  /// After this much time on a frame, costly matching is left for the next ones; 0 is no limit. With a
  /// limit, results depend on the machine's speed.
  std::chrono::milliseconds frame_budget{0};

  /// Message append: a label that starts with a space is a segment. Segments are buffered without that
  /// space, and the next label without one ends the message.
  bool append = false;
  /// With `append`: a label of only "+" sends the buffer, and one of only "-" clears it.
  bool append_commands = false;
  /// The longest joined message, in bytes.
  int append_limit = 4096;
  /// How long the buffer is kept after its last segment; 0 is for ever.
  std::chrono::milliseconds append_timeout{30'000};
  /// How long a label waits for an unread neighbour that comes before it in reading order.
  std::chrono::milliseconds append_wait{500};
};

/// Throws Error, naming the option, when one is out of range or two contradict each other.
SCAN39_API void validate(const StreamOptions& options);

/// Frames of one camera in, confirmed messages out. It does its work inside the calls and, without a frame
/// budget, gives the same events for the same frames and timestamps.
/// A validator that calls push(), finish(), flush_append() or clear_append() gets an Error.
/// One thread may use a StreamDecoder at a time; different ones share nothing.
class SCAN39_API StreamDecoder {
 public:
  /// Throws Error when validate(options) does.
  explicit StreamDecoder(const StreamOptions& options = {});
  StreamDecoder(StreamDecoder&& other) noexcept;
  StreamDecoder& operator=(StreamDecoder&& other) noexcept;
  ~StreamDecoder();

  /// Decodes the next frame. Timestamps may start anywhere; one that repeats or runs backwards counts as
  /// one ordinary step. The frame's size and format may change. It throws when the region of
  /// interest is not inside the frame, and passes on what ReaderOptions::validator throws, which refuses that
  /// label. The stream goes on, and the frame's events come with the next result.
  [[nodiscard]] StreamResult push(const FrameView& frame, std::chrono::nanoseconds timestamp);

  /// Ends the stream: labels are lost, and buffered segments are left over. A new stream may follow.
  [[nodiscard]] StreamResult finish();

  /// The text of the segments that wait for the end of their message.
  [[nodiscard]] const std::string& append_buffer() const noexcept;
  /// Empties the buffer into a message, as a "+" label does. Nothing when it is empty, and a no_read
  /// when the options refuse the text.
  [[nodiscard]] std::optional<Event> flush_append();
  void clear_append();

  [[nodiscard]] const StreamOptions& options() const noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace scan39
