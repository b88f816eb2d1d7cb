#pragma once

// FFmpeg, GStreamer and OpenCV's codecs bring over 200 libraries, which take a fifth of a second to load. So
// a shared scan39::opencv keeps the code that needs them in modules beside it, and modules/loader.cpp loads
// each when it is first used.

/// Follows the definition of a function that is called from outside its module.
#ifdef SCAN39_BUILDING_MODULE
#define SCAN39_OFFER(function) \
  extern "C" __attribute__((visibility("default"))) auto* const scan39_module_##function = &function
#else
#define SCAN39_OFFER(function) static_assert(true)
#endif
