#pragma once

#include <tuple>

#include "scan39/option_list.hpp"
#include "scan39/scan39.hpp"

// The structs that cross into Python, member by member. A result becomes the class of the same name in
// scan39.results, and options come from keyword arguments.
namespace scan39::python {

template <class Struct, class Value>
struct Member {
  const char* name;
  Value Struct::*pointer;
};

template <class Struct, class Value>
Member(const char*, Value Struct::*) -> Member<Struct, Value>;

template <class Struct>
struct Record;

// Only a macro can spell a member's name.
#define MEMBER(name) \
  Member { #name, &Struct::name }
#define RECORD(Type, ...)                              \
  template <>                                          \
  struct Record<Type> {                                \
    using Struct = Type;                               \
    static constexpr const char* kName = #Type;        \
    static constexpr std::tuple kMembers{__VA_ARGS__}; \
  }
#define SYMBOL_MEMBERS                                                                                  \
  MEMBER(text), MEMBER(raw), MEMBER(symbology_id), MEMBER(confidence), MEMBER(corners), MEMBER(fields), \
      MEMBER(control_function), MEMBER(element_size)
#define STREAM_RESULT_MEMBERS                                                                     \
  MEMBER(frame), MEMBER(timestamp), MEMBER(events), MEMBER(labels), MEMBER(trace), MEMBER(width), \
      MEMBER(height), MEMBER(token), MEMBER(cycle), MEMBER(paused), MEMBER(skipped)

RECORD(OptionDescription, MEMBER(name), MEMBER(group), MEMBER(help), MEMBER(unit), MEMBER(least),
       MEMBER(most), MEMBER(type), MEMBER(choices), MEMBER(preset), MEMBER(stream));
RECORD(Symbol, SYMBOL_MEMBERS);
RECORD(UnreadLabel, MEMBER(hint), MEMBER(corners), MEMBER(text), MEMBER(rule));
RECORD(StageTimes, MEMBER(locate), MEMBER(scan), MEMBER(match), MEMBER(track));
RECORD(Trace, MEMBER(times), MEMBER(regions), MEMBER(scanlines));

RECORD(Event, SYMBOL_MEMBERS, MEMBER(kind), MEMBER(frame), MEMBER(timestamp), MEMBER(label_id), MEMBER(hint),
       MEMBER(rule), MEMBER(camera));
RECORD(CycleResult, MEMBER(token), MEMBER(messages), MEMBER(no_read), MEMBER(end), MEMBER(frames));
RECORD(Label, MEMBER(id), MEMBER(state), MEMBER(corners), MEMBER(velocity), MEMBER(text), MEMBER(hint));
RECORD(StreamResult, STREAM_RESULT_MEMBERS);
RECORD(PipelineResult, STREAM_RESULT_MEMBERS, MEMBER(camera), MEMBER(latency), MEMBER(error));
RECORD(Statistics, MEMBER(frames), MEMBER(decoded), MEMBER(dropped), MEMBER(failed), MEMBER(messages),
       MEMBER(callback_errors), MEMBER(last_callback_error), MEMBER(latency_p50), MEMBER(latency_p95),
       MEMBER(latency_p99), MEMBER(times));

RECORD(WriterOptions, MEMBER(check), MEMBER(full_ascii), MEMBER(format), MEMBER(data_check), MEMBER(unit),
       MEMBER(narrow), MEMBER(ratio), MEMBER(gap), MEMBER(height), MEMBER(quiet_zone), MEMBER(bar_reduction),
       MEMBER(dpi), MEMBER(human_readable));
RECORD(Artwork, MEMBER(raw), MEMBER(caption), MEMBER(elements), MEMBER(narrow), MEMBER(wide), MEMBER(height),
       MEMBER(quiet_zone), MEMBER(width), MEMBER(dpi));

RECORD(Calibration, MEMBER(dark_level), MEMBER(dark_reflectance), MEMBER(light_level),
       MEMBER(light_reflectance));
RECORD(GradeOptions, MEMBER(calibration), MEMBER(dpi), MEMBER(aperture), MEMBER(wavelength));
RECORD(ReferenceDecode, MEMBER(raw), MEMBER(failure), MEMBER(reversed));
RECORD(Measurement, MEMBER(parameter), MEMBER(value), MEMBER(grade));
RECORD(Flaw, MEMBER(parameter), MEMBER(begin), MEMBER(end));
RECORD(ScanProfile, MEMBER(grade), MEMBER(measurements), MEMBER(reflectance), MEMBER(threshold),
       MEMBER(edges), MEMBER(flaws));
RECORD(Grading, MEMBER(symbol), MEMBER(grade), MEMBER(formal_grade), MEMBER(estimate), MEMBER(limiting),
       MEMBER(explanation), MEMBER(notes), MEMBER(measurements), MEMBER(narrow), MEMBER(aperture),
       MEMBER(bar_growth), MEMBER(scans));

#undef STREAM_RESULT_MEMBERS
#undef SYMBOL_MEMBERS
#undef RECORD
#undef MEMBER

template <class Struct>
concept IsRecord = requires {
  Record<Struct>::kName;
};

/// Calls `visit(name, member)` for each member of `record`.
template <class Struct, class Visit>
void for_each_member(Struct& record, const Visit& visit) {
  std::apply([&](const auto&... member) { (visit(member.name, record.*member.pointer), ...); },
             Record<std::remove_const_t<Struct>>::kMembers);
}

template <class Visit>
void for_each_member(ReaderOptions& options, const Visit& visit) {
  for_each_reader_option([&](const Option& option, auto& member) { visit(option.name, member); }, options);
  visit("validator", options.validator);
  visit("other_reader", options.other_reader);
}

template <class Visit>
void for_each_member(StreamOptions& options, const Visit& visit) {
  for_each_stream_option([&](const Option& option, auto& member) { visit(option.name, member); }, options);
}

}  // namespace scan39::python
