#include "module.hpp"

#include "from_python.hpp"
#include "to_python.hpp"

namespace scan39::python {
namespace {

void raise_ordinary_exception(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Error& error) {
    PyErr_SetObject(error.code() == ErrorCode::io ? PyExc_OSError : PyExc_ValueError,
                    to_python(std::string_view(error.what())).ptr());
  }
}

void bind_system(nb::module_& module) {
  module.def(
      "version", [] { return to_python(version()); }, nb::sig("def version() -> str"),
      "The library's version, as major.minor.patch.");
  module.def(
      "describe_options", [] { return to_list(describe_options()); },
      nb::sig("def describe_options() -> list[OptionDescription]"),
      "The options of a reader and a stream, from which a program can make flags or parameters of its own.");
  module.def(
      "vector_targets", [] { return to_list(vector_targets()); },
      nb::sig("def vector_targets() -> list[str]"),
      "The instruction sets that both this build and this processor have, best first.");
  module.def(
      "vector_target", [] { return to_python(vector_target()); }, nb::sig("def vector_target() -> str"),
      "The instruction set in use.");
  module.def(
      "use_vector_target", [](nb::handle name) { use_vector_target(cast<std::string>("name", name)); },
      nb::arg("name"), nb::sig("def use_vector_target(name: str) -> None"),
      "Choose one of vector_targets() for the whole process, for tests and benchmarks.");
}

void bind(nb::module_& module) {
  // A reader that a daemon thread or a cycle still holds at exit is no fault of the user's.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(raise_ordinary_exception);
  import_results();
  bind_system(module);
  bind_frame(module);
  bind_reader(module);
  bind_stream(module);
  bind_writer(module);
  bind_verifier(module);
}

}  // namespace
}  // namespace scan39::python

NB_MODULE(_native, module) { scan39::python::bind(module); }
