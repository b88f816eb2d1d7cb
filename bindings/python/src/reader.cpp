#include "frame.hpp"
#include "from_python.hpp"
#include "module.hpp"
#include "threads.hpp"
#include "to_python.hpp"

namespace scan39::python {

void bind_reader(nb::module_& module) {
  using Shared = Exclusive<Reader>;
  nb::class_<Shared>(module, "Reader")
      .def("__init__",
           [](Shared* self, const nb::dict& keywords) {
             ReaderOptions options;
             assign_options(keywords, options);
             warn_about(options);
             new (self) Shared(Reader(std::move(options)));
           })
      .def("read",
           [](Shared& self, const Frame& frame) {
             return to_list(self.use([&](Reader& reader) { return reader.read(frame.view); }));
           })
      .def("unread", [](Shared& self) { return to_list(self.use(std::mem_fn(&Reader::unread))); })
      .def("trace", [](Shared& self) { return to_python(self.use(std::mem_fn(&Reader::trace))); });
  module.def("hibc_linked", [](nb::handle primary, nb::handle secondary) {
    return hibc_linked(cast<Symbol>("primary", primary), cast<Symbol>("secondary", secondary));
  });
}

}  // namespace scan39::python
