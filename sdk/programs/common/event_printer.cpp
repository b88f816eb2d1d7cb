#include "common/event_printer.hpp"

#include <algorithm>
#include <utility>

#include "common/option_table.hpp"
#include "common/output.hpp"
#include "scan39/capture.hpp"
#include "scan39/names.hpp"

namespace scan39::program {
namespace {

Json milliseconds(std::chrono::nanoseconds time) {
  return std::chrono::duration<double, std::milli>(time).count();
}

std::string flag_of(const std::string& rule) {
  return rule.ends_with("_length") ? "--length" : "--" + key_of(rule);
}

}  // namespace

std::string in_words(std::string_view name) {
  std::string words(name);
  std::ranges::replace(words, '_', ' ');
  return words;
}

std::string refusal_in_words(const std::string& rule, const std::string& text) {
  return "refused by " + flag_of(rule) + ": " + text;
}

std::string describe(const Event& event) {
  switch (event.kind) {
    case EventKind::message:
    case EventKind::control_function:
      return plain_text(event);
    case EventKind::confirmed:
    case EventKind::moved:
    case EventKind::lost:
      return {};
    case EventKind::no_read:
      if (event.hint == Hint::unknown) return "no read";
      if (event.hint == Hint::refused)
        return "no read (refused): " + event.text + ", by " + flag_of(event.rule);
      return "no read (" + in_words(to_string(event.hint)) + ")";
    default:
      return in_words(to_string(event.kind)) + ": " + event.text;
  }
}

EventPrinter::EventPrinter(std::string source, bool json, bool named)
    : source_(std::move(source)), masked_source_(mask_password(source_)), json_(json), named_(named) {}

void EventPrinter::count(const std::vector<Event>& events) {
  messages_ += std::ranges::count(events, EventKind::message, &Event::kind);
  control_functions_ += std::ranges::count(events, EventKind::control_function, &Event::kind);
}

void EventPrinter::events(const std::vector<Event>& events) {
  count(events);
  for (const Event& event : events) {
    if (json_) {
      print_json(event);
    } else if (event.kind == EventKind::message || event.kind == EventKind::control_function) {
      print_result(named_ ? masked_source_ : "", describe(event));
    } else if (const std::string words = describe(event); !words.empty()) {
      report(masked_source_ + ": " + words);
    }
  }
}

void EventPrinter::source_lost() const {
  note(line("source_lost"), "the source is lost; trying to reopen it");
}

void EventPrinter::source_restored() const { note(line("source_restored"), "the source is back"); }

void EventPrinter::error(const std::string& cause) {
  failed_ = true;
  const bool names_source =
      cause.starts_with(masked_source_ + " ") || cause.starts_with("cannot open " + masked_source_);
  report(names_source ? cause : masked_source_ + ": " + cause);
  if (json_) print_line(line("error").add("error", cause).text());
}

void EventPrinter::summary(std::int64_t frames) const {
  note(summary_line(frames, 0), summary_words(frames, 0));
}

void EventPrinter::summary(const Statistics& statistics) const {
  Json latency = Json::object();
  latency.add("p50", milliseconds(statistics.latency_p50)).add("p95", milliseconds(statistics.latency_p95));
  latency.add("p99", milliseconds(statistics.latency_p99));
  Json stages = Json::object();
  stages.add("locate", milliseconds(statistics.times.locate))
      .add("scan", milliseconds(statistics.times.scan));
  stages.add("match", milliseconds(statistics.times.match))
      .add("track", milliseconds(statistics.times.track));
  note(summary_line(statistics.frames, statistics.dropped).add("latency_ms", latency).add("stage_ms", stages),
       summary_words(statistics.frames, statistics.dropped) + ", 99th-percentile latency " +
           milliseconds(statistics.latency_p99).text() + " ms");
}

Json EventPrinter::line(std::string_view event) const {
  return Json::object().add("event", event).add("source", source_);
}

Json EventPrinter::summary_line(std::int64_t frames, std::int64_t dropped) const {
  return line("summary")
      .add("frames", frames + missed_)
      .add("dropped", dropped + missed_)
      .add("messages", messages_.load());
}

std::string EventPrinter::summary_words(std::int64_t frames, std::int64_t dropped) const {
  return "frames " + std::to_string(frames + missed_) + ", dropped " + std::to_string(dropped + missed_) +
         ", messages " + std::to_string(messages_);
}

void EventPrinter::print_json(const Event& event) const {
  Json json = line(to_string(event.kind));
  add_event(json, event);
  print_line(json.text());
}

void EventPrinter::note(const Json& json, const std::string& words) const {
  if (json_) {
    print_line(json.text());
  } else {
    report(masked_source_ + ": " + words);
  }
}

}  // namespace scan39::program
