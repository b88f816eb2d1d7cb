#include "inking.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "common/foreign.hpp"
#include "scenes/scene.hpp"
#include "symbology/alphabet.hpp"

namespace scan39::training {
namespace {

using detail::Kind;

/// In X: the paper that is drawn before the bars and after them. It must reach as far as a close look does,
/// or whatever lay further out would be learnt as the rest of the label.
constexpr float kRoom = 52;

/// From X along the print to pixels, through perspective, a cylinder and folds.
class Ruler {
 public:
  Ruler(Dice& dice, float narrow, float length) {
    const float tilt = dice.chance(0.3F) ? dice.normal(0.35F) : dice.normal(0.04F);
    const float arc = dice.chance(0.1F) ? dice.uniform(2, 2.7F) : dice.maybe(0.12F, 0.5F, 2);
    const float crumple = dice.chance(0.06F) ? dice.uniform(0.09F, 0.18F) : dice.maybe(0.28F, 0.01F, 0.09F);
    // Paper curls away at its ends.
    const std::array<float, 2> curls = {dice.maybe(0.05F, 0.1F, 0.6F), dice.maybe(0.05F, 0.1F, 0.6F)};
    const float curl_length = dice.uniform(12, 35);
    float facet = 0;
    places_.push_back(0);
    for (int step = 0; static_cast<float>(step) < length + 2 * kRoom + 2; ++step) {
      const float share = std::clamp((static_cast<float>(step) - kRoom) / length - 0.5F, -0.55F, 0.55F);
      if (dice.chance(0.07F)) facet = dice.normal(crumple) * (dice.chance(0.1F) ? 2.5F : 1);
      const float curled = std::max(0.0F, 1 - (0.5F - std::abs(share)) * length / curl_length);
      const float curl = curls[share < 0 ? 0 : 1] * std::min(1.3F, curled * curled);
      places_.push_back(places_.back() +
                        narrow * std::exp(tilt * share + facet - curl) * std::cos(arc * share));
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
    jitter = dice.scale(0.005F, 0.03F);
    wide_growth = dice.chance(0.35F) ? dice.normal(0.13F) : 0;
    if (dice.chance(0.42F)) {
      jitter = dice.scale(0.025F, 0.17F);
      weight = dice.maybe(0.8F, 0, 0.22F);
      fading = dice.maybe(0.7F, 0, 0.25F);
      paleness = dice.maybe(0.6F, 0, 0.5F);
      drift = dice.normal(0.2F);
    }
  }

  float growth = 0;
  float wide_growth = 0;              ///< Besides, of wide bars, which keep more heat or take more ink.
  std::array<float, 2> outer_bars{};  ///< Added to each character's first and last bar, as some fonts do.
  float dots = 0;                     ///< For each X, where edges are snapped to them.
  float jitter = 0.015F;              ///< Of each edge.
  float weight = 0;                   ///< Of each bar.
  float fading = 0.01F;               ///< Of each bar's darkness.
  float paleness = 0;                 ///< Of narrow bars.
  float drift = 0;                    ///< Of the growth, from end to end.
};

/// Every character is as likely as any other. A scorer that expected digits would turn letters into them.
std::string draw_text(Dice& dice) {
  return dice.text(dice.chance(0.06F) ? dice.integer(1, 2) : dice.integer(3, 11), scenes::kCode39Characters);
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

/// In X from its near end. Mostly it is like the one before it, as on a sheet or a shelf.
std::vector<Mark> draw_next_label(Dice& dice, float ratio, float gap) {
  if (dice.chance(0.15F)) return draw_strokes(dice, kRoom, dice.uniform(0.8F, 2), true);
  std::vector<float> elements = scenes::code39_elements(dice.text(3, scenes::kCode39Characters), ratio, gap);
  if (dice.chance(0.5F)) std::ranges::reverse(elements);
  const float scale = dice.chance(0.8F) ? 1 : dice.scale(0.7F, 1.5F);
  std::vector<Mark> bars;
  float place = 0;
  for (std::size_t i = 0; i < elements.size(); place += scale * elements[i++]) {
    if (i % 2 == 0) bars.push_back({place, place + scale * elements[i]});
  }
  return bars;
}

/// Draws what ends the paper on one side. Returns the quiet zone in X.
float draw_surround(Dice& dice, const Ruler& ruler, float edge, float outward, float gap, Inking& inking) {
  if (dice.chance(0.17F)) return kRoom;
  const float least = std::max(2.0F, 1.6F * gap);
  const bool is_missing = dice.chance(0.04F);
  const float zone = is_missing          ? dice.uniform(0, 1.3F)
                     : dice.chance(0.5F) ? dice.uniform(least, least + 5)
                                         : dice.scale(9, 32);
  const auto mark = [&](float from, float to, float darkness) {
    const float a = ruler(edge + outward * from);
    const float b = ruler(edge + outward * to);
    return Mark{std::min(a, b), std::max(a, b), darkness};
  };
  const float kind = dice.uniform(0, is_missing ? 0.7F : 1);
  if (kind < 0.7F && dice.chance(0.35F))
    inking.lettering.push_back(mark(zone + dice.scale(1, 25), 2 * kRoom, dice.uniform(0.3F, 1)));
  if (kind < 0.45F) {
    // A ground that is nearer to paper than to ink is still a quiet zone, as it is for a scanner's threshold.
    const float darkness = dice.uniform(is_missing ? 0.65F : -0.25F, 1.05F);
    const bool is_pale = darkness < 0.5F;
    inking.surround.push_back(
        mark(is_pale && dice.chance(0.3F) ? dice.uniform(1, 3) : zone, 2 * kRoom, darkness));
    return darkness < 0.1F ? kRoom : zone;
  }
  if (kind < 0.7F) {
    const float line = zone + dice.scale(is_missing ? 1.5F : 0.5F, 4);
    inking.surround.push_back(mark(zone, line, dice.uniform(0.6F, 1)));
    inking.surround.push_back(mark(line + dice.maybe(0.7F, 0, 6), 2 * kRoom, dice.maybe(0.5F, 0, 1)));
  } else if (kind < 0.8F || zone < std::max(7.0F, 2 * gap + 2)) {
    inking.lettering.push_back(mark(zone, zone + dice.scale(5, 40), dice.uniform(0.6F, 1)));
  } else {
    for (const Mark& bar : draw_next_label(dice, inking.print.ratio, gap))
      inking.bars.push_back(mark(zone + bar.start, zone + bar.end, 1));
  }
  return zone;
}

/// Inks the bars among `elements` that lie from `from` to `to`, in X.
void print_bars(Dice& dice, const std::vector<float>& edges, const Printer& printer, const Ruler& ruler,
                std::array<float, 2> kept, bool on_pixels, Inking& inking) {
  const float phase = dice.uniform(0, 1);
  float squares = 0;
  for (std::size_t i = 0; i + 1 < edges.size(); i += 2) {
    const bool is_narrow = edges[i + 1] - edges[i] < 1.2F;
    const float growth = printer.growth + printer.drift * (edges[i] / edges.back() - 0.5F) +
                         (is_narrow ? 0 : printer.wide_growth);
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
    const float paleness = is_narrow ? printer.paleness * dice.uniform(0.5F, 1.3F) : 0;
    inking.bars.push_back(
        {sides[0], sides[1], std::max(0.1F, 1 - std::abs(dice.normal(printer.fading)) - paleness)});
  }
  const float snapping = printer.dots > 0 && on_pixels ? 0.29F / printer.dots : 0;
  inking.unevenness = std::hypot(std::sqrt(squares / static_cast<float>(edges.size())), snapping);
  inking.print.growth = printer.growth;
}

/// A worn head prints streaks along the bars: many weak dots, a few dead ones, and some that stay hot.
void wear_printhead(Dice& dice, const Ruler& ruler, float length, Inking& inking) {
  const auto dot = [&](float widest, float darkness) {
    const float place = dice.uniform(-1, length);
    return Mark{ruler(place), ruler(place + dice.uniform(0.3F, widest)), std::min(1.0F, darkness)};
  };
  const float weakest = dice.uniform(0.2F, 0.9F);
  for (auto dots = static_cast<int>(length * dice.maybe(0.16F, 0.03F, 0.5F)); dots > 0; --dots)
    inking.weak_dots.push_back(dot(0.8F, weakest * dice.scale(0.15F, 1)));
  for (int dots = dice.chance(0.12F) ? dice.integer(1, 4) : 0; dots > 0; --dots)
    inking.weak_dots.push_back(dot(1.05F, dice.uniform(0.4F, 1.5F)));
  for (int dots = dice.chance(0.08F) ? dice.integer(1, 5) : 0; dots > 0; --dots)
    inking.bars.push_back(dot(1.2F, dice.uniform(0.3F, 1.3F)));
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
  const bool odd_font = dice.chance(0.14F);
  inking.print.ratio = odd_font ? dice.scale(1.45F, dice.chance(0.5F) ? 2.2F : 4.1F) : draw_ratio(dice);
  const bool is_torn = dice.chance(0.06F);
  float gap = odd_font && dice.chance(0.6F) ? dice.uniform(0.1F, 1.4F) : draw_gap(dice);
  // At a tear, a wide gap comes nearest to a quiet zone.
  if (is_torn && dice.chance(0.35F)) gap = dice.uniform(2, 5.5F);
  std::string text = draw_text(dice);
  // Read backwards, P is the start and stop character.
  if (is_torn && text.size() > 4) text[1] = text[text.size() - 2] = 'P';
  std::vector<float> elements = scenes::code39_elements(text, inking.print.ratio, gap);
  // Some fonts print a space as blank paper.
  const std::size_t after_blank = dice.chance(0.015F) ? dice.integer(1, static_cast<int>(text.size())) : 0;
  inking.widest_gap = after_blank > 0 ? elements[10 * after_blank - 1] = dice.uniform(8, 19) : gap;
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
  const float pitch = inking.print.character_width() + gap;
  if (is_torn) kept = {pitch * dice.maybe(0.8F, 0.6F, 2), length - pitch * dice.maybe(0.8F, 0.6F, 2)};
  if (kept[1] - kept[0] < 30) kept = {-1, length + 1};
  print_bars(dice, edges, Printer(dice, narrow, on_pixels, odd_font), ruler, kept, on_pixels, inking);
  inking.first = ruler(kept[0]);
  inking.last = ruler(kept[1]);
  inking.length = ruler(length + kRoom);
  const std::array<float, 2> zones = {draw_surround(dice, ruler, 0, -1, gap, inking),
                                      draw_surround(dice, ruler, length, 1, gap, inking)};
  if (!on_pixels) wear_printhead(dice, ruler, length, inking);
  if (inking.kind != Kind::code39) return inking;

  text = '*' + text + '*';
  for (std::size_t i = 0; i < text.size(); ++i) {
    const float start = edges[10 * i];
    const float end = edges[10 * i + 9];
    if (start < kept[0] - 0.6F || end > kept[1] + 0.6F) continue;
    Character character{ruler(start), ruler(end), static_cast<int>(detail::kAlphabet.find(text[i]))};
    // A tear that leaves nothing of the next character leaves a quiet zone.
    const std::array<bool, 2> is_blank = {start - gap < kept[0] + 0.3F || i == after_blank,
                                          end + gap > kept[1] - 0.3F || i + 1 == after_blank};
    std::array<float, 2> paper = {is_blank[0] ? kRoom : 0, is_blank[1] ? kRoom : 0};
    if (i == 0) paper[0] = zones[0];
    if (i + 1 == text.size()) paper[1] = zones[1];
    for (const int side : {0, 1}) {
      character.ends[side] = paper[side] >= 2;
      character.clear[side] = paper[side] > 6;
    }
    inking.characters.push_back(character);
  }
  return inking;
}

}  // namespace scan39::training
