#include "arguments.hpp"
#include "boundary.hpp"
#include "results.hpp"

using scan39::c::from_c, scan39::c::produce, scan39::c::required, scan39::c::send;
using scan39::c::guard, scan39::c::name_of;
using std::chrono::nanoseconds;

struct scan39_stream_decoder {
  scan39::StreamDecoder core;
};

struct scan39_pipeline {
  scan39::Pipeline core;
};

namespace {

std::vector<scan39::StreamOptions> options_of(const scan39_stream_options* const* cameras, size_t count) {
  // One more than the limit is enough for the pipeline to refuse them.
  std::vector<scan39::StreamOptions> options(std::min<size_t>(count, scan39::limits::kMaxCameras + 1));
  for (size_t i = 0; cameras != nullptr && i < options.size(); ++i) options[i] = from_c(cameras[i]);
  return options;
}

scan39::Pipeline::Callback callback_of(scan39_result_callback on_result, void* user_data) {
  if (on_result == nullptr) return {};
  return [=](const scan39::PipelineResult& result) {
    scan39::c::Parcel parcel;
    const scan39_pipeline_result converted = to_c(parcel, result);
    on_result(&converted, user_data);
  };
}

/// Stores in `taken`, if there is one, whether `attempt` was accepted.
template <class Attempt>
scan39_status offer(bool* taken, scan39_error* error, const Attempt& attempt) {
  bool unwanted = false;
  return produce(taken != nullptr ? taken : &unwanted, error, attempt);
}

}  // namespace

const char* scan39_cycle_end_name(scan39_cycle_end end) { return name_of<scan39::CycleEnd>(end); }
const char* scan39_event_kind_name(scan39_event_kind kind) { return name_of<scan39::EventKind>(kind); }
const char* scan39_label_state_name(scan39_label_state state) { return name_of<scan39::LabelState>(state); }

scan39_status scan39_stream_decoder_create(const scan39_stream_options* options,
                                           scan39_stream_decoder** decoder, scan39_error* error) {
  return produce(decoder, error,
                 [&] { return new scan39_stream_decoder{scan39::StreamDecoder(from_c(options))}; });
}

void scan39_stream_decoder_destroy(scan39_stream_decoder* decoder) { delete decoder; }

scan39_status scan39_stream_decoder_push(scan39_stream_decoder* decoder, const scan39_frame_view* frame,
                                         scan39_nanoseconds timestamp, const scan39_stream_result** result,
                                         scan39_error* error) {
  return produce(result, error, [&] {
    return send(required(decoder, "decoder").core.push(from_c(frame), nanoseconds(timestamp)));
  });
}

scan39_status scan39_stream_decoder_finish(scan39_stream_decoder* decoder,
                                           const scan39_stream_result** result, scan39_error* error) {
  return produce(result, error, [&] { return send(required(decoder, "decoder").core.finish()); });
}

scan39_status scan39_stream_decoder_trigger(scan39_stream_decoder* decoder, uint64_t token,
                                            const scan39_stream_result** result, scan39_error* error) {
  return produce(result, error, [&] { return send(required(decoder, "decoder").core.trigger(token)); });
}

scan39_status scan39_stream_decoder_end_cycle(scan39_stream_decoder* decoder,
                                              const scan39_stream_result** result, scan39_error* error) {
  return produce(result, error, [&] { return send(required(decoder, "decoder").core.end_cycle()); });
}

scan39_status scan39_stream_decoder_pause(scan39_stream_decoder* decoder, scan39_error* error) {
  return guard(error, [&] { required(decoder, "decoder").core.pause(); });
}

scan39_status scan39_stream_decoder_resume(scan39_stream_decoder* decoder, scan39_error* error) {
  return guard(error, [&] { required(decoder, "decoder").core.resume(); });
}

scan39_status scan39_stream_decoder_reset(scan39_stream_decoder* decoder, scan39_error* error) {
  return guard(error, [&] { required(decoder, "decoder").core.reset(); });
}

scan39_status scan39_stream_decoder_append_buffer(const scan39_stream_decoder* decoder,
                                                  const scan39_text** text, scan39_error* error) {
  return produce(text, error, [&] { return send(required(decoder, "decoder").core.append_buffer()); });
}

scan39_status scan39_stream_decoder_flush_append(scan39_stream_decoder* decoder, const scan39_event** event,
                                                 scan39_error* error) {
  return produce(event, error, [&] { return send(required(decoder, "decoder").core.flush_append()); });
}

scan39_status scan39_stream_decoder_clear_append(scan39_stream_decoder* decoder, scan39_error* error) {
  return guard(error, [&] { required(decoder, "decoder").core.clear_append(); });
}

scan39_status scan39_pipeline_create(const scan39_stream_options* const* cameras, size_t camera_count,
                                     scan39_result_callback on_result, void* user_data,
                                     scan39_pipeline** pipeline, scan39_error* error) {
  return produce(pipeline, error, [&] {
    return new scan39_pipeline{
        scan39::Pipeline(options_of(cameras, camera_count), callback_of(on_result, user_data))};
  });
}

void scan39_pipeline_destroy(scan39_pipeline* pipeline) { delete pipeline; }

scan39_status scan39_pipeline_submit(scan39_pipeline* pipeline, const scan39_frame_view* frame,
                                     scan39_nanoseconds timestamp, int32_t camera, bool* taken,
                                     scan39_error* error) {
  return offer(taken, error, [&] {
    return required(pipeline, "pipeline").core.submit(from_c(frame), nanoseconds(timestamp), camera);
  });
}

scan39_status scan39_pipeline_lend(scan39_pipeline* pipeline, const scan39_frame_view* frame,
                                   scan39_nanoseconds timestamp, scan39_release_callback release,
                                   void* user_data, int32_t camera, bool* taken, scan39_error* error) {
  const auto give_back = [=] {
    if (release != nullptr) release(user_data);
  };
  bool handed_over = false;
  const scan39_status status = offer(taken, error, [&] {
    scan39::Pipeline& core = required(pipeline, "pipeline").core;
    const scan39::FrameView view = from_c(frame);
    handed_over = true;
    return core.lend(view, nanoseconds(timestamp), give_back, camera);
  });
  if (!handed_over) give_back();
  return status;
}

scan39_status scan39_pipeline_poll(scan39_pipeline* pipeline, scan39_milliseconds timeout,
                                   const scan39_pipeline_result** result, scan39_error* error) {
  return produce(result, error, [&] {
    return send(required(pipeline, "pipeline").core.poll(std::chrono::milliseconds(timeout)));
  });
}

scan39_status scan39_pipeline_wait(scan39_pipeline* pipeline, int32_t camera, scan39_error* error) {
  return guard(error, [&] { required(pipeline, "pipeline").core.wait(camera); });
}

scan39_status scan39_pipeline_stop(scan39_pipeline* pipeline, scan39_error* error) {
  return guard(error, [&] { required(pipeline, "pipeline").core.stop(); });
}

scan39_status scan39_pipeline_trigger(scan39_pipeline* pipeline, uint64_t token, bool* taken,
                                      scan39_error* error) {
  return offer(taken, error, [&] { return required(pipeline, "pipeline").core.trigger(token); });
}

scan39_status scan39_pipeline_end_cycle(scan39_pipeline* pipeline, scan39_error* error) {
  return guard(error, [&] { required(pipeline, "pipeline").core.end_cycle(); });
}

scan39_status scan39_pipeline_pause(scan39_pipeline* pipeline, int32_t camera, scan39_error* error) {
  return guard(error, [&] { required(pipeline, "pipeline").core.pause(camera); });
}

scan39_status scan39_pipeline_resume(scan39_pipeline* pipeline, int32_t camera, scan39_error* error) {
  return guard(error, [&] { required(pipeline, "pipeline").core.resume(camera); });
}

scan39_status scan39_pipeline_reset(scan39_pipeline* pipeline, int32_t camera, scan39_error* error) {
  return guard(error, [&] { required(pipeline, "pipeline").core.reset(camera); });
}

scan39_status scan39_pipeline_append_buffer(const scan39_pipeline* pipeline, int32_t camera,
                                            const scan39_text** text, scan39_error* error) {
  return produce(text, error,
                 [&] { return send(required(pipeline, "pipeline").core.append_buffer(camera)); });
}

scan39_status scan39_pipeline_flush_append(scan39_pipeline* pipeline, int32_t camera,
                                           const scan39_event** event, scan39_error* error) {
  return produce(event, error,
                 [&] { return send(required(pipeline, "pipeline").core.flush_append(camera)); });
}

scan39_status scan39_pipeline_clear_append(scan39_pipeline* pipeline, int32_t camera, scan39_error* error) {
  return guard(error, [&] { required(pipeline, "pipeline").core.clear_append(camera); });
}

scan39_status scan39_pipeline_statistics(const scan39_pipeline* pipeline, int32_t camera,
                                         const scan39_statistics** statistics, scan39_error* error) {
  return produce(statistics, error,
                 [&] { return send(required(pipeline, "pipeline").core.statistics(camera)); });
}
