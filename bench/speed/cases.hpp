#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "scenes/scene.hpp"

namespace scan39::bench {

/// One call of the work that is timed.
using Work = std::function<void()>;

/// Registers a benchmark. `prepare` runs only if the benchmark is chosen, and is not timed. At the end
/// the time is shown as a ratio to that of `baseline`, after both are divided by their `size`.
void add_case(const std::string& name, const std::string& baseline, const std::function<Work()>& prepare,
              double size = 1);

/// Frames that are drawn when first asked for. Benchmarks go round them, so that none is timed on one
/// picture.
using Frames = std::function<const std::vector<scenes::Image>&()>;
Frames frames_of(int count, const std::function<scenes::Scene(int index)>& scene);

/// Work that reads all of the frames once.
Work reading(const Frames& frames, int threads = 1, PixelFormat format = PixelFormat::grey8);

/// 1080p clutter with one plain label: the ordinary frame.
const Frames& ordinary_frames();
inline constexpr int kOrdinaryFrames = 8;

void add_frame_cases();
void add_stage_cases();
void add_stream_cases();
void add_worst_cases();

}  // namespace scan39::bench
