#pragma once

#include "scan39/c/reader.h"

SCAN39_C_BEGIN

/// Which of the labels in view are reported.
typedef int32_t scan39_pick;
enum { SCAN39_PICK_ALL, SCAN39_PICK_CENTRE, SCAN39_PICK_LARGEST };

typedef struct scan39_stream_options {
  size_t struct_size;
  /// Null is the defaults.
  const scan39_reader_options* reader;
  int32_t confirm;
  bool append;
  bool append_commands;
  scan39_milliseconds forget;
  scan39_milliseconds no_read_after;
  scan39_milliseconds frame_budget;
  scan39_milliseconds append_timeout;
  scan39_milliseconds append_wait;
  /// Bytes.
  size_t append_limit;
  scan39_milliseconds suppress;
  scan39_milliseconds run_for;
  scan39_pick pick;
  bool once;
  int32_t expect;
  scan39_milliseconds cycle;
} scan39_stream_options;

SCAN39_C_API void scan39_stream_options_init(scan39_stream_options* options, size_t struct_size);

/// Only a message carries text to act on.
typedef int32_t scan39_event_kind;
enum {
  SCAN39_EVENT_KIND_MESSAGE,
  SCAN39_EVENT_KIND_CONFIRMED,
  SCAN39_EVENT_KIND_MOVED,
  SCAN39_EVENT_KIND_LOST,
  SCAN39_EVENT_KIND_NO_READ,
  SCAN39_EVENT_KIND_SEGMENT_BUFFERED,
  SCAN39_EVENT_KIND_SEGMENT_EXPIRED,
  SCAN39_EVENT_KIND_SEGMENT_OVERFLOWED,
  SCAN39_EVENT_KIND_SEGMENT_CLEARED,
  SCAN39_EVENT_KIND_SEGMENT_LEFT_OVER,
  SCAN39_EVENT_KIND_CONTROL_FUNCTION,
  SCAN39_EVENT_KIND_SUPPRESSED,
};

typedef int32_t scan39_label_state;
enum { SCAN39_LABEL_STATE_UNREAD, SCAN39_LABEL_STATE_PENDING, SCAN39_LABEL_STATE_CONFIRMED };

typedef int32_t scan39_cycle_end;
enum {
  SCAN39_CYCLE_END_COUNT,
  SCAN39_CYCLE_END_TIME_LIMIT,
  SCAN39_CYCLE_END_STOPPED,
  SCAN39_CYCLE_END_TRIGGER
};

SCAN39_C_API const char* scan39_cycle_end_name(scan39_cycle_end end);
SCAN39_C_API const char* scan39_event_kind_name(scan39_event_kind kind);
SCAN39_C_API const char* scan39_label_state_name(scan39_label_state state);

typedef struct scan39_event {
  scan39_event_kind kind;
  scan39_hint hint;
  /// The text and corners that it is about. Never null.
  const scan39_symbol* symbol;
  int64_t frame;
  scan39_nanoseconds timestamp;
  int64_t label_id;
  /// The name of the option that refused the text, or empty.
  scan39_text rule;
  int32_t camera;
} scan39_event;

/// The one answer to a trigger.
typedef struct scan39_cycle_result {
  uint64_t token;
  const scan39_event* const* messages;
  size_t message_count;
  /// Null unless there is no message.
  const scan39_event* no_read;
  int64_t frames;
  scan39_cycle_end end;
} scan39_cycle_result;

typedef struct scan39_label {
  int64_t id;
  scan39_label_state state;
  scan39_hint hint;
  scan39_point corners[4];
  /// Pixels a second.
  scan39_point velocity;
  /// Empty until it is confirmed.
  scan39_text text;
} scan39_label;

/// What one frame brought.
typedef struct scan39_stream_result {
  int64_t frame;
  scan39_nanoseconds timestamp;
  const scan39_event* const* events;
  size_t event_count;
  const scan39_label* const* labels;
  size_t label_count;
  const scan39_trace* trace;
  /// Those of the frame. All 0 in the last result of a stream.
  int32_t width;
  int32_t height;
  uint64_t token;
  /// Null unless a read cycle has closed.
  const scan39_cycle_result* cycle;
  bool paused;
  bool skipped;
} scan39_stream_result;

/// Frames of one camera in, confirmed messages out, on one thread at a time.
typedef struct scan39_stream_decoder scan39_stream_decoder;

SCAN39_C_API scan39_status scan39_stream_decoder_create(const scan39_stream_options* options,
                                                        scan39_stream_decoder** decoder, scan39_error* error);
SCAN39_C_API void scan39_stream_decoder_destroy(scan39_stream_decoder* decoder);

/// Decodes the next frame. After a failure the stream goes on.
SCAN39_C_API scan39_status scan39_stream_decoder_push(scan39_stream_decoder* decoder,
                                                      const scan39_frame_view* frame,
                                                      scan39_nanoseconds timestamp,
                                                      const scan39_stream_result** result,
                                                      scan39_error* error);

/// Ends the stream: labels are lost, and buffered segments are left over. A new stream may follow.
SCAN39_C_API scan39_status scan39_stream_decoder_finish(scan39_stream_decoder* decoder,
                                                        const scan39_stream_result** result,
                                                        scan39_error* error);

/// Opens a read cycle. One that was open closes, and is in the result.
SCAN39_C_API scan39_status scan39_stream_decoder_trigger(scan39_stream_decoder* decoder, uint64_t token,
                                                         const scan39_stream_result** result,
                                                         scan39_error* error);
SCAN39_C_API scan39_status scan39_stream_decoder_end_cycle(scan39_stream_decoder* decoder,
                                                           const scan39_stream_result** result,
                                                           scan39_error* error);

SCAN39_C_API scan39_status scan39_stream_decoder_pause(scan39_stream_decoder* decoder, scan39_error* error);
SCAN39_C_API scan39_status scan39_stream_decoder_resume(scan39_stream_decoder* decoder, scan39_error* error);
/// Forgets the labels, so that those in view are reported again.
SCAN39_C_API scan39_status scan39_stream_decoder_reset(scan39_stream_decoder* decoder, scan39_error* error);

/// A copy of the text of the segments that wait for the end of their message.
SCAN39_C_API scan39_status scan39_stream_decoder_append_buffer(const scan39_stream_decoder* decoder,
                                                               const scan39_text** text, scan39_error* error);
/// Empties the buffer into an event, which is null when the buffer was empty.
SCAN39_C_API scan39_status scan39_stream_decoder_flush_append(scan39_stream_decoder* decoder,
                                                              const scan39_event** event,
                                                              scan39_error* error);
SCAN39_C_API scan39_status scan39_stream_decoder_clear_append(scan39_stream_decoder* decoder,
                                                              scan39_error* error);

SCAN39_C_END
