#include "gstreamer/launch.hpp"

#include <gst/video/video.h>

#include <stdexcept>

namespace scan39::gstreamer {
namespace {

constexpr GstClockTime kStep = 40 * GST_MSECOND;
/// After this long a pipeline is taken to have hung.
constexpr GstClockTime kPatience = 120 * GST_SECOND;

GstElement* parse(const std::string& description) {
  gst_init(nullptr, nullptr);
  static const GstPlugin* const kPlugin = gst_plugin_load_file(PLUGIN_PATH, nullptr);
  if (kPlugin == nullptr) throw std::runtime_error(PLUGIN_PATH " cannot be loaded");
  g_autoptr(GError) error = nullptr;
  GstElement* pipeline = gst_parse_launch(description.c_str(), &error);
  if (error != nullptr) throw std::runtime_error(error->message);
  return pipeline;
}

GstBusSyncReply tell(GstBus* /*bus*/, GstMessage* message, gpointer listener) {
  if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ELEMENT) {
    (*static_cast<Listener*>(listener))(GST_ELEMENT(message->src), gst_message_get_structure(message));
  }
  return GST_BUS_PASS;
}

void feed(GstElement* pipeline, const std::vector<GstBuffer*>& buffers) {
  g_autoptr(GstElement) source = gst_bin_get_by_name(GST_BIN(pipeline), "source");
  GstFlowReturn flow = GST_FLOW_OK;
  GstClockTime time = 0;
  for (GstBuffer* buffer : buffers) {
    buffer->pts = time;
    buffer->duration = kStep;
    time += kStep;
    g_signal_emit_by_name(source, "push-buffer", buffer, &flow);
    gst_buffer_unref(buffer);
  }
  g_signal_emit_by_name(source, "end-of-stream", &flow);
}

Outcome collect(GstBus* bus) {
  Outcome outcome;
  while (true) {
    g_autoptr(GstMessage) message = gst_bus_timed_pop(bus, kPatience);
    if (message == nullptr) return {outcome.messages, "the pipeline hangs"};
    if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_EOS) return outcome;
    if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR) {
      g_autoptr(GError) error = nullptr;
      gst_message_parse_error(message, &error, nullptr);
      return {outcome.messages, error->message};
    }
    if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ELEMENT) {
      outcome.messages.emplace_back(gst_structure_copy(gst_message_get_structure(message)),
                                    gst_structure_free);
    }
  }
}

}  // namespace

std::vector<std::string> Outcome::values(const char* field, const char* name) const {
  std::vector<std::string> found;
  if (!error.empty()) found.push_back("error: " + error);
  for (const Structure& message : messages) {
    const GValue* value = gst_structure_get_value(message.get(), field);
    if (!gst_structure_has_name(message.get(), name) || value == nullptr) continue;
    g_autofree char* text =
        G_VALUE_HOLDS_STRING(value) ? g_value_dup_string(value) : gst_value_serialize(value);
    found.emplace_back(text);
  }
  return found;
}

scenes::Image picture(const std::string& raw) {
  scenes::Scene scene{.width = kWidth, .height = kHeight};
  if (!raw.empty()) scene.labels.push_back({.text = raw, .pose = {.centre = {200, 60}, .narrow = 2.5F}});
  return scenes::render(scene);
}

GstBuffer* buffer_of(const scenes::Image& image, int row_stride) {
  gst_init(nullptr, nullptr);
  const bool with_meta = row_stride != GST_ROUND_UP_4(kWidth);
  gsize offsets[GST_VIDEO_MAX_PLANES] = {with_meta ? 1001U : 0U};
  GstBuffer* buffer = gst_buffer_new_allocate(nullptr, offsets[0] + row_stride * kHeight, nullptr);
  gst_buffer_memset(buffer, 0, 0, gst_buffer_get_size(buffer));
  for (int y = 0; y < kHeight; ++y) {
    gst_buffer_fill(buffer, offsets[0] + y * row_stride, &image.pixels[y * kWidth], kWidth);
  }
  if (with_meta) {
    gint strides[GST_VIDEO_MAX_PLANES] = {row_stride};
    gst_buffer_add_video_meta_full(buffer, GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_FORMAT_GRAY8, kWidth, kHeight,
                                   1, offsets, strides);
  }
  return buffer;
}

std::vector<GstBuffer*> clip(const std::vector<std::string>& labels, int frames) {
  std::vector<GstBuffer*> buffers;
  const auto show = [&](const scenes::Image& image, int count) {
    for (int i = 0; i < count; ++i) buffers.push_back(buffer_of(image));
  };
  for (const std::string& raw : labels) {
    if (!buffers.empty()) show(picture(""), 25);
    show(picture(raw), frames);
  }
  return buffers;
}

Outcome launch(const std::string& elements, const std::vector<GstBuffer*>& buffers, const Listener& listener,
               const std::string& format, const std::function<void(GstElement*)>& on_start) {
  g_autoptr(GstElement) pipeline =
      parse("appsrc name=source format=time ! video/x-raw,format=" + format +
            ",framerate=25/1,width=" + std::to_string(kWidth) + ",height=" + std::to_string(kHeight) + " ! " +
            elements + (elements.ends_with("sink") ? "" : " ! fakesink"));
  g_autoptr(GstBus) bus = gst_element_get_bus(pipeline);
  if (listener) gst_bus_set_sync_handler(bus, tell, const_cast<Listener*>(&listener), nullptr);
  gst_element_set_state(pipeline, GST_STATE_PLAYING);
  if (on_start) {
    g_autoptr(GstElement) reader = gst_bin_get_by_name(GST_BIN(pipeline), "reader");
    on_start(reader);
  }
  feed(pipeline, buffers);
  Outcome outcome = collect(bus);
  gst_element_set_state(pipeline, GST_STATE_NULL);
  return outcome;
}

}  // namespace scan39::gstreamer
