#include <librsvg/rsvg.h>

#include <opencv2/imgproc.hpp>

#include "handle.hpp"
#include "modules.hpp"
#include "picture/decoders.hpp"
#include "picture/resolution.hpp"
#include "scan39/picture.hpp"

namespace scan39::detail {
namespace {

/// As CSS defines a pixel.
constexpr double kPixelsPerInch = 96;
constexpr double kLongestSideForCairo = 32'767;

using Drawing = Handle<RsvgHandle, g_object_unref>;

[[noreturn]] void refuse(const GError* error) {
  const std::string cause = error != nullptr ? error->message : "it has no size";
  refuse_file("the SVG file cannot be drawn: " + cause.substr(0, cause.find('\n')));
}

/// Read from memory, it has no address, and librsvg then follows no reference but a data: URL.
Drawing parse(const Bytes& file) {
  g_autoptr(GError) error = nullptr;
  Drawing drawing(rsvg_handle_new_from_data(file.data(), file.size(), &error));
  if (!drawing) refuse(error);
  rsvg_handle_set_dpi(drawing.get(), kPixelsPerInch);
  return drawing;
}

PaperSize size_of(RsvgHandle* drawing) {
  PaperSize size{.units_per_inch = kPixelsPerInch};
  if (rsvg_handle_get_intrinsic_size_in_pixels(drawing, &size.width, &size.height)) return size;
  gboolean has_box = FALSE;
  RsvgRectangle box{};
  rsvg_handle_get_intrinsic_dimensions(drawing, nullptr, nullptr, nullptr, nullptr, &has_box, &box);
  if (has_box) return {box.width, box.height, kPixelsPerInch};
  // Without any size, it reaches as far as what it draws.
  const RsvgRectangle window{0, 0, 1000, 1000};
  g_autoptr(GError) error = nullptr;
  if (!rsvg_handle_get_geometry_for_layer(drawing, nullptr, &window, &box, nullptr, &error)) refuse(error);
  return {box.width + 2 * std::max(box.x, 0.0), box.height + 2 * std::max(box.y, 0.0), kPixelsPerInch};
}

}  // namespace

PageHeader read_svg_header(const Bytes& file) {
  const PaperSize size = size_of(parse(file).get());
  if (size.width <= 0 || size.height <= 0) refuse(nullptr);
  return size.drawn_at(std::min(Picture::kUsualDpi, size.finest_dpi(kAmplePixels, kLongestSideForCairo)),
                       Decoder::svg);
}

cv::Mat decode_svg(const Bytes& file, const PageHeader& header) {
  const Drawing drawing = parse(file);
  const PaperSize size = size_of(drawing.get());
  cv::Mat pixels = cv::Mat::zeros(static_cast<int>(header.height), static_cast<int>(header.width), CV_8UC4);
  const Handle<cairo_surface_t, cairo_surface_destroy> surface(cairo_image_surface_create_for_data(
      pixels.data, CAIRO_FORMAT_ARGB32, pixels.cols, pixels.rows, static_cast<int>(pixels.step[0])));
  const Handle<cairo_t, cairo_destroy> pen(cairo_create(surface.get()));
  cairo_scale(pen.get(), header.dpi / kPixelsPerInch, header.dpi / kPixelsPerInch);
  const RsvgRectangle page{0, 0, size.width, size.height};
  g_autoptr(GError) error = nullptr;
  if (!rsvg_handle_render_document(drawing.get(), pen.get(), &page, &error)) refuse(error);
  cairo_surface_flush(surface.get());
  cv::Mat straight;
  cv::cvtColor(pixels, straight, cv::COLOR_mRGBA2RGBA);
  return straight;
}

SCAN39_OFFER(read_svg_header);
SCAN39_OFFER(decode_svg);

}  // namespace scan39::detail
