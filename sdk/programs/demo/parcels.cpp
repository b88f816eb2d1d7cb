#include "demo/parcels.hpp"

#include <array>
#include <opencv2/imgproc.hpp>

#include "scenes/scene.hpp"

namespace scan39::program::parcels {

cv::Mat draw(int frame) {
  constexpr std::array<const char*, kCount> kTexts{"BOX-101", "BOX-102", "BOX-103", "BOX-104", "", "BOX-104"};
  constexpr int kCoveredParcel = 2;
  // In pixels: from the frame's edge to a label's centre as it comes, and a frame's step.
  constexpr float kOffstage = 130;
  constexpr float kSpeed = 34;
  const int parcel = frame / kFps;
  scenes::Label label{.text = kTexts.at(parcel), .caption = true};
  label.pose = {.centre = {kWidth + kOffstage - kSpeed * static_cast<float>(frame % kFps), kHeight / 2.0F},
                .narrow = 1.8F,
                .angle = static_cast<float>(5 * parcel - 12)};
  if (parcel == kCoveredParcel) label.blemishes = {{scenes::Blemish::Kind::cover, {0.5F, 0.5F}, 24, 70}};
  scenes::Scene scene{kWidth, kHeight, {.reflectance = 0.1F}, {}, {.defocus = 0.55F, .noise = 2}};
  scene.camera.seed = frame;
  if (!label.text.empty()) scene.labels = {label};
  cv::Mat picture;
  cv::cvtColor(cv::Mat(scenes::render(scene).pixels).reshape(1, kHeight), picture, cv::COLOR_GRAY2BGR);
  return picture;
}

}  // namespace scan39::program::parcels
