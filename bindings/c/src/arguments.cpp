#include "arguments.hpp"

#include <climits>

#include "boundary.hpp"

namespace scan39::c {
namespace {

// What is not set below is zero, null or the first enumerator, in both languages.

scan39_reader_options default_reader_options() {
  const ReaderOptions defaults;
  scan39_reader_options options{};
  options.min_length = defaults.min_length;
  options.max_length = defaults.max_length;
  options.min_ratio = defaults.min_ratio;
  options.max_ratio = defaults.max_ratio;
  options.max_gap = defaults.max_gap;
  options.threads = defaults.threads;
  return options;
}

scan39_stream_options default_stream_options() {
  const StreamOptions defaults;
  scan39_stream_options options{};
  options.confirm = defaults.confirm;
  options.forget = defaults.forget.count();
  options.no_read_after = defaults.no_read_after.count();
  options.frame_budget = defaults.frame_budget.count();
  options.append_timeout = defaults.append_timeout.count();
  options.append_wait = defaults.append_wait.count();
  options.append_limit = static_cast<std::size_t>(defaults.append_limit);
  return options;
}

scan39_writer_options default_writer_options() {
  const WriterOptions defaults;
  scan39_writer_options options{};
  options.human_readable = defaults.human_readable;
  options.ratio = defaults.ratio;
  return options;
}

std::function<bool(std::string_view)> validator_of(const scan39_reader_options& options) {
  if (options.validator == nullptr) return {};
  return [accepts = options.validator, user_data = options.user_data](std::string_view text) {
    return accepts(std::string(text).c_str(), text.size(), user_data);
  };
}

std::optional<Rect> roi_of(const scan39_rect* roi) {
  if (roi == nullptr) return std::nullopt;
  return Rect{roi->x, roi->y, roi->width, roi->height};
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
  return {std::span(data, data == nullptr ? 0 : frame.size), frame.width, frame.height,
          enumerator<PixelFormat>(frame.format), frame.row_stride};
}

ReaderOptions from_c(const scan39_reader_options* given) {
  const auto options = adopt(given, default_reader_options(), "scan39_reader_options");
  return {.check = enumerator<Check>(options.check),
          .full_ascii = options.full_ascii,
          .format = enumerator<Format>(options.format),
          .min_length = options.min_length,
          .max_length = options.max_length,
          .charset = text_of(options.charset, "charset"),
          .data_check = enumerator<DataCheck>(options.data_check),
          .validator = validator_of(options),
          .control_functions = options.control_functions,
          .min_ratio = options.min_ratio,
          .max_ratio = options.max_ratio,
          .max_gap = options.max_gap,
          .roi = roi_of(options.roi),
          .threads = options.threads,
          .trace = options.trace,
          .channel = enumerator<Channel>(options.channel)};
}

StreamOptions from_c(const scan39_stream_options* given) {
  using std::chrono::milliseconds;
  const auto options = adopt(given, default_stream_options(), "scan39_stream_options");
  return {.reader = from_c(options.reader),
          .confirm = options.confirm,
          .forget = milliseconds(options.forget),
          .no_read_after = milliseconds(options.no_read_after),
          .frame_budget = milliseconds(options.frame_budget),
          .append = options.append,
          .append_commands = options.append_commands,
          .append_limit = static_cast<int>(std::min<std::size_t>(options.append_limit, INT_MAX)),
          .append_timeout = milliseconds(options.append_timeout),
          .append_wait = milliseconds(options.append_wait)};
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

void scan39_reader_options_init(scan39_reader_options* options, size_t struct_size) {
  initialise(options, struct_size, scan39::c::default_reader_options());
}

void scan39_stream_options_init(scan39_stream_options* options, size_t struct_size) {
  initialise(options, struct_size, scan39::c::default_stream_options());
}

void scan39_writer_options_init(scan39_writer_options* options, size_t struct_size) {
  initialise(options, struct_size, scan39::c::default_writer_options());
}

void scan39_grade_options_init(scan39_grade_options* options, size_t struct_size) {
  initialise(options, struct_size, {});
}
