#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "scan39/scan39.hpp"
#include "scenes/random.hpp"
#include "support/scenes.hpp"

namespace scan39::testing {

inline scenes::Scene scene_of(const scenes::Label& label, const scenes::Camera& camera = {.noise = 2}) {
  scenes::Scene scene = scenes::scene_around(label, 24);
  scene.camera = camera;
  return scene;
}

inline scenes::Image shoot(const scenes::Label& label, const scenes::Camera& camera = {.noise = 2}) {
  return scenes::render(scene_of(label, camera));
}

/// Low labels on one sheet, one narrow element apart, with bars that lean by `shear` degrees.
inline scenes::Scene stack_of(const Texts& texts, float shear) {
  constexpr float kNarrow = 3;
  constexpr float kHeight = 9;
  scenes::Scene scene{.width = 720, .ground = {.reflectance = 0.8F}, .camera = {.defocus = 0.7F, .noise = 2}};
  const float lean = std::tan(shear * std::numbers::pi_v<float> / 180);
  float y = 40;
  for (const std::string& text : texts) {
    scene.labels.push_back({.text = text,
                            .height = kHeight,
                            .margin = 0,
                            .pose = {{360 - lean * (y - 100), y}, kNarrow},
                            .shear = shear});
    y += (kHeight + 1) * kNarrow;
  }
  return scene;
}

inline Texts read(const scenes::Image& image, const ReaderOptions& options = {}) {
  return texts_of(Reader(options).read(image.view()));
}

/// The label is read once, and each corner is within three narrow elements and an eighth of its height.
inline void expect_read(const scenes::Label& label, const scenes::Camera& camera = {.noise = 2}) {
  const scenes::Scene scene = scene_of(label, camera);
  const std::vector<Symbol> symbols = Reader().read(scenes::render(scene).view());
  ASSERT_EQ(texts_of(symbols), Texts{label.text}) << "at " << label.pose.angle << " degrees";
  EXPECT_LT(largest_distance(symbols[0].corners, scenes::corners_of(scene.labels[0])),
            (3 + label.height / 8) * label.pose.narrow)
      << "at " << label.pose.angle << " degrees";
  EXPECT_GE(symbols[0].confidence, 0.5F);
}

/// Reading the label is a bonus; any other value is a fault. Its unspoilt twin must be read, so that this
/// does not pass for a reader that reads nothing.
inline void expect_no_wrong_value(scenes::Label label, scenes::Camera camera) {
  for (const std::string& text : read(shoot(label, camera))) EXPECT_EQ(text, label.text);
  label.blemishes.clear();
  label.dead_dots.clear();
  label.pleat = {};
  label.pose.narrow = std::max(label.pose.narrow, 2.0F);
  camera.defocus = std::min(camera.defocus, 0.45F * label.pose.narrow);
  camera.gain = 1;
  EXPECT_EQ(read(shoot(label, camera)), Texts{label.text}) << "unspoilt";
}

}  // namespace scan39::testing
