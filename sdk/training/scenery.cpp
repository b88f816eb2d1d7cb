#include "scenery.hpp"

#include <numbers>

#include "camera.hpp"
#include "support/vector2.hpp"

namespace scan39::training {
namespace {

using namespace detail;

/// Paints on a canvas, in coordinates that are turned and sheared about an origin. Lengths are in pixels.
class Brush {
 public:
  Brush(Light& canvas, Point origin, Point right, Point down)
      : canvas_(canvas), origin_(origin), right_(right), down_(down) {}

  /// With square ends.
  void line(Point from, Point to, float width, float light) const {
    const Point chord = place_of(to) - place_of(from);
    const Point middle = midpoint(place_of(from), place_of(to));
    const Point along = unit(chord);
    const Point half{length(chord) / 2 + 0.5F, width / 2 + 0.5F};
    const float reach = std::abs(along.y) * half.x + std::abs(along.x) * half.y;
    for (int y = std::max(0, static_cast<int>(middle.y - reach));
         y < std::min(canvas_.height, static_cast<int>(middle.y + reach) + 1); ++y) {
      const float below = static_cast<float>(y) + 0.5F - middle.y;
      float left = 0;
      auto right = static_cast<float>(canvas_.width - 1);
      for (const auto& [normal, most] : {std::pair(along, half.x), {quarter_turn(along), half.y}}) {
        const float inverse = 1 / std::copysign(std::max(1e-3F, std::abs(normal.x)), normal.x);
        const float crossing = middle.x - below * normal.y * inverse;
        left = std::max(left, crossing - most * std::abs(inverse));
        right = std::min(right, crossing + most * std::abs(inverse));
      }
      float* const row = canvas_.row(y);
      for (int x = static_cast<int>(left), last = static_cast<int>(right); x <= last; ++x) {
        const Point offset{static_cast<float>(x) + 0.5F - middle.x, below};
        const float share = ramp(half.x - std::abs(dot(offset, along))) *
                            std::min(width, ramp(half.y - std::abs(cross(along, offset))));
        row[x] += share * (light - row[x]);
      }
    }
  }

  void box(Point corner, Point size, float light) const {
    line({corner.x + size.x / 2, corner.y}, {corner.x + size.x / 2, corner.y + size.y}, size.x, light);
  }

 private:
  [[nodiscard]] Point place_of(Point local) const { return origin_ + right_ * local.x + down_ * local.y; }

  Light& canvas_;
  Point origin_;
  Point right_;
  Point down_;
};

/// What one thing is painted with, and how far it reaches.
struct Panel {
  Brush brush;
  Point size;
  float ground;
  float ink;
};

/// The ends of straight strokes, in a square from 0 to 1. Stems, arches and bowls are as common as in Latin
/// letters and digits.
std::vector<std::array<Point, 2>> draw_glyph(Dice& dice, bool capitals) {
  std::vector<std::array<Point, 2>> strokes;
  const float top = capitals || dice.chance(0.2F) ? 0 : 0.3F;
  const auto at = [&](float x, float y) { return Point{x, std::lerp(top, 1.0F, y)}; };
  const auto arc = [&](float middle, float half, int first, int sides) {
    const auto on = [&](int corner) {
      const float angle = (static_cast<float>(corner) + 0.5F) * std::numbers::pi_v<float> / 4;
      return at(0.5F + 0.54F * std::cos(angle), middle + 1.08F * half * std::sin(angle));
    };
    for (int side = first; side < first + sides; ++side) strokes.push_back({on(side), on(side + 1)});
  };
  const auto third = [&] { return static_cast<float>(dice.integer(0, 2)) / 2; };
  const int shape = dice.integer(0, 6);
  if (shape <= 1) arc(0.5F, 0.5F, dice.integer(0, 7), shape == 0 ? 8 : 6);
  if (shape == 2) {
    arc(0.25F, 0.25F, dice.integer(0, 7), dice.integer(4, 8));
    arc(0.75F, 0.25F, dice.integer(0, 7), dice.integer(4, 8));
  }
  if (shape == 3) strokes.push_back({at(0.5F, 0), at(0.5F, 1)});
  if (shape == 4 || shape == 5) strokes.push_back({Point{0, 0}, at(0, 1)});
  if (shape == 5) strokes.push_back({at(1, 0), at(1, 1)});
  for (int more = shape < 3 ? 0 : dice.integer(shape == 3 ? 0 : 1, 3); more > 0; --more) {
    const float height = third();
    strokes.push_back(shape == 6 || dice.chance(0.3F) ? std::array{at(third(), 0), at(third(), 1)}
                                                      : std::array{at(0, height), at(1, height)});
  }
  return strokes;
}

void paint_lettering(Dice& dice, const Panel& panel) {
  const float height = dice.scale(5, 60);
  const float width = height * dice.uniform(0.22F, 0.7F);
  const float stroke = std::min(0.6F * width, height * dice.uniform(0.07F, 0.24F));
  const float pitch = width + stroke + height * dice.uniform(0.05F, 0.25F);
  const float leading = height * dice.uniform(1.3F, 2.4F);
  const float hairline = dice.chance(0.3F) ? dice.uniform(0.3F, 0.8F) : 1;
  const bool capitals = dice.chance(0.6F);
  std::vector<std::vector<std::array<Point, 2>>> font(dice.integer(3, 14));
  for (auto& glyph : font) glyph = draw_glyph(dice, capitals);
  const int lines = std::min(dice.integer(1, 7), static_cast<int>(panel.size.y / leading) + 1);
  for (int line = 0; line < lines; ++line) {
    for (int letter = std::min(40, static_cast<int>(panel.size.x * dice.uniform(0.5F, 1) / pitch));
         letter >= 0; --letter) {
      if (dice.chance(0.1F)) continue;
      const auto placed = [&](Point end) {
        return Point{static_cast<float>(letter) * pitch + end.x * width,
                     static_cast<float>(line) * leading + end.y * height};
      };
      for (const auto& [from, to] : font[dice.integer(0, static_cast<int>(font.size()) - 1)]) {
        const Point cap = unit(to - from) * (0.3F * stroke);
        panel.brush.line(placed(from) - cap, placed(to) + cap, stroke * (from.y == to.y ? hairline : 1),
                         panel.ink);
      }
    }
  }
}

/// Evenly spaced things in one row or several: the pins of a chip, a vent, a fence, keys or windows.
void paint_pins(Dice& dice, const Panel& panel) {
  const float pitch = dice.scale(2.4F, 36);
  const float duty = dice.uniform(0.15F, 0.8F);
  const float height = std::min(panel.size.y, pitch * dice.scale(0.8F, 25));
  const float jitter = dice.maybe(0.5F, 0, 0.07F);
  const float variety = dice.maybe(0.6F, 0, 0.5F);
  const float missing = dice.maybe(0.3F, 0, 0.15F);
  const float chirp = dice.normal(0.25F) / panel.size.x;
  const float glint = dice.maybe(0.4F, 0.02F, 1);
  const float leading = height + pitch * dice.scale(0.3F, 6);
  const int rows =
      std::min(dice.chance(0.6F) ? 1 : dice.integer(2, 8), static_cast<int>(panel.size.y / leading) + 1);
  const int count = std::min(dice.integer(5, 70), static_cast<int>(panel.size.x / pitch));
  for (int pin = 0; pin < rows * count; ++pin) {
    if (dice.chance(missing)) continue;
    const int row = pin / count;
    const float even = pitch * (static_cast<float>(pin % count) + dice.normal(jitter));
    const Point corner{even * (1 + chirp * even / 2), leading * static_cast<float>(row)};
    const float width = pitch * duty * (1 + chirp * even);
    panel.brush.box(corner, {width, height * (1 + dice.normal(jitter))},
                    std::lerp(panel.ink, panel.ground, variety * dice.uniform(0, 1)));
    if (glint > 0)
      panel.brush.box(corner + Point{0.7F * width, 0.2F * height},
                      {0.5F * width, height * dice.uniform(0.5F, 0.8F)}, glint);
  }
}

/// Lines side by side that may bend together: the tracks of a board, cables, frames or the spines of books.
void paint_bundle(Dice& dice, const Panel& panel) {
  const float pitch = dice.scale(2.5F, 20);
  const float irregularity = dice.uniform(0.05F, 0.7F);
  const float variety = dice.uniform(irregularity, 1);
  const float raggedness = dice.maybe(0.7F, 0, 0.4F);
  const float bend = dice.sign() * dice.maybe(0.5F, 0.2F, 1);
  const float fan = dice.normal(0.002F);
  const bool is_painted = dice.chance(0.4F);
  float x = 0;
  for (int lines = dice.integer(3, 24); lines > 0 && x < panel.size.x; --lines) {
    const float step = pitch * std::exp(dice.normal(irregularity));
    const float width = is_painted ? step * dice.uniform(0.7F, 1) : 0.4F * pitch;
    const float light = is_painted ? dice.scale(0.02F, 0.9F)
                                   : std::lerp(panel.ink, panel.ground, variety * dice.uniform(0, 1));
    const Point knee{x * (1 + fan * panel.size.y), panel.size.y * 0.6F - 0.4F * bend * x};
    panel.brush.line({x, panel.size.y * raggedness * dice.uniform(0, 1)}, knee, width, light);
    panel.brush.line(knee, knee + Point{bend, 1} * (panel.size.y * dice.uniform(0.4F - raggedness, 0.4F)),
                     width, light);
    x += step;
  }
}

/// Faint streaks of many lengths: wood, cloth, hair, grass or brushed metal.
void paint_grain(Dice& dice, const Panel& panel) {
  const float width = dice.scale(1, 7);
  const float longest = width * dice.scale(6, 120);
  const float scatter = dice.scale(0.005F, 0.25F);
  const float depth = dice.scale(0.08F, 0.8F);
  const bool is_woven = dice.chance(0.15F);
  for (int streaks = std::min(
           500, static_cast<int>(panel.size.x * panel.size.y / width / std::min(longest, panel.size.y)));
       streaks > 0; --streaks) {
    const Point middle{dice.uniform(0, panel.size.x), dice.uniform(0, panel.size.y)};
    Point half =
        Point{dice.normal(scatter), 1} * (std::min(longest, panel.size.y) * dice.uniform(0.15F, 0.5F));
    if (is_woven && dice.chance(0.5F)) half = quarter_turn(half);
    panel.brush.line(middle - half, middle + half, width * dice.scale(0.5F, 2),
                     panel.ground * std::exp(dice.normal(depth)));
  }
}

/// A matrix code, a stacked code, or the small parts on a board.
void paint_modules(Dice& dice, const Panel& panel) {
  const float width = dice.scale(1.5F, 14);
  const float height = width * (dice.chance(0.6F) ? 1 : dice.uniform(1, 3));
  const float variety = dice.maybe(0.4F, 0.3F, 1);
  const int columns = std::min(dice.integer(10, 40), static_cast<int>(panel.size.x / width) + 1);
  for (int module = columns * std::min(dice.integer(4, 24), static_cast<int>(panel.size.y / height) + 1) - 1;
       module >= 0; --module) {
    const int row = module / columns;
    if (dice.chance(0.5F)) continue;
    panel.brush.box({width * static_cast<float>(module % columns), height * static_cast<float>(row)},
                    {width + 0.3F, height + 0.3F},
                    std::lerp(panel.ink, panel.ground, variety * dice.uniform(0, 1)));
  }
}

}  // namespace

scenes::Image draw_scenery(Dice& dice, int width, int height) {
  constexpr std::array kPainters = {paint_lettering, paint_lettering, paint_lettering, paint_lettering,
                                    paint_pins,      paint_pins,      paint_bundle,    paint_bundle,
                                    paint_grain,     paint_modules};
  Light canvas{width, height,
               std::vector<float>(static_cast<std::size_t>(width) * height, dice.scale(0.04F, 0.9F))};
  const Point whole{static_cast<float>(width), static_cast<float>(height)};
  for (int things = dice.integer(4, 10); things > 0; --things) {
    const float angle =
        dice.chance(0.5F)
            ? dice.uniform(0, 6.3F)
            : std::numbers::pi_v<float> / 2 * static_cast<float>(dice.integer(0, 3)) + dice.normal(0.04F);
    const Point right{std::cos(angle), std::sin(angle)};
    const Point down = quarter_turn(right) + right * dice.normal(dice.chance(0.8F) ? 0.03F : 0.25F);
    const Point size{whole.x * dice.uniform(0.25F, 0.9F), whole.y * dice.scale(0.1F, 0.7F)};
    const Point middle{whole.x * dice.uniform(0.1F, 0.9F), whole.y * dice.uniform(0.1F, 0.9F)};
    const float light = dice.scale(0.15F, 0.95F);
    const float dark = light * dice.uniform(0.03F, 0.7F);
    const bool is_inverted = dice.chance(0.35F);
    const Panel panel{{canvas, middle - right * (size.x / 2) - down * (size.y / 2), right, down},
                      size,
                      is_inverted ? dark : light,
                      is_inverted ? light : dark};
    const float margin = dice.scale(1, 20);
    if (dice.chance(0.8F))
      panel.brush.box({-margin, -margin}, size + Point{2 * margin, 2 * margin}, panel.ground);
    kPainters[dice.integer(0, kPainters.size() - 1)](dice, panel);
  }
  illuminate(dice, 2, canvas);
  Camera camera = draw_camera(dice, 0.1F, 0.8F);
  camera.blur = dice.scale(0.3F, dice.chance(0.8F) ? 1.2F : 2.5F);
  return photograph(dice, camera, canvas);
}

}  // namespace scan39::training
