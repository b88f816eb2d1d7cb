#pragma once

#include "scan39/c/common.h"

SCAN39_C_BEGIN

typedef int32_t scan39_pixel_format;
enum {
  SCAN39_PIXEL_FORMAT_GREY8,
  SCAN39_PIXEL_FORMAT_GREY10,  ///< The low 10 bits of a 16-bit word in the processor's byte order.
  SCAN39_PIXEL_FORMAT_GREY12,
  SCAN39_PIXEL_FORMAT_GREY16,  ///< Up to 16 bits, at either end of the word.
  SCAN39_PIXEL_FORMAT_NV12,    ///< The luma plane is enough. For a channel, the chroma must follow it.
  SCAN39_PIXEL_FORMAT_NV21,
  SCAN39_PIXEL_FORMAT_I420,
  SCAN39_PIXEL_FORMAT_YUYV,
  SCAN39_PIXEL_FORMAT_UYVY,
  SCAN39_PIXEL_FORMAT_RGB,
  SCAN39_PIXEL_FORMAT_BGR,
  SCAN39_PIXEL_FORMAT_RGBA,
  SCAN39_PIXEL_FORMAT_BGRA,
  SCAN39_PIXEL_FORMAT_ARGB,
  SCAN39_PIXEL_FORMAT_ABGR,
  SCAN39_PIXEL_FORMAT_BAYER_RGGB,
  SCAN39_PIXEL_FORMAT_BAYER_BGGR,
  SCAN39_PIXEL_FORMAT_BAYER_GRBG,
  SCAN39_PIXEL_FORMAT_BAYER_GBRG,
  SCAN39_PIXEL_FORMAT_RGB16,
  SCAN39_PIXEL_FORMAT_BGR16,
  SCAN39_PIXEL_FORMAT_RGBA16,
  SCAN39_PIXEL_FORMAT_BGRA16,
  SCAN39_PIXEL_FORMAT_BAYER_RGGB16,
  SCAN39_PIXEL_FORMAT_BAYER_BGGR16,
  SCAN39_PIXEL_FORMAT_BAYER_GRBG16,
  SCAN39_PIXEL_FORMAT_BAYER_GBRG16,
  SCAN39_PIXEL_FORMAT_NV24,
};

SCAN39_C_API const char* scan39_pixel_format_name(scan39_pixel_format format);

/// Takes such a name, or a ROS sensor_msgs encoding such as "mono8".
SCAN39_C_API scan39_status scan39_parse_pixel_format(const char* name, scan39_pixel_format* format,
                                                     scan39_error* error);

/// Borrowed pixels, read in place and never written.
typedef struct scan39_frame_view {
  size_t struct_size;
  /// The buffer and its bytes. It must hold every pixel.
  const void* data;
  size_t size;
  int32_t width;
  int32_t height;
  scan39_pixel_format format;
  /// Bytes from one row to the next. 0 means tightly packed. If it is negative, the buffer starts with the
  /// bottom row.
  int32_t row_stride;
  /// The part of this frame to search, in place of the option `roi`, or null. In a copy of a frame that the
  /// library made, set `struct_size` to your sizeof before you use this or the next.
  const scan39_rect* roi;
  /// Any number. A stream hands it back in the frame's result.
  uint64_t token;
} scan39_frame_view;

/// Like every _init function, it takes the sizeof of your struct, and writes the defaults to that many bytes.
SCAN39_C_API void scan39_frame_view_init(scan39_frame_view* frame, size_t struct_size);

SCAN39_C_END
