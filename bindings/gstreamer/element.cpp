#include <gst/base/gstbasetransform.h>

#include <mutex>
#include <optional>
#include <tuple>
#include <vector>

#include "messages.hpp"
#include "settings.hpp"
#include "video.hpp"
#include "watcher.hpp"

namespace scan39::gstreamer {
namespace {

struct State {
  /// Guards the rest. It is never held while posting, since a bus handler may use the element.
  std::mutex mutex;
  Settings settings;
  Layout layout;
  /// Between start and stop.
  std::optional<Watcher> watcher;
  /// Of the last frame.
  Moment moment;
  std::chrono::nanoseconds timestamp{};
};

struct GstScan39 {
  GstBaseTransform parent;
  State* state;
};

struct GstScan39Class {
  GstBaseTransformClass parent_class;
};

G_DEFINE_TYPE(GstScan39, gst_scan39, GST_TYPE_BASE_TRANSFORM)

State& state_of(gpointer element) { return *static_cast<GstScan39*>(element)->state; }

bool is_wanted(EventKind kind, const Posting& posting) {
  using enum EventKind;
  const bool on_request =
      kind == confirmed || kind == moved || kind == lost || kind == no_read || kind == suppressed;
  return posting.message && (posting.events || !on_request);
}

/// Runs `work(state)` under the lock and posts the result that it returns, or else the error that it throws.
template <class Work>
bool run(GstBaseTransform* element, const Work& work) {
  try {
    State& state = state_of(element);
    std::unique_lock lock(state.mutex);
    const StreamResult result = work(state);
    const Moment moment = state.moment;
    const Posting posting = state.settings.posting;
    lock.unlock();
    const auto post = [&](GstStructure* structure) {
      gst_element_post_message(GST_ELEMENT(element), gst_message_new_element(GST_OBJECT(element), structure));
    };
    for (const Event& event : result.events) {
      if (is_wanted(event.kind, posting)) post(describe(event, moment));
    }
    if (result.cycle && posting.message) post(describe(*result.cycle));
    return true;
  } catch (const std::exception& error) {
    GST_ELEMENT_ERROR(element, LIBRARY, FAILED, ("%s", explain(error).c_str()), (nullptr));
    return false;
  }
}

StreamResult finish(State& state) {
  return state.watcher ? state.watcher->follow(state.watcher->decoder().finish()) : StreamResult();
}

gboolean start(GstBaseTransform* element) {
  std::optional<OptionError> warning;
  const bool started = run(element, [&](State& state) {
    warning = warning_about(state.watcher.emplace(options_of(state.settings)).decoder().options().reader);
    return StreamResult();
  });
  if (warning) GST_ELEMENT_WARNING(element, LIBRARY, SETTINGS, ("%s", explain(*warning).c_str()), (nullptr));
  return started;
}

gboolean stop(GstBaseTransform* element) {
  run(element, finish);
  State& state = state_of(element);
  const std::scoped_lock lock(state.mutex);
  state.watcher.reset();
  state.moment = {};
  return TRUE;
}

gboolean set_caps(GstBaseTransform* element, GstCaps* caps, GstCaps* /*same_caps*/) {
  const auto layout = layout_of(caps);
  State& state = state_of(element);
  const std::scoped_lock lock(state.mutex);
  if (layout) state.layout = *layout;
  return layout.has_value();
}

gboolean sink_event(GstBaseTransform* element, GstEvent* event) {
  const GstEventType type = GST_EVENT_TYPE(event);
  if (type == GST_EVENT_EOS || type == GST_EVENT_FLUSH_STOP) run(element, finish);
  return GST_BASE_TRANSFORM_CLASS(gst_scan39_parent_class)->sink_event(element, event);
}

Moment moment_of(GstBaseTransform* element, GstBuffer* buffer, bool attach_frame) {
  Moment moment{.timestamp = GST_BUFFER_PTS(buffer), .duration = GST_BUFFER_DURATION(buffer)};
  moment.offset = GST_BUFFER_OFFSET(buffer);
  if (const GstSegment* segment = &element->segment; segment->format == GST_FORMAT_TIME) {
    moment.stream_time = gst_segment_to_stream_time(segment, GST_FORMAT_TIME, moment.timestamp);
    moment.running_time = gst_segment_to_running_time(segment, GST_FORMAT_TIME, moment.timestamp);
  }
  if (attach_frame) {
    GstCaps* caps = gst_pad_get_current_caps(element->sinkpad);
    moment.frame.reset(gst_sample_new(buffer, caps, nullptr, nullptr), gst_sample_unref);
    gst_clear_caps(&caps);
  }
  return moment;
}

GstFlowReturn look_at(GstBaseTransform* element, GstBuffer* buffer) {
  // Its decoder has patched it with an older picture, and two halves of labels read as a third.
  if (GST_BUFFER_FLAG_IS_SET(buffer, GST_BUFFER_FLAG_CORRUPTED)) return GST_FLOW_OK;
  const bool decoded = run(element, [&](State& state) {
    const Posting& posting = state.settings.posting;
    state.moment = moment_of(element, buffer, posting.attach_frame);
    // Without a time the last one repeats, which the decoder takes as one ordinary step.
    for (const GstClockTime time : {state.moment.timestamp, state.moment.running_time}) {
      if (GST_CLOCK_TIME_IS_VALID(time)) state.timestamp = std::chrono::nanoseconds(time);
    }
    const MappedFrame frame(buffer, state.layout, state.watcher.value().decoder().options().reader.channel);
    const FrameView& view = frame.view();
    state.moment.width = view.width();
    state.moment.height = view.height();
    const Rect roi = roi_of(state.settings).value_or(Rect{0, 0, view.width(), view.height()});
    return state.watcher.value().push(view.with_roi(roi), state.timestamp, !posting.cache);
  });
  return decoded ? GST_FLOW_OK : GST_FLOW_ERROR;
}

void flush_append(GstBaseTransform* element) {
  run(element, [](State& state) {
    const auto event = state.watcher ? state.watcher->decoder().flush_append() : std::nullopt;
    return event ? StreamResult{.events = {*event}} : StreamResult();
  });
}

void trigger(GstBaseTransform* element, guint64 token) {
  run(element, [&](State& state) {
    // A trigger is always answered.
    if (!state.watcher) {
      const Event no_read{{}, EventKind::no_read, 0, {}, 0, Hint::no_frames};
      return StreamResult{.cycle = CycleResult{token, {}, no_read, CycleEnd::stopped}};
    }
    return state.watcher->follow(state.watcher->decoder().trigger(token));
  });
}

void end_cycle(GstBaseTransform* element) {
  run(element, [](State& state) {
    return state.watcher ? state.watcher->follow(state.watcher->decoder().end_cycle()) : StreamResult();
  });
}

template <void (StreamDecoder::*kMember)()>
void tell(GstBaseTransform* element) {
  State& state = state_of(element);
  const std::scoped_lock lock(state.mutex);
  if (state.watcher) (state.watcher->decoder().*kMember)();
}

void write_property(GObject* element, guint id, const GValue* value, GParamSpec* /*spec*/) {
  State& state = state_of(element);
  const std::scoped_lock lock(state.mutex);
  set_property(state.settings, id, value);
}

void read_property(GObject* element, guint id, GValue* value, GParamSpec* spec) {
  State& state = state_of(element);
  const std::scoped_lock lock(state.mutex);
  if ((spec->flags & G_PARAM_WRITABLE) != 0) {
    get_property(state.settings, id, value);
  } else {
    g_value_set_string(value,
                       state.watcher ? without_nul(state.watcher->decoder().append_buffer()).c_str() : "");
  }
}

void finalize(GObject* element) {
  delete &state_of(element);
  G_OBJECT_CLASS(gst_scan39_parent_class)->finalize(element);
}

template <class... Arguments, class... Types>
void add_action(GstScan39Class* element_class, const char* name,
                void (*action)(GstBaseTransform*, Arguments...), Types... types) {
  g_signal_new_class_handler(
      name, G_TYPE_FROM_CLASS(element_class), static_cast<GSignalFlags>(G_SIGNAL_RUN_LAST | G_SIGNAL_ACTION),
      G_CALLBACK(action), nullptr, nullptr, nullptr, G_TYPE_NONE, sizeof...(types), types...);
}

void gst_scan39_class_init(GstScan39Class* klass) {
  GObjectClass* object = G_OBJECT_CLASS(klass);
  object->set_property = write_property;
  object->get_property = read_property;
  object->finalize = finalize;
  g_object_class_install_property(
      object, install_properties(object),
      g_param_spec_string("append-buffer", "append-buffer",
                          "The segments that wait for the end of their message", "", G_PARAM_READABLE));
  add_action(klass, "flush-append", flush_append);
  add_action(klass, "clear-append", tell<&StreamDecoder::clear_append>);
  add_action(klass, "trigger", trigger, G_TYPE_UINT64);
  add_action(klass, "end-cycle", end_cycle);
  add_action(klass, "pause", tell<&StreamDecoder::pause>);
  add_action(klass, "resume", tell<&StreamDecoder::resume>);
  add_action(klass, "reset", tell<&StreamDecoder::reset>);

  GstElementClass* element = GST_ELEMENT_CLASS(klass);
  gst_element_class_set_static_metadata(element, "Code 39 reader", "Filter/Analyzer/Video",
                                        "Posts a message for each Code 39 label in a video stream",
                                        "The scan39 project");
  GstCaps* caps = supported_caps();
  gst_element_class_add_pad_template(element,
                                     gst_pad_template_new("sink", GST_PAD_SINK, GST_PAD_ALWAYS, caps));
  gst_element_class_add_pad_template(element, gst_pad_template_new("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps));
  gst_caps_unref(caps);

  GstBaseTransformClass* transform = GST_BASE_TRANSFORM_CLASS(klass);
  transform->start = start;
  transform->stop = stop;
  transform->set_caps = set_caps;
  transform->sink_event = sink_event;
  transform->transform_ip = look_at;
  transform->transform_ip_on_passthrough = TRUE;
  transform->passthrough_on_same_caps = TRUE;
}

void gst_scan39_init(GstScan39* self) {
  self->state = new State;
  // As the zbar element does: frames that would reach the sink too late are skipped.
  gst_base_transform_set_qos_enabled(&self->parent, TRUE);
}

gboolean register_element(GstPlugin* plugin) {
  return gst_element_register(plugin, "scan39", GST_RANK_NONE, gst_scan39_get_type());
}

/// GStreamer refuses a plugin whose licence it has not heard of, and heard of this one in 1.18.5.
const char* licence() {
  guint major = 0;
  guint minor = 0;
  guint micro = 0;
  guint nano = 0;
  gst_version(&major, &minor, &micro, &nano);
  return std::tuple(major, minor, micro) >= std::tuple(1U, 18U, 5U) ? "Apache 2.0" : "unknown";
}

}  // namespace
}  // namespace scan39::gstreamer

GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, scan39, "Code 39 reader",
                  scan39::gstreamer::register_element, SCAN39_VERSION_TEXT, scan39::gstreamer::licence(),
                  "scan39", "Unknown package origin")
