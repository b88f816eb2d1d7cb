#include "inking.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "common/foreign.hpp"
#include "scenes/scene.hpp"

namespace scan39::training {
namespace {

using detail::Kind;

/// In X: the paper that is drawn before the bars and after them.
constexpr float kRoom = 24;

/// From X along the print to pixels, through perspective, a cylinder and folds.
class Ruler {
 public:
  Ruler(Dice& dice, float narrow, float length) {
    const float tilt = dice.chance(0.3F) ? dice.normal(0.35F) : dice.normal(0.04F);
    const float arc = dice.chance(0.08F) ? dice.uniform(2, 2.6F) : dice.maybe(0.12F, 0.5F, 2);
    const float crumple = dice.chance(0.06F) ? dice.uniform(0.09F, 0.18F) : dice.maybe(0.28F, 0.01F, 0.09F);
    float facet = 0;
    places_.push_back(0);
    for (int step = 0; static_cast<float>(step) < length + 2 * kRoom + 2; ++step) {
      const float share = std::clamp((static_cast<float>(step) - kRoom) / length - 0.5F, -0.55F, 0.55F);
      if (dice.chance(0.07F)) facet = dice.normal(crumple) * (dice.chance(0.1F) ? 2.5F : 1);
      places_.push_back(places_.back() + narrow * std::exp(tilt * share + facet) * std::cos(arc * share));
    }
  }
  /// Without any of that.
  Ruler(float narrow, float length, float phase) {
    for (int step = 0; static_cast<float>(step) < length + 2 * kRoom + 3; ++step)
      places_.push_back(phase + narrow * static_cast<float>(step));
  }

  float operator()(float place) const {
    const float at = std::clamp(place + kRoom, 0.0F, static_cast<float>(places_.size()) - 1.001F);
    const auto step = static_cast<std::size_t>(at);
    return std::lerp(places_[step], places_[step + 1], at - static_cast<float>(step));
  }

 private:
  std::vector<float> places_;
};

/// How a printer departs from the ideal widths. Lengths are in X.
struct Printer {
  Printer(Dice& dice, float narrow, bool on_pixels, bool odd_font) {
    const float heaviness = dice.uniform(odd_font ? 0.55F : 0, 1);
    growth = heaviness < 0.55F  ? dice.normal(0.1F)
             : heaviness < 0.9F ? dice.uniform(-0.5F, 0.55F)
                                : dice.uniform(-0.75F, 0.9F);
    if (dice.chance(odd_font ? 0.3F : 0.04F))
      outer_bars = {dice.maybe(0.5F, -0.3F, 0.8F), dice.maybe(0.5F, -0.3F, 0.8F)};
    if (on_pixels) {
      growth = dice.maybe(0.5F, -0.3F, 1) / narrow;
      dots = dice.chance(0.7F) ? narrow : 0;
      return;
    }
    dots = dice.maybe(0.14F, 1.15F, 3);
    if (dice.chance(0.38F)) {
      jitter = dice.uniform(0.02F, 0.16F);
      weight = dice.uniform(0, 0.22F);
      fading = dice.maybe(0.7F, 0, 0.25F);
      paleness = dice.maybe(0.6F, 0, 0.5F);
      drift = dice.normal(0.2F);
    }
  }

  float growth = 0;
  std::array<float, 2> outer_bars{};  ///< Added to each character's first and last bar, as some fonts do.
  float dots = 0;                     ///< For each X, where edges are snapped to them.
  float jitter = 0.015F;              ///< Of each edge.
  float weight = 0;                   ///< Of each bar.
  float fading = 0.01F;               ///< Of each bar's darkness.
  float paleness = 0;                 ///< Of narrow bars.
  float drift = 0;                    ///< Of the growth, from end to end.
};

std::string draw_text(Dice& dice) {
  const float alphabet = dice.uniform(0, 1);
  const std::size_t characters = alphabet < 0.2F ? 10 : alphabet < 0.4F ? 36 : 43;
  std::string text = dice.text(dice.chance(0.05F) ? dice.integer(1, 2) : dice.integer(3, 9),
                               scenes::kCode39Characters.substr(0, characters));
  if (dice.chance(0.08F)) std::fill_n(text.begin(), text.size() / 2 + 1, text.back());
  return text;
}

float draw_ratio(Dice& dice) {
  if (dice.chance(0.45F)) return dice.chance(0.5F) ? 2 : 3;
  return dice.uniform(2, 3.1F);
}

float draw_gap(Dice& dice) {
  if (dice.chance(0.72F)) return 1;
  return dice.chance(0.5F) ? dice.uniform(0.4F, 1.6F) : dice.uniform(1.5F, 5.5F);
}

/// Wood grain, book spines, slats or a fence.
void draw_texture(Dice& dice, Inking& inking) {
  inking.kind = Kind::texture;
  inking.last = inking.length = inking.narrow * dice.uniform(90, 170);
  const float irregularity = dice.chance(0.35F) ? dice.uniform(0, 0.15F) : dice.uniform(0.3F, 0.8F);
  const float variety = irregularity < 0.3F ? dice.uniform(0, 0.3F) : dice.uniform(0.55F, 1);
  const std::array<float, 2> widths = {dice.scale(0.7F, 4), dice.scale(0.7F, 4)};
  const bool alternates = irregularity < 0.3F || dice.chance(0.5F);
  float place = dice.maybe(0.4F, 0, 0.3F) * inking.length;
  const float end = (1 - dice.maybe(0.4F, 0, 0.3F)) * inking.length;
  for (int i = 0; place < end; ++i) {
    const float width = inking.narrow * widths[i % 2] * std::exp(dice.normal(irregularity));
    const float tone = variety * dice.uniform(0, 1);
    inking.bars.push_back({place, place + width, alternates && i % 2 == 0 ? 0.5F * tone : 1 - tone});
    place += width;
  }
}

/// Draws what ends the paper on one side. Returns the quiet zone in X.
float draw_surround(Dice& dice, const Ruler& ruler, float edge, float outward, float gap, Inking& inking) {
  if (dice.chance(0.35F)) return kRoom;
  const float least = std::max(2.0F, 1.6F * gap);
  const bool is_missing = dice.chance(0.06F);
  const float zone = is_missing          ? dice.uniform(0, 1.4F)
                     : dice.chance(0.5F) ? dice.uniform(least, least + 5)
                                         : dice.uniform(9, 16);
  const auto mark = [&](float from, float to, float darkness) {
    const float a = ruler(edge + outward * from);
    const float b = ruler(edge + outward * to);
    return Mark{std::min(a, b), std::max(a, b), darkness};
  };
  const float kind = dice.uniform(0, 1);
  if (kind < 0.55F) {
    const float darkness = dice.uniform(is_missing ? 0.5F : -0.25F, 1.05F);
    inking.surround.push_back(mark(zone, 2 * kRoom, darkness));
    return darkness < 0.1F ? kRoom : zone;
  }
  if (kind < 0.8F || zone < 2 * gap + 2) {
    const float line = zone + dice.scale(0.5F, 4);
    inking.surround.push_back(mark(zone, line, dice.uniform(0.6F, 1)));
    inking.surround.push_back(mark(line + dice.maybe(0.7F, 0, 6), 2 * kRoom, dice.maybe(0.5F, 0, 1)));
    return zone;
  }
  // Lettering, which is paler than bars once its height is averaged, or the next label.
  const float darkness = zone > 7 && dice.chance(0.5F) ? 1 : dice.uniform(0.2F, 0.6F);
  for (const Mark& stroke : draw_strokes(dice, kRoom, dice.uniform(0.8F, 2), darkness == 1))
    inking.bars.push_back(mark(zone + stroke.start, zone + stroke.end, darkness * stroke.darkness));
  return zone;
}

/// Inks the bars among `elements` that lie from `from` to `to`, in X.
void print_bars(Dice& dice, const std::vector<float>& edges, const Printer& printer, const Ruler& ruler,
                std::array<float, 2> kept, bool on_pixels, Inking& inking) {
  const float phase = dice.uniform(0, 1);
  float squares = 0;
  for (std::size_t i = 0; i + 1 < edges.size(); i += 2) {
    const float growth = printer.growth + printer.drift * (edges[i] / edges.back() - 0.5F);
    const float weight = dice.normal(printer.weight);
    std::array<float, 2> sides{};
    for (const int side : {0, 1}) {
      const float outward = side == 0 ? -1 : 1;
      float edge = edges[i + side];
      if (printer.dots > 0 && !on_pixels)
        edge = (std::round(edge * printer.dots + phase) - phase) / printer.dots;
      edge += outward * weight / 2 + dice.normal(printer.jitter);
      squares += (edge - edges[i + side]) * (edge - edges[i + side]);
      edge += outward * (growth / 2 + (i % 10 == (side == 0 ? 0 : 8) ? printer.outer_bars[side] : 0));
      sides[side] = ruler(std::clamp(edge, kept[0], kept[1]));
      if (printer.dots > 0 && on_pixels) sides[side] = std::round(sides[side]);
    }
    const float paleness = edges[i + 1] - edges[i] < 1.2F ? printer.paleness * dice.uniform(0.5F, 1.3F) : 0;
    inking.bars.push_back(
        {sides[0], sides[1], std::max(0.1F, 1 - std::abs(dice.normal(printer.fading)) - paleness)});
  }
  const float snapping = printer.dots > 0 && on_pixels ? 0.29F / printer.dots : 0;
  inking.print.unevenness = std::hypot(std::sqrt(squares / static_cast<float>(edges.size())), snapping);
  inking.print.growth = printer.growth;
}

}  // namespace

std::vector<Mark> draw_strokes(Dice& dice, float length, float stroke, bool as_bars) {
  std::vector<Mark> strokes;
  const auto width = [&] {
    return stroke * (as_bars ? (dice.chance(0.33F) ? 2.5F : 1) : dice.scale(0.8F, 4));
  };
  float place = 0;
  while (place < length) {
    const float end = place + width();
    strokes.push_back({place, end, as_bars ? 1 : dice.uniform(0.6F, 1)});
    place = end + (as_bars ? 1 : 1.5F) * width();
  }
  return strokes;
}

Inking draw_inking(Dice& dice, float narrow, bool on_pixels, float strangers) {
  Inking inking;
  inking.narrow = narrow;
  // A font that leaves the standard in one way mostly does so in several.
  const bool odd_font = dice.chance(0.1F);
  inking.print.ratio = odd_font ? dice.scale(1.45F, dice.chance(0.5F) ? 2.2F : 4.1F) : draw_ratio(dice);
  const float gap = odd_font && dice.chance(0.6F) ? dice.uniform(0.1F, 1.4F) : draw_gap(dice);
  std::string text = draw_text(dice);
  const bool is_torn = dice.chance(0.06F);
  // Read backwards, P is the start and stop character.
  if (is_torn && text.size() > 4) text[1] = text[text.size() - 2] = 'P';
  std::vector<float> elements = scenes::code39_elements(text, inking.print.ratio, gap);
  if (dice.chance(strangers)) {
    if (dice.chance(0.35F)) {
      draw_texture(dice, inking);
      return inking;
    }
    inking.kind = Kind::other_symbology;
    elements = dice.chance(0.85F) ? bench::foreign_elements(dice) : bench::random_elements(dice);
    elements.resize(std::min<std::size_t>(elements.size(), 101));
  }
  std::vector<float> edges(elements.size() + 1);
  std::partial_sum(elements.begin(), elements.end(), edges.begin() + 1);
  const float length = edges.back();
  const Ruler ruler = on_pixels ? Ruler(narrow, length, dice.uniform(0, 1)) : Ruler(dice, narrow, length);
  std::array<float, 2> kept = {-1, length + 1};
  if (is_torn) kept = {dice.maybe(0.7F, 8, 32), length - dice.maybe(0.7F, 8, 32)};
  if (kept[1] - kept[0] < 30) kept = {-1, length + 1};
  print_bars(dice, edges, Printer(dice, narrow, on_pixels, odd_font), ruler, kept, on_pixels, inking);
  inking.first = ruler(kept[0]);
  inking.last = ruler(kept[1]);
  inking.length = ruler(length + kRoom);
  const std::array<float, 2> zones = {draw_surround(dice, ruler, 0, -1, gap, inking),
                                      draw_surround(dice, ruler, length, 1, gap, inking)};
  for (int dots = dice.chance(0.1F) ? dice.integer(1, 4) : 0; dots > 0; --dots) {
    const float place = dice.uniform(0, length);
    inking.dead_dots.push_back(
        {ruler(place), ruler(place + dice.uniform(0.3F, 1.05F)), std::min(1.0F, dice.uniform(0.4F, 1.5F))});
  }
  inking.covers = inking.dead_dots;
  if (inking.kind != Kind::code39) return inking;

  text = '*' + text + '*';
  for (std::size_t i = 0; i < text.size(); ++i) {
    const float start = edges[10 * i];
    const float end = edges[10 * i + 9];
    if (start < kept[0] - 0.6F || end > kept[1] + 0.6F) continue;
    Character character{ruler(start), ruler(end), static_cast<int>(detail::kAlphabet.find(text[i]))};
    // A tear that leaves nothing of the next character leaves a quiet zone.
    const std::array<float, 2> paper = {i == 0                         ? zones[0]
                                        : start - gap < kept[0] + 0.3F ? kRoom
                                                                       : 0,
                                        i + 1 == text.size()         ? zones[1]
                                        : end + gap > kept[1] - 0.3F ? kRoom
                                                                     : 0};
    for (const int side : {0, 1}) {
      character.ends[side] = paper[side] >= 2;
      character.clear[side] = paper[side] > 6;
    }
    inking.characters.push_back(character);
  }
  return inking;
}

}  // namespace scan39::training
