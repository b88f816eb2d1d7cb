// Draws labels that one known cause makes unreadable, and counts the hints that the Reader gives for them.

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <iomanip>
#include <iostream>
#include <map>

#include "common/families.hpp"
#include "common/foreign.hpp"
#include "scan39/scan39.hpp"

namespace scan39::bench {
namespace {

using scenes::Blemish;
using scenes::Random;

struct Cause {
  Hint hint;
  void (*spoil)(Random& random, Shot& shot);
};

void shrink(Random& random, Shot& shot) {
  shot.label.text = random.text(random.integer(8, 16));
  shot.label.height = random.uniform(30, 60);
  shot.label.pose.narrow = random.uniform(0.45F, 0.7F);
}

void strap(Random& random, Shot& shot) {
  shot.label.pose.narrow = random.uniform(1.2F, 3.5F);
  shot.label.blemishes = {{.kind = static_cast<Blemish::Kind>(random.integer(0, 2)),
                           .at = {random.uniform(0.25F, 0.75F), 0.5F},
                           .width = random.uniform(5, 16),
                           .height = 6 * shot.label.height}};
}

void darken(Random& random, Shot& shot) {
  shot.camera.gamma = 1;
  shot.camera.gain = random.uniform(0.02F, 0.05F);
  shot.camera.noise = random.uniform(3, 6);
}

void crowd(Random& random, Shot& shot) {
  shot.label.elements = scenes::code39_elements(shot.label.text, shot.label.ratio);
  shot.label.elements.push_back(random.uniform(0.8F, 1.3F));
  shot.label.elements.push_back(random.uniform(2, 8));
}

void lengthen(Random& random, Shot& shot) {
  shot.label.text = random.text(limits::kMaxSymbolLength + random.integer(1, 20));
  shot.label.pose = {.narrow = random.uniform(1.3F, 2), .angle = random.uniform(-1, 1)};
}

constexpr auto kCauses = std::to_array<Cause>({
    {Hint::too_small, shrink},
    {Hint::blurred, [](Random& r, Shot& s) { s.camera.defocus = s.label.pose.narrow * r.uniform(1.2F, 2); }},
    {Hint::too_dark, darken},
    {Hint::cut_off, [](Random& r, Shot& s) { s.label.pose.angle = r.uniform(-15, 15); }},
    {Hint::covered, strap},
    {Hint::other_symbology, [](Random& r, Shot& s) { s.label.elements = foreign_elements(r); }},
    {Hint::no_quiet_zone, crowd},
    {Hint::too_long, lengthen},
});

/// What the reader says of the label: "read", "nothing" or a hint.
std::string outcome_of(Reader& reader, const Cause& cause, Random& random) {
  Shot shot = easy_shot(random);
  cause.spoil(random, shot);
  scenes::Scene scene = scenes::scene_around(shot.label, 160);
  scene.camera = shot.camera;
  const Point centre = scene.labels[0].pose.centre;
  if (cause.hint == Hint::cut_off) scene.width = static_cast<int>(centre.x + random.uniform(0, 60));
  if (!reader.read(scenes::render(scene).view()).empty()) return "read";
  if (reader.unread().empty()) return "nothing";
  const auto distance = [&](const UnreadLabel& label) {
    return std::hypot(centre_point(label.corners).x - centre.x, centre_point(label.corners).y - centre.y);
  };
  return std::string(to_string(std::ranges::min(reader.unread(), {}, distance).hint));
}

void run(int count, std::uint64_t seed) {
  Reader reader({.threads = 1});
  Random random(seed);
  std::cout << "cause               read nothing unknown    true   false\n";
  for (const Cause& cause : kCauses) {
    std::map<std::string, int> outcomes;
    for (int index = 0; index < count; ++index) ++outcomes[outcome_of(reader, cause, random)];
    const std::string name(to_string(cause.hint));
    std::cout << std::left << std::setw(16) << name << std::right;
    int left = count;
    for (const std::string& outcome : std::array<std::string, 4>{"read", "nothing", "unknown", name}) {
      std::cout << std::setw(8) << outcomes[outcome];
      left -= outcomes[outcome];
      outcomes.erase(outcome);
    }
    std::cout << std::setw(8) << left;
    for (const auto& [hint, times] : outcomes) std::cout << "  " << hint << ' ' << times;
    std::cout << '\n';
  }
}

}  // namespace
}  // namespace scan39::bench

int main(int argc, char** argv) try {
  int count = 200;
  std::uint64_t seed = 1;
  CLI::App app("Counts true and false hints on labels whose cause is known.");
  app.add_option("--count", count, "Scenes of each cause")->capture_default_str();
  app.add_option("--seed", seed)->capture_default_str();
  CLI11_PARSE(app, argc, argv);
  scan39::bench::run(count, seed);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
