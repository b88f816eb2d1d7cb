#pragma once

#include "scan39/c/frame.h"

SCAN39_C_BEGIN

/// The modulo 43 character is data, required and kept, or required and removed.
typedef int32_t scan39_check;
enum { SCAN39_CHECK_NONE, SCAN39_CHECK_VERIFY, SCAN39_CHECK_STRIP };

typedef int32_t scan39_format;
enum {
  SCAN39_FORMAT_NONE,
  SCAN39_FORMAT_CODE32,
  SCAN39_FORMAT_PZN,
  SCAN39_FORMAT_VIN,
  SCAN39_FORMAT_HIBC,
  SCAN39_FORMAT_LOGMARS,
  SCAN39_FORMAT_LTO,
  SCAN39_FORMAT_AIAG,
};

/// Of ISO/IEC 7064, or Luhn's.
typedef int32_t scan39_data_check;
enum {
  SCAN39_DATA_CHECK_NONE,
  SCAN39_DATA_CHECK_MOD11_2,
  SCAN39_DATA_CHECK_MOD37_2,
  SCAN39_DATA_CHECK_MOD97_10,
  SCAN39_DATA_CHECK_MOD661_26,
  SCAN39_DATA_CHECK_MOD1271_36,
  SCAN39_DATA_CHECK_MOD11_10,
  SCAN39_DATA_CHECK_MOD27_26,
  SCAN39_DATA_CHECK_MOD37_36,
  SCAN39_DATA_CHECK_LUHN,
};

/// What is read of a colour frame.
typedef int32_t scan39_channel;
enum { SCAN39_CHANNEL_LUMA, SCAN39_CHANNEL_RED, SCAN39_CHANNEL_GREEN, SCAN39_CHANNEL_BLUE };

/// False refuses the symbol. It runs on the thread that reads, and must not use the handle that called it.
typedef bool (*scan39_validator)(const char* text, size_t size, void* user_data);

/// Room for what another library has read.
typedef struct scan39_other_symbol {
  /// Write up to `capacity` bytes here, and their count to `size`.
  char* text;
  size_t capacity;
  size_t size;
  /// Of ISO/IEC 15424, such as "]C0". Left empty, it stands for "]X0".
  char symbology_id[4];
} scan39_other_symbol;

/// Gets a barcode that may be of another symbology, upright and in grey8, and returns whether it has filled
/// `found`. It runs as a validator does.
typedef bool (*scan39_other_reader)(const scan39_frame_view* crop, scan39_other_symbol* found,
                                    void* user_data);

typedef struct scan39_reader_options {
  size_t struct_size;
  scan39_check check;
  scan39_format format;
  scan39_data_check data_check;
  bool full_ascii;
  bool control_functions;
  bool trace;
  int32_t min_length;
  int32_t max_length;
  /// Empty accepts all.
  scan39_text charset;
  scan39_validator validator;
  void* user_data;
  float min_ratio;
  float max_ratio;
  /// In narrow elements.
  float max_gap;
  /// 0 is one for each core.
  int32_t threads;
  /// Null is the whole frame.
  const scan39_rect* roi;
  scan39_channel channel;
  /// A regular expression that the whole text must match. Empty accepts all.
  scan39_text pattern;
  bool ignore_others;
  scan39_other_reader other_reader;
  void* other_reader_data;
} scan39_reader_options;

SCAN39_C_API void scan39_reader_options_init(scan39_reader_options* options, size_t struct_size);

/// Whether something in them is valid and probably not meant, such as the charset "0-9". `warning` says what.
SCAN39_C_API bool scan39_reader_options_warning(const scan39_reader_options* options, scan39_error* warning);

typedef struct scan39_field {
  scan39_text name;
  scan39_text value;
} scan39_field;

typedef struct scan39_symbol {
  /// What the options make of `raw`. It is untrusted input.
  scan39_text text;
  scan39_text raw;
  scan39_text symbology_id;
  float confidence;
  /// 0 to 35, or -1 when the symbol is data.
  int32_t control_function;
  /// Top of the start character, top of the stop character, bottom of the stop, bottom of the start.
  scan39_point corners[4];
  const scan39_field* const* fields;
  size_t field_count;
  /// The mean of the corners.
  scan39_point centre;
  /// In degrees clockwise, from 0 for an upright label up to 360.
  float angle;
  /// The width of a narrow element in pixels, or 0 where it is not known.
  float element_size;
} scan39_symbol;

typedef struct scan39_symbols {
  const scan39_symbol* const* items;
  size_t count;
} scan39_symbols;

/// Why a label was not read.
typedef int32_t scan39_hint;
enum {
  SCAN39_HINT_UNKNOWN,
  SCAN39_HINT_TOO_SMALL,
  SCAN39_HINT_BLURRED,
  SCAN39_HINT_TOO_DARK,
  SCAN39_HINT_CUT_OFF,
  SCAN39_HINT_REFUSED,
  SCAN39_HINT_COVERED,
  SCAN39_HINT_OTHER_SYMBOLOGY,
  SCAN39_HINT_NO_QUIET_ZONE,
  SCAN39_HINT_TOO_LONG,
  SCAN39_HINT_CONFLICTING,
  SCAN39_HINT_PASSED_OVER,
  SCAN39_HINT_NO_BARCODE,
  SCAN39_HINT_NO_FRAMES,
  SCAN39_HINT_SUPPRESSED,
};

SCAN39_C_API const char* scan39_hint_name(scan39_hint hint);

/// Something that is very likely a barcode, and gave no symbol.
typedef struct scan39_unread_label {
  scan39_hint hint;
  /// They bound the bars that were seen, which may be a part of the label, and may be half a turn out.
  scan39_point corners[4];
  /// Of a refused one: its text, and the name of the option that refused it.
  scan39_text text;
  scan39_text rule;
} scan39_unread_label;

typedef struct scan39_unread_labels {
  const scan39_unread_label* const* items;
  size_t count;
} scan39_unread_labels;

typedef struct scan39_stage_times {
  scan39_nanoseconds locate;
  scan39_nanoseconds scan;
  scan39_nanoseconds match;
  scan39_nanoseconds track;
} scan39_stage_times;

typedef struct scan39_trace {
  const scan39_stage_times* times;
  /// With the option `trace`: four points for each region, and two for each scanline.
  const scan39_point* regions;
  size_t region_count;
  const scan39_point* scanlines;
  size_t scanline_count;
} scan39_trace;

/// Reads one image at a time, on one thread at a time. It keeps its working memory, so reuse it.
typedef struct scan39_reader scan39_reader;

SCAN39_C_API scan39_status scan39_reader_create(const scan39_reader_options* options, scan39_reader** reader,
                                                scan39_error* error);
/// Like every _destroy function, it accepts null.
SCAN39_C_API void scan39_reader_destroy(scan39_reader* reader);

/// Every symbol in the frame, from top to bottom and then from left to right.
SCAN39_C_API scan39_status scan39_reader_read(scan39_reader* reader, const scan39_frame_view* frame,
                                              const scan39_symbols** symbols, scan39_error* error);

/// The labels that the last read located and did not read, in the same order.
SCAN39_C_API scan39_status scan39_reader_unread(const scan39_reader* reader,
                                                const scan39_unread_labels** labels, scan39_error* error);

/// Of the last read.
SCAN39_C_API scan39_status scan39_reader_trace(const scan39_reader* reader, const scan39_trace** trace,
                                               scan39_error* error);

/// Whether two HIBC symbols belong together by their link character.
SCAN39_C_API scan39_status scan39_hibc_linked(const scan39_symbol* primary, const scan39_symbol* secondary,
                                              bool* linked, scan39_error* error);

SCAN39_C_END
