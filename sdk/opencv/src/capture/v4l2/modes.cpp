#include "capture/v4l2/modes.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

namespace scan39::detail {
namespace {

/// Rates within this share of each other count as equal, as 29.97 and 30 do.
constexpr double kRateTolerance = 0.01;
/// The least rate that is aimed at when another mode is wanted and no rate is named.
constexpr double kUsualFps = 30;
/// Against a driver whose lists never end.
constexpr std::uint32_t kMostEntries = 1024;

/// Some formats have a twin in the other byte order, marked by the top bit. Only that of Y16 can be read.
constexpr std::uint32_t kBigEndian = 1U << 31;

std::string fourcc_text(std::uint32_t code) {
  if (code == V4L2_PIX_FMT_Y16_BE) return "Y16B";
  std::string text;
  for (int byte = 0; byte < 4; ++byte) text += static_cast<char>(code >> (8 * byte) & 0x7F);
  return (code & kBigEndian) != 0 ? text + "-BE" : text;
}

std::uint32_t fourcc_code(const std::string& text) {
  if (text == "Y16B") return V4L2_PIX_FMT_Y16_BE;
  return v4l2_fourcc(text[0], text[1], text[2], text[3]) | (text.size() > 4 ? kBigEndian : 0);
}

double rate_of(const v4l2_fract& interval) {
  return interval.numerator > 0 ? static_cast<double>(interval.denominator) / interval.numerator : 0;
}

CameraSize size_with_rates(const Device& device, std::uint32_t code, std::uint32_t width,
                           std::uint32_t height) {
  CameraSize size{static_cast<int>(width), static_cast<int>(height)};
  v4l2_frmivalenum entry{};
  entry.pixel_format = code;
  entry.width = width;
  entry.height = height;
  for (; !size.rate_range && entry.index < kMostEntries && device.ask(VIDIOC_ENUM_FRAMEINTERVALS, &entry);
       ++entry.index) {
    size.rate_range = entry.type != V4L2_FRMIVAL_TYPE_DISCRETE;
    if (size.rate_range) {
      size.rates = {rate_of(entry.stepwise.min), rate_of(entry.stepwise.max)};
    } else {
      size.rates.push_back(rate_of(entry.discrete));
    }
  }
  std::ranges::sort(size.rates, std::greater());
  return size;
}

void add_sizes(const Device& device, std::uint32_t code, CameraFormat& format) {
  v4l2_frmsizeenum entry{};
  entry.pixel_format = code;
  for (; !format.size_range && entry.index < kMostEntries && device.ask(VIDIOC_ENUM_FRAMESIZES, &entry);
       ++entry.index) {
    format.size_range = entry.type != V4L2_FRMSIZE_TYPE_DISCRETE;
    if (format.size_range) {
      format.sizes = {size_with_rates(device, code, entry.stepwise.min_width, entry.stepwise.min_height),
                      size_with_rates(device, code, entry.stepwise.max_width, entry.stepwise.max_height)};
    } else {
      format.sizes.push_back(size_with_rates(device, code, entry.discrete.width, entry.discrete.height));
    }
  }
}

/// The listed sizes, or else the one in the format's range that is nearest to the aim.
std::vector<CameraSize> sizes_to_try(const Device& device, const CameraFormat& format, const Mode& aim) {
  if (!format.sizes.empty() && !format.size_range) return format.sizes;
  cv::Size size(aim.width, aim.height);
  if (format.size_range) {
    size.width = std::max(format.sizes.front().width, std::min(size.width, format.sizes.back().width));
    size.height = std::max(format.sizes.front().height, std::min(size.height, format.sizes.back().height));
  }
  return {size_with_rates(device, fourcc_code(format.fourcc), size.width, size.height)};
}

/// The lowest rate that reaches `aim`, or else the highest. A size that lists none is taken to have any.
double nearest_rate(const CameraSize& size, double aim) {
  if (size.rates.empty()) return aim;
  if (size.rate_range) return std::clamp(aim, size.rates.back(), size.rates.front());
  double nearest = size.rates.front();
  for (const double rate : size.rates) {
    if (rate >= aim * (1 - kRateTolerance)) nearest = rate;
  }
  return nearest;
}

/// Lower is better. What was asked for comes first, in the order format, size, rate. Then come the size and
/// the rate that were aimed at in its absence, and then the format that costs least to read.
auto rank(const Mode& mode, const Mode& wish, const Mode& aim) {
  const auto off = [](int side, int wanted) {
    return wanted > 0 ? std::abs(std::log(static_cast<double>(std::max(side, 1)) / wanted)) : 0;
  };
  const double shortfall = mode.fps >= aim.fps * (1 - kRateTolerance) ? 0 : aim.fps - mode.fps;
  const RawFormat* format = find_raw_format(mode.fourcc);
  return std::tuple(!wish.fourcc.empty() && mode.fourcc != wish.fourcc,
                    off(mode.width, wish.width) + off(mode.height, wish.height), wish.fps > 0 ? shortfall : 0,
                    off(mode.width, aim.width) + off(mode.height, aim.height), shortfall, !meets(mode, wish),
                    format->packing == Packing::jpeg, mode.fourcc != aim.fourcc, format);
}

Mode choose(const Device& device, const Mode& wish, const Mode& now) {
  Mode aim{now.fourcc, wish.width, wish.height, wish.fps > 0 ? wish.fps : std::max(now.fps, kUsualFps)};
  // A side that is left open keeps the picture's shape.
  const double scale = wish.width > 0    ? 1.0 * wish.width / std::max(now.width, 1)
                       : wish.height > 0 ? 1.0 * wish.height / std::max(now.height, 1)
                                         : 1;
  if (aim.width == 0) aim.width = cv::saturate_cast<int>(now.width * scale);
  if (aim.height == 0) aim.height = cv::saturate_cast<int>(now.height * scale);
  std::optional<Mode> best;
  std::string unreadable;
  for (const CameraFormat& format : list_formats(device)) {
    if (!format.readable) {
      unreadable += " " + format.fourcc;
      continue;
    }
    for (const CameraSize& size : sizes_to_try(device, format, aim)) {
      const Mode mode{format.fourcc, size.width, size.height, nearest_rate(size, aim.fps)};
      if (!best || rank(mode, wish, aim) < rank(*best, wish, aim)) best = mode;
    }
  }
  if (best) return *best;
  if (!unreadable.empty()) fail("none of its pixel formats can be read:" + unreadable);
  if (find_raw_format(wish.fourcc) != nullptr) aim.fourcc = wish.fourcc;
  return aim;
}

void set_format(const Device& device, const Mode& mode) {
  v4l2_format format{};
  format.type = device.buffer_type();
  const auto fill = [&](auto& pixels) {
    pixels.pixelformat = fourcc_code(mode.fourcc);
    pixels.width = mode.width;
    pixels.height = mode.height;
  };
  if (device.multi_planar()) {
    fill(format.fmt.pix_mp);
  } else {
    fill(format.fmt.pix);
  }
  device.require(VIDIOC_S_FMT, &format, "it refuses the mode " + describe(mode));
}

/// A camera with a fixed rate refuses, which shows when the mode is read back.
void set_rate(const Device& device, double fps) {
  constexpr double kTicksInAFrame = 1000;
  v4l2_streamparm parameters{};
  parameters.type = device.buffer_type();
  parameters.parm.capture.timeperframe = {
      static_cast<std::uint32_t>(kTicksInAFrame),
      static_cast<std::uint32_t>(std::min(fps * kTicksInAFrame + 0.5, 1e9))};
  device.ask(VIDIOC_S_PARM, &parameters);
}

Colourimetry colourimetry_of(const auto& pixels) {
  const std::uint32_t encoding = pixels.ycbcr_enc != V4L2_YCBCR_ENC_DEFAULT
                                     ? std::uint32_t{pixels.ycbcr_enc}
                                     : std::uint32_t{V4L2_MAP_YCBCR_ENC_DEFAULT(pixels.colorspace)};
  Colourimetry result{.full_range = pixels.quantization == V4L2_QUANTIZATION_DEFAULT
                                        ? pixels.colorspace == V4L2_COLORSPACE_JPEG
                                        : pixels.quantization == V4L2_QUANTIZATION_FULL_RANGE};
  if (encoding == V4L2_YCBCR_ENC_709 || encoding == V4L2_YCBCR_ENC_XV709)
    result.matrix = Colourimetry::Matrix::bt709;
  if (encoding == V4L2_YCBCR_ENC_BT2020) result.matrix = Colourimetry::Matrix::bt2020;
  return result;
}

void change_mode(const Device& device, const Mode& now, const Mode& next) {
  if (!meets(now, {next.fourcc, next.width, next.height})) set_format(device, next);
  if (next.fps > 0) set_rate(device, next.fps);
}

}  // namespace

Layout current_layout(const Device& device) {
  v4l2_format format{};
  format.type = device.buffer_type();
  device.require(VIDIOC_G_FMT, &format, "it does not tell its format");
  const auto mode_of = [](const auto& pixels) {
    return Mode{fourcc_text(pixels.pixelformat), static_cast<int>(pixels.width),
                static_cast<int>(pixels.height)};
  };
  Layout layout{mode_of(format.fmt.pix), {format.fmt.pix.bytesperline}, colourimetry_of(format.fmt.pix)};
  if (device.multi_planar()) {
    layout = {mode_of(format.fmt.pix_mp), {}, colourimetry_of(format.fmt.pix_mp)};
    for (int plane = 0; plane < std::clamp<int>(format.fmt.pix_mp.num_planes, 1, VIDEO_MAX_PLANES); ++plane)
      layout.row_strides.push_back(std::size_t{format.fmt.pix_mp.plane_fmt[plane].bytesperline});
  }
  v4l2_streamparm parameters{};
  parameters.type = device.buffer_type();
  if (device.ask(VIDIOC_G_PARM, &parameters)) layout.mode.fps = rate_of(parameters.parm.capture.timeperframe);
  return layout;
}

std::vector<CameraFormat> list_formats(const Device& device) {
  std::vector<CameraFormat> formats;
  v4l2_fmtdesc entry{};
  entry.type = device.buffer_type();
  for (; entry.index < kMostEntries && device.ask(VIDIOC_ENUM_FMT, &entry); ++entry.index) {
    const std::string fourcc = fourcc_text(entry.pixelformat);
    formats.push_back({fourcc, text_of(entry.description), find_raw_format(fourcc) != nullptr});
    add_sizes(device, entry.pixelformat, formats.back());
  }
  return formats;
}

Layout negotiate(const Device& device, const Mode& wish) {
  Layout layout = current_layout(device);
  const bool wishes_any = !wish.fourcc.empty() || wish.width > 0 || wish.height > 0;
  const bool is_slow = wishes_any && wish.fps == 0 && layout.mode.fps > 0 &&
                       layout.mode.fps < kUsualFps * (1 - kRateTolerance);
  if (find_raw_format(layout.mode.fourcc) != nullptr && meets(layout.mode, wish) && !is_slow) return layout;
  change_mode(device, layout.mode, choose(device, wish, layout.mode));
  layout = current_layout(device);
  if (find_raw_format(layout.mode.fourcc) == nullptr)
    fail("it gives the pixel format " + layout.mode.fourcc + ", which cannot be read");
  return layout;
}

ModeKeeper::~ModeKeeper() {
  try {
    if (const Mode now = current_layout(device_).mode; !meets(now, found_)) change_mode(device_, now, found_);
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): it is unplugged, or has its next user.
  }
}

bool meets(const Mode& mode, const Mode& wish) {
  return (wish.fourcc.empty() || mode.fourcc == wish.fourcc) &&
         (wish.width == 0 || mode.width == wish.width) && (wish.height == 0 || mode.height == wish.height) &&
         (wish.fps == 0 || std::abs(mode.fps - wish.fps) <= wish.fps * kRateTolerance);
}

std::string describe(const Mode& mode) {
  const auto side = [](int pixels) { return pixels > 0 ? std::to_string(pixels) : "any"; };
  std::string words = mode.fourcc;
  if (mode.width > 0 || mode.height > 0)
    words.append(words.empty() ? "" : " ").append(side(mode.width)).append("x").append(side(mode.height));
  if (mode.fps > 0) words.append(words.empty() ? "" : " at ").append(cv::format("%.4g fps", mode.fps));
  return words;
}

}  // namespace scan39::detail
