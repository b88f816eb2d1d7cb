#include "frame.hpp"

#include <algorithm>
#include <climits>
#include <optional>
#include <string>

#include "from_python.hpp"
#include "module.hpp"
#include "to_python.hpp"

namespace scan39::python {
namespace {

[[noreturn]] void refuse(const std::string& cause) { throw Error(ErrorCode::invalid_argument, cause); }

/// A memoryview, or None for an object that has no buffer. The stable ABI of Python 3.10 has no Py_buffer.
nb::object memory_of(nb::handle owner) {
  PyObject* memory = PyMemoryView_FromObject(owner.ptr());
  if (memory != nullptr) return nb::steal(memory);
  if (PyErr_ExceptionMatches(PyExc_TypeError) == 0) throw nb::python_error();
  PyErr_Clear();
  return nb::none();
}

PixelFormat pixel_format_of(nb::handle name) { return parse_pixel_format(cast<std::string>("format", name)); }

PixelFormat usual_format(Py_ssize_t channels, Py_ssize_t sample_bytes) {
  if (channels == 1) return sample_bytes == 1 ? PixelFormat::grey8 : PixelFormat::grey16;
  if (channels == 3) return PixelFormat::bgr;
  if (channels == 4) return PixelFormat::bgra;
  refuse("an array of " + std::to_string(channels) + " channels is neither grey nor colour" +
         (channels == 2 ? ": name its format, as in scan39.view(array, 'yuyv')"
                        : ": its shape must be (height, width, channels)"));
}

/// The format whose bytes lie the other way round.
std::optional<PixelFormat> reversed(PixelFormat format) {
  using enum PixelFormat;
  for (const auto& [one, other] :
       {std::pair{rgb, bgr}, std::pair{rgba, abgr}, std::pair{bgra, argb}, std::pair{rgb16, bgr16}}) {
    if (format == one) return other;
    if (format == other) return one;
  }
  return std::nullopt;
}

/// The same order of colours in words, for an array of uint16.
PixelFormat deepened(PixelFormat format) {
  using enum PixelFormat;
  for (const auto& [narrow, deep] :
       {std::pair{rgb, rgb16}, std::pair{bgr, bgr16}, std::pair{rgba, rgba16}, std::pair{bgra, bgra16}}) {
    if (format == narrow) return deep;
  }
  return format;
}

int side(Py_ssize_t pixels) { return static_cast<int>(std::min<Py_ssize_t>(pixels, INT_MAX)); }

bool is_planar(PixelFormat format) {
  using enum PixelFormat;
  return format == nv12 || format == nv21 || format == i420 || format == nv24;
}

/// An array of a planar format has its chroma below its luma, as OpenCV lays it out.
FrameView planes_of(const FrameView& all_rows) {
  const PixelFormat format = all_rows.format();
  const int width = all_rows.width();
  const int height = all_rows.height() * (format == PixelFormat::nv24 ? 1 : 2) / 3;
  const std::ptrdiff_t stride = all_rows.row_stride();
  // Only nv12 and nv21 have one row of chroma in each row of the array, so that padding does no harm.
  const bool rows_fit = format == PixelFormat::nv12 || format == PixelFormat::nv21;
  if (all_rows.pixel_stride() != 1 || (rows_fit ? stride < width : stride != width))
    return {all_rows.data(), width, height, format, stride, all_rows.pixel_stride()};
  const std::span bytes(all_rows.data(), static_cast<std::size_t>(stride * (all_rows.height() - 1) + width));
  return {bytes, width, height, format, stride};
}

/// Nothing for an array that has to be copied first.
std::optional<FrameView> view_of(const Buffer& array, nb::handle format_name) {
  if (array.dtype() != nb::dtype<std::uint8_t>() && array.dtype() != nb::dtype<std::uint16_t>())
    return std::nullopt;
  const auto length = [&](int axis) { return static_cast<Py_ssize_t>(array.shape(axis)); };
  const auto sample_bytes = static_cast<Py_ssize_t>(array.itemsize());
  const Py_ssize_t channels = array.ndim() == 3 ? length(2) : 1;
  PixelFormat format =
      format_name.is_none() ? usual_format(channels, sample_bytes) : pixel_format_of(format_name);
  if (sample_bytes == 2) format = deepened(format);
  if (bytes_per_pixel(format) != channels * sample_bytes) {
    refuse("a " + std::string(to_string(format)) + " pixel has " + std::to_string(bytes_per_pixel(format)) +
           " bytes, but the array's have " + std::to_string(channels * sample_bytes));
  }
  const auto* first = static_cast<const std::uint8_t*>(array.data());
  if (channels > 1 && array.stride(2) != 1) {
    const auto other = reversed(format);
    if (array.stride(2) != -1 || !other) return std::nullopt;
    format = *other;
    first -= (channels - 1) * sample_bytes;
  }
  // NumPy's stride 0 repeats a pixel, where FrameView's means packed. Along one pixel any stride will do.
  const auto repeats = [&](int axis) { return length(axis) > 1 && array.stride(axis) == 0; };
  const auto stride = [&](int axis) { return length(axis) > 1 ? array.stride(axis) * sample_bytes : 0; };
  if (repeats(0) || repeats(1)) return std::nullopt;
  const FrameView all_rows(first, side(length(1)), side(length(0)), format, stride(0), stride(1));
  return is_planar(format) ? planes_of(all_rows) : all_rows;
}

/// Refuses a size that no frame may have, before a copy of it is made.
void check_size(int width, int height) {
  const std::uint8_t never_read = 0;
  static_cast<void>(FrameView(&never_read, width, height));
}

nb::object view_in_place(nb::handle image, nb::handle format) {
  const nb::object memory = memory_of(image);
  if (memory.is_none()) return nb::none();
  const auto shape = nb::cast<nb::tuple>(memory.attr("shape"));
  if (shape.size() != 2 && shape.size() != 3) {
    refuse("an image has 2 or 3 dimensions, not " + std::to_string(shape.size()) +
           ": for a flat buffer use scan39.FrameView(data, width, height, format)");
  }
  check_size(side(nb::cast<Py_ssize_t>(shape[1])), side(nb::cast<Py_ssize_t>(shape[0])));
  Buffer array;
  if (!nb::try_cast(memory, array, false)) return nb::none();
  const auto view = view_of(array, format);
  return view ? nb::cast(Frame{std::move(array), *view}) : nb::none();
}

void view_buffer(Frame* frame, nb::handle data, nb::handle width, nb::handle height, nb::handle format,
                 nb::handle row_stride) {
  const nb::object memory = memory_of(data);
  if (memory.is_none()) refuse_type("data", data, "a bytes-like object");
  if (!nb::cast<bool>(memory.attr("c_contiguous"))) refuse("data is not contiguous");
  auto buffer = nb::cast<Buffer>(memory.attr("cast")("B"), false);
  const std::span bytes(static_cast<const std::uint8_t*>(buffer.data()), buffer.size());
  const FrameView view(bytes, cast<int>("width", width), cast<int>("height", height), pixel_format_of(format),
                       cast<int>("row_stride", row_stride));
  new (frame) Frame{std::move(buffer), view};
}

Frame for_call(const Frame& frame, nb::handle roi, nb::handle token) {
  std::uint64_t number = 0;
  if (!nb::try_cast(token, number)) refuse("token must be a whole number from 0 to 2**64 - 1");
  const FrameView view = frame.view.with_token(number);
  return {frame.buffer, roi.is_none() ? view : view.with_roi(cast<Rect>("roi", roi))};
}

constexpr const char* kFrameViewDoc = R"(Pixels that are read in place, from any bytes-like object.

`format` is a pixel format or a ROS encoding such as "mono8", and `row_stride` the bytes from one row to the
next, or 0 when they are packed. Raises ValueError for a wrong size or stride, or a buffer that is too short.)";

}  // namespace

void bind_frame(nb::module_& module) {
  using nb::arg;
  nb::class_<Frame>(module, "FrameView", kFrameViewDoc, nb::is_final())
      .def("__init__", view_buffer, arg("data").none(), arg("width"), arg("height"), arg("format") = "grey8",
           arg("row_stride") = 0)
      .def_prop_ro("width", [](const Frame& frame) { return frame.view.width(); })
      .def_prop_ro("height", [](const Frame& frame) { return frame.view.height(); })
      .def_prop_ro("format", [](const Frame& frame) { return to_python(frame.view.format()); })
      .def_prop_ro("row_stride", [](const Frame& frame) { return frame.view.row_stride(); })
      .def_prop_ro("pixel_stride", [](const Frame& frame) { return frame.view.pixel_stride(); })
      .def("__repr__", [](const Frame& frame) {
        return nb::str("<scan39.FrameView {} x {} {}>")
            .format(frame.view.width(), frame.view.height(), to_python(frame.view.format()));
      });
  module.def("view_in_place", view_in_place, arg("image").none(), arg("format").none());
  module.def("for_call", for_call, arg("frame"), arg("roi").none(), arg("token").none());
  module.def("check_size", check_size);
}

}  // namespace scan39::python
