// Frames that are made to be costly, at 1080p and at ten times its pixels.

#include "common/families.hpp"
#include "common/foreign.hpp"
#include "speed/cases.hpp"

namespace scan39::bench {
namespace {

using scenes::Label;
using scenes::Random;
using scenes::Scene;

constexpr float kNarrow = 2;

/// Fills a frame with labels of the elements that `make` gives, cut to `length` narrow elements.
Scene tiled(int width, int height, float length, float bar_height,
            const std::function<std::vector<float>(Random&)>& make) {
  Scene scene{.width = width,
              .height = height,
              .ground = {.reflectance = 0.8F},
              .camera = {.defocus = 0.5F, .noise = 2}};
  Random random(1);
  const Point cell{(length + 12) * kNarrow, (bar_height + 6) * kNarrow};
  for (int row = 0; row < static_cast<int>(static_cast<float>(height) / cell.y); ++row) {
    for (int column = 0; column < static_cast<int>(static_cast<float>(width) / cell.x); ++column) {
      Label label{.elements = make(random), .height = bar_height, .quiet_zone = 1, .margin = 1};
      float total = 0;
      std::erase_if(label.elements, [&](float element) { return (total += element) > length; });
      if (label.elements.size() % 2 == 0) label.elements.pop_back();
      label.pose = {{cell.x * (static_cast<float>(column) + 0.5F), cell.y * (static_cast<float>(row) + 0.5F)},
                    kNarrow};
      scene.labels.push_back(label);
    }
  }
  return scene;
}

Scene blurred(Scene scene) {
  scene.camera.defocus = 0.9F * kNarrow;
  return scene;
}

std::vector<float> endless_symbol(Random& random) { return scenes::code39_elements(random.text(250)); }

std::vector<float> start_characters(Random& /*random*/) {
  std::vector<float> start = scenes::code39_elements("0");
  start.resize(10);
  std::vector<float> elements;
  for (int i = 0; i < 250; ++i) elements.insert(elements.end(), start.begin(), start.end());
  return elements;
}

float full(int width) { return static_cast<float>(width) / kNarrow - 13; }

struct Worst {
  std::string_view name;
  Scene (*scene)(int width, int height);
};

constexpr std::array<Worst, 10> kWorst = {{
    {"noise", [](int w, int h) { return Scene{.width = w, .height = h, .camera = {.noise = 60}}; }},
    {"gratings",
     [](int w, int h) { return Scene{.width = w, .height = h, .ground = {.gratings = w * h / 8000}}; }},
    {"lettering",
     [](int w, int h) { return Scene{.width = w, .height = h, .ground = {.lettering = w * h / 8000}}; }},
    {"bars_everywhere", [](int w, int h) { return tiled(w, h, full(w), 30, endless_symbol); }},
    {"blurred_bars_everywhere",
     [](int w, int h) { return blurred(tiled(w, h, full(w), 30, endless_symbol)); }},
    {"start_characters", [](int w, int h) { return tiled(w, h, full(w), 20, start_characters); }},
    {"torn_labels", [](int w, int h) { return tiled(w, h, 100, 15, endless_symbol); }},
    {"blurred_torn_labels", [](int w, int h) { return blurred(tiled(w, h, 100, 15, endless_symbol)); }},
    {"foreign_labels", [](int w, int h) { return blurred(tiled(w, h, 150, 15, foreign_elements)); }},
    {"valid_labels",
     [](int w, int h) {
       return tiled(w, h, 100, 15, [](Random& random) { return scenes::code39_elements(random.text(4)); });
     }},
}};

}  // namespace

void add_worst_cases() {
  for (const Worst& worst : kWorst) {
    const std::string name = "worst/" + std::string(worst.name);
    add_case(name, "one_label",
             [=] { return reading(frames_of(1, [=](int) { return worst.scene(1920, 1080); })); });
    add_case(
        name + "/x10", name,
        [=] { return reading(frames_of(1, [=](int) { return worst.scene(6072, 3415); })); }, 10);
  }
}

}  // namespace scan39::bench
