#pragma once

#include <nanobind/nanobind.h>

#include <array>
#include <chrono>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>
#include <vector>

#include "records.hpp"

namespace scan39::python {

namespace nb = nanobind;

/// Call it once, before any conversion.
void import_results();

/// A class of scan39.results. The reference is never given back, so that it outlives every result.
nb::handle result_class(const char* name);

// Records are filled without their __init__, which would take as long as the decoding of a quiet frame.

/// As with result_class(), the reference is never given back.
nb::handle interned(const char* name);
nb::object blank_record(nb::handle type);
void set_member(nb::handle record, nb::handle name, nb::handle value);

/// Bytes that are not UTF-8 are escaped.
nb::object to_python(std::string_view text);
nb::object to_python(const Point& point);
nb::object to_python(const Rect& rect);
nb::object to_python(const OptionValue& value);
/// A dict.
nb::object to_python(const std::vector<Field>& fields);
/// Seconds.
nb::object to_python(std::chrono::nanoseconds time);

/// Records become classes, enumerators their names, and sequences tuples.
template <class Value>
nb::object to_python(const Value& value);

template <class Value>
nb::object to_python(const std::optional<Value>& value) {
  return value ? to_python(*value) : nb::none();
}

template <class Range>
nb::list to_list(const Range& range) {
  nb::list items;
  for (const auto& item : range) items.append(to_python(item));
  return items;
}

template <class Value>
nb::object to_python(const Value& value) {
  if constexpr (IsRecord<Value>) {
    static const nb::handle kClass = result_class(Record<Value>::kName);
    static const auto kNames = std::apply(
        [](const auto&... member) { return std::array{interned(member.name)...}; }, Record<Value>::kMembers);
    nb::object record = blank_record(kClass);
    const nb::handle* name = kNames.data();
    for_each_member(value, [&](const char* /*name*/, const auto& member) {
      set_member(record, *name++, to_python(member));
    });
    return record;
  } else if constexpr (std::is_enum_v<Value>) {
    return to_python(to_string(value));
  } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
    return to_python(std::string_view(value));
  } else if constexpr (std::ranges::range<Value>) {
    return nb::tuple(to_list(value));
  } else {
    return nb::cast(value);
  }
}

}  // namespace scan39::python
