#include "messages.hpp"

#include <cmath>
#include <string>

#include "scan39/names.hpp"
#include "settings.hpp"

namespace scan39::gstreamer {
namespace {

void set_corners(GstStructure* structure, const Corners& corners) {
  GValue array = G_VALUE_INIT;
  g_value_init(&array, GST_TYPE_ARRAY);
  for (const Point& corner : corners) {
    for (const float coordinate : {corner.x, corner.y}) {
      GValue number = G_VALUE_INIT;
      g_value_set_double(g_value_init(&number, G_TYPE_DOUBLE), coordinate);
      gst_value_array_append_and_take_value(&array, &number);
    }
  }
  gst_structure_take_value(structure, "corners", &array);
}

void set_fields(GstStructure* structure, const std::vector<Field>& fields) {
  GstStructure* values = gst_structure_new_empty("fields");
  for (const Field& field : fields) {
    gst_structure_set(values, field.name.c_str(), G_TYPE_STRING, field.value.c_str(), nullptr);
  }
  gst_structure_set(structure, "fields", GST_TYPE_STRUCTURE, values, nullptr);
  gst_structure_free(values);
}

}  // namespace

std::string without_nul(const std::string& text) {
  std::string shown;
  for (const char character : text) shown += character == '\0' ? "\u2400" : std::string(1, character);
  return shown;
}

GstStructure* describe(const Event& event, const Moment& moment) {
  const bool is_message = event.kind == EventKind::message;
  GstStructure* structure = gst_structure_new_empty(is_message ? "barcode" : "scan39");
  const auto set = [&](const char* name, GType type, auto value) {
    gst_structure_set(structure, name, type, value, nullptr);
  };
  if (!is_message) set("kind", G_TYPE_STRING, to_string(event.kind).data());

  // As the zbar element has them.
  set("timestamp", G_TYPE_UINT64, moment.timestamp);
  set("stream-time", G_TYPE_UINT64, moment.stream_time);
  set("running-time", G_TYPE_UINT64, moment.running_time);
  set("type", G_TYPE_STRING, "CODE-39");
  set("symbol", G_TYPE_STRING, without_nul(event.text).c_str());
  set("quality", G_TYPE_INT, static_cast<int>(std::lround(100 * event.confidence)));
  if (GST_CLOCK_TIME_IS_VALID(moment.duration)) set("duration", G_TYPE_UINT64, moment.duration);
  if (moment.frame) set("frame", GST_TYPE_SAMPLE, moment.frame.get());

  set("raw", G_TYPE_STRING, event.raw.c_str());
  set("symbology-id", G_TYPE_STRING, event.symbology_id.c_str());
  set("confidence", G_TYPE_DOUBLE, double{event.confidence});
  set("label-id", G_TYPE_INT64, gint64{event.label_id});
  set_corners(structure, event.corners);
  set("centre-x", G_TYPE_DOUBLE, double{event.centre().x});
  set("centre-y", G_TYPE_DOUBLE, double{event.centre().y});
  set("angle", G_TYPE_DOUBLE, double{event.angle()});
  set("element-size", G_TYPE_DOUBLE, double{event.element_size});
  set("width", G_TYPE_INT, moment.width);
  set("height", G_TYPE_INT, moment.height);
  set("offset", G_TYPE_UINT64, moment.offset);
  if (!event.fields.empty()) set_fields(structure, event.fields);
  if (event.control_function) set("control-function", G_TYPE_INT, *event.control_function);
  if (event.kind == EventKind::no_read) set("hint", G_TYPE_STRING, to_string(event.hint).data());
  if (!event.rule.empty()) set("rule", G_TYPE_STRING, property_name(event.rule).c_str());
  return structure;
}

GstStructure* describe(const CycleResult& cycle) {
  GstStructure* structure = gst_structure_new("scan39-cycle", "token", G_TYPE_UINT64, guint64{cycle.token},
                                              "end", G_TYPE_STRING, std::string(to_string(cycle.end)).c_str(),
                                              "frames", G_TYPE_INT64, gint64{cycle.frames}, nullptr);
  GValue symbols = G_VALUE_INIT;
  g_value_init(&symbols, GST_TYPE_ARRAY);
  for (const Event& message : cycle.messages) {
    GValue text = G_VALUE_INIT;
    g_value_set_string(g_value_init(&text, G_TYPE_STRING), without_nul(message.text).c_str());
    gst_value_array_append_and_take_value(&symbols, &text);
  }
  gst_structure_take_value(structure, "symbols", &symbols);
  if (cycle.no_read)
    gst_structure_set(structure, "hint", G_TYPE_STRING, std::string(to_string(cycle.no_read->hint)).c_str(),
                      nullptr);
  return structure;
}

}  // namespace scan39::gstreamer
