#pragma once

#include "scan39/c/stream.h"

SCAN39_C_BEGIN

typedef struct scan39_pipeline_result {
  /// Never null.
  const scan39_stream_result* stream;
  int32_t camera;
  scan39_nanoseconds latency;
  /// Why the frame could not be decoded, or empty.
  scan39_text error;
} scan39_pipeline_result;

typedef struct scan39_statistics {
  int64_t frames;
  int64_t decoded;
  int64_t dropped;
  int64_t failed;
  int64_t messages;
  int64_t callback_errors;
  scan39_text last_callback_error;
  scan39_nanoseconds latency_p50;
  scan39_nanoseconds latency_p95;
  scan39_nanoseconds latency_p99;
  const scan39_stage_times* times;
} scan39_statistics;

/// Runs on one of the pipeline's threads, never twice at the same time. The library frees `result` after it.
typedef void (*scan39_result_callback)(const scan39_pipeline_result* result, void* user_data);
typedef void (*scan39_release_callback)(void* user_data);

/// Decodes live cameras in the background; the newest frame wins. Any thread may call any function at any
/// time, the callback too, except for scan39_pipeline_destroy().
typedef struct scan39_pipeline scan39_pipeline;

/// `cameras` holds the options of each, or is null for the defaults. Without `on_result`, results wait to be
/// polled.
SCAN39_C_API scan39_status scan39_pipeline_create(const scan39_stream_options* const* cameras,
                                                  size_t camera_count, scan39_result_callback on_result,
                                                  void* user_data, scan39_pipeline** pipeline,
                                                  scan39_error* error);
/// Stops it first.
SCAN39_C_API void scan39_pipeline_destroy(scan39_pipeline* pipeline);

/// Copies the frame and returns without waiting. `taken` may be null; it is false once the pipeline stops.
SCAN39_C_API scan39_status scan39_pipeline_submit(scan39_pipeline* pipeline, const scan39_frame_view* frame,
                                                  scan39_nanoseconds timestamp, int32_t camera, bool* taken,
                                                  scan39_error* error);

/// The same without a copy. The pixels must stay until `release` is called, which happens exactly once, on
/// any thread and perhaps within this call, even if the call fails.
SCAN39_C_API scan39_status scan39_pipeline_lend(scan39_pipeline* pipeline, const scan39_frame_view* frame,
                                                scan39_nanoseconds timestamp, scan39_release_callback release,
                                                void* user_data, int32_t camera, bool* taken,
                                                scan39_error* error);

/// The oldest result, or null when none came within `timeout`.
SCAN39_C_API scan39_status scan39_pipeline_poll(scan39_pipeline* pipeline, scan39_milliseconds timeout,
                                                const scan39_pipeline_result** result, scan39_error* error);

/// Waits until the camera's frames have their results.
SCAN39_C_API scan39_status scan39_pipeline_wait(scan39_pipeline* pipeline, int32_t camera,
                                                scan39_error* error);

/// Takes no more frames, decodes those that wait, and gives each camera a last result.
SCAN39_C_API scan39_status scan39_pipeline_stop(scan39_pipeline* pipeline, scan39_error* error);

/// Opens a read cycle over all cameras. `taken` may be null; it is false once the pipeline stops.
SCAN39_C_API scan39_status scan39_pipeline_trigger(scan39_pipeline* pipeline, uint64_t token, bool* taken,
                                                   scan39_error* error);
SCAN39_C_API scan39_status scan39_pipeline_end_cycle(scan39_pipeline* pipeline, scan39_error* error);

/// As those of scan39_stream_decoder.
SCAN39_C_API scan39_status scan39_pipeline_pause(scan39_pipeline* pipeline, int32_t camera,
                                                 scan39_error* error);
SCAN39_C_API scan39_status scan39_pipeline_resume(scan39_pipeline* pipeline, int32_t camera,
                                                  scan39_error* error);
SCAN39_C_API scan39_status scan39_pipeline_reset(scan39_pipeline* pipeline, int32_t camera,
                                                 scan39_error* error);
SCAN39_C_API scan39_status scan39_pipeline_append_buffer(const scan39_pipeline* pipeline, int32_t camera,
                                                         const scan39_text** text, scan39_error* error);
SCAN39_C_API scan39_status scan39_pipeline_flush_append(scan39_pipeline* pipeline, int32_t camera,
                                                        const scan39_event** event, scan39_error* error);
SCAN39_C_API scan39_status scan39_pipeline_clear_append(scan39_pipeline* pipeline, int32_t camera,
                                                        scan39_error* error);

SCAN39_C_API scan39_status scan39_pipeline_statistics(const scan39_pipeline* pipeline, int32_t camera,
                                                      const scan39_statistics** statistics,
                                                      scan39_error* error);

SCAN39_C_END
