#include "to_python.hpp"

namespace scan39::python {
namespace {

/// Imported with the extension: an import while a function's static is being made could let another
/// thread take the GIL and then wait for that static.
nb::handle results_module;

}  // namespace

void import_results() { results_module = nb::module_::import_("scan39.results").release(); }

nb::handle result_class(const char* name) { return nb::getattr(results_module, name).release(); }

nb::object to_python(std::string_view text) {
  PyObject* decoded =
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "backslashreplace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal(decoded);
}

nb::object to_python(const Point& point) {
  static const nb::handle kClass = result_class("Point");
  return kClass(point.x, point.y);
}

nb::object to_python(const Rect& rect) { return nb::make_tuple(rect.x, rect.y, rect.width, rect.height); }

nb::object to_python(const OptionValue& value) {
  return std::visit([](const auto& held) { return to_python(held); }, value);
}

nb::object to_python(const std::vector<Field>& fields) {
  nb::dict values;
  for (const Field& field : fields) values[to_python(field.name)] = to_python(field.value);
  return values;
}

nb::object to_python(std::chrono::nanoseconds time) {
  return nb::float_(std::chrono::duration<double>(time).count());
}

}  // namespace scan39::python
