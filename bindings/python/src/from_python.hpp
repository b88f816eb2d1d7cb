#pragma once

#include <nanobind/nanobind.h>

#include <array>
#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records.hpp"

// Each from_python() fills `value` from `object`, or raises an exception that calls the object `name`.
namespace scan39::python {

namespace nb = nanobind;

[[noreturn]] void refuse_type(const char* name, nb::handle object, const char* expected);

void from_python(const char* name, nb::handle object, bool& value);
void from_python(const char* name, nb::handle object, int& value);
void from_python(const char* name, nb::handle object, float& value);
void from_python(const char* name, nb::handle object, double& value);
void from_python(const char* name, nb::handle object, std::string& value);
void from_python(const char* name, nb::handle object, Point& value);
void from_python(const char* name, nb::handle object, Corners& value);
void from_python(const char* name, nb::handle object, Rect& value);
void from_python(const char* name, nb::handle object, std::vector<Field>& value);
/// From whole milliseconds.
void from_python(const char* name, nb::handle object, std::chrono::milliseconds& value);
/// From seconds.
void from_python(const char* name, nb::handle object, std::chrono::nanoseconds& value);
void from_python(const char* name, nb::handle object, std::function<bool(std::string_view)>& value);
void from_python(const char* name, nb::handle object, decltype(ReaderOptions::other_reader)& value);
void from_python(const char* name, nb::handle object, Pick& value);
void from_python(const char* name, nb::handle object, Check& value);
void from_python(const char* name, nb::handle object, Format& value);
void from_python(const char* name, nb::handle object, DataCheck& value);
void from_python(const char* name, nb::handle object, Channel& value);
void from_python(const char* name, nb::handle object, Unit& value);
void from_python(const char* name, nb::handle object, Parameter& value);

template <IsRecord Struct>
void from_python(const char* name, nb::handle object, Struct& value);

template <class Item>
void from_python(const char* name, nb::handle object, std::optional<Item>& value) {
  if (!object.is_none()) from_python(name, object, value.emplace());
}

template <class Item>
void from_python(const char* name, nb::handle object, std::vector<Item>& value) {
  if (!nb::hasattr(object, "__iter__")) refuse_type(name, object, "a sequence");
  for (const nb::handle item : object) from_python(name, item, value.emplace_back());
}

template <IsRecord Struct>
void from_python(const char* name, nb::handle object, Struct& value) {
  for_each_member(value, [&](const char* member_name, auto& member) {
    if (!nb::hasattr(object, member_name)) refuse_type(name, object, Record<Struct>::kName);
    from_python(member_name, nb::getattr(object, member_name), member);
  });
}

template <class Value>
Value cast(const char* name, nb::handle object) {
  Value value{};
  from_python(name, object, value);
  return value;
}

/// Issues warning_about(options) as a UserWarning, if there is one.
void warn_about(const ReaderOptions& options);

[[noreturn]] void refuse_option(nb::handle keyword);

/// Gives each keyword to the one of `options` that has a member of its name.
template <class... Options>
void assign_options(const nb::dict& keywords, Options&... options) {
  for (const auto& keyword : keywords) {
    const auto wanted = cast<std::string>("an option's name", keyword.first);
    bool known = false;
    const auto assign = [&](const char* name, auto& member) {
      if (wanted != name) return;
      from_python(name, keyword.second, member);
      known = true;
    };
    (for_each_member(options, assign), ...);
    if (!known) refuse_option(keyword.first);
  }
}

}  // namespace scan39::python
