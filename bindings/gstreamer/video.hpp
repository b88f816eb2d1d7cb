#pragma once

#include <gst/video/video.h>

#include <cstddef>
#include <optional>

#include "scan39/frame.hpp"

namespace scan39::gstreamer {

/// All that the element reads. The caller owns them.
GstCaps* supported_caps();

/// How buffers without a GstVideoMeta hold their first plane.
struct Layout {
  int width = 0;
  int height = 0;
  PixelFormat format = PixelFormat::grey8;
  int row_stride = 0;
};

std::optional<Layout> layout_of(const GstCaps* caps);

/// A buffer's first plane, mapped for reading. Both members throw Error.
class MappedFrame {
 public:
  MappedFrame(GstBuffer* buffer, const Layout& layout);
  ~MappedFrame();
  MappedFrame(const MappedFrame&) = delete;
  MappedFrame& operator=(const MappedFrame&) = delete;

  [[nodiscard]] FrameView view() const;

 private:
  GstBuffer* buffer_;
  GstVideoMeta* meta_;
  Layout layout_;
  GstMapInfo map_{};
  gpointer plane_ = nullptr;
};

}  // namespace scan39::gstreamer
