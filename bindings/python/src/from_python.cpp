#include "from_python.hpp"

#include <cmath>
#include <limits>

#include "threads.hpp"
#include "to_python.hpp"

namespace scan39::python {
namespace {

/// A little less than 64 bits of nanoseconds hold.
constexpr double kMaxSeconds = 9e9;

[[noreturn]] void refuse_value(const char* name, nb::handle object, const char* fault) {
  throw Error(ErrorCode::invalid_argument, std::string(name) + " " + nb::repr(object).c_str() + " " + fault);
}

int whole_number(const char* name, nb::handle object, const char* expected) {
  if (PyIndex_Check(object.ptr()) == 0) refuse_type(name, object, expected);
  int value = 0;
  if (!nb::try_cast(nb::int_(object), value)) refuse_value(name, object, "is out of range");
  return value;
}

template <class Item, std::size_t kCount>
std::array<Item, kCount> items(const char* name, nb::handle object, const char* fault) {
  const auto given = cast<std::vector<Item>>(name, object);
  if (given.size() != kCount) refuse_value(name, object, fault);
  std::array<Item, kCount> result{};
  std::ranges::copy(given, result.begin());
  return result;
}

}  // namespace

void refuse_type(const char* name, nb::handle object, const char* expected) {
  nb::raise_type_error("%s must be %s, not %s", name, expected, nb::inst_name(object).c_str());
}

void warn_about(const ReaderOptions& options) {
  constexpr int kCallersFrame = 2;
  const std::optional<OptionError> warning = warning_about(options);
  if (warning && PyErr_WarnEx(PyExc_UserWarning, warning->what(), kCallersFrame) != 0)
    throw nb::python_error();
}

void refuse_option(nb::handle keyword) {
  nb::raise_type_error("unknown option %s", nb::repr(keyword).c_str());
}

void from_python(const char* name, nb::handle object, bool& value) {
  // Any string but "" is true, and "none" or "false" would then switch an option on.
  if (PyNumber_Check(object.ptr()) == 0) refuse_type(name, object, "True or False");
  value = static_cast<bool>(nb::bool_(object));
}

void from_python(const char* name, nb::handle object, int& value) {
  value = whole_number(name, object, "an integer");
}

void from_python(const char* name, nb::handle object, double& value) {
  if (!nb::try_cast(object, value)) refuse_type(name, object, "a number");
}

void from_python(const char* name, nb::handle object, float& value) {
  const auto wide = cast<double>(name, object);
  if (std::abs(wide) > std::numeric_limits<float>::max()) refuse_value(name, object, "is out of range");
  value = static_cast<float>(wide);
}

void from_python(const char* name, nb::handle object, std::string& value) {
  if (!nb::isinstance<nb::str>(object)) refuse_type(name, object, "a str");
  Py_ssize_t size = 0;
  const char* text = PyUnicode_AsUTF8AndSize(object.ptr(), &size);
  if (text == nullptr) throw nb::python_error();
  value.assign(text, static_cast<std::size_t>(size));
}

void from_python(const char* name, nb::handle object, Point& value) {
  const auto [x, y] = items<float, 2>(name, object, "is not (x, y)");
  value = {x, y};
}

void from_python(const char* name, nb::handle object, Corners& value) {
  value = items<Point, 4>(name, object, "is not four points");
}

void from_python(const char* name, nb::handle object, Rect& value) {
  const auto [x, y, width, height] = items<int, 4>(name, object, "is not (x, y, width, height)");
  value = {x, y, width, height};
}

void from_python(const char* name, nb::handle object, std::vector<Field>& value) {
  if (!nb::isinstance<nb::dict>(object)) refuse_type(name, object, "a dict");
  for (const auto& [key, text] : nb::borrow<nb::dict>(object)) {
    value.push_back({cast<std::string>(name, key), cast<std::string>(name, text)});
  }
}

void from_python(const char* name, nb::handle object, std::chrono::milliseconds& value) {
  value = std::chrono::milliseconds(whole_number(name, object, "whole milliseconds"));
}

void from_python(const char* name, nb::handle object, std::chrono::nanoseconds& value) {
  const auto seconds = cast<double>(name, object);
  if (std::isnan(seconds) || std::abs(seconds) > kMaxSeconds) {
    refuse_value(name, object, "is out of range: it is in seconds");
  }
  value = std::chrono::round<std::chrono::nanoseconds>(std::chrono::duration<double>(seconds));
}

void from_python(const char* name, nb::handle object, std::function<bool(std::string_view)>& value) {
  if (object.is_none()) return;
  if (PyCallable_Check(object.ptr()) == 0) refuse_type(name, object, "callable");
  value = [validator = share(object)](std::string_view text) {
    const InPython in_python;
    return static_cast<bool>(nb::bool_((*validator)(to_python(text))));
  };
}

void from_python(const char* name, nb::handle object, decltype(ReaderOptions::other_reader)& value) {
  if (object.is_none()) return;
  if (PyCallable_Check(object.ptr()) == 0) refuse_type(name, object, "callable");
  value = [other_reader = share(object)](const FrameView& crop) -> std::optional<OtherSymbol> {
    const InPython in_python;
    const nb::bytearray pixels(crop.data(), crop.row_stride() * crop.height());
    const nb::object found = (*other_reader)(nb::module_::import_("numpy").attr("ndarray")(
        nb::make_tuple(crop.height(), crop.width()), "uint8", pixels));
    if (found.is_none()) return {};
    if (nb::isinstance<nb::str>(found)) return OtherSymbol{cast<std::string>("the text", found)};
    const auto [text, identifier] =
        items<std::string, 2>("what other_reader returns", found, "is not (text, symbology_id)");
    return OtherSymbol{text, identifier};
  };
}

void from_python(const char* name, nb::handle object, Pick& value) {
  value = parse_pick(cast<std::string>(name, object));
}

void from_python(const char* name, nb::handle object, Check& value) {
  value = parse_check(cast<std::string>(name, object));
}

void from_python(const char* name, nb::handle object, Format& value) {
  value = parse_format(cast<std::string>(name, object));
}

void from_python(const char* name, nb::handle object, DataCheck& value) {
  value = parse_data_check(cast<std::string>(name, object));
}

void from_python(const char* name, nb::handle object, Channel& value) {
  value = parse_channel(cast<std::string>(name, object));
}

void from_python(const char* name, nb::handle object, Unit& value) {
  value = parse_unit(cast<std::string>(name, object));
}

void from_python(const char* name, nb::handle object, Parameter& value) {
  value = parse_parameter(cast<std::string>(name, object));
}

}  // namespace scan39::python
