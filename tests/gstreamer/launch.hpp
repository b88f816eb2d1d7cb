#pragma once

#include <gst/gst.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "scenes/scene.hpp"

namespace scan39::gstreamer {

using Structure = std::shared_ptr<const GstStructure>;

/// What a pipeline posted.
struct Outcome {
  std::vector<Structure> messages;
  std::string error;

  /// The field of each message of this name, as text.
  [[nodiscard]] std::vector<std::string> values(const char* field = "symbol",
                                                const char* name = "barcode") const;
};

/// Of every picture. The width is no multiple of 4, so that GStreamer pads the rows of most formats.
inline constexpr int kWidth = 402;
inline constexpr int kHeight = 120;

/// A label, or with "" only its ground.
scenes::Image picture(const std::string& raw);

/// A grey buffer with its rows `row_stride` apart, which a GstVideoMeta says unless it is GStreamer's own.
GstBuffer* buffer_of(const scenes::Image& image, int row_stride = GST_ROUND_UP_4(kWidth));

/// Each label for `frames` frames, and after each but the last a second of nothing.
std::vector<GstBuffer*> clip(const std::vector<std::string>& labels, int frames = 4);

/// Called on the streaming thread with each element message and its element.
using Listener = std::function<void(GstElement* element, const GstStructure* message)>;

/// Plays the buffers, 25 a second, through "appsrc ! `elements` ! fakesink" to their end, and frees them.
/// `elements` may end in a sink of its own. `on_start` gets the one named "reader" before the first buffer.
Outcome launch(const std::string& elements, const std::vector<GstBuffer*>& buffers,
               const Listener& listener = {}, const std::string& format = "GRAY8",
               const std::function<void(GstElement*)>& on_start = {});

}  // namespace scan39::gstreamer
