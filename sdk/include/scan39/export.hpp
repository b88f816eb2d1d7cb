#pragma once

/// Marks the API. Everything else in the shared libraries is hidden.
#if defined(__GNUC__) && !defined(_WIN32)
#define SCAN39_API __attribute__((visibility("default")))
#define SCAN39_OPENCV_API SCAN39_API
#else
// A DLL says what it exports while it is built. Its users need no mark, since it exports no variables.
#ifdef SCAN39_BUILDING_CORE_DLL
#define SCAN39_API __declspec(dllexport)
#else
#define SCAN39_API
#endif
#ifdef SCAN39_BUILDING_OPENCV_DLL
#define SCAN39_OPENCV_API __declspec(dllexport)
#else
#define SCAN39_OPENCV_API
#endif
#endif
