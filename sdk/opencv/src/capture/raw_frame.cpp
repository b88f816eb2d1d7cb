#include "capture/raw_frame.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <utility>

#include "depth.hpp"
#include "picture/decoders.hpp"

namespace scan39::detail {
namespace {

using enum PixelFormat;

constexpr auto kRawFormats = std::to_array<RawFormat>({
    {"NV12", "NV12", nv12, CV_8UC1, Packing::uv},
    {"NM12", "", nv12, CV_8UC1, Packing::uv},
    {"NV21", "NV21", nv21, CV_8UC1, Packing::vu},
    {"NM21", "", nv21, CV_8UC1, Packing::vu},
    {"YU12", "I420", i420, CV_8UC1, Packing::u_v},
    {"YM12", "", i420, CV_8UC1, Packing::u_v},
    {"YV12", "YV12", i420, CV_8UC1, Packing::v_u},
    {"YM21", "", i420, CV_8UC1, Packing::v_u},
    {"YUYV", "YUY2", yuyv, CV_8UC2},
    {"UYVY", "UYVY", uyvy, CV_8UC2},
    {"YVYU", "YVYU", yuyv, CV_8UC2, Packing::swapped_pairs},
    {"VYUY", "VYUY", uyvy, CV_8UC2, Packing::swapped_pairs},
    {"NV16", "NV16", grey8, CV_8UC1, Packing::uv, 2, 1},
    {"NM16", "", grey8, CV_8UC1, Packing::uv, 2, 1},
    {"NV61", "NV61", grey8, CV_8UC1, Packing::vu, 2, 1},
    {"NM61", "", grey8, CV_8UC1, Packing::vu, 2, 1},
    {"NV24", "NV24", grey8, CV_8UC1, Packing::uv, 1, 1},
    {"NV42", "", grey8, CV_8UC1, Packing::vu, 1, 1},
    {"422P", "Y42B", grey8, CV_8UC1, Packing::u_v, 2, 1},
    {"YM16", "", grey8, CV_8UC1, Packing::u_v, 2, 1},
    {"YM24", "Y444", grey8, CV_8UC1, Packing::u_v, 1, 1},
    {"411P", "Y41B", grey8, CV_8UC1, Packing::u_v, 4, 1},
    {"GREY", "GRAY8", grey8, CV_8UC1},
    {"Y16 ", "GRAY16_LE", grey16, CV_16UC1},
    {"Y14 ", "", grey16, CV_16UC1},
    {"Y12 ", "", grey12, CV_16UC1},
    {"Y10 ", "", grey10, CV_16UC1},
    {"Y16B", "GRAY16_BE", yuyv, CV_8UC2, Packing::big_endian_grey},
    {"BGR3", "BGR", bgr, CV_8UC3},
    {"RGB3", "RGB", rgb, CV_8UC3},
    {"XR24", "BGRx", bgra, CV_8UC4},
    {"AR24", "BGRA", bgra, CV_8UC4},
    {"BGR4", "", bgra, CV_8UC4},
    {"XB24", "RGBx", rgba, CV_8UC4},
    {"AB24", "RGBA", rgba, CV_8UC4},
    {"BX24", "xRGB", argb, CV_8UC4},
    {"BA24", "ARGB", argb, CV_8UC4},
    {"RGB4", "", argb, CV_8UC4},
    {"RX24", "xBGR", abgr, CV_8UC4},
    {"RA24", "ABGR", abgr, CV_8UC4},
    {"RGGB", "rggb", bayer_rggb, CV_8UC1},
    {"BA81", "bggr", bayer_bggr, CV_8UC1},
    {"GRBG", "grbg", bayer_grbg, CV_8UC1},
    {"GBRG", "gbrg", bayer_gbrg, CV_8UC1},
    {"RG10", "", bayer_rggb16, CV_16UC1},
    {"BG10", "", bayer_bggr16, CV_16UC1},
    {"BA10", "", bayer_grbg16, CV_16UC1},
    {"GB10", "", bayer_gbrg16, CV_16UC1},
    {"RG12", "", bayer_rggb16, CV_16UC1},
    {"BG12", "", bayer_bggr16, CV_16UC1},
    {"BA12", "", bayer_grbg16, CV_16UC1},
    {"GB12", "", bayer_gbrg16, CV_16UC1},
    {"RG16", "", bayer_rggb16, CV_16UC1},
    {"BYR2", "", bayer_bggr16, CV_16UC1},
    {"GR16", "", bayer_grbg16, CV_16UC1},
    {"GB16", "", bayer_gbrg16, CV_16UC1},
    {"RGBP", "RGB16", bgr, CV_8UC2, Packing::rgb565},
    {"MJPG", "", grey8, CV_8UC1, Packing::jpeg},
    {"JPEG", "", grey8, CV_8UC1, Packing::jpeg},
});

using Owner = std::shared_ptr<const void>;

/// Frees no pixels: it lets go of their owner.
class OwnerKeeper : public cv::MatAllocator {
 public:
  cv::UMatData* allocate(int /*dims*/, const int* /*sizes*/, int /*type*/, void* /*data*/,
                         std::size_t* /*step*/, cv::AccessFlag /*flags*/,
                         cv::UMatUsageFlags /*usage*/) const override {
    return nullptr;
  }
  bool allocate(cv::UMatData* /*data*/, cv::AccessFlag /*flags*/,
                cv::UMatUsageFlags /*usage*/) const override {
    return false;
  }
  void deallocate(cv::UMatData* data) const override {
    delete static_cast<Owner*>(data->userdata);
    delete data;
  }
};

/// Empty when the plane is too short.
cv::Mat matrix_of(const Plane& plane, cv::Size size, int type) {
  const std::size_t row_bytes = static_cast<std::size_t>(size.width) * CV_ELEM_SIZE(type);
  if (size.empty() || plane.row_stride < row_bytes ||
      plane.bytes.size() < plane.row_stride * (size.height - 1) + row_bytes) {
    return {};
  }
  return {size, type, const_cast<std::uint8_t*>(plane.bytes.data()), plane.row_stride};
}

/// U and V in pairs, in the order of their planes. Empty when those are too short.
cv::Mat chroma_of(const RawFrame& raw) {
  const RawFormat& format = *raw.format;
  const int pair = format.plane_count() == 2 ? 2 : 1;
  const cv::Size size(raw.size.width / format.across, raw.size.height / format.down);
  std::vector<cv::Mat> planes;
  Plane before = raw.planes[0];
  for (int index = 1; index < format.plane_count(); ++index) {
    Plane plane = raw.planes[index];
    if (plane.bytes.empty()) {
      const std::size_t skipped = before.row_stride * (index == 1 ? raw.size.height : size.height);
      plane = {before.bytes.subspan(std::min(skipped, before.bytes.size())),
               raw.planes[0].row_stride / format.across * pair};
    }
    if (planes.emplace_back(matrix_of(plane, size, CV_8UC(pair))).empty()) return {};
    before = plane;
  }
  if (pair == 2) return planes[0];
  cv::Mat pairs;
  cv::merge(planes, pairs);
  return pairs;
}

cv::Mat converted(const cv::Mat& pixels, int conversion) {
  cv::Mat result;
  cv::cvtColor(pixels, result, conversion);
  return result;
}

/// A new matrix whose channels are these of `pixels`.
cv::Mat picked(const cv::Mat& pixels, const std::vector<int>& channels) {
  cv::Mat result(pixels.size(), CV_8UC(std::ssize(channels)));
  std::vector<int> pairs;
  for (int to = 0; to < std::ssize(channels); ++to) pairs.insert(pairs.end(), {channels[to], to});
  cv::mixChannels(pixels, result, pairs);
  return result;
}

/// For any colourimetry. OpenCV's own conversions are faster, and know only the default one.
cv::Mat yuv_to_bgr(const cv::Mat& luma, cv::Mat u_and_v, Colourimetry colourimetry) {
  // The shares of red and of blue in the luma, for each matrix.
  constexpr std::array<std::pair<double, double>, 3> kShares{
      {{0.299, 0.114}, {0.2126, 0.0722}, {0.2627, 0.0593}}};
  const auto [red, blue] = kShares.at(static_cast<std::size_t>(colourimetry.matrix));
  const double y = colourimetry.full_range ? 1 : 255.0 / 219;
  const double chroma = colourimetry.full_range ? 1 : 255.0 / 224;
  const double u = 2 * (1 - blue) * chroma;
  const double v = 2 * (1 - red) * chroma;
  const double green = 1 - red - blue;
  cv::Matx34d matrix(y, u, 0, 0, y, -u * blue / green, -v * red / green, 0, y, 0, v, 0);
  const cv::Vec3d offsets = matrix * cv::Vec4d(colourimetry.full_range ? 0 : 16, 128, 128, 0);
  for (int row = 0; row < 3; ++row) matrix(row, 3) = -offsets[row];
  cv::resize(u_and_v, u_and_v, luma.size(), 0, 0, cv::INTER_NEAREST);
  cv::Mat result;
  cv::merge(std::vector{luma, u_and_v}, result);
  cv::transform(result, result, matrix);
  return result;
}

cv::Mat planar_to_bgr(const RawFrame& raw, const cv::Mat& luma) {
  cv::Mat chroma = chroma_of(raw);
  if (chroma.empty()) return {};
  const bool u_first = raw.format->packing == Packing::uv || raw.format->packing == Packing::u_v;
  if (raw.colourimetry != Colourimetry{})
    return yuv_to_bgr(luma, u_first ? chroma : picked(chroma, {1, 0}), raw.colourimetry);
  // OpenCV converts only 4:2:0 of an even size.
  const cv::Size half(luma.cols / 2, luma.rows / 2);
  if (chroma.size() != half) cv::resize(chroma, chroma, half, 0, 0, cv::INTER_AREA);
  cv::Mat result;
  cv::cvtColorTwoPlane(luma(cv::Rect({}, half * 2)), chroma, result,
                       u_first ? cv::COLOR_YUV2BGR_NV12 : cv::COLOR_YUV2BGR_NV21);
  return result;
}

cv::Mat packed_to_bgr(const RawFrame& raw, const cv::Mat& pixels) {
  const RawFormat& format = *raw.format;
  if (format.packing == Packing::big_endian_grey) return picked(pixels, {0, 0, 0});
  const bool luma_first = format.format == yuyv;
  cv::Mat even = pixels.colRange(0, pixels.cols / 2 * 2);
  if (format.packing == Packing::swapped_pairs)
    even = picked(even.reshape(4), luma_first ? std::vector{0, 3, 2, 1} : std::vector{2, 1, 0, 3}).reshape(2);
  if (raw.colourimetry != Colourimetry{}) {
    return yuv_to_bgr(picked(even, {luma_first ? 0 : 1}), picked(even, {luma_first ? 1 : 0}).reshape(2),
                      raw.colourimetry);
  }
  return converted(even, luma_first ? cv::COLOR_YUV2BGR_YUYV : cv::COLOR_YUV2BGR_UYVY);
}

cv::Mat to_bgr(const RawFrame& raw, cv::Mat pixels) {
  if (raw.format->plane_count() > 1) return planar_to_bgr(raw, pixels);
  if (pixels.depth() == CV_16U) pixels = to_8_bit(pixels);
  // OpenCV names a mosaic by the second and third pixels of its second row.
  switch (raw.format->format) {
    case yuyv:
    case uyvy:
      return packed_to_bgr(raw, pixels);
    case bgr:
      return pixels.clone();
    case rgb:
    case rgba:
      return converted(pixels, cv::COLOR_RGBA2BGR);
    case bgra:
      return converted(pixels, cv::COLOR_BGRA2BGR);
    case argb:
      return picked(pixels, {3, 2, 1});
    case abgr:
      return picked(pixels, {1, 2, 3});
    case bayer_rggb:
    case bayer_rggb16:
      return converted(pixels, cv::COLOR_BayerBG2BGR);
    case bayer_bggr:
    case bayer_bggr16:
      return converted(pixels, cv::COLOR_BayerRG2BGR);
    case bayer_grbg:
    case bayer_grbg16:
      return converted(pixels, cv::COLOR_BayerGB2BGR);
    case bayer_gbrg:
    case bayer_gbrg16:
      return converted(pixels, cv::COLOR_BayerGR2BGR);
    default:
      return converted(pixels, cv::COLOR_GRAY2BGR);
  }
}

SourceFrame frame_of_jpeg(std::span<const std::uint8_t> bytes, bool colour) {
  // A driver may hand over a whole buffer, and zeros would decode as the pixels that did not come.
  while (!bytes.empty() && bytes.back() == 0) bytes = bytes.first(bytes.size() - 1);
  if (bytes.empty()) return {};
  return {decode_whole_jpeg(Bytes(bytes), colour ? Colours::bgr : Colours::grey), colour ? bgr : grey8};
}

SourceFrame frame_of(const RawFrame& raw, bool colour, Owner owner) {
  if (raw.format->packing == Packing::jpeg) return frame_of_jpeg(raw.planes[0].bytes, colour);
  const cv::Mat pixels = matrix_of(raw.planes[0], raw.size, raw.format->type);
  if (pixels.empty()) return {};
  if (raw.format->packing == Packing::rgb565) return {converted(pixels, cv::COLOR_BGR5652BGR), bgr};
  if (colour) return {to_bgr(raw, pixels), bgr};
  return {owner ? owned_by(pixels, std::move(owner)) : pixels.clone(), raw.format->format};
}

}  // namespace

int RawFormat::plane_count() const {
  if (packing == Packing::uv || packing == Packing::vu) return 2;
  return packing == Packing::u_v || packing == Packing::v_u ? 3 : 1;
}

std::span<const RawFormat> raw_formats() { return kRawFormats; }

const RawFormat* find_raw_format(std::string_view fourcc) {
  const auto found = std::ranges::find(kRawFormats, fourcc, &RawFormat::fourcc);
  return found == kRawFormats.end() ? nullptr : &*found;
}

std::optional<SourceFrame> unpack(const RawFrame& raw, bool colour, Owner owner) {
  try {
    SourceFrame frame = frame_of(raw, colour, std::move(owner));
    return frame.pixels.empty() ? std::nullopt : std::optional(std::move(frame));
  } catch (const cv::Exception&) {
    return std::nullopt;
  }
}

cv::Mat owned_by(cv::Mat borrowed, Owner owner) {
  // Never destroyed, since a matrix may outlive any static object.
  static const auto* const kKeeper = new OwnerKeeper;
  borrowed.u = new cv::UMatData(kKeeper);
  borrowed.u->data = borrowed.u->origdata = borrowed.data;
  borrowed.u->size = borrowed.dataend - borrowed.data;
  borrowed.u->userdata = new Owner(std::move(owner));
  borrowed.u->refcount = 1;
  return borrowed;
}

}  // namespace scan39::detail
