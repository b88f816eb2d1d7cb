#pragma once

#include <gtest/gtest.h>

#include "scan39/scan39.hpp"
#include "scenes/random.hpp"
#include "support/scenes.hpp"

namespace scan39::testing {

inline scenes::Image shoot(const scenes::Label& label, const scenes::Camera& camera = {.noise = 2}) {
  scenes::Scene scene = scenes::scene_around(label, 24);
  scene.camera = camera;
  return scenes::render(scene);
}

inline Texts read(const scenes::Image& image, const ReaderOptions& options = {}) {
  return texts_of(Reader(options).read(image.view()));
}

/// The label is read once, and each corner is within three narrow elements and an eighth of its height.
inline void expect_read(const scenes::Label& label, const scenes::Camera& camera = {.noise = 2}) {
  scenes::Scene scene = scenes::scene_around(label, 24);
  scene.camera = camera;
  const std::vector<Symbol> symbols = Reader().read(scenes::render(scene).view());
  ASSERT_EQ(texts_of(symbols), Texts{label.text}) << "at " << label.pose.angle << " degrees";
  EXPECT_LT(largest_distance(symbols[0].corners, scenes::corners_of(scene.labels[0])),
            (3 + label.height / 8) * label.pose.narrow)
      << "at " << label.pose.angle << " degrees";
  EXPECT_GE(symbols[0].confidence, 0.5F);
}

/// Reading the label is a bonus; any other value is a fault.
inline void expect_no_wrong_value(const scenes::Label& label, const scenes::Camera& camera) {
  for (const std::string& text : read(shoot(label, camera))) EXPECT_EQ(text, label.text);
}

}  // namespace scan39::testing
