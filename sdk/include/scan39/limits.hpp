#pragma once

#include <cstdint>

/// Every limit of the library. Past one, a call throws Error with ErrorCode::limit_exceeded unless the
/// limit says otherwise.
namespace scan39::limits {

/// Width or height of a frame, in pixels.
inline constexpr int kMaxFrameSide = 65'535;
/// Width times height of a frame.
inline constexpr std::int64_t kMaxFramePixels = 268'435'456;
/// Bytes from a frame's first pixel to its last, padding included.
inline constexpr std::int64_t kMaxFrameBytes = 2'147'483'647;
/// Symbols read in one frame.
inline constexpr int kMaxSymbolsPerFrame = 4096;
/// Characters between start and stop. A longer symbol is not read.
inline constexpr int kMaxSymbolLength = 256;
/// Threads of one reader, decoder or pipeline.
inline constexpr int kMaxThreads = 1024;
/// Labels that one stream follows at a time. Further ones are passed over until there is room, and unread
/// ones give way first.
inline constexpr int kMaxTracks = 4096;
/// The largest message append buffer that can be asked for, in bytes.
inline constexpr int kMaxAppendBytes = 1'048'576;
/// Cameras of one pipeline.
inline constexpr int kMaxCameras = 256;
/// Results that wait for Pipeline::poll(), which says what happens then.
inline constexpr int kMaxQueuedResults = 256;
/// Steps of ReaderOptions::pattern: about one for each character, with counted repeats written out.
inline constexpr int kMaxPatternSteps = 4096;
/// Read cycles of one pipeline that have closed and wait for their result to be made.
inline constexpr int kMaxWaitingCycles = 256;

}  // namespace scan39::limits
