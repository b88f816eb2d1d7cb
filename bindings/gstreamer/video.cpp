#include "video.hpp"

#include <string>
#include <string_view>
#include <utility>

#include "scan39/error.hpp"

namespace scan39::gstreamer {
namespace {

using enum PixelFormat;
using Named = std::pair<std::string_view, PixelFormat>;

static_assert(G_BYTE_ORDER == G_LITTLE_ENDIAN,
              "the formats of 16 bits below are for little-endian processors");

/// Each with the pixel format of its first plane. GRAY16_BE has its high bytes where YUYV has luma.
constexpr Named kRawFormats[] = {
    {"GRAY8", grey8},      {"I420", i420},      {"YV12", i420},        {"NV12", nv12},
    {"NV21", nv21},        {"NV16", grey8},     {"NV61", grey8},       {"NV24", grey8},
    {"Y41B", grey8},       {"Y42B", grey8},     {"Y444", grey8},       {"YUV9", grey8},
    {"YVU9", grey8},       {"A420", grey8},     {"YUY2", yuyv},        {"YVYU", yuyv},
    {"UYVY", uyvy},        {"VYUY", uyvy},      {"RGB", rgb},          {"BGR", bgr},
    {"RGBA", rgba},        {"RGBx", rgba},      {"BGRA", bgra},        {"BGRx", bgra},
    {"ARGB", argb},        {"xRGB", argb},      {"ABGR", abgr},        {"xBGR", abgr},
    {"GRAY16_LE", grey16}, {"GRAY16_BE", yuyv}, {"P010_10LE", grey16}, {"I420_10LE", grey10},
    {"I420_12LE", grey12}};

constexpr Named kBayerFormats[] = {
    {"rggb", bayer_rggb}, {"bggr", bayer_bggr}, {"grbg", bayer_grbg}, {"gbrg", bayer_gbrg}};

std::string caps_text(const char* media_type, std::span<const Named> formats) {
  std::string names;
  for (const auto& [name, format] : formats) names.append(names.empty() ? "" : ", ").append(name);
  return std::string(media_type) + ", format = { " + names +
         " }, width = " GST_VIDEO_SIZE_RANGE ", height = " GST_VIDEO_SIZE_RANGE
         ", framerate = " GST_VIDEO_FPS_RANGE;
}

std::optional<PixelFormat> find(std::span<const Named> formats, const char* wanted) {
  for (const auto& [name, format] : formats) {
    if (wanted != nullptr && name == wanted) return format;
  }
  return std::nullopt;
}

}  // namespace

GstCaps* supported_caps() {
  return gst_caps_from_string(
      (caps_text("video/x-raw", kRawFormats) + "; " + caps_text("video/x-bayer", kBayerFormats)).c_str());
}

std::optional<Layout> layout_of(const GstCaps* caps) {
  const GstStructure* structure = gst_caps_get_structure(caps, 0);
  const char* name = gst_structure_get_string(structure, "format");
  GstVideoInfo info;
  if (!gst_video_info_from_caps(&info, caps)) return std::nullopt;
  if (const auto format = find(kRawFormats, name))
    return {{info.width, info.height, *format, info.stride[0]}};
  if (const auto format = find(kBayerFormats, name)) {
    return {{info.width, info.height, *format, static_cast<int>(GST_ROUND_UP_4(gint64{info.width}))}};
  }
  return std::nullopt;
}

MappedFrame::MappedFrame(GstBuffer* buffer, const Layout& layout)
    : buffer_(buffer), meta_(gst_buffer_get_video_meta(buffer)), layout_(layout) {
  // Through the meta only the first plane is mapped; mapping the buffer would join its planes in a copy.
  const bool mapped = meta_ != nullptr
                          ? gst_video_meta_map(meta_, 0, &map_, &plane_, &layout_.row_stride, GST_MAP_READ)
                          : gst_buffer_map(buffer, &map_, GST_MAP_READ);
  if (!mapped) throw Error(ErrorCode::io, "the buffer's pixels cannot be mapped");
  if (meta_ == nullptr) plane_ = map_.data;
}

MappedFrame::~MappedFrame() {
  if (meta_ != nullptr) {
    gst_video_meta_unmap(meta_, 0, &map_);
  } else {
    gst_buffer_unmap(buffer_, &map_);
  }
}

FrameView MappedFrame::view() const {
  const auto* first = static_cast<const std::uint8_t*>(plane_);
  // A meta that maps in its own way need not say how much it mapped.
  if (map_.data == nullptr) return {first, layout_.width, layout_.height, layout_.format, layout_.row_stride};
  return {std::span<const std::uint8_t>(first, map_.data + map_.size), layout_.width, layout_.height,
          layout_.format, layout_.row_stride};
}

}  // namespace scan39::gstreamer
