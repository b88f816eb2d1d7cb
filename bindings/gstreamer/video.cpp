#include "video.hpp"

#include <algorithm>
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
  if (const auto format = find(kRawFormats, name)) return {{info, *format}};
  if (const auto format = find(kBayerFormats, name)) {
    info.stride[0] = static_cast<int>(GST_ROUND_UP_4(gint64{info.width}));
    return {{info, *format}};
  }
  return std::nullopt;
}

MappedPlane::MappedPlane(GstBuffer* buffer, const GstVideoInfo& info, guint plane)
    : buffer_(buffer),
      meta_(gst_buffer_get_video_meta(buffer)),
      plane_(plane),
      row_stride_(info.stride[plane]) {
  // Through the meta only this plane is mapped; mapping the buffer would join its planes in a copy.
  const bool mapped = meta_ != nullptr
                          ? gst_video_meta_map(meta_, plane, &map_, &first_, &row_stride_, GST_MAP_READ)
                          : gst_buffer_map(buffer, &map_, GST_MAP_READ);
  if (!mapped) throw Error(ErrorCode::io, "the buffer's pixels cannot be mapped");
  if (meta_ == nullptr) first_ = map_.data + std::min(info.offset[plane], map_.size);
}

MappedPlane::~MappedPlane() {
  if (meta_ != nullptr) {
    gst_video_meta_unmap(meta_, plane_, &map_);
  } else {
    gst_buffer_unmap(buffer_, &map_);
  }
}

FrameView MappedPlane::view(int width, int height, PixelFormat format) const {
  const auto* first = static_cast<const std::uint8_t*>(first_);
  // A meta that maps in its own way need not say how much it mapped.
  if (map_.data == nullptr) return {first, width, height, format, row_stride_};
  return {std::span<const std::uint8_t>(first, map_.data + map_.size), width, height, format, row_stride_};
}

MappedFrame::MappedFrame(GstBuffer* buffer, const Layout& layout, Channel channel)
    : view_(map(buffer, layout, channel)) {}

FrameView MappedFrame::map(GstBuffer* buffer, const Layout& layout, Channel channel) {
  const GstVideoInfo& info = layout.info;
  const GstVideoCropMeta* crop = gst_buffer_get_video_crop_meta(buffer);
  // With a crop, the caps have the size of the part and the video meta that of the whole.
  const GstVideoMeta* whole = crop != nullptr ? gst_buffer_get_video_meta(buffer) : nullptr;
  const int width = whole != nullptr ? static_cast<int>(whole->width) : info.width;
  const int height = whole != nullptr ? static_cast<int>(whole->height) : info.height;
  FrameView frame = planes_[0].emplace(buffer, info, 0).view(width, height, layout.format);
  if (GST_VIDEO_INFO_IS_GRAY(&info) && layout.format == yuyv) {
    frame = {frame.data(), width, height, grey8, frame.row_stride(), 2};
  } else if (GST_VIDEO_INFO_IS_YUV(&info) && channel != Channel::luma) {
    frame = frame.with_chroma(map_chroma(buffer, info, frame));
  }
  if (crop == nullptr) return frame;
  return frame.crop({static_cast<int>(crop->x), static_cast<int>(crop->y), static_cast<int>(crop->width),
                     static_cast<int>(crop->height)});
}

Chroma MappedFrame::map_chroma(GstBuffer* buffer, const GstVideoInfo& info, const FrameView& luma) {
  const GstVideoFormatInfo& format = *info.finfo;
  if (format.bits > 8) {
    throw Error(ErrorCode::invalid_argument,
                std::string("a channel of ") + format.name + " cannot be read: convert the video to 8 bits");
  }
  Chroma chroma{.width = GST_VIDEO_SUB_SCALE(format.w_sub[GST_VIDEO_COMP_U], luma.width()),
                .height = GST_VIDEO_SUB_SCALE(format.h_sub[GST_VIDEO_COMP_U], luma.height()),
                .sample_stride = format.pixel_stride[GST_VIDEO_COMP_U],
                .across = 1 << format.w_sub[GST_VIDEO_COMP_U],
                .down = 1 << format.h_sub[GST_VIDEO_COMP_U]};
  for (const int component : {GST_VIDEO_COMP_U, GST_VIDEO_COMP_V}) {
    std::optional<MappedPlane>& plane = planes_[format.plane[component]];
    if (!plane) plane.emplace(buffer, info, format.plane[component]);
    const FrameView bytes = plane->view(chroma.width * format.pixel_stride[component], chroma.height, grey8);
    if (component == GST_VIDEO_COMP_V && bytes.row_stride() != chroma.row_stride)
      throw Error(ErrorCode::invalid_argument, "the buffer's chroma planes differ in their strides");
    chroma.row_stride = bytes.row_stride();
    (component == GST_VIDEO_COMP_U ? chroma.u : chroma.v) = bytes.data() + format.poffset[component];
  }
  // GStreamer 1.22 lists this format's U first, although it stores V there.
  if (format.format == GST_VIDEO_FORMAT_VYUY && chroma.u < chroma.v) std::swap(chroma.u, chroma.v);
  return chroma;
}

}  // namespace scan39::gstreamer
