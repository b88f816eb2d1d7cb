#pragma once

#include <string>
#include <vector>

#include "scan39/events.hpp"
#include "scan39/stream.hpp"
#include "stream/clock.hpp"

namespace scan39::detail {

/// Whether the options make a command of this label: "+" to send the buffer or "-" to clear it.
inline bool is_append_command(const std::string& raw, const StreamOptions& options) {
  return options.append_commands && (raw == "+" || raw == "-");
}

/// Joins segments into messages. Whatever text goes in comes out in exactly one later event, except by
/// clear(). Events are added to the given list, without their frame and timestamp.
class AppendBuffer {
 public:
  /// `options` outlive it.
  explicit AppendBuffer(const StreamOptions& options) : options_(options) {}

  /// Takes the `confirmed` event of the next label in reading order.
  void add(const Event& label, Duration now, std::vector<Event>& events);
  void expire(Duration now, std::vector<Event>& events);
  /// Ends the message here.
  void flush(std::vector<Event>& events);
  /// Empties the buffer into an event of that kind, unless it is empty.
  void give_up(EventKind kind, std::vector<Event>& events);
  void clear();

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  [[nodiscard]] Event contents(EventKind kind) const;

  const StreamOptions& options_;
  std::vector<Symbol> segments_;
  std::string text_;
  /// Counted against the limit. An empty segment counts as one, so that their number is bounded too.
  std::size_t bytes_ = 0;
  std::int64_t last_label_id_ = 0;
  Duration last_added_{};
  /// The message's beginning did not fit, so the rest of it must not pass for a whole one.
  bool overflowed_ = false;
};

}  // namespace scan39::detail
