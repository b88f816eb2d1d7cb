#pragma once

#include "scan39/c/stream.h"

SCAN39_C_BEGIN

/// Options that are set by their names: for a configuration file, or a language that would rather not mirror
/// the structs. It starts with the defaults, and is for one thread at a time.
typedef struct scan39_settings scan39_settings;

SCAN39_C_API scan39_status scan39_settings_create(scan39_settings** settings, scan39_error* error);
SCAN39_C_API void scan39_settings_destroy(scan39_settings* settings);

/// These fail for a name that there is not, or an option of another type. Ranges are checked where the
/// options are used.
SCAN39_C_API scan39_status scan39_settings_set_bool(scan39_settings* settings, const char* name, bool value,
                                                    scan39_error* error);
/// Also for whole numbers and milliseconds.
SCAN39_C_API scan39_status scan39_settings_set_number(scan39_settings* settings, const char* name,
                                                      double value, scan39_error* error);
/// Also for an enumerator by its name, and for any other value as it is written.
SCAN39_C_API scan39_status scan39_settings_set_text(scan39_settings* settings, const char* name,
                                                    const char* text, size_t size, scan39_error* error);
/// Null is the whole frame.
SCAN39_C_API scan39_status scan39_settings_set_rect(scan39_settings* settings, const char* name,
                                                    const scan39_rect* rect, scan39_error* error);
SCAN39_C_API scan39_status scan39_settings_set_other_reader(scan39_settings* settings,
                                                            scan39_other_reader other_reader, void* user_data,
                                                            scan39_error* error);

/// The options as structs, which belong to `settings` and follow its changes. Null for null.
SCAN39_C_API const scan39_reader_options* scan39_settings_reader(const scan39_settings* settings);
SCAN39_C_API const scan39_stream_options* scan39_settings_stream(const scan39_settings* settings);

SCAN39_C_END
