#pragma once

#include <gst/video/video.h>

#include <array>
#include <cstddef>
#include <optional>
#include <span>

#include "scan39/frame.hpp"

namespace scan39::gstreamer {

/// All that the element reads. The caller owns them.
GstCaps* supported_caps();

/// How buffers without a GstVideoMeta hold their planes.
struct Layout {
  GstVideoInfo info{};
  /// Of the first plane.
  PixelFormat format = PixelFormat::grey8;
};

std::optional<Layout> layout_of(const GstCaps* caps);

/// One plane of a buffer, mapped for reading.
class MappedPlane {
 public:
  /// Throws Error.
  MappedPlane(GstBuffer* buffer, const GstVideoInfo& info, guint plane);
  ~MappedPlane();
  MappedPlane(const MappedPlane&) = delete;
  MappedPlane& operator=(const MappedPlane&) = delete;

  /// Throws Error when the plane is too small for that.
  [[nodiscard]] FrameView view(int width, int height, PixelFormat format) const;

 private:
  GstBuffer* buffer_;
  GstVideoMeta* meta_;
  guint plane_;
  gint row_stride_;
  GstMapInfo map_{};
  gpointer first_ = nullptr;
};

/// What a buffer shows: the part that its GstVideoCropMeta names, or else all of it.
class MappedFrame {
 public:
  /// Chroma planes are mapped only where `channel` needs them. Throws Error.
  MappedFrame(GstBuffer* buffer, const Layout& layout, Channel channel);

  [[nodiscard]] const FrameView& view() const { return view_; }

 private:
  FrameView map(GstBuffer* buffer, const Layout& layout, Channel channel);
  Chroma map_chroma(GstBuffer* buffer, const GstVideoInfo& info, const FrameView& luma);

  std::array<std::optional<MappedPlane>, GST_VIDEO_MAX_PLANES> planes_;
  FrameView view_;
};

}  // namespace scan39::gstreamer
