#pragma once

#include <optional>
#include <string>
#include <vector>

#include "parcel.hpp"
#include "scan39/scan39.hpp"

// C++ results as C structs.
namespace scan39::c {

scan39_text to_c(Parcel& parcel, const std::string& text);
scan39_field to_c(Parcel& parcel, const Field& field);
scan39_symbol to_c(Parcel& parcel, const Symbol& symbol);
scan39_symbols to_c(Parcel& parcel, const std::vector<Symbol>& symbols);
scan39_unread_label to_c(Parcel& parcel, const UnreadLabel& label);
scan39_unread_labels to_c(Parcel& parcel, const std::vector<UnreadLabel>& labels);
scan39_stage_times to_c(Parcel& parcel, const StageTimes& times);
scan39_trace to_c(Parcel& parcel, const Trace& trace);
scan39_event to_c(Parcel& parcel, const Event& event);
scan39_cycle_result to_c(Parcel& parcel, const CycleResult& cycle);
scan39_label to_c(Parcel& parcel, const Label& label);
scan39_stream_result to_c(Parcel& parcel, const StreamResult& result);
scan39_pipeline_result to_c(Parcel& parcel, const PipelineResult& result);
scan39_statistics to_c(Parcel& parcel, const Statistics& statistics);
scan39_artwork to_c(Parcel& parcel, const Artwork& artwork);
scan39_artworks to_c(Parcel& parcel, const std::vector<Artwork>& artworks);
scan39_frame_view to_c(Parcel& parcel, Bitmap bitmap);
scan39_reference_result to_c(Parcel& parcel, const ReferenceDecode& decode);
scan39_measurement to_c(Parcel& parcel, const Measurement& measurement);
scan39_flaw to_c(Parcel& parcel, const Flaw& flaw);
scan39_scan_profile to_c(Parcel& parcel, const ScanProfile& scan);
scan39_grading to_c(Parcel& parcel, const Grading& grading);
scan39_gradings to_c(Parcel& parcel, const std::vector<Grading>& gradings);

/// A result for the caller to free.
template <class Value>
auto send(Value value) {
  return Parcel::send([&](Parcel& parcel) { return to_c(parcel, std::move(value)); });
}

template <class Value>
auto send(std::optional<Value> value) {
  return value ? send(std::move(*value)) : nullptr;
}

const scan39_bytes* send_file(std::string_view content);
const scan39_bytes* send_file(const std::vector<std::uint8_t>& content);

}  // namespace scan39::c
