#include "to_python.hpp"

namespace scan39::python {
namespace {

/// Imported with the extension: an import while a function's static is being made could let another
/// thread take the GIL and then wait for that static.
nb::handle results_module;

nb::handle allocator_of(PyTypeObject& type) {
  return nb::getattr(reinterpret_cast<PyObject*>(&type), "__new__").release();
}

}  // namespace

void import_results() { results_module = nb::module_::import_("scan39.results").release(); }

nb::handle result_class(const char* name) { return nb::getattr(results_module, name).release(); }

nb::handle interned(const char* name) {
  PyObject* text = PyUnicode_InternFromString(name);
  if (text == nullptr) throw nb::python_error();
  return text;
}

nb::object blank_record(nb::handle type) {
  static const nb::handle kNewObject = allocator_of(PyBaseObject_Type);
  return kNewObject(type);
}

void set_member(nb::handle record, nb::handle name, nb::handle value) {
  if (PyObject_GenericSetAttr(record.ptr(), name.ptr(), value.ptr()) != 0) throw nb::python_error();
}

nb::object to_python(std::string_view text) {
  PyObject* decoded =
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "backslashreplace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal(decoded);
}

nb::object to_python(const Point& point) {
  static const nb::handle kClass = result_class("Point");
  static const nb::handle kNewTuple = allocator_of(PyTuple_Type);
  return kNewTuple(kClass, nb::make_tuple(point.x, point.y));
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
