// Sweeps one difficulty at a time: read_rate_bench [CHART.svg]

#include <array>
#include <cmath>
#include <fstream>
#include <iomanip>
#include <iostream>

#include "common/families.hpp"
#include "reading/chart.hpp"
#include "scan39/reader.hpp"

namespace scan39::bench {
namespace {

constexpr int kScenes = 60;
constexpr int kPoints = 11;
constexpr float kNarrow = 2.5F;  // pixels

struct Sweep {
  std::string_view title;
  float first;
  float step;
  void (*apply)(float value, Shot& shot);
};

constexpr std::array<Sweep, 9> kSweeps = {{
    {"Narrow element, pixels", 0.5F, 0.15F,
     [](float pixels, Shot& shot) {
       shot.label.pose.narrow = pixels;
       shot.camera.defocus = 0.4F;
     }},
    {"Defocus (sigma), narrow elements", 0, 0.15F,
     [](float sigma, Shot& shot) { shot.camera.defocus = sigma * kNarrow; }},
    {"Smear, narrow elements", 0, 0.5F,
     [](float length, Shot& shot) {
       shot.camera.smear = {length * kNarrow, 0};
     }},
    {"Noise (sigma) over contrast", 0, 0.125F,
     [](float share, Shot& shot) {
       shot.label.ink = 0.4F;
       shot.label.paper = 0.5F;
       shot.camera.gamma = 1;
       shot.camera.noise = share * 255 * (shot.label.paper - shot.label.ink);
     }},
    {"Angle, degrees", 0, 9, [](float degrees, Shot& shot) { shot.label.pose.angle = degrees; }},
    {"Bar height at any angle, narrow elements", 1, 1,
     [](float height, Shot& shot) {
       shot.label.height = height;
       shot.label.pose.angle = static_cast<float>(shot.label.seed % 360);
     }},
    {"Shear of bars 10 X high, degrees", 0, 7,
     [](float degrees, Shot& shot) {
       shot.label.height = 10;
       shot.label.shear = degrees;
     }},
    {"Edges snapped to pixels: narrow element", 0.8F, 0.12F,
     [](float pixels, Shot& shot) {
       shot.label.ink = 0;
       shot.label.paper = 1;
       shot.label.pose = {.narrow = pixels};
       shot.camera = {.defocus = 0, .gamma = 1, .bilevel = scenes::Bilevel::threshold};
     }},
    {"Uneven weight of bars, narrow elements", 0, 0.1F,
     [](float weight, Shot& shot) { shot.label.unevenness = weight; }},
}};

/// Adds the wrong values to `wrong`.
float share_read(const Sweep& sweep, float value, int& wrong) {
  static Reader reader({.threads = 1});
  int read = 0;
  scenes::Random random(1);
  for (int scene = 0; scene < kScenes; ++scene) {
    Shot shot = easy_shot(random);
    shot.label.pose = {.narrow = kNarrow, .angle = random.uniform(-3, 3)};
    sweep.apply(value, shot);
    for (const Symbol& symbol : reader.read(scenes::render(close_up(shot)).view()))
      ++(symbol.raw == shot.label.text ? read : wrong);
  }
  return static_cast<float>(read) / kScenes;
}

void print(const Curve& curve) {
  std::cout << '\n' << curve.title << '\n';
  for (const float value : curve.values) std::cout << std::setw(7) << value;
  std::cout << '\n';
  for (const float share : curve.shares) std::cout << std::setw(6) << std::lround(100 * share) << '%';
  std::cout << '\n' << std::flush;
}

}  // namespace
}  // namespace scan39::bench

int main(int argc, char** argv) {
  std::vector<scan39::bench::Curve> panels;
  int wrong = 0;
  for (const auto& sweep : scan39::bench::kSweeps) {
    auto& curve = panels.emplace_back(scan39::bench::Curve{sweep.title, {}});
    for (int point = 0; point < scan39::bench::kPoints; ++point) {
      curve.values.push_back(sweep.first + sweep.step * static_cast<float>(point));
      curve.shares.push_back(scan39::bench::share_read(sweep, curve.values.back(), wrong));
    }
    scan39::bench::print(curve);
  }
  std::cout << "\nWrong values: " << wrong << '\n';
  if (argc < 2) return 0;
  std::ofstream svg(argv[1]);
  scan39::bench::draw_chart(panels, svg);
  if (!svg.flush()) std::cerr << "cannot write " << argv[1] << '\n';
  return svg ? 0 : 2;
}
