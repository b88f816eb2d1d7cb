#include "demo/demo.hpp"

#include <opencv2/imgproc.hpp>

namespace scan39::program {
namespace {

using scenes::Blemish;
using scenes::Label;

/// Pixels a frame, from right to left.
constexpr float kSpeed = 13;
/// Pixels beyond the frame's edge at which a label's centre comes and goes.
constexpr float kOffstage = 210;

/// Placed on the belt. Labels that come into view together stand in reading order, or with message append
/// each would wait for the next.
std::vector<Label> cargo() {
  const std::vector<Blemish> wear = {{Blemish::Kind::blot, {0.3F, 0.15F}, 14, 12},
                                     {Blemish::Kind::scuff, {0.7F, 0.9F}, 16, 12}};
  return {
      {.text = "BOX-10471", .pose = {.centre = {0, 100}, .narrow = 1.9F, .angle = 4}},
      {.text = "LOT 2208", .inverted = true, .pose = {.centre = {260, 255}, .narrow = 1.8F, .angle = -28}},
      {.text = "BOX-10471", .pose = {.centre = {580, 420}, .narrow = 1.9F, .angle = 172}},
      {.text = "DRUM-7", .pose = {.centre = {940, 90}, .narrow = 2.4F, .pitch = 15, .bend = 80}},
      {.text = "SN 55013",
       .blemishes = wear,
       .pose = {.centre = {1200, 410}, .narrow = 2.1F, .angle = 20, .yaw = 25}},
      {.text = " ORDER/", .pose = {.centre = {1540, 95}, .narrow = 2.1F, .angle = -6}},
      {.text = " 2026/", .pose = {.centre = {1740, 255}, .narrow = 2.1F, .angle = 7}},
      {.text = "00042", .pose = {.centre = {1900, 465}, .narrow = 2.1F, .angle = -3}},
  };
}

}  // namespace

Demo::Demo() : backdrop_(kWidth, kHeight, {.reflectance = 0.1F, .boxes = 9, .lettering = 3, .seed = 12}) {}

CaptureStatus Demo::read(CapturedFrame& frame) {
  std::vector<Label> labels = cargo();
  for (Label& label : labels) {
    label.caption = true;
    label.pose.centre.x += kWidth + kOffstage - kSpeed * static_cast<float>(next_frame_);
  }
  if (labels.back().pose.centre.x < -kOffstage) return CaptureStatus::ended;
  const auto noise_seed = static_cast<std::uint64_t>(next_frame_);
  scenes::Image image = backdrop_.render(labels, {.defocus = 0.55F, .noise = 2, .seed = noise_seed});
  frame = {.timestamp = std::chrono::round<std::chrono::nanoseconds>(
               std::chrono::duration<double>(next_frame_++ / kFps))};
  cv::cvtColor(cv::Mat(kHeight, kWidth, CV_8UC1, image.pixels.data()), frame.pixels, cv::COLOR_GRAY2BGR);
  return CaptureStatus::frame;
}

}  // namespace scan39::program
