#pragma once

/// Marks the API. Everything else in the shared libraries is hidden.
#if defined(__GNUC__)
#define SCAN39_API __attribute__((visibility("default")))
#else
#define SCAN39_API
#endif
