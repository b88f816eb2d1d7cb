#include "canvas.hpp"
#include "lettering.hpp"
#include "scenes/random.hpp"

namespace scan39::scenes {
namespace {

Pose random_pose(const Canvas& canvas, Random& random, float narrow) {
  const Point centre{random.uniform(0, static_cast<float>(canvas.width)),
                     random.uniform(0, static_cast<float>(canvas.height))};
  // Most things in a room stand nearly upright.
  const float angle = random.chance(0.6F) ? random.uniform(-8, 8) : random.uniform(0, 360);
  return {.centre = centre, .narrow = narrow, .angle = angle};
}

void draw_box(Canvas& canvas, Random& random) {
  const float scale = std::sqrt(static_cast<float>(canvas.light.size()));
  const double half_width = scale * random.uniform(0.02F, 0.2F);
  const double half_height = scale * random.uniform(0.02F, 0.2F);
  const float reflectance = random.uniform(0.03F, 0.7F);
  const Surface surface(random_pose(canvas, random, 1), 0, scale, 0);
  paint(canvas, surface, {-half_width, -half_height, half_width, half_height},
        [&](const Footprint& /*seen*/, float /*behind*/) { return reflectance; });
}

void draw_lettering(Canvas& canvas, Random& random) {
  const int columns = random.integer(6, 30);
  const int lines = random.integer(1, 5);
  const std::string text = random.text(columns * lines, "ABCDEFGHIIJKLLMNOPQRSTUVWXYZ0123456789      ");
  const float ink = random.chance(0.8F) ? 0.02F : 0.85F;
  const float stroke = random.uniform(1.2F, 4);
  const Surface surface(random_pose(canvas, random, stroke), 0, columns * kLetterWidth, 0);
  const Spot half{columns * kLetterWidth / 2.0, lines * kLetterHeight / 2.0};
  paint(canvas, surface, {-half.u - 1, -half.v - 1, half.u, half.v},
        [&](const Footprint& seen, float behind) {
          const Footprint shifted{{seen.centre.u + half.u, seen.centre.v + half.v}, seen.size};
          return behind + (ink - behind) * lettering_ink(text, columns, shifted);
        });
}

void draw_grating(Canvas& canvas, Random& random) {
  Label grating{.quiet_zone = 2, .margin = 0};
  grating.elements.assign(2 * random.integer(8, 30) + 1, 1);
  grating.growth = random.uniform(-0.4F, 0.4F);
  grating.height = random.uniform(10, 40);
  grating.ink = random.uniform(0.02F, 0.15F);
  grating.paper = random.uniform(0.35F, 0.8F);
  const float narrow = random.uniform(1.5F, 4.5F);
  grating.pose = random_pose(canvas, random, narrow);
  draw_label(canvas, grating);
}

}  // namespace

void draw_ground(Canvas& canvas, const Ground& ground) {
  canvas.light.assign(static_cast<std::size_t>(canvas.width) * canvas.height, ground.reflectance);
  Random random(ground.seed);
  for (int i = 0; i < ground.boxes; ++i) draw_box(canvas, random);
  for (int i = 0; i < ground.lettering; ++i) draw_lettering(canvas, random);
  for (int i = 0; i < ground.gratings; ++i) draw_grating(canvas, random);
}

}  // namespace scan39::scenes
