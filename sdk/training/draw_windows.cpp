// Draws pictures, takes them through the reader's own stages, and writes a network's windows with what is
// true of them: scan39-draw-windows NETWORK SEED. It goes on for as long as train.py reads.

#include <algorithm>
#include <iostream>
#include <optional>
#include <string>

#include "candidates.hpp"
#include "chain/decoder.hpp"
#include "locate/locator.hpp"
#include "records.hpp"
#include "ribbon/tracer.hpp"
#include "score/close_look.hpp"
#include "score/gate.hpp"
#include "swatch.hpp"

namespace scan39::training {
namespace {

using namespace detail;

/// A window is on a character when both edges are within the first share of its width, and on none beyond the
/// second.
constexpr float kOnCharacter = 0.125F;
constexpr float kOffCharacter = 0.16F;
/// Up to this share a window of a chain has only slipped, and may show the character or none. A chain with a
/// character too many or too few has one that is further off.
constexpr float kSlipped = 0.3F;

class Drawer {
 public:
  explicit Drawer(std::uint64_t seed) : dice_(Dice(seed).bits()) {}

  /// Windows on characters, beside them and anywhere.
  void draw_glances() {
    const Swatch swatch = draw_swatch(dice_, 0.2F);
    if (!straighten(swatch)) return;
    const Bars bars{strip_, swatch.light_bars};
    for (const Known& known : known_) {
      const auto moved = [&](float start, float end) {
        const float width = known.place.width();
        return Place{known.place.start + start * width, known.place.end + end * width};
      };
      write_glance(swatch, bars, moved(dice_.normal(0.025F), dice_.normal(0.025F)));
      write_glance(swatch, bars, moved(dice_.uniform(-0.12F, 0.12F), dice_.uniform(-0.12F, 0.12F)));
      const float shift = dice_.uniform(-0.5F, 0.5F);
      write_glance(swatch, bars, moved(shift, shift + dice_.normal(0.12F)));
    }
    for (const Onset& onset : onsets_.find(strip_)) {
      const float width = kStripColumnsPerElement * dice_.scale(3.4F, 16);
      const float start = onset.direction > 0 ? onset.column : onset.column - width;
      write_glance(swatch, {strip_, onset.light_bars}, {start, start + width});
    }
  }

  /// The windows of every chain that the decoder would hand to the check, right or wrong.
  void draw_chains() {
    const Swatch swatch = draw_swatch(dice_, 0.05F);
    if (!straighten(swatch)) return;
    decoder_.turn_to(strip_, std::max(kMaxGap, swatch.inking.widest_gap + 1));
    bool found = false;
    std::vector<Place> places;
    while (const Chain* chain = decoder_.next()) {
      if (!chain->closed || (found && is_right(swatch, *chain))) continue;
      found |= is_right(swatch, *chain);
      places.clear();
      for (const Glance& glance : chain->characters) places.push_back(glance.place);
      write_chain(swatch, {strip_, chain->light_bars}, places);
      if (found && dice_.chance(0.7F)) return;
    }
    if (found || known_.size() < 3 || swatch.blur > 1.2F || dice_.chance(0.6F)) return;
    // Another search might have found it.
    places.clear();
    for (const Known& known : known_)
      places.push_back(glance_at({strip_, swatch.light_bars}, known.place).place);
    write_chain(swatch, {strip_, swatch.light_bars}, places);
  }

 private:
  struct Known {
    Place place;
    const Character* character;
  };

  /// Returns false unless the tracer finds the label and stays on it.
  bool straighten(const Swatch& swatch) {
    pyramid_.reset(luma_of(swatch.image.view()));
    regions_.clear();
    locator_.locate(pyramid_, workers_, regions_);
    regions_.resize(std::min<std::size_t>(regions_.size(), 3));
    nothing_.reset(swatch.image.width, swatch.image.height);
    const auto is_traced = [&](const Region& region) {
      return tracer_.trace(pyramid_, region, nothing_, Tracer::kFullReach, ribbon_) &&
             std::abs(ribbon_.stations[1].down.y) > std::abs(ribbon_.stations[1].down.x);
    };
    // As a coarse second look does.
    const bool is_coarse = swatch.inking.narrow > 1.6F && dice_.chance(0.06F);
    for (Region& region : regions_) {
      region.finest_level = is_coarse ? 1 : 0;
      region.level = std::max(region.level, region.finest_level);
    }
    if (std::ranges::none_of(regions_, is_traced)) return false;
    if (ribbon_.stations.front().centre.x > ribbon_.stations.back().centre.x) {
      std::ranges::reverse(ribbon_.stations);
      for (Station& station : ribbon_.stations) station.down = station.down * -1;
    }
    strip_.flatten(pyramid_, ribbon_, false);

    std::vector<Point>& places = places_;
    places.clear();
    for (int column = 0; column < strip_.columns(); ++column) {
      const Point pixel = strip_.path().station_at(static_cast<float>(column)).centre;
      places.push_back(swatch.paper.place_of(pixel.x, pixel.y - static_cast<float>(swatch.image.height) / 2));
    }
    const auto is_on_bars = [&](Point place) { return std::abs(place.y) < 0.45F * swatch.height; };
    known_.clear();
    for (const Character& character : swatch.inking.characters) {
      const auto start = std::ranges::lower_bound(places, character.start, {}, &Point::x);
      const auto end = std::ranges::lower_bound(places, character.end, {}, &Point::x);
      if (start == places.begin() || end == places.end()) continue;
      if (start >= end || !is_on_bars(*start) || !is_on_bars(*end)) return false;
      const auto column_of = [&](auto after, float x) {
        return static_cast<float>(after - places.begin()) - (after->x - x) / (after->x - after[-1].x);
      };
      known_.push_back({{column_of(start, character.start), column_of(end, character.end)}, &character});
    }
    return is_on_bars(places[places.size() / 2]);
  }

  /// The character that is nearest to a window, and how far it is, as a share of the window's width.
  [[nodiscard]] std::pair<const Known*, float> nearest(const Swatch& swatch, bool light, Place place) const {
    std::pair<const Known*, float> best = {nullptr, 1};
    for (const Known& known : known_) {
      const float error =
          std::max(std::abs(known.place.start - place.start), std::abs(known.place.end - place.end)) /
          place.width();
      if (error < best.second && light == swatch.light_bars) best = {&known, error};
    }
    return best;
  }

  [[nodiscard]] bool is_right(const Swatch& swatch, const Chain& chain) const {
    return chain.characters.size() == known_.size() &&
           std::ranges::all_of(chain.characters, [&](const Glance& glance) {
             return nearest(swatch, chain.light_bars, glance.place).second < kOnCharacter;
           });
  }

  /// Beyond the share `off` a window is on no character.
  [[nodiscard]] Truth truth_of(const Swatch& swatch, bool light, Place place, float off) const {
    const auto [known, error] = nearest(swatch, light, place);
    if (error > off) return {kPatternCount};
    const Character& character = *known->character;
    const float unit = glance::kEdgeUnit * place.width();
    const Print& print = swatch.inking.print;
    return {.value = static_cast<std::int8_t>(character.value),
            .slipped = error > kOnCharacter,
            .ends = {character.ends[0], character.ends[1]},
            .clear = {character.clear[0], character.clear[1]},
            .edges = {byte_of((known->place.start - place.start) / unit),
                      byte_of((known->place.end - place.end) / unit)},
            .print = {byte_of((print.ratio - Print().ratio) / kPrintUnit.ratio),
                      byte_of(print.growth / kPrintUnit.growth), byte_of((swatch.blur - 0.6F) / 0.25F),
                      byte_of((swatch.inking.unevenness - 0.08F) / 0.06F), byte_of(swatch.tone / 0.15F)}};
  }

  [[nodiscard]] bool is_covered(const Swatch& swatch, Place place) const {
    const auto on_paper = [&](float column) {
      return places_[std::clamp(static_cast<int>(column), 0, strip_.columns() - 1)].x;
    };
    return std::ranges::any_of(swatch.inking.covers, [&](const Mark& cover) {
      return cover.end > on_paper(place.start) && cover.start < on_paper(place.end + 1);
    });
  }

  void write_glance(const Swatch& swatch, const Bars& bars, Place place) {
    const Truth truth = truth_of(swatch, bars.light, place, kOffCharacter);
    if (truth.slipped != 0) return;
    std::array<Value, glance::kLayers[0].inputs> window;
    glance::cut_window(bars, place, window);
    write(window, truth);
  }

  void write_chain(const Swatch& swatch, const Bars& bars, std::span<const Place> places) {
    close_look::cut_windows(bars, places, windows_);
    write(windows_.front(), {});
    for (std::size_t index = 0; index < places.size(); ++index) {
      Truth truth = truth_of(swatch, bars.light, places[index], kSlipped);
      truth.covered = is_covered(swatch, places[index]) ? 1 : 0;
      write(windows_[index + 1], truth);
    }
    write(windows_.back(), {});
  }

  Dice dice_;
  Workers workers_{1};
  Pyramid pyramid_;
  Locator locator_;
  std::vector<Region> regions_;
  Coverage nothing_;
  Tracer tracer_{kMaxGap};
  Ribbon ribbon_;
  Strip strip_;
  OnsetFinder onsets_;
  Decoder decoder_;
  /// Of each column of the strip, on the paper.
  std::vector<Point> places_;
  std::vector<Known> known_;
  std::vector<close_look::Window> windows_;
};

/// What train.py must know of the layers and the characters, as JSON.
void describe() {
  const auto list = [](const auto& items, const auto& text_of) {
    std::string text;
    for (const auto& item : items) text += (text.empty() ? "[" : ", ") + text_of(item);
    return text + "]";
  };
  const auto number = [](int value) { return std::to_string(value); };
  const auto shape = [&](LayerShape layer) { return list(std::array{layer.inputs, layer.outputs}, number); };
  std::cout << R"({"gate": )" << list(gate::kLayers, shape) << R"(, "survey": )"
            << list(survey::kLayers, shape) << R"(, "glance": )" << list(glance::kLayers, shape)
            << R"(, "close_look": )" << list(close_look::kLayers, shape) << R"(, "backwards": )"
            << list(kBackwards, number) << "}\n";
}

}  // namespace
}  // namespace scan39::training

int main(int argc, char** argv) try {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments == std::vector<std::string>{"layout"}) {
    scan39::training::describe();
    return 0;
  }
  using namespace scan39::training;
  if (arguments.size() == 2 && (arguments[0] == "glance" || arguments[0] == "close_look")) {
    Drawer drawer(std::stoull(arguments[1]));
    for (;;) arguments[0] == "glance" ? drawer.draw_glances() : drawer.draw_chains();
  }
  if (arguments.size() == 2 && (arguments[0] == "gate" || arguments[0] == "survey")) {
    CandidateDrawer drawer(std::stoull(arguments[1]));
    for (;;) arguments[0] == "gate" ? drawer.draw_regions() : drawer.draw_ribbons();
  }
  std::cerr
      << "usage: scan39-draw-windows layout | gate SEED | survey SEED | glance SEED | close_look SEED\n";
  return 2;
} catch (const std::exception& error) {
  std::cerr << "scan39-draw-windows: " << error.what() << '\n';
  return 2;
}
