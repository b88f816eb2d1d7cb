#pragma once

// For C and C++. The build takes the version from here.

/// The version of these headers, for `#if`. scan39::version() or scan39_version() gives that of the library.
#define SCAN39_VERSION_MAJOR 1
#define SCAN39_VERSION_MINOR 2
#define SCAN39_VERSION_PATCH 0
/// Whether they have what came with that version. Those of 1.0 have none of these macros.
#define SCAN39_VERSION_AT_LEAST(major, minor) \
  (SCAN39_VERSION_MAJOR > (major) || (SCAN39_VERSION_MAJOR == (major) && SCAN39_VERSION_MINOR >= (minor)))
