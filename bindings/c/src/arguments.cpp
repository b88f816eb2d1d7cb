#include "arguments.hpp"

#include "boundary.hpp"

namespace scan39::c {
namespace {

// What is not set below is zero, null or the first enumerator, in both languages.

scan39_writer_options default_writer_options() {
  const WriterOptions defaults;
  scan39_writer_options options{};
  options.human_readable = defaults.human_readable;
  options.ratio = defaults.ratio;
  return options;
}

std::optional<Calibration> calibration_of(const scan39_calibration* patches) {
  if (patches == nullptr) return std::nullopt;
  return Calibration{patches->dark_level, patches->dark_reflectance, patches->light_level,
                     patches->light_reflectance};
}

}  // namespace

FrameView from_c(const scan39_frame_view* given) {
  const auto frame = adopt(&required(given, "frame"), {}, "scan39_frame_view");
  const auto* data = static_cast<const std::uint8_t*>(frame.data);
  const FrameView view = FrameView(std::span(data, data == nullptr ? 0 : frame.size), frame.width,
                                   frame.height, enumerator<PixelFormat>(frame.format), frame.row_stride)
                             .with_token(frame.token);
  const scan39_rect* roi = frame.roi;
  return roi == nullptr ? view : view.with_roi({roi->x, roi->y, roi->width, roi->height});
}

WriterOptions from_c(const scan39_writer_options* given) {
  const auto options = adopt(given, default_writer_options(), "scan39_writer_options");
  return {.check = options.check,
          .full_ascii = options.full_ascii,
          .format = enumerator<Format>(options.format),
          .data_check = enumerator<DataCheck>(options.data_check),
          .unit = enumerator<Unit>(options.unit),
          .narrow = options.narrow,
          .ratio = options.ratio,
          .gap = options.gap,
          .height = options.height,
          .quiet_zone = options.quiet_zone,
          .bar_reduction = options.bar_reduction,
          .dpi = options.dpi,
          .human_readable = options.human_readable};
}

GradeOptions from_c(const scan39_grade_options* given) {
  const auto options = adopt(given, {}, "scan39_grade_options");
  return {.calibration = calibration_of(options.calibration),
          .dpi = options.dpi,
          .aperture = options.aperture,
          .wavelength = options.wavelength};
}

Symbol from_c(const scan39_symbol* given) {
  Symbol symbol{.raw = text_of(required(given, "symbol").raw, "the symbol's raw")};
  std::ranges::transform(given->corners, symbol.corners.begin(), [](scan39_point at) {
    return Point{at.x, at.y};
  });
  return symbol;
}

}  // namespace scan39::c

using scan39::c::initialise;

void scan39_frame_view_init(scan39_frame_view* frame, size_t struct_size) {
  initialise(frame, struct_size, {});
}

void scan39_writer_options_init(scan39_writer_options* options, size_t struct_size) {
  initialise(options, struct_size, scan39::c::default_writer_options());
}

void scan39_grade_options_init(scan39_grade_options* options, size_t struct_size) {
  initialise(options, struct_size, {});
}
