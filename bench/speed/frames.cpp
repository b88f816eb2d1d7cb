// Whole frames: against the peers, and by vector target, thread count, pixel format and size.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "common/families.hpp"
#include "common/peers.hpp"
#include "scan39/stream.hpp"
#include "scan39/system.hpp"
#include "speed/cases.hpp"

namespace scan39::bench {
namespace {

template <class Read>
std::function<Work()> peer(const Frames& frames, Read read) {
  return [=]() -> Work {
    return [read, &images = frames()] {
      for (const scenes::Image& image : images) benchmark::DoNotOptimize(read(image));
    };
  };
}

void add_comparison(const std::string& name, const Frames& frames, double size = kOrdinaryFrames) {
  add_case(name + "/zxing-cpp", "", peer(frames, read_with_zxing), size);
  add_case(name + "/zbar", name + "/zxing-cpp", peer(frames, read_with_zbar), size);
  add_case(
      name + "/scan39", name + "/zxing-cpp", [=] { return reading(frames); }, size);
}

/// A label that sways in front of a camera, back to where it began.
void add_stream_case() {
  constexpr int kFrames = 16;
  const Frames frames = frames_of(kFrames, [](int index) {
    scenes::Scene scene = in_clutter(shot_of(family_named("plain"), 0), 1920, 1080);
    scene.labels[0].pose.centre.x += 20 * std::sin(6.2832F * static_cast<float>(index) / kFrames);
    scene.camera.seed += index;
    return scene;
  });
  add_case("stream/zxing-cpp", "", peer(frames, read_with_zxing));
  add_case("stream/scan39", "stream/zxing-cpp", [=]() -> Work {
    const auto decoder = std::make_shared<StreamDecoder>(StreamOptions{.reader = {.threads = 1}});
    return [decoder, &images = frames(), time = std::chrono::milliseconds(0)]() mutable {
      for (const scenes::Image& image : images) {
        benchmark::DoNotOptimize(decoder->push(image.view(), time += std::chrono::milliseconds(33)));
      }
    };
  });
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
  add_comparison("one_label", one);
  add_comparison("no_label",
                 frames_of(kOrdinaryFrames, [](int index) { return clutter(1920, 1080, index); }));
  add_comparison("eight_labels", eight);
  add_comparison("blurred_label", blurred);
  add_case("one_pass", "one_label/scan39",
           peer(one,
                [](const scenes::Image& image) {
                  // Grey 1 is rare, so this vector search of the C library passes over nearly all pixels.
                  std::size_t found = 0;
                  const std::uint8_t* end = image.pixels.data() + image.pixels.size();
                  for (const std::uint8_t* at = image.pixels.data();
                       (at = static_cast<const std::uint8_t*>(std::memchr(at, 1, end - at))) != nullptr; ++at)
                    ++found;
                  return found;
                }),
           kOrdinaryFrames);
  add_stream_case();
  for (const std::string& target : vector_targets()) {
    add_case("target/" + target, "target/scalar", [=] {
      use_vector_target(target);
      return reading(one);
    });
  }
  add_case(
      "two_threads/one_label", "one_label/scan39", [=] { return reading(one, 2); }, kOrdinaryFrames);
  add_case(
      "two_threads/eight_labels", "eight_labels/scan39", [=] { return reading(eight, 2); }, kOrdinaryFrames);
  // Few enough to stay in the last cache in every format, or the wider ones would time the memory instead.
  const Frames cached =
      frames_of(2, [](int index) { return in_clutter(shot_of(family_named("plain"), index), 1920, 1080); });
  for (const PixelFormat format :
       {PixelFormat::grey8, PixelFormat::nv12, PixelFormat::yuyv, PixelFormat::grey16, PixelFormat::bgr,
        PixelFormat::bgra, PixelFormat::bayer_rggb}) {
    add_case("format/" + std::string(to_string(format)), "format/grey8",
             [=] { return reading(cached, 1, format); });
  }
  add_size_cases();
}

}  // namespace scan39::bench
