#include <gst/app/gstappsink.h>
#include <gst/video/video.h>

#include <algorithm>
#include <utility>

#include "capture/raw_frame.hpp"
#include "capture/source.hpp"
#include "handle.hpp"
#include "modules.hpp"

namespace scan39::detail {
namespace {

/// How often a wait for a frame looks for errors, and whether it is abandoned.
constexpr GstClockTime kGlance = 20 * GST_MSECOND;
/// The first start on a machine examines every plug-in.
constexpr std::chrono::minutes kLoadingPlugins{2};

void stop_and_unref(GstElement* pipeline) {
  gst_element_set_state(pipeline, GST_STATE_NULL);
  gst_object_unref(pipeline);
}

using Sample = Handle<GstSample, gst_sample_unref>;

GstCaps* readable_caps() {
  std::string names;
  for (const RawFormat& format : raw_formats()) {
    if (gst_video_format_from_string(std::string(format.gstreamer).c_str()) != GST_VIDEO_FORMAT_UNKNOWN)
      names.append(names.empty() ? "" : ",").append(format.gstreamer);
  }
  return gst_caps_from_string(
      ("video/x-raw,format={" + names + "}; video/x-bayer,format={rggb,bggr,grbg,gbrg}; image/jpeg").c_str());
}

GstElement* find_appsink(GstElement* pipeline) {
  if (!GST_IS_BIN(pipeline)) return nullptr;
  g_autoptr(GstIterator) elements = gst_bin_iterate_recurse(GST_BIN(pipeline));
  g_auto(GValue) found = G_VALUE_INIT;
  const auto differs = [](gconstpointer item, gconstpointer /*unused*/) -> gint {
    return GST_IS_APP_SINK(g_value_get_object(static_cast<const GValue*>(item))) ? 0 : 1;
  };
  if (!gst_iterator_find_custom(elements, differs, &found, nullptr)) return nullptr;
  return GST_ELEMENT(g_value_get_object(&found));
}

const RawFormat& format_of(const GstCaps* caps) {
  const GstStructure* structure = gst_caps_get_structure(caps, 0);
  if (gst_structure_has_name(structure, "image/jpeg")) return *find_raw_format("JPEG");
  const char* name = gst_structure_get_string(structure, "format");
  const auto formats = raw_formats();
  const auto found = std::ranges::find(formats, name != nullptr ? name : "none", &RawFormat::gstreamer);
  if (found == formats.end()) fail("its format cannot be read: put videoconvert before appsink");
  return *found;
}

Colourimetry colourimetry_of(const GstVideoColorimetry& stated) {
  Colourimetry result{.full_range = stated.range == GST_VIDEO_COLOR_RANGE_0_255};
  if (stated.matrix == GST_VIDEO_COLOR_MATRIX_BT709) result.matrix = Colourimetry::Matrix::bt709;
  if (stated.matrix == GST_VIDEO_COLOR_MATRIX_BT2020) result.matrix = Colourimetry::Matrix::bt2020;
  return result;
}

/// A copy, since a pool of buffers runs dry when the caller keeps frames. Nothing for a damaged one.
std::optional<SourceFrame> frame_of(GstSample* sample, bool colour) {
  const GstCaps* caps = gst_sample_get_caps(sample);
  GstBuffer* buffer = gst_sample_get_buffer(sample);
  if (caps == nullptr || buffer == nullptr || GST_BUFFER_FLAG_IS_SET(buffer, GST_BUFFER_FLAG_CORRUPTED))
    return std::nullopt;
  RawFrame raw{&format_of(caps), {}};
  GstVideoInfo info;
  gst_video_info_init(&info);
  if (raw.format->packing != Packing::jpeg && !gst_video_info_from_caps(&info, caps)) return std::nullopt;
  raw.size = {info.width, info.height};
  raw.colourimetry = colourimetry_of(info.colorimetry);
  if (info.stride[0] == 0) info.stride[0] = GST_ROUND_UP_4(info.width);  // A mosaic.
  const GstVideoMeta* meta = gst_buffer_get_video_meta(buffer);
  GstMapInfo map;
  if (!gst_buffer_map(buffer, &map, GST_MAP_READ)) return std::nullopt;
  const std::shared_ptr<void> unmap(nullptr, [&](void* /*unused*/) { gst_buffer_unmap(buffer, &map); });
  for (int plane = 0; plane < raw.format->plane_count(); ++plane) {
    const gsize offset = std::min(meta != nullptr ? meta->offset[plane] : info.offset[plane], map.size);
    const gint stride = meta != nullptr ? meta->stride[plane] : info.stride[plane];
    raw.planes[plane] = {{map.data + offset, map.size - offset},
                         static_cast<std::size_t>(std::max(stride, 0))};
  }
  return unpack(raw, colour, nullptr);
}

class PipelineSource : public Source {
 public:
  PipelineSource(const Request& request, Progress& progress)
      : progress_(progress), colour_(request.options.colour), facts_{.live = is_live_pipeline(request.name)} {
    progress.allow(kLoadingPlugins);
    build(request.name);
    progress.allow(request.options.timeout * 2);
    if (gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING) == GST_STATE_CHANGE_FAILURE) {
      throw_posted_error();
      fail("the pipeline does not start");
    }
    // Most faults show only once data flows. A live pipeline without any yet may be waiting for its sender.
    first_ = pull(facts_.live ? Clock::now() + request.options.timeout : Clock::time_point::max());
    const GstCaps* caps = first_ ? gst_sample_get_caps(first_.get()) : nullptr;
    gint frames = 0;
    gint seconds = 1;
    if (caps != nullptr)
      gst_structure_get_fraction(gst_caps_get_structure(caps, 0), "framerate", &frames, &seconds);
    facts_.fps = static_cast<double>(frames) / seconds;
  }

  [[nodiscard]] SourceFacts facts() const override { return facts_; }

  std::optional<SourceFrame> read() override {
    while (const Sample sample = first_ ? std::move(first_) : pull(Clock::time_point::max())) {
      if (auto frame = frame_of(sample.get(), colour_)) return frame;
      ++progress_.dropped;
    }
    return std::nullopt;
  }

 private:
  void build(const std::string& description) {
    g_autoptr(GError) error = nullptr;
    if (gst_init_check(nullptr, nullptr, &error))
      pipeline_.reset(gst_parse_launch(description.c_str(), &error));
    if (error != nullptr) fail(mask_password(error->message));
    sink_ = GST_APP_SINK(find_appsink(pipeline_.get()));
    if (sink_ == nullptr) fail("a GStreamer pipeline must end in appsink");
    g_autoptr(GstCaps) given = gst_app_sink_get_caps(sink_);
    g_autoptr(GstCaps) readable = readable_caps();
    if (given == nullptr) gst_app_sink_set_caps(sink_, readable);
    if (gst_app_sink_get_max_buffers(sink_) == 0) gst_app_sink_set_max_buffers(sink_, 1);
    if (!facts_.live) gst_base_sink_set_sync(GST_BASE_SINK(sink_), FALSE);
  }

  /// It also empties the bus, where other messages would pile up.
  void throw_posted_error() {
    g_autoptr(GstBus) bus = gst_element_get_bus(pipeline_.get());
    g_autoptr(GstMessage) message = gst_bus_pop_filtered(bus, GST_MESSAGE_ERROR);
    if (message == nullptr) return;
    g_autoptr(GError) error = nullptr;
    gst_message_parse_error(message, &error, nullptr);
    fail(std::string(GST_MESSAGE_SRC_NAME(message)) + ": " + mask_password(error->message));
  }

  Sample pull(Clock::time_point until) {
    while (!progress_.abandoned && Clock::now() < until) {
      Sample sample(gst_app_sink_try_pull_sample(sink_, kGlance));
      throw_posted_error();
      if (sample || gst_app_sink_is_eos(sink_)) return sample;
    }
    return nullptr;
  }

  Progress& progress_;
  bool colour_;
  SourceFacts facts_;
  Handle<GstElement, stop_and_unref> pipeline_;
  /// The pipeline owns it.
  GstAppSink* sink_ = nullptr;
  Sample first_;
};

}  // namespace

std::unique_ptr<Source> open_gstreamer(const Request& request, Progress& progress) {
  return std::make_unique<PipelineSource>(request, progress);
}

SCAN39_OFFER(open_gstreamer);

}  // namespace scan39::detail
