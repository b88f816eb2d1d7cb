#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "scan39/events.hpp"
#include "scan39/export.hpp"
#include "scan39/frame.hpp"
#include "scan39/options.hpp"

namespace scan39 {

/// Which of the labels in view are reported.
enum class Pick {
  all,
  centre,   ///< The one nearest to the middle of the region of interest.
  largest,  ///< By the area of its bars.
};

/// All times but the frame budget, and the cycle of a Pipeline, are measured by the frames' timestamps.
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

  /// Only the picked label gives a message or a no_read. One that is unread keeps its neighbours from being
  /// picked; one that the options refuse does not.
  Pick pick = Pick::all;
  /// How long after a message the same text is held back, whichever label or camera shows it.
  std::chrono::milliseconds suppress{0};
  /// Pause after the first message.
  bool once = false;
  /// Pause this long after the first frame; 0 is never.
  std::chrono::milliseconds run_for{0};

  /// More than 0 reads only in cycles, which trigger() opens and which last this long at most.
  std::chrono::milliseconds cycle{0};
  /// A cycle closes once it has this many distinct texts; 0 collects all until it is closed.
  int expect = 1;
};

/// Throws Error, naming the option, when one is out of range or two contradict each other.
SCAN39_API void validate(const StreamOptions& options);

/// Frames of one camera in, confirmed messages out. It does its work inside the calls and, without a frame
/// budget, gives the same events for the same frames and timestamps.
/// A validator that calls a member which is not const gets an Error.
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
  /// An open cycle closes. A stream of a single frame is confirmed by that frame alone.
  [[nodiscard]] StreamResult finish();

  /// Opens a read cycle, whose time runs from the next frame. One that was open closes, and is in the result.
  /// Throws Error without StreamOptions::cycle.
  [[nodiscard]] StreamResult trigger(std::uint64_t token = 0);
  /// Closes the open cycle, if there is one. Call it too when the frames stop coming.
  [[nodiscard]] StreamResult end_cycle();

  /// No frame is looked at until resume(). A label that is in view before and after is not reported again.
  void pause();
  /// Also starts StreamOptions::once and `run_for` anew.
  void resume();
  /// Forgets the labels, the append buffer and the suppressed texts, and starts `once` and `run_for` anew, so
  /// that what is in view is reported again. The next result tells what was lost and cleared.
  void reset();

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
