#include "score/survey.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace scan39::detail {
namespace {

alignas(64) constexpr std::array<std::uint8_t, weight_bytes(survey::kLayers)> kWeights = {
#include "weights/survey.inc"
};

/// The share of a path's margin that its outermost stations saw as bars, and that windows therefore reach
/// into.
constexpr float kShareOfMargin = 0.2F;
/// The input for one deviation.
constexpr float kGain = 1.3F;
/// Training has few labels that are too small or too blurred, which costs them these odds.
constexpr float kSmallRarity = 2.8F;
constexpr float kBlurredRarity = 1.6F;

/// After so many windows, a survey ends once it is this sure of Code 39.
constexpr int kFewestWindows = 3;
constexpr float kSureOdds = 6;

/// The columns that have bars, less those of one window.
float slack_of(const Path& path) {
  return static_cast<float>(path.columns() - survey::kColumns) - 2 * (1 - kShareOfMargin) * path.margin();
}

}  // namespace

int survey::window_count(const Path& path) {
  return 1 + static_cast<int>(std::max(0.0F, slack_of(path) / kColumns + 0.75F));
}

int survey::window_start(const Path& path, int index) {
  const int count = window_count(path);
  const float share = count > 1 ? static_cast<float>(index) / static_cast<float>(count - 1) - 0.5F : 0;
  return std::max(0, (path.columns() - kColumns) / 2 + static_cast<int>(share * slack_of(path)));
}

survey::Window survey::cut_window(const Scanlines& scanlines, int start) {
  const auto& [ribbon, path, lines] = scanlines;
  const std::array greys = {lines[0].greys, lines[1].greys, lines[2].greys};
  const int count = std::min(kColumns, path.columns() - start);
  std::array<float, kColumns> means;
  for (int i = 0; i < count; ++i)
    means[i] = (greys[0][start + i] + greys[1][start + i] + greys[2][start + i]) * (1.0F / 3);
  std::fill(means.begin() + count, means.end(), means[count - 1]);
  const Exposure exposure = measure_exposure(means.data(), kColumns);
  std::array<float, std::size_t{kColumns} * kLines> numbers{};
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    numbers[i * kLines] = means[i] - exposure.mean;
    for (int line = 1; line < kLines; ++line)
      numbers[i * kLines + line] = greys[line - 1][start + i] - means[i];
  }
  Window window;
  make_inputs(numbers.data(), kColumns * kLines, 0, kGain / exposure.deviation, window.data());

  const auto range_of = [&](int Scanlines::Line::*field) {
    const auto [low, high] = std::ranges::minmax(scanlines.lines, {}, field);
    return std::pair(static_cast<float>(low.*field), static_cast<float>(high.*field) + 0.1F);
  };
  const auto [shortest, longest] = range_of(&Scanlines::Line::longest_run);
  const auto [fewest, most] = range_of(&Scanlines::Line::elements);
  const std::array<float, kFacts> facts = {
      2 * std::sqrt(std::min(8.0F, ribbon.rhythm.spacing / path.pixel_size())) - 4,
      path.pixel_size() > 1 ? 1.0F : 0.0F,
      path.is_smoothed() ? 1.0F : 0.0F,
      4 * ribbon.rhythm.edge_share - 2,
      2 - 8 * std::sqrt(std::max(0.0F, 1 - ribbon.coherence)),
      ribbon.faint ? 1.0F : 0.0F,
      std::min(7.0F, longest) - 3,
      std::min(7.0F, shortest) - 3,
      std::min(3.0F, 50 * longest / most - 2),
      5 * fewest / most - 4,
      3 * most / (std::max(0.0F, slack_of(path)) + kColumns) * ribbon.rhythm.spacing / path.step() - 3,
      std::sqrt(std::min(12.0F, ribbon.height())) - 2.5F,
      std::min(6.0F, static_cast<float>(ribbon.bar_stations())) / 2 - 2,
      std::sqrt(exposure.deviation) / 2 - 2.5F,
      exposure.mean / 64 - 2,
      5 * exposure.deviation / (ribbon.rhythm.contrast + 1) - 1.5F};
  std::ranges::transform(facts, window.end() - kFacts, input_of);
  return window;
}

Survey survey_of(const Scanlines& lines) {
  const int count = survey::window_count(lines.path);
  Survey seen{.code39 = std::numeric_limits<float>::lowest()};
  std::array<float, kKinds> means{};
  const auto of = [](const auto& odds, Kind kind) { return odds[static_cast<int>(kind)]; };
  float before = 0;
  int index = 0;
  for (; index < count && (index < kFewestWindows || seen.code39 < kSureOdds); ++index) {
    std::array<float, survey::kLayers.back().outputs> odds;
    Network{survey::kLayers, kWeights.data(), survey::kConvolutions}.run(
        survey::cut_window(lines, survey::window_start(lines.path, index)), survey::kLines, survey::kFacts,
        odds.data());
    for (int kind = 0; kind < kKinds; ++kind) means[kind] += odds[kind];
    const float here =
        std::max({of(odds, Kind::code39), of(odds, Kind::too_small), of(odds, Kind::blurred)}) -
        std::max(of(odds, Kind::texture), of(odds, Kind::other_symbology));
    // A stretch is two windows, which even the shortest symbol reaches into.
    if (index > 0 || count == 1) seen.code39 = std::max(seen.code39, here + before);
    before = here;
  }
  for (float& mean : means) mean /= static_cast<float>(index);
  const float merged =
      std::max(of(means, Kind::too_small) + kSmallRarity, of(means, Kind::blurred) + kBlurredRarity);
  const float distinct = std::max(of(means, Kind::code39), of(means, Kind::other_symbology));
  seen.barcode = std::max(merged, distinct) - of(means, Kind::texture);
  seen.merged = merged - distinct;
  seen.blurred = of(means, Kind::blurred) - of(means, Kind::too_small);
  return seen;
}

}  // namespace scan39::detail
