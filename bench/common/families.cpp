#include "common/families.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>

#include "common/foreign.hpp"

namespace scan39::bench {
namespace {

using scenes::Bilevel;
using scenes::Blemish;
using scenes::Random;

float either_way(Random& random, float least, float most) {
  const float size = random.uniform(least, most);
  return random.chance(0.5F) ? size : -size;
}

void defocus(Random& random, Shot& shot, float least, float most) {
  shot.camera.defocus = shot.label.pose.narrow * random.uniform(least, most);
}

void smear(Random& random, Shot& shot, float least, float most) {
  const float length = shot.label.pose.narrow * random.uniform(least, most);
  const float angle = (shot.label.pose.angle + random.uniform(-15, 15)) * std::numbers::pi_v<float> / 180;
  shot.camera.smear = {length * std::cos(angle), length * std::sin(angle)};
}

/// So that traps meet the lines as well as the matcher.
void any_sharpness(Random& random, Shot& shot) {
  shot.label.pose.narrow = random.uniform(1, 3);
  if (random.chance(0.6F)) defocus(random, shot, 0.3F, 1.2F);
  if (random.chance(0.25F)) smear(random, shot, 1, 3);
  shot.camera.noise = random.uniform(1, 8);
}

/// Read backwards, P is the start and stop character.
std::string with_two_ps(Random& random) {
  std::string text = random.text(random.integer(8, 12));
  text[2] = text[text.size() - 3] = 'P';
  return text;
}

void blot(Random& random, Shot& shot) {
  constexpr int kBlots = 4;
  const int first = random.integer(0, kBlots - 1);
  for (int i = 0; i < kBlots; ++i) {
    const Point at{(static_cast<float>((first + 3 * i) % kBlots) + random.uniform(0.3F, 0.7F)) / kBlots,
                   (static_cast<float>(i) + 0.5F) / kBlots};
    shot.label.blemishes.push_back({random.chance(0.5F) ? Blemish::Kind::blot : Blemish::Kind::scuff, at,
                                    random.uniform(6, 16), 1.4F * shot.label.height / kBlots});
  }
}

void tear(Random& random, Shot& shot) {
  shot.label.text = with_two_ps(random);
  shot.label.gap = random.chance(0.6F) ? 1 : random.uniform(2, 5.3F);
  const auto characters = static_cast<float>(shot.label.text.size() + 2);
  const int ends = random.integer(1, 3);
  if (ends != 1) shot.label.torn_start = random.uniform(0.6F, 2.4F) / characters;
  if (ends != 2) shot.label.torn_stop = random.uniform(0.6F, 2.4F) / characters;
  any_sharpness(random, shot);
}

/// A pen, scratch, strap or glint across the whole height, of any grey and softness.
void cross(Random& random, Shot& shot, float widest, float most_slant) {
  shot.label.blemishes.push_back({.kind = static_cast<Blemish::Kind>(random.integer(0, 3)),
                                  .at = {random.uniform(0.05F, 0.95F), 0.5F},
                                  .width = random.uniform(0.7F, widest),
                                  .height = 6 * shot.label.height,
                                  .slant = random.uniform(-most_slant, most_slant),
                                  .softness = random.chance(0.5F) ? 0 : random.uniform(0.3F, 3),
                                  .reflectance = random.uniform(0.05F, 0.7F)});
  any_sharpness(random, shot);
}

/// One dead dot in each third of the label. Two in one character can print another, and no reader can tell.
void kill_dots(Random& random, Shot& shot) {
  shot.label.text = random.text(random.integer(7, 14));
  shot.label.dot_width = 1 / static_cast<float>(random.integer(1, 3));
  for (const float third : {0.0F, 1.0F, 2.0F}) {
    if (random.chance(0.6F)) shot.label.dead_dots.push_back((third + random.uniform(0.2F, 0.8F)) / 3);
  }
  any_sharpness(random, shot);
}

/// As a program draws a label: upright, on white, and with no lens.
void draw_digitally(Random& random, Shot& shot) {
  shot.label.pose.angle = 90 * static_cast<float>(random.integer(0, 3));
  shot.label.ink = 0;
  shot.label.paper = 1;
  shot.label.growth = 0;
  shot.camera = {.defocus = 0, .gamma = 1, .seed = shot.camera.seed};
}

void snap(Random& random, Shot& shot, float least_narrow, float most_narrow) {
  draw_digitally(random, shot);
  shot.label.pose.narrow = random.uniform(least_narrow, most_narrow);
  shot.camera.bilevel = Bilevel::threshold;
}

/// A flat-bed scan, reduced to black and white.
void scan(Random& random, Shot& shot, Bilevel bilevel) {
  draw_digitally(random, shot);
  shot.label.text.resize(4);
  shot.label.pose.narrow = random.uniform(3, 10);
  shot.label.pose.angle += random.uniform(-3, 3);
  shot.label.ink = random.uniform(0.05F, 0.3F);
  shot.label.paper = random.uniform(0.8F, 0.95F);
  shot.camera.defocus = 0.6F;
  shot.camera.bilevel = bilevel;
}

void print_receipt(Random& random, Shot& shot) {
  shot.label.pose.narrow = random.uniform(1.5F, 3.5F);
  shot.label.pose.creases = random.uniform(0, 1.2F);
  shot.label.ratio = random.uniform(2.4F, 3);
  shot.label.growth = random.uniform(-0.2F, 0.3F);
  shot.label.unevenness = random.uniform(0.25F, 0.5F);
  defocus(random, shot, 0.3F, 0.6F);
  shot.camera.sharpening = random.uniform(0.5F, 2);
}

void stack(Random& random, Shot& shot) {
  const auto length = static_cast<int>(shot.label.text.size());
  shot.stacked = {random.text(length), random.text(length)};
  shot.stack_gap = random.uniform(1, 3);
  shot.label.caption = false;
  shot.label.height = random.uniform(10, 25);
  // One sheet of paper holds all three.
  shot.label.margin += shot.label.height + shot.stack_gap;
}

/// Low labels that touch or nearly do, seen from aside. A line square to the bars runs from one to the next.
void stack_askew(Random& random, Shot& shot) {
  shot.label.text = random.text(random.integer(5, 8));
  stack(random, shot);
  shot.stack_gap = random.chance(0.3F) ? 0 : random.uniform(1, 2);
  shot.label.height = random.uniform(7, 13);
  shot.label.shear = either_way(random, 10, 40);
  shot.label.pose.narrow += 0.8F;
}

/// It hides whole characters, so what is left is a symbol but for its step.
void pleat(Random& random, Shot& shot) {
  shot.label.text = random.text(random.integer(7, 12));
  shot.label.pleat = {.at = random.uniform(0.25F, 0.55F),
                      .hidden = static_cast<float>(random.integer(1, 2)) * (7 + 3 * shot.label.ratio),
                      .step = either_way(random, 1.5F, 4)};
  shot.label.margin = 7;
}

/// Puts the stacked labels on the scene's first.
void add_stacked(const Shot& shot, scenes::Scene& scene) {
  const scenes::Label middle = scene.labels[0];
  const float radians = middle.pose.angle * std::numbers::pi_v<float> / 180;
  float pixels = (middle.height + shot.stack_gap) * middle.pose.narrow;
  for (const std::string& text : shot.stacked) {
    scenes::Label& label = scene.labels.emplace_back(middle);
    label.text = text;
    label.margin = 0;
    label.pose.centre.x -= pixels * std::sin(radians);
    label.pose.centre.y += pixels * std::cos(radians);
    pixels = -pixels;
  }
}

void mix(Random& random, Shot& shot) {
  shot.label.pose.narrow = random.uniform(1.5F, 3);
  shot.label.pose.yaw = random.uniform(-30, 30);
  shot.label.pose.pitch = random.uniform(-30, 30);
  shot.label.growth = random.uniform(-0.2F, 0.2F);
  shot.label.inverted = random.chance(0.2F);
  defocus(random, shot, 0.2F, 0.6F);
  smear(random, shot, 0, 1.5F);
  shot.camera.shadow = random.uniform(0, 0.5F);
  shot.camera.noise = random.uniform(2, 6);
}

using Goal = Family::Goal;
constexpr auto kFamilies = std::to_array<Family>({
    {"plain", Goal::read, [](Random&, Shot&) {}},
    {"upright", Goal::read, [](Random& r, Shot& s) { s.label.pose.angle = r.uniform(-2, 2); }},
    {"short", Goal::read,
     [](Random& r, Shot& s) {
       s.label.text.resize(r.integer(1, 3));
       defocus(r, s, 0.2F, 0.7F);
     }},
    {"long", Goal::read,
     [](Random& r, Shot& s) {
       s.label.text = r.text(r.integer(40, 90));
       s.label.pose.narrow = 1.6F;
       s.label.pose.angle = r.uniform(-10, 10);
     }},
    {"tilted", Goal::read,
     [](Random& r, Shot& s) {
       s.label.pose.yaw = either_way(r, 30, 60);
       s.label.pose.pitch = r.uniform(-40, 40);
       s.label.pose.narrow += 1;
     }},
    {"curved", Goal::read,
     [](Random& r, Shot& s) {
       s.label.pose.bend = r.uniform(60, 120);
       s.label.pose.pitch = r.uniform(-15, 15);
       s.label.pose.narrow += 1;
     }},
    {"gaps", Goal::read,
     [](Random& r, Shot& s) {
       s.label.text = with_two_ps(r);
       s.label.gap = r.uniform(2, 5.3F);
       defocus(r, s, 0.2F, 0.7F);
     }},
    {"tight", Goal::read, [](Random& r, Shot& s) { s.label.quiet_zone = r.uniform(3.5F, 6); }},
    {"slim", Goal::read, [](Random& r, Shot& s) { s.label.height = r.uniform(3, 7); }},
    {"tiny", Goal::read,
     [](Random& r, Shot& s) {
       s.label.pose.narrow = r.uniform(0.8F, 1.3F);
       s.camera.defocus = r.uniform(0.3F, 0.5F);
     }},
    {"defocused", Goal::read, [](Random& r, Shot& s) { defocus(r, s, 0.5F, 1); }},
    {"smeared", Goal::read, [](Random& r, Shot& s) { smear(r, s, 1.5F, 3); }},
    {"overexposed", Goal::read,
     [](Random& r, Shot& s) {
       defocus(r, s, 0.4F, 0.6F);
       s.camera.gain = r.uniform(1.5F, 2.2F);
     }},
    {"heavy", Goal::read, [](Random& r, Shot& s) { s.label.growth = r.uniform(0.55F, 0.85F); }},
    {"dark", Goal::read,
     [](Random& r, Shot& s) {
       s.camera.gamma = 1;
       s.camera.gain = r.uniform(0.1F, 0.25F);
       s.camera.noise = r.uniform(5, 10);
     }},
    {"blotted", Goal::read, blot},
    {"creased", Goal::read, [](Random& r, Shot& s) { s.label.pose.creases = r.uniform(1, 2.5F); }},
    {"mixed", Goal::read, mix},
    {"snapped", Goal::read, [](Random& r, Shot& s) { snap(r, s, 1.2F, 2.5F); }},
    {"grainy", Goal::read,
     [](Random& r, Shot& s) {
       scan(r, s, Bilevel::threshold);
       s.camera.noise = r.uniform(40, 70);
     }},
    {"dithered", Goal::read,
     [](Random& r, Shot& s) { scan(r, s, r.chance(0.5F) ? Bilevel::ordered : Bilevel::random); }},
    {"on_screen", Goal::read,
     [](Random& r, Shot& s) {
       s.label.text.resize(4);
       s.camera.screen_pitch = r.uniform(2.5F, 6);
       s.label.pose.narrow = s.camera.screen_pitch * r.uniform(1.5F, 2.5F);
       s.label.pose.angle = r.uniform(-5, 5);
     }},
    {"sharpened", Goal::read,
     [](Random& r, Shot& s) {
       s.label.pose.narrow = r.uniform(2, 6);
       s.camera.gain = 0.7F;
       s.camera.sharpening = r.uniform(2, 6);
     }},
    {"dotted", Goal::read,
     [](Random& r, Shot& s) {
       s.label.text.resize(4);
       s.label.ratio = 3;
       s.label.growth = 0;
       s.label.dot_pitch = r.uniform(0.85F, 1.4F);
       s.label.pose.narrow = r.uniform(3, 8);
     }},
    {"interlaced", Goal::read,
     [](Random& r, Shot& s) {
       s.label.pose.angle = r.uniform(-20, 20);
       s.camera.field_shift = r.integer(1, 24);
     }},
    {"flickering", Goal::read,
     [](Random& r, Shot& s) {
       s.camera.flicker = r.uniform(0.4F, 0.8F);
       s.camera.flicker_period = r.uniform(40, 200);
     }},
    {"sheared", Goal::read,
     [](Random& r, Shot& s) {
       s.label.height = r.uniform(6, 14);
       s.label.shear = either_way(r, 25, 55);
       s.label.pose.narrow += 0.5F;
     }},
    {"fisheye", Goal::read,
     [](Random& r, Shot& s) {
       s.label.pose.narrow += 0.5F;
       s.camera.fisheye = r.uniform(0.15F, 0.3F);
     }},
    {"receipt", Goal::read, print_receipt},
    {"stacked", Goal::read, stack},
    {"window", Goal::read,
     [](Random& r, Shot& s) {
       s.label.pose.angle = 180 * static_cast<float>(r.integer(0, 1)) + r.uniform(-1, 1);
       s.window_rows = r.integer(1, 24);
     }},
    {"overprinted", Goal::read,
     [](Random& r, Shot& s) {
       s.label.height = r.uniform(18, 30);
       s.label.caption_rise = r.uniform(6, 0.75F * s.label.height);
     }},
    {"speckled", Goal::read,
     [](Random& r, Shot& s) {
       s.camera.gain = r.uniform(0.2F, 0.4F);
       s.camera.gamma = 1;
       s.camera.speckle_pitch = r.integer(7, 14);
     }},
    {"spliced", Goal::no_wrong, stack_askew},
    {"hopeless", Goal::no_wrong,
     [](Random& r, Shot& s) {
       s.label.pose.narrow = r.uniform(0.6F, 2.5F);
       defocus(r, s, 1, 2.2F);
       s.camera.noise = r.uniform(2, 8);
     }},
    {"washed_out", Goal::no_wrong,
     [](Random& r, Shot& s) {
       defocus(r, s, 0.4F, 0.9F);
       s.camera.gain = r.uniform(2.2F, 4);
     }},
    {"hidden", Goal::no_wrong, [](Random& r, Shot& s) { cross(r, s, 16, 0); }},
    {"struck", Goal::no_wrong, [](Random& r, Shot& s) { cross(r, s, 6, 15); }},
    {"dead_dots", Goal::no_wrong, kill_dots},
    {"coarse", Goal::no_wrong,
     [](Random& r, Shot& s) {
       snap(r, s, 0.7F, 1.3F);
       s.label.ratio = r.uniform(2, 2.5F);
       s.label.growth = r.uniform(-0.2F, 0.6F);
     }},
    {"torn", Goal::nothing, tear},
    {"pleated", Goal::nothing, pleat},
    {"foreign", Goal::nothing,
     [](Random& r, Shot& s) {
       s.label.elements = foreign_elements(r);
       any_sharpness(r, s);
     }},
    {"stripes", Goal::nothing,
     [](Random& r, Shot& s) {
       s.label.elements = random_elements(r);
       any_sharpness(r, s);
     }},
});

}  // namespace

std::span<const Family> families() { return kFamilies; }

const Family& family_named(std::string_view name) {
  for (const Family& family : kFamilies) {
    if (family.name == name) return family;
  }
  throw std::invalid_argument("there is no family '" + std::string(name) + "'");
}

Shot easy_shot(Random& random) {
  Shot shot;
  scenes::Label& label = shot.label;
  label.text = random.text(random.integer(4, 14));
  label.ratio = random.uniform(2, 3);
  label.growth = random.uniform(-0.1F, 0.1F);
  label.height = random.uniform(15, 40);
  label.quiet_zone = random.uniform(10, 15);
  label.caption = true;
  label.pose.narrow = random.uniform(2, 3.5F);
  label.pose.angle = random.uniform(0, 360);
  label.seed = random.bits();
  shot.camera.defocus = random.uniform(0.4F, 0.7F);
  shot.camera.gamma = random.uniform(1, 2.2F);
  shot.camera.noise = random.uniform(1, 3);
  shot.camera.seed = random.bits();
  return shot;
}

Shot shot_of(const Family& family, std::uint64_t seed) {
  for (const char letter : family.name) seed = Random(seed).bits() + letter;
  Random random(seed);
  Shot shot = easy_shot(random);
  family.harden(random, shot);
  return shot;
}

scenes::Scene close_up(const Shot& shot) {
  scenes::Scene scene = scenes::scene_around(shot.label, 24);
  scene.ground = {.boxes = 3,
                  .lettering = 2,
                  .gratings = static_cast<int>(shot.camera.seed % 2),
                  .seed = shot.camera.seed};
  scene.camera = shot.camera;
  if (shot.window_rows > 0) {
    scene.height = shot.window_rows;
    scene.labels[0].pose.centre.y = static_cast<float>(shot.window_rows) / 2;
  }
  add_stacked(shot, scene);
  return scene;
}

scenes::Scene clutter(int width, int height, std::uint64_t seed) {
  const auto count = [&](double per_megapixel) {
    return static_cast<int>(std::lround(per_megapixel * width * height / 1e6));
  };
  return {.width = width,
          .height = height,
          .ground = {.boxes = count(15), .lettering = count(8), .gratings = count(2), .seed = seed},
          .camera = {.defocus = 0.5F, .noise = 2, .seed = seed}};
}

scenes::Scene in_clutter(const Shot& shot, int width, int height) {
  scenes::Scene scene = clutter(width, height, shot.camera.seed);
  scene.camera = shot.camera;
  scene.labels = {shot.label};
  scene.labels[0].pose.centre = {static_cast<float>(width) / 2, static_cast<float>(height) / 2};
  add_stacked(shot, scene);
  return scene;
}

scenes::Scene eight_labels(std::uint64_t seed) {
  scenes::Scene scene = clutter(1920, 1080, seed);
  Random random(seed);
  for (const float y : {270.0F, 810.0F}) {
    for (const float x : {240.0F, 720.0F, 1200.0F, 1680.0F}) {
      scenes::Label label = easy_shot(random).label;
      label.text = random.text(9);
      label.pose.centre = {x, y};
      label.pose.narrow = 2;
      scene.labels.push_back(label);
    }
  }
  return scene;
}

}  // namespace scan39::bench
