// Whole frames: by content, vector target, thread count, pixel format and size.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstring>

#include "common/families.hpp"
#include "scan39/system.hpp"
#include "speed/cases.hpp"

namespace scan39::bench {
namespace {

/// The floor for a reader that looks at every pixel.
Work one_pass(const Frames& frames) {
  return [&images = frames()] {
    for (const scenes::Image& image : images) {
      // Grey 1 is rare, so this vector search of the C library passes over nearly all pixels.
      const std::uint8_t* end = image.pixels.data() + image.pixels.size();
      for (const std::uint8_t* at = image.pixels.data();
           (at = static_cast<const std::uint8_t*>(std::memchr(at, 1, end - at))) != nullptr; ++at)
        benchmark::DoNotOptimize(at);
    }
  };
}

void add_size_cases() {
  for (const auto& [width, height] : {std::pair(640, 480), {1920, 1080}, {4000, 3000}, {8660, 5774}}) {
    // About as many pixels at each size, so that none fits a cache which the others do not.
    const int count = std::max(1, 16'000'000 / (width * height));
    const Frames frames = frames_of(count, [width = width, height = height](int index) {
      Shot shot = shot_of(family_named("plain"), index);
      shot.label.pose.narrow = 1.6F;
      return in_clutter(shot, width, height);
    });
    add_case(
        "per_pixel/" + std::to_string(width) + "x" + std::to_string(height), "per_pixel/640x480",
        [=] { return reading(frames); }, 1.0 * count * width * height);
  }
}

}  // namespace

void add_frame_cases() {
  const Frames& one = ordinary_frames();
  const Frames eight = frames_of(kOrdinaryFrames, eight_labels);
  const Frames blurred = frames_of(kOrdinaryFrames, [](int index) {
    return in_clutter(shot_of(family_named("defocused"), index), 1920, 1080);
  });
  const Frames empty = frames_of(kOrdinaryFrames, [](int index) { return clutter(1920, 1080, index); });
  add_case(
      "one_pass", "", [=] { return one_pass(one); }, kOrdinaryFrames);
  for (const auto& [name, frames] : {std::pair("no_label", empty),
                                     {"one_label", one},
                                     {"eight_labels", eight},
                                     {"blurred_label", blurred}})
    add_case(
        name, "one_pass", [frames = frames] { return reading(frames); }, kOrdinaryFrames);
  for (const std::string& target : vector_targets()) {
    add_case("target/" + target, "target/scalar", [=] {
      use_vector_target(target);
      return reading(one);
    });
  }
  add_case(
      "two_threads/one_label", "one_label", [=] { return reading(one, 2); }, kOrdinaryFrames);
  add_case(
      "two_threads/eight_labels", "eight_labels", [=] { return reading(eight, 2); }, kOrdinaryFrames);
  // Too many to stay in a cache, as with frames from a camera.
  const Frames uncached =
      frames_of(32, [](int index) { return in_clutter(shot_of(family_named("plain"), index), 1920, 1080); });
  for (const PixelFormat format :
       {PixelFormat::grey8, PixelFormat::nv12, PixelFormat::yuyv, PixelFormat::grey16, PixelFormat::bgr,
        PixelFormat::bgra, PixelFormat::bayer_rggb}) {
    add_case("format/" + std::string(to_string(format)), "format/grey8",
             [=] { return reading(uncached, 1, format); });
  }
  add_size_cases();
}

}  // namespace scan39::bench
