#pragma once

// Rules of the whole C API:
//
// - A call that can fail returns a status, and says why in `error`, which may be null. Its result is then
//   null. No exception leaves the library.
// - A struct that you fill starts with `struct_size`. Set it up with its _init function, then change what you
//   need. Null options are the defaults. Nothing that they point to is needed after the call, except for
//   functions and their `user_data`.
// - A struct that the library fills is yours to read until you give it to scan39_free(), whatever becomes of
//   the handle that made it. Its lists of structs are arrays of pointers.
// - Later versions add members at the end of any struct but scan39_error, scan39_text, scan39_point,
//   scan39_rect and scan39_calibration, and add enumerators. Programs that are already built go on working.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "scan39/version.h"

#if defined(SCAN39_BUILDING_C_DLL)
#define SCAN39_C_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define SCAN39_C_API __attribute__((visibility("default")))
#else
#define SCAN39_C_API
#endif

#ifdef __cplusplus
#define SCAN39_C_BEGIN extern "C" {
#define SCAN39_C_END }
#else
#define SCAN39_C_BEGIN
#define SCAN39_C_END
#endif

SCAN39_C_BEGIN

typedef int32_t scan39_status;
enum {
  SCAN39_STATUS_OK,                ///< Also when nothing was found.
  SCAN39_STATUS_INVALID_ARGUMENT,  ///< A pointer, frame, option or text that cannot be right.
  SCAN39_STATUS_LIMIT_EXCEEDED,    ///< Something larger than limits.hpp allows.
  SCAN39_STATUS_IO,
  SCAN39_STATUS_OUT_OF_MEMORY,
  SCAN39_STATUS_INTERNAL,  ///< Anything else, such as a thread that could not be started.
};

/// It belongs to the caller and not to a thread, so runtimes that move a call between threads can use it.
typedef struct scan39_error {
  /// The cause, or empty after a call that succeeded. It ends in NUL.
  char message[512];
} scan39_error;

/// Text may hold NUL, so go by `size`. From the library, `data` is never null and data[size] is NUL.
typedef struct scan39_text {
  const char* data;
  size_t size;
} scan39_text;

/// The content of a file. data[size] is NUL.
typedef struct scan39_bytes {
  const uint8_t* data;
  size_t size;
} scan39_bytes;

/// Pixels. (0, 0) is the top left corner of the first pixel.
typedef struct scan39_point {
  float x;
  float y;
} scan39_point;

typedef struct scan39_rect {
  int32_t x;
  int32_t y;
  int32_t width;
  int32_t height;
} scan39_rect;

typedef int64_t scan39_nanoseconds;
typedef int64_t scan39_milliseconds;

/// Frees a result with all that it points to. Pass only what a call gave you, not a part of it. Null is fine.
SCAN39_C_API void scan39_free(const void* result);

/// Like every _name function, it returns the enumerator in lower case without its prefix, such as
/// "limit_exceeded", or "unknown". The string lives for ever.
SCAN39_C_API const char* scan39_status_name(scan39_status status);

/// "major.minor.patch".
SCAN39_C_API const char* scan39_version(void);

SCAN39_C_END
