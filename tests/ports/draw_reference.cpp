// Draws what the ports to ROS, Windows and the browser are tested on, into FOLDER/stills and FOLDER/demo.
#include <fstream>
#include <iostream>
#include <opencv2/imgproc.hpp>

#include "demo/demo.hpp"
#include "support/scenes.hpp"

namespace scan39::testing {
namespace {

void save(const std::string& folder, int number, const scenes::Image& image) {
  const std::string digits = std::to_string(1000 + number).substr(1);
  std::ofstream file(folder + "/" + digits + ".pgm", std::ios::binary);
  file.exceptions(std::ios::failbit | std::ios::badbit);
  file << as_pgm(image);
}

/// Each of six kinds at eight angles, so that every stage and kernel has work; then two that hold no symbol.
scenes::Scene still(int number) {
  const auto seed = static_cast<std::uint64_t>(number);
  scenes::Scene scene{480, 360, {.boxes = 4, .lettering = 2, .seed = seed}, {}, {.noise = 2, .seed = seed}};
  scenes::Label label{.text = "P" + std::to_string(number * 7919 % 10000) + "-$/+%. Z"[number % 8],
                      .pose = {.centre = {240, 180}, .angle = static_cast<float>(number * 47 % 360)},
                      .seed = seed};
  switch (number / 8) {
    case 0:
      label.inverted = number % 2 == 1;
      break;
    case 1:
      scene.camera.defocus = 1.5F;
      break;
    case 2:
      label.pose.narrow = 1.1F;
      break;
    case 3:
      label.pose.bend = 70;
      label.pose.yaw = 20;
      break;
    case 4:
      label.blemishes = {{scenes::Blemish::Kind::blot, {0.4F, 0.1F}}};
      scene.camera.shadow = 0.6F;
      break;
    case 5:
      label.pose = {.centre = {240, 90}, .angle = static_cast<float>(number - 44)};
      scene.labels.push_back({.text = "SECOND", .pose = {.centre = {230, 260}, .angle = 170}});
      break;
    default:
      label.torn_stop = 0.3F;
      scene.ground.gratings = 3;
  }
  scene.labels.push_back(label);
  return scene;
}

void draw(const std::string& folder) {
  for (int number = 0; number < 50; ++number) save(folder + "/stills", number, scenes::render(still(number)));
  program::Demo demo;
  int number = 0;
  for (CapturedFrame frame; demo.read(frame) == CaptureStatus::frame;) {
    cv::Mat grey;
    cv::cvtColor(frame.pixels, grey, cv::COLOR_BGR2GRAY);
    save(folder + "/demo", number++, {grey.cols, grey.rows, {grey.datastart, grey.dataend}});
  }
}

}  // namespace
}  // namespace scan39::testing

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "Usage: scan39-draw-reference FOLDER\n";
    return 2;
  }
  scan39::testing::draw(argv[1]);
}
