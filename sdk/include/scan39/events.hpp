#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scan39/export.hpp"
#include "scan39/geometry.hpp"
#include "scan39/symbol.hpp"
#include "scan39/trace.hpp"

namespace scan39 {

/// Only `message` carries text to act on.
enum class EventKind {
  message,             ///< A label's text, or with message append the joined text of several.
  confirmed,           ///< Enough frames agree on a label's characters.
  moved,               ///< A confirmed label is somewhere else.
  lost,                ///< A confirmed label is gone. The corners are where it was last seen.
  no_read,             ///< A label was located and stayed unread; see the hint. It may still be read later.
  segment_buffered,    ///< The text was added to the append buffer.
  segment_expired,     ///< The text was in the buffer for too long, and was taken out.
  segment_overflowed,  ///< The text is a part of a message that is too long for the buffer.
  segment_cleared,     ///< The text was in the buffer when a "-" label emptied it.
  segment_left_over,   ///< The text was in the buffer at the end of the stream.
  control_function,    ///< With ReaderOptions::control_functions.
  suppressed,          ///< A message that StreamOptions::suppress or `once` held back.
};

enum class LabelState {
  unread,     ///< Bars are seen, and no value yet.
  pending,    ///< Read, but not yet in enough frames.
  confirmed,  ///< Its text is known.
};

/// What closed a read cycle.
enum class CycleEnd {
  count,  ///< It had the expected labels.
  time_limit,
  stopped,  ///< end_cycle(), or the end of the stream.
  trigger,  ///< The next one was opened.
};

/// The enumerator's name, which ends in NUL and lives for ever. Throws Error for a value that there is not.
SCAN39_API std::string_view to_string(EventKind kind);
SCAN39_API std::string_view to_string(LabelState state);
SCAN39_API std::string_view to_string(CycleEnd end);

/// Something that happened in a stream, with the fields of the Symbol that it is about. Joined text has the
/// least confidence of its labels, and the id and corners of the last. A no_read has only corners, and the
/// text if the options refused it.
struct Event : Symbol {
  EventKind kind = EventKind::message;
  /// The number and the timestamp of the frame that brought it.
  std::int64_t frame = 0;
  std::chrono::nanoseconds timestamp{};
  /// Label::id.
  std::int64_t label_id = 0;
  /// Of a no_read.
  Hint hint = Hint::unknown;
  /// With Hint::refused: the name of the option that refused the text.
  std::string rule{};
  /// In a Pipeline.
  int camera = 0;
  friend bool operator==(const Event&, const Event&) = default;
};

/// The one answer to a trigger. It has either messages or a no_read.
struct CycleResult {
  /// The trigger's.
  std::uint64_t token = 0;
  /// One for each distinct text, in the order in which the labels came into view. Those that came together go
  /// by camera, then from top to bottom and from left to right. They may be fewer or more than expected.
  std::vector<Event> messages{};
  /// The most telling one.
  std::optional<Event> no_read{};
  CycleEnd end = CycleEnd::count;
  /// Those of all cameras that were looked at.
  std::int64_t frames = 0;
};

/// A label that a frame shows.
struct Label {
  /// From 1 up. It stays while the label is in view, and a stream never uses it again.
  std::int64_t id = 0;
  LabelState state = LabelState::unread;
  Corners corners{};
  /// Pixels a second.
  Point velocity{};
  /// Empty until it is confirmed.
  std::string text{};
  /// Why it is unread.
  Hint hint = Hint::unknown;
  friend bool operator==(const Label&, const Label&) = default;
};

/// What one frame brought.
struct StreamResult {
  /// Frames are numbered from 0.
  std::int64_t frame = 0;
  std::chrono::nanoseconds timestamp{};
  /// In the order in which they happened.
  std::vector<Event> events{};
  std::vector<Label> labels{};
  Trace trace{};
  /// The frame's size in pixels, and its FrameView::token(). All 0 in the last result of a stream or a
  /// read cycle, which has no frame.
  int width = 0;
  int height = 0;
  std::uint64_t token = 0;
  /// Of a read cycle that has closed.
  std::optional<CycleResult> cycle{};
  /// Whether the stream looks at no further frame, because of pause(), StreamOptions::once or `run_for`.
  bool paused = false;
  /// Whether this frame was not looked at, for that reason or because no cycle was open.
  bool skipped = false;
};

}  // namespace scan39
