#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "scan39/symbol.hpp"
#include "scan39/system.hpp"
#include "scenes/scene.hpp"

namespace scan39::testing {

using Texts = std::vector<std::string>;

inline Texts texts_of(const std::vector<Symbol>& symbols) {
  Texts texts;
  for (const Symbol& symbol : symbols) texts.push_back(symbol.text);
  return texts;
}

/// In pixels, between corners of the same rank.
inline float largest_distance(const Corners& a, const Corners& b) {
  float largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i)
    largest = std::max(largest, std::hypot(a[i].x - b[i].x, a[i].y - b[i].y));
  return largest;
}

/// One sharp, upright label.
inline scenes::Image picture_of(const std::string& raw) {
  return scenes::render(scenes::scene_around({.text = raw}));
}

inline std::string as_pgm(const scenes::Image& image) {
  return "P5 " + std::to_string(image.width) + " " + std::to_string(image.height) + " 255\n" +
         std::string(image.pixels.begin(), image.pixels.end());
}

/// Calls `work` once with each vector target in use.
template <class Work>
void for_each_vector_target(const Work& work) {
  struct Restore {
    std::string target = vector_target();
    ~Restore() { use_vector_target(target); }
  } const restore;
  for (const std::string& target : vector_targets()) {
    use_vector_target(target);
    work();
  }
}

}  // namespace scan39::testing
