// Sweeps one difficulty at a time for scan39 and its peers: read_rate_bench [CHART.svg]

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iomanip>
#include <iostream>

#include "common/families.hpp"
#include "common/peers.hpp"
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

constexpr std::array<Sweep, 6> kSweeps = {{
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
}};

/// Adds the wrong values to `wrong`.
std::array<float, kReaders.size()> shares_at(const Sweep& sweep, float value,
                                             std::array<int, kReaders.size()>& wrong) {
  static Reader reader({.threads = 1});
  std::array<float, kReaders.size()> shares{};
  scenes::Random random(1);
  for (int scene = 0; scene < kScenes; ++scene) {
    Shot shot = easy_shot(random);
    shot.label.pose = {.narrow = kNarrow, .angle = random.uniform(-3, 3)};
    sweep.apply(value, shot);
    const scenes::Image image = scenes::render(close_up(shot));
    std::array<std::vector<std::string>, kReaders.size()> values = {
        {{}, read_with_zxing(image), read_with_zbar(image)}};
    for (const Symbol& symbol : reader.read(image.view())) values[0].push_back(symbol.raw);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto right = std::ranges::count(values[i], shot.label.text);
      shares[i] += right > 0 ? 1.0F / kScenes : 0;
      wrong[i] += static_cast<int>(std::ssize(values[i]) - right);
    }
  }
  return shares;
}

void print(const Curves& curves) {
  std::cout << '\n' << curves.title << "\n          ";
  for (const float value : curves.values) std::cout << std::setw(7) << value;
  for (std::size_t reader = 0; reader < kReaders.size(); ++reader) {
    std::cout << '\n' << std::left << std::setw(10) << kReaders[reader] << std::right;
    for (const auto& shares : curves.shares)
      std::cout << std::setw(6) << std::lround(100 * shares[reader]) << '%';
  }
  std::cout << '\n' << std::flush;
}

}  // namespace
}  // namespace scan39::bench

int main(int argc, char** argv) {
  using scan39::bench::kReaders;
  std::vector<scan39::bench::Curves> panels;
  std::array<int, kReaders.size()> wrong{};
  for (const auto& sweep : scan39::bench::kSweeps) {
    auto& curves = panels.emplace_back(scan39::bench::Curves{sweep.title, {}});
    for (int point = 0; point < scan39::bench::kPoints; ++point) {
      curves.values.push_back(sweep.first + sweep.step * static_cast<float>(point));
      curves.shares.push_back(scan39::bench::shares_at(sweep, curves.values.back(), wrong));
    }
    scan39::bench::print(curves);
  }
  std::cout << "\nWrong values:";
  for (std::size_t reader = 0; reader < kReaders.size(); ++reader)
    std::cout << ' ' << kReaders[reader] << ' ' << wrong[reader];
  std::cout << '\n';
  if (argc < 2) return 0;
  std::ofstream svg(argv[1]);
  scan39::bench::draw_chart(panels, svg);
  if (!svg.flush()) std::cerr << "cannot write " << argv[1] << '\n';
  return svg ? 0 : 2;
}
