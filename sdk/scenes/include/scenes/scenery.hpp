#pragma once

#include <vector>

#include "scenes/random.hpp"
#include "scenes/scene.hpp"

// A place that a camera stands in or pans over, for measuring what a stream spends on things that never read.
namespace scan39::scenes {

/// Boxes, lettering and gratings above a wooden bench, with book spines and carpet to the sides. It has no
/// noise. Equal seeds give the same place, whatever the labels.
Image scenery(int width, int height, const std::vector<Label>& labels, std::uint64_t seed,
              float defocus = 0.6F);

/// A part of `scene` as one frame of a camera shows it, with noise of so many grey levels.
Image frame_of(const Image& scene, const Rect& part, float noise, Random& random);

}  // namespace scan39::scenes
