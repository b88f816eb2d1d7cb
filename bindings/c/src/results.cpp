#include "results.hpp"

#include <cstddef>
#include <functional>
#include <limits>

namespace scan39::c {
namespace {

scan39_point point(const Point& place) { return {place.x, place.y}; }

template <class Value>
auto pointer(Parcel& parcel, const Value& value) {
  return parcel.copy(to_c(parcel, value));
}

template <class Value>
auto pointers(Parcel& parcel, const std::vector<Value>& values) {
  return parcel.array(values, [&](const Value& value) { return pointer(parcel, value); });
}

template <std::size_t kPoints>
const scan39_point* points(Parcel& parcel, const std::vector<std::array<Point, kPoints>>& shapes) {
  std::vector<Point> all;
  for (const auto& shape : shapes) all.insert(all.end(), shape.begin(), shape.end());
  return parcel.array(all, point);
}

template <class Enum>
std::int32_t code(Enum value) {
  return static_cast<std::int32_t>(value);
}

}  // namespace

scan39_text to_c(Parcel& parcel, const std::string& text) { return parcel.text(text); }

scan39_field to_c(Parcel& parcel, const Field& field) {
  return {.name = parcel.text(field.name), .value = parcel.text(field.value)};
}

scan39_symbol to_c(Parcel& parcel, const Symbol& symbol) {
  const Corners& at = symbol.corners;
  return {.text = parcel.text(symbol.text),
          .raw = parcel.text(symbol.raw),
          .symbology_id = parcel.text(symbol.symbology_id),
          .confidence = symbol.confidence,
          .control_function = symbol.control_function.value_or(-1),
          .corners = {point(at[0]), point(at[1]), point(at[2]), point(at[3])},
          .fields = pointers(parcel, symbol.fields),
          .field_count = symbol.fields.size(),
          .centre = point(symbol.centre()),
          .angle = symbol.angle(),
          .element_size = symbol.element_size};
}

scan39_symbols to_c(Parcel& parcel, const std::vector<Symbol>& symbols) {
  return {.items = pointers(parcel, symbols), .count = symbols.size()};
}

scan39_unread_label to_c(Parcel& parcel, const UnreadLabel& label) {
  const Corners& at = label.corners;
  return {.hint = code(label.hint),
          .corners = {point(at[0]), point(at[1]), point(at[2]), point(at[3])},
          .text = parcel.text(label.text),
          .rule = parcel.text(label.rule)};
}

scan39_unread_labels to_c(Parcel& parcel, const std::vector<UnreadLabel>& labels) {
  return {.items = pointers(parcel, labels), .count = labels.size()};
}

scan39_stage_times to_c(Parcel& /*parcel*/, const StageTimes& times) {
  return {.locate = times.locate.count(),
          .scan = times.scan.count(),
          .match = times.match.count(),
          .track = times.track.count()};
}

scan39_trace to_c(Parcel& parcel, const Trace& trace) {
  return {.times = pointer(parcel, trace.times),
          .regions = points(parcel, trace.regions),
          .region_count = trace.regions.size(),
          .scanlines = points(parcel, trace.scanlines),
          .scanline_count = trace.scanlines.size()};
}

scan39_event to_c(Parcel& parcel, const Event& event) {
  return {.kind = code(event.kind),
          .hint = code(event.hint),
          .symbol = pointer<Symbol>(parcel, event),
          .frame = event.frame,
          .timestamp = event.timestamp.count(),
          .label_id = event.label_id,
          .rule = parcel.text(event.rule),
          .camera = event.camera};
}

scan39_cycle_result to_c(Parcel& parcel, const CycleResult& cycle) {
  return {.token = cycle.token,
          .messages = pointers(parcel, cycle.messages),
          .message_count = cycle.messages.size(),
          .no_read = cycle.no_read ? pointer(parcel, *cycle.no_read) : nullptr,
          .frames = cycle.frames,
          .end = code(cycle.end)};
}

scan39_label to_c(Parcel& parcel, const Label& label) {
  const Corners& at = label.corners;
  return {.id = label.id,
          .state = code(label.state),
          .hint = code(label.hint),
          .corners = {point(at[0]), point(at[1]), point(at[2]), point(at[3])},
          .velocity = point(label.velocity),
          .text = parcel.text(label.text)};
}

scan39_stream_result to_c(Parcel& parcel, const StreamResult& result) {
  return {.frame = result.frame,
          .timestamp = result.timestamp.count(),
          .events = pointers(parcel, result.events),
          .event_count = result.events.size(),
          .labels = pointers(parcel, result.labels),
          .label_count = result.labels.size(),
          .trace = pointer(parcel, result.trace),
          .width = result.width,
          .height = result.height,
          .token = result.token,
          .cycle = result.cycle ? pointer(parcel, *result.cycle) : nullptr,
          .paused = result.paused,
          .skipped = result.skipped};
}

scan39_pipeline_result to_c(Parcel& parcel, const PipelineResult& result) {
  return {.stream = pointer<StreamResult>(parcel, result),
          .camera = result.camera,
          .latency = result.latency.count(),
          .error = parcel.text(result.error)};
}

scan39_statistics to_c(Parcel& parcel, const Statistics& statistics) {
  return {.frames = statistics.frames,
          .decoded = statistics.decoded,
          .dropped = statistics.dropped,
          .failed = statistics.failed,
          .messages = statistics.messages,
          .callback_errors = statistics.callback_errors,
          .last_callback_error = parcel.text(statistics.last_callback_error),
          .latency_p50 = statistics.latency_p50.count(),
          .latency_p95 = statistics.latency_p95.count(),
          .latency_p99 = statistics.latency_p99.count(),
          .times = pointer(parcel, statistics.times)};
}

scan39_artwork to_c(Parcel& parcel, const Artwork& artwork) {
  const Artwork& kept = parcel.keep(artwork);
  return {.internal = &kept,
          .raw = parcel.text(artwork.raw),
          .caption = parcel.text(artwork.caption),
          .elements = kept.elements.data(),
          .element_count = artwork.elements.size(),
          .narrow = artwork.narrow,
          .wide = artwork.wide,
          .height = artwork.height,
          .quiet_zone = artwork.quiet_zone,
          .width = artwork.width,
          .dpi = artwork.dpi};
}

scan39_artworks to_c(Parcel& parcel, const std::vector<Artwork>& artworks) {
  return {.items = pointers(parcel, artworks), .count = artworks.size()};
}

scan39_frame_view to_c(Parcel& parcel, Bitmap bitmap) {
  const Bitmap& kept = parcel.keep(std::move(bitmap));
  // The size of version 1.0, since a program that was built then may copy the struct and hand the copy back.
  return {.struct_size = offsetof(scan39_frame_view, roi),
          .data = kept.pixels.data(),
          .size = kept.pixels.size(),
          .width = kept.width,
          .height = kept.height,
          .format = SCAN39_PIXEL_FORMAT_GREY8,
          .row_stride = kept.width,
          .roi = {},
          .token = 0};
}

scan39_reference_result to_c(Parcel& parcel, const ReferenceDecode& decode) {
  return {
      .raw = parcel.text(decode.raw), .failure = parcel.text(decode.failure), .reversed = decode.reversed};
}

scan39_measurement to_c(Parcel& /*parcel*/, const Measurement& measurement) {
  return {.parameter = code(measurement.parameter), .value = measurement.value, .grade = measurement.grade};
}

scan39_flaw to_c(Parcel& /*parcel*/, const Flaw& flaw) {
  return {.parameter = code(flaw.parameter), .begin = flaw.begin, .end = flaw.end};
}

scan39_scan_profile to_c(Parcel& parcel, const ScanProfile& scan) {
  return {.grade = scan.grade,
          .measurements = pointers(parcel, scan.measurements),
          .measurement_count = scan.measurements.size(),
          .reflectance = parcel.array(scan.reflectance, std::identity{}),
          .reflectance_count = scan.reflectance.size(),
          .threshold = scan.threshold,
          .edges = parcel.array(scan.edges, std::identity{}),
          .edge_count = scan.edges.size(),
          .flaws = pointers(parcel, scan.flaws),
          .flaw_count = scan.flaws.size()};
}

scan39_grading to_c(Parcel& parcel, const Grading& grading) {
  return {.internal = &parcel.keep(grading),
          .symbol = pointer(parcel, grading.symbol),
          .grade = grading.grade,
          .formal_grade = parcel.text(grading.formal_grade),
          .estimate = grading.estimate,
          .limiting = grading.limiting ? code(*grading.limiting) : -1,
          .explanation = parcel.text(grading.explanation),
          .notes = parcel.array(grading.notes, [&](const std::string& note) { return parcel.text(note); }),
          .note_count = grading.notes.size(),
          .measurements = pointers(parcel, grading.measurements),
          .measurement_count = grading.measurements.size(),
          .narrow = grading.narrow,
          .aperture = grading.aperture,
          .bar_growth = grading.bar_growth.value_or(std::numeric_limits<double>::quiet_NaN()),
          .scans = pointers(parcel, grading.scans),
          .scan_count = grading.scans.size()};
}

scan39_gradings to_c(Parcel& parcel, const std::vector<Grading>& gradings) {
  return {.items = pointers(parcel, gradings), .count = gradings.size()};
}

const scan39_bytes* send_file(std::string_view content) {
  return Parcel::send([&](Parcel& parcel) {
    return scan39_bytes{reinterpret_cast<const std::uint8_t*>(parcel.text(content).data), content.size()};
  });
}

const scan39_bytes* send_file(const std::vector<std::uint8_t>& content) {
  return send_file({reinterpret_cast<const char*>(content.data()), content.size()});
}

}  // namespace scan39::c

void scan39_free(const void* result) { scan39::c::Parcel::destroy(result); }
