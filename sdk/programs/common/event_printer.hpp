#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

#include "common/json.hpp"
#include "scan39/events.hpp"
#include "scan39/pipeline.hpp"

namespace scan39::program {

/// An enumerator's name as words: "too_small" gives "too small".
std::string in_words(std::string_view name);

/// Such as "refused by --pattern: ABC".
std::string refusal_in_words(const std::string& rule, const std::string& text);

/// An event for people, such as "no read (too small)". Empty for those that only follow a label.
std::string describe(const Event& event);

/// Prints what happens to one source. As JSON, all of it goes to standard output; otherwise only the
/// messages do, and the rest goes to standard error. Any thread may call it. Members throw OutputError.
class EventPrinter {
 public:
  /// `named` puts the source's name in front of plain results. A password in the name shows only in the
  /// member "source" of JSON, by which other programs know the source that they gave.
  EventPrinter(std::string source, bool json, bool named);

  void events(const std::vector<Event>& events);
  void source_lost() const;
  void source_restored() const;
  void error(const std::string& cause);
  /// Counts them for the summary, and prints nothing.
  void count(const std::vector<Event>& events);
  /// Frames that the source dropped before they could be decoded. The summary adds them to both its counts.
  void count_missed(std::int64_t frames) { missed_ += frames; }
  /// Of a file. It has no times, so that every run prints the same.
  void summary(std::int64_t frames) const;
  /// Of a live source.
  void summary(const Statistics& statistics) const;

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] const std::string& masked_source() const { return masked_source_; }
  [[nodiscard]] bool found() const { return messages_ + control_functions_ > 0; }
  [[nodiscard]] bool failed() const { return failed_; }

 private:
  [[nodiscard]] Json line(std::string_view event) const;
  [[nodiscard]] Json summary_line(std::int64_t frames, std::int64_t dropped) const;
  [[nodiscard]] std::string summary_words(std::int64_t frames, std::int64_t dropped) const;
  void print_json(const Event& event) const;
  void note(const Json& json, const std::string& words) const;

  std::string source_;
  std::string masked_source_;
  bool json_;
  bool named_;
  std::atomic<std::int64_t> messages_ = 0;
  std::atomic<std::int64_t> control_functions_ = 0;
  std::atomic<std::int64_t> missed_ = 0;
  std::atomic<bool> failed_ = false;
};

}  // namespace scan39::program
