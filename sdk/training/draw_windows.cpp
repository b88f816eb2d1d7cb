// Draws swatches, takes them through the reader's own stages, and writes the scorer's windows with what is
// true of them: scan39-draw-windows glance|score COUNT SEED > FILE. train.py reads the records.

#include <algorithm>
#include <cstdio>
#include <iostream>
#include <optional>
#include <string>

#include "chain/decoder.hpp"
#include "locate/locator.hpp"
#include "ribbon/tracer.hpp"
#include "score/network.hpp"
#include "score/window.hpp"
#include "swatch.hpp"

namespace scan39::training {
namespace {

using namespace detail;

/// In narrow elements, as the reader has it by default.
constexpr float kMaxGap = 6.2F;
/// A window is on a character when both edges are within the first share of its width, and on none beyond the
/// second.
constexpr float kOnCharacter = 0.125F;
constexpr float kOffCharacter = 0.16F;

/// Follows each window. A truth of -1 is not known, or not asked.
struct Truth {
  std::int8_t value = -1;  ///< A character, or Output::kNone.
  std::int8_t backwards = -1;
  std::array<std::int8_t, 2> ends = {-1, -1};
  std::array<std::int8_t, 2> clear = {-1, -1};
  std::int8_t covered = -1;
  std::int8_t kind = -1;
  /// As the outputs have them, times kInputUnit.
  std::array<std::int8_t, 2> edges{};
  std::array<std::int8_t, 5> print{};
};

std::int8_t byte_of(float number) {
  return static_cast<std::int8_t>(std::lrint(std::clamp(number * kInputUnit, -127.0F, 127.0F)));
}

class Drawer {
 public:
  explicit Drawer(std::uint64_t seed) : dice_(Dice(seed).bits()) {}

  [[nodiscard]] long written() const { return written_; }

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
    // As the reader asks what unread bars are: between the stations, at one size, and as dark bars.
    for (int i = 0; i < (known_.empty() ? 12 : 5); ++i) {
      const float margin = strip_.path().margin();
      const float middle = dice_.uniform(margin, static_cast<float>(strip_.columns()) - margin);
      const float half = kSurveyWidth * kStripColumnsPerElement / 2;
      write_glance(swatch, {strip_, false}, {middle - half, middle + half}, true);
    }
  }

  /// The windows of every chain that the decoder would hand to the check, right or wrong.
  void draw_scores() {
    const Swatch swatch = draw_swatch(dice_, 0.05F);
    if (!straighten(swatch)) return;
    decoder_.turn_to(strip_, kMaxGap);
    bool found = false;
    while (const Chain* chain = decoder_.next()) {
      if (!chain->closed || (found && is_right(swatch, *chain))) continue;
      found |= is_right(swatch, *chain);
      write_scores(swatch, *chain);
      if (found && dice_.chance(0.7F)) return;
    }
    if (found || known_.size() < 3 || dice_.chance(0.6F)) return;
    // Another search might have found it.
    Chain chain{.characters = {}, .light_bars = swatch.light_bars};
    for (const Known& known : known_)
      chain.characters.push_back(glance_at({strip_, chain.light_bars}, known.place));
    write_scores(swatch, chain);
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

  [[nodiscard]] Truth truth_of(const Swatch& swatch, bool light, Place place) const {
    const auto [known, error] = nearest(swatch, light, place);
    if (error > kOffCharacter) return {Output::kNone, Output::kNone};
    if (error > kOnCharacter) return {};
    const Character& character = *known->character;
    Truth truth{.value = static_cast<std::int8_t>(character.value),
                .backwards = static_cast<std::int8_t>(kBackwards[character.value]),
                .ends = {character.ends[0], character.ends[1]},
                .clear = {character.clear[0], character.clear[1]}};
    const float unit = kEdgeUnit * place.width();
    truth.edges = {byte_of((known->place.start - place.start) / unit),
                   byte_of((known->place.end - place.end) / unit)};
    std::ranges::transform(numbers_of(swatch.inking.print), truth.print.begin(), byte_of);
    return truth;
  }

  [[nodiscard]] bool is_covered(const Swatch& swatch, Place place) const {
    const auto on_paper = [&](float column) {
      return places_[std::clamp(static_cast<int>(column), 0, strip_.columns() - 1)].x;
    };
    return std::ranges::any_of(swatch.inking.covers, [&](const Mark& cover) {
      return cover.end > on_paper(place.start) && cover.start < on_paper(place.end + 1);
    });
  }

  void write_glance(const Swatch& swatch, const Bars& bars, Place place, bool asks_kind = false) {
    Truth truth = truth_of(swatch, bars.light, place);
    if (asks_kind) truth.kind = static_cast<std::int8_t>(swatch.inking.kind);
    if (truth.value < 0 && !asks_kind) return;
    GlanceWindow window;
    cut_window(bars, place, window);
    write(window, truth);
  }

  void write_scores(const Swatch& swatch, const Chain& chain) {
    const Context context = context_of(chain);
    for (const Glance& glance : chain.characters) {
      Truth truth = truth_of(swatch, chain.light_bars, glance.place);
      // A window that has slipped a little is wrong only if it then shows another character.
      const Known* known = nearest(swatch, chain.light_bars, glance.place).first;
      if (truth.value < 0 && glance.value == known->character->value) continue;
      if (truth.value < 0) truth = {Output::kNone, Output::kNone};
      truth.covered = is_covered(swatch, glance.place) ? 1 : 0;
      ScoreWindow window;
      cut_window({strip_, chain.light_bars}, glance.place, context, window);
      write(window, truth);
    }
  }

  void write(std::span<const std::int8_t> window, const Truth& truth) {
    if (std::fwrite(window.data(), window.size(), 1, stdout) != 1 ||
        std::fwrite(&truth, sizeof truth, 1, stdout) != 1)
      throw std::runtime_error("cannot write the windows");
    ++written_;
  }

  Dice dice_;
  long written_ = 0;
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
};

/// What train.py must know of the windows and the layers, as JSON.
void describe() {
  const auto list = [](std::span<const int> widths) {
    std::string text;
    for (const int width : widths) text += (text.empty() ? "[" : ", ") + std::to_string(width);
    return text + "]";
  };
  std::cout << R"({"glance": )" << list(kGlanceLayers) << R"(, "score": )" << list(kScoreLayers)
            << R"(, "profile": )" << kProfileInputs << R"(, "height": )" << kHeightInputs
            << R"(, "heights": )" << Strip::kHeights << "}\n";
}

}  // namespace
}  // namespace scan39::training

int main(int argc, char** argv) try {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments == std::vector<std::string>{"layout"}) {
    scan39::training::describe();
    return 0;
  }
  if (arguments.size() != 3 || (arguments[0] != "glance" && arguments[0] != "score")) {
    std::cerr << "usage: scan39-draw-windows layout | glance COUNT SEED | score COUNT SEED\n";
    return 2;
  }
  scan39::training::Drawer drawer(std::stoull(arguments[2]));
  for (const long count = std::stol(arguments[1]); drawer.written() < count;)
    arguments[0] == "glance" ? drawer.draw_glances() : drawer.draw_scores();
  return std::fflush(stdout) == 0 ? 0 : 2;
} catch (const std::exception& error) {
  std::cerr << "scan39-draw-windows: " << error.what() << '\n';
  return 2;
}
