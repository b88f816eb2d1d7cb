#pragma once

#include <gst/gst.h>

#include <memory>
#include <string>

#include "scan39/events.hpp"

namespace scan39::gstreamer {

/// The frame that a message is about.
struct Moment {
  GstClockTime timestamp = GST_CLOCK_TIME_NONE;
  GstClockTime stream_time = GST_CLOCK_TIME_NONE;
  GstClockTime running_time = GST_CLOCK_TIME_NONE;
  GstClockTime duration = GST_CLOCK_TIME_NONE;
  /// With attach-frame.
  std::shared_ptr<GstSample> frame{};
  /// In pixels, after any crop.
  int width = 0;
  int height = 0;
  /// GST_BUFFER_OFFSET, which serves as a token of the source's.
  guint64 offset = GST_BUFFER_OFFSET_NONE;
};

/// A C string would end at a NUL and pass for a shorter text, so each becomes U+2400, SYMBOL FOR NULL.
std::string without_nul(const std::string& text);

/// A "barcode" structure for a message, and a "scan39" one for any other event. The caller owns it.
GstStructure* describe(const Event& event, const Moment& moment);
/// A "scan39-cycle" structure.
GstStructure* describe(const CycleResult& cycle);

}  // namespace scan39::gstreamer
