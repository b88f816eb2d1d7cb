#include "match/bank.hpp"

#include <cmath>
#include <numeric>

#include "support/tune.hpp"

namespace scan39::detail {
namespace {

constexpr std::array<Appearance, Bank::kGuesses> kGuessed = {{
    {.ratio = 2.6F, .blur = 0.45F},
    {.ratio = 1.7F, .growth = -0.45F, .blur = 0.35F},                // a font with hairlines
    {.ratio = 2.5F, .growth = -0.45F, .blur = 0.5F, .tone = -0.4F},  // overexposed
    {.ratio = 2.5F, .growth = 0.5F, .blur = 0.5F},                   // heavy print
    {.ratio = 2.5F, .blur = 0.72F, .tone = -0.3F},
    {.ratio = 2.6F, .blur = 1.05F, .tone = -0.3F},
    {.ratio = 2.6F, .blur = 0.92F, .smear = 0.85F, .tone = -0.3F},     // smeared over 3 narrow elements
    {.ratio = 2.8F, .growth = -0.72F, .blur = 0.75F, .tone = -0.35F},  // washed out
}};

/// A character leaves so little of its window that the gap to its neighbours hardly matters.
constexpr float kCharacterSamples = 36;
/// An end leaves room for three narrow elements of quiet zone.
constexpr float kEndSamples = 31.5F;
constexpr float kEndOffset = 3;
/// Bank::chance_misfit() up to a blur of kSharpBlur narrow elements.
TUNE(kSharpChanceMisfit, 0.36F);
TUNE(kSharpBlur, 0.7F);
constexpr float kMiddle = (kWindow - 1) / 2.0F;

/// A painter whose unit is the narrow element, for a character at 0 with neighbours one apart.
Painter painter_for(const Appearance& appearance, float samples, float centre, bool before, bool after) {
  const float width = appearance.character_width();
  const Placement previous{-width - 1, width, kStartStop};
  const Placement next{width + 1, width, kBackwards[kStartStop]};
  return {appearance,
          {-centre * width / samples, width / samples},
          before ? &previous : nullptr,
          after ? &next : nullptr};
}

}  // namespace

const Appearance& Bank::guess(int index) { return kGuessed[index]; }

void Bank::set(int index, const Window& drawn) {
  const float mean = std::accumulate(drawn.begin(), drawn.end(), 0.0F) / kWindow;
  float energy = 1e-9F;
  for (const float ink : drawn) energy += (ink - mean) * (ink - mean);
  const float scale = 1 / std::sqrt(energy);
  for (int i = 0; i < kWindow; ++i) samples_[i * templates_ + index] = (drawn[i] - mean) * scale;
}

Bank Bank::characters(const Appearance& appearance) {
  Bank bank;
  bank.templates_ = kMaxTemplates;
  bank.chance_misfit_ = kSharpChanceMisfit * std::min(1.0F, kSharpBlur / appearance.blur);
  bank.width_ = kCharacterSamples;
  bank.centre_ = kMiddle;
  std::array<Window, kPatternCount> drawn;
  painter_for(appearance, bank.width_, bank.centre_, true, true)
      .draw_all({0, appearance.character_width()}, drawn);
  for (int value = 0; value < kPatternCount; ++value) bank.set(value, drawn[value]);
  return bank;
}

const Bank& Bank::guessed_characters(int guess) {
  static const auto kBanks = [] {
    std::array<Bank, kGuesses> banks;
    for (int i = 0; i < kGuesses; ++i) banks[i] = characters(kGuessed[i]);
    return banks;
  }();
  return kBanks[guess];
}

Bank Bank::ends(float direction) {
  Bank bank;
  bank.templates_ = 2 * kGuesses;
  bank.width_ = kEndSamples;
  bank.centre_ = kMiddle + direction * kEndOffset;
  for (int index = 0; index < bank.templates_; ++index) {
    const Appearance& appearance = kGuessed[index / 2];
    Window drawn;
    painter_for(appearance, bank.width_, bank.centre_, direction<0, direction> 0)
        .draw({0, appearance.character_width(), end_value(index)}, drawn);
    bank.set(index, drawn);
  }
  return bank;
}

const Bank& Bank::openings() {
  static const Bank kBank = ends(1);
  return kBank;
}

const Bank& Bank::closings() {
  static const Bank kBank = ends(-1);
  return kBank;
}

int Bank::slide(const Profile& ink, float width, float first, float last,
                std::array<Fit, kMaxPlaces>& fits) const {
  const float step = width / width_;
  const int places = std::min(kMaxPlaces, (static_cast<int>((last - first) / step) + 4) / 4 * 4);
  first -= std::max(0.0F, (static_cast<float>(places - 1) * step - (last - first)) / 2);
  std::array<float, kMaxPlaces + kWindow + kMaxLanes> samples;
  ink.sample(first - centre_ * step, step, places + kWindow, samples.data());
  std::array<BestMatch, kMaxPlaces> matches;
  find_best_matches(samples.data(), places, samples_.data(), templates_, matches.data());

  // Running sums, about a level near the mean so that floats keep their precision.
  const float level = samples[kWindow / 2];
  std::array<float, 4> sums{};
  std::array<float, 4> squares{};
  for (int i = 0; i < kWindow; i += 4) {
    for (int lane = 0; lane < 4; ++lane) {
      sums[lane] += samples[i + lane] - level;
      squares[lane] += (samples[i + lane] - level) * (samples[i + lane] - level);
    }
  }
  float sum = sums[0] + sums[1] + sums[2] + sums[3];
  float square = squares[0] + squares[1] + squares[2] + squares[3];
  for (int place = 0; place < places; ++place) {
    const float product = std::max(0.0F, matches[place].product);
    // A grey level's worth of energy keeps blank paper from matching anything.
    const float energy = std::max(0.0F, square - sum * sum / kWindow) + 1;
    fits[place] = {first + static_cast<float>(place) * step, std::min(1.0F, product * product / energy),
                   product, matches[place].index};
    const float leaving = samples[place] - level;
    const float entering = samples[place + kWindow] - level;
    sum += entering - leaving;
    square += entering * entering - leaving * leaving;
  }
  return places;
}

}  // namespace scan39::detail
