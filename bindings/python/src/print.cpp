#include "frame.hpp"
#include "from_python.hpp"
#include "module.hpp"
#include "threads.hpp"
#include "to_python.hpp"

// The writer and the verifier.
namespace scan39::python {
namespace {

template <class Options>
Options options_of(const nb::dict& keywords) {
  Options options;
  assign_options(keywords, options);
  return options;
}

nb::bytes to_bytes(const std::vector<std::uint8_t>& bytes) { return nb::bytes(bytes.data(), bytes.size()); }

nb::tuple draw(nb::handle object) {
  const auto artwork = cast<Artwork>("artwork", object);
  const Bitmap bitmap = without_gil([&] { return to_bitmap(artwork); });
  return nb::make_tuple(nb::bytearray(bitmap.pixels.data(), bitmap.pixels.size()), bitmap.width);
}

nb::list grade_all(const Frame& frame, const nb::dict& keywords) {
  GradeOptions options;
  ReaderOptions reader_options;
  assign_options(keywords, options, reader_options);
  return to_list(without_gil([&] { return grade(frame.view, options, reader_options); }));
}

nb::object grade_one(const Frame& frame, nb::handle object, const nb::dict& keywords) {
  const auto symbol = cast<Symbol>("symbol", object);
  const auto options = options_of<GradeOptions>(keywords);
  return to_python(without_gil([&] { return grade_symbol(frame.view, symbol, options); }));
}

}  // namespace

void bind_writer(nb::module_& module) {
  module.def("make", [](nb::handle text, const nb::dict& keywords) {
    return to_python(make(cast<std::string>("text", text), options_of<WriterOptions>(keywords)));
  });
  module.def("make_segments", [](nb::handle text, nb::handle length, const nb::dict& keywords) {
    return to_list(make_segments(cast<std::string>("text", text), cast<int>("segment_length", length),
                                 options_of<WriterOptions>(keywords)));
  });
  module.def("to_bitmap", draw);
  module.def("to_png", [](nb::handle art) { return to_bytes(to_png(cast<Artwork>("artwork", art))); });
  module.def("to_svg", [](nb::handle art) { return to_python(to_svg(cast<Artwork>("artwork", art))); });
}

void bind_verifier(nb::module_& module) {
  module.def("reference_decode", [](nb::handle widths) {
    return to_python(reference_decode(cast<std::vector<double>>("widths", widths)));
  });
  module.def("grade", grade_all);
  module.def("grade_symbol", grade_one);
  module.def("plot_png", [](nb::handle of) { return to_bytes(plot_png(cast<Grading>("grading", of))); });
  module.def("plot_svg", [](nb::handle of) { return to_python(plot_svg(cast<Grading>("grading", of))); });
}

}  // namespace scan39::python
