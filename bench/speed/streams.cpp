// Scenery that never reads: as single pictures, and as the stream of a fixed and of a panning camera.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <stdexcept>

#include "scan39/stream.hpp"
#include "scenes/scenery.hpp"
#include "speed/cases.hpp"

namespace scan39::bench {
namespace {

using namespace std::chrono_literals;

constexpr int kWidth = 1920;
constexpr int kHeight = 1080;
/// In grey levels: that of a webcam in a lit room.
constexpr float kNoise = 2;
/// Frames that are drawn. At 2 MB each they are too many to stay in a cache, as a camera's are.
constexpr int kDrawnFrames = 31;
/// They are played forth and back, which takes 2 s and so includes one routine search of the whole frame.
constexpr int kPlayedFrames = 2 * (kDrawnFrames - 1);
/// In pixels a frame: the view passes in about ten seconds.
constexpr int kPanStep = 6;

/// What a camera sees that goes `step` pixels to the right in each frame.
Frames filmed(bool with_label, int step) {
  return [=, images = std::make_shared<std::vector<scenes::Image>>()]() -> const std::vector<scenes::Image>& {
    if (!images->empty()) return *images;
    std::vector<scenes::Label> labels;
    if (with_label) labels.push_back({.text = "CARTON-39", .pose = {{1050, 480}, 2.5F, 8}});
    const scenes::Image place = scenes::scenery(kWidth + kPanStep * kDrawnFrames, kHeight, labels, 1);
    scenes::Random random(1);
    for (int frame = 0; frame < kDrawnFrames; ++frame)
      images->push_back(frame_of(place, {step * frame, 0, kWidth, kHeight}, kNoise, random));
    return *images;
  };
}

/// Work that plays the frames forth and back. It fails unless the last frame shows `labels` confirmed ones.
Work playing(const Frames& frames, int labels) {
  auto decoder = std::make_shared<StreamDecoder>(StreamOptions{.reader = {.threads = 1}});
  return [&images = frames(), labels, decoder, time = std::make_shared<std::chrono::milliseconds>()] {
    StreamResult result;
    for (int frame = 0; frame < kPlayedFrames; ++frame)
      result = decoder->push(images[std::abs(frame - kPlayedFrames / 2)].view(), *time += 34ms);
    if (std::ranges::count(result.labels, LabelState::confirmed, &Label::state) != labels)
      throw std::runtime_error("the stream did not keep its label");
  };
}

}  // namespace

void add_stream_cases() {
  for (const int labels : {0, 1}) {
    const std::string content = labels == 0 ? "no_label" : "one_label";
    const std::string stills = "scenery/" + content;
    const Frames fixed = filmed(labels > 0, 0);
    const Frames panning = filmed(labels > 0, kPanStep);
    add_case(
        stills, "one_pass", [=] { return reading(fixed); }, kDrawnFrames);
    add_case(
        "stream/fixed/" + content, stills, [=] { return playing(fixed, labels); }, kPlayedFrames);
    add_case(
        "stream/panning/" + content, stills, [=] { return playing(panning, labels); }, kPlayedFrames);
  }
}

}  // namespace scan39::bench
