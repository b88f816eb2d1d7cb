#include "fit/bank.hpp"

#include <cmath>
#include "fit/moments.hpp"
#include "support/parabola.hpp"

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
constexpr float kSharpChanceMisfit = 0.36F;
constexpr float kSharpBlur = 0.7F;

/// A painter whose unit is the narrow element, for a character at 0 with neighbours one apart.
Painter unit_painter(const Appearance& appearance, float samples, float centre, bool before, bool after) {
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
  const Moments moments(drawn.data());
  const float scale = 1 / std::sqrt(moments.variance());
  for (int i = 0; i < kWindow; ++i) samples_[i * templates_ + index] = (drawn[i] - moments.mean()) * scale;
}

Bank Bank::characters(const Appearance& appearance) {
  Bank bank;
  bank.templates_ = kMaxTemplates;
  bank.chance_misfit_ = kSharpChanceMisfit * std::min(1.0F, kSharpBlur / appearance.blur);
  bank.width_ = kCharacterSamples;
  bank.centre_ = kWindowMiddle;
  std::array<Window, kPatternCount> drawn;
  unit_painter(appearance, bank.width_, bank.centre_, true, true)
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
  bank.centre_ = kWindowMiddle + direction * kEndOffset;
  for (int index = 0; index < bank.templates_; ++index) {
    const Appearance& appearance = kGuessed[index / 2];
    Window drawn;
    unit_painter(appearance, bank.width_, bank.centre_, direction<0, direction> 0)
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

Slide Bank::slide(const Profile& ink, float width, float first, float last) const {
  const float step = width / width_;
  // The kernel takes four places at a time. The constant comes first, so that NaN gives the least span.
  const float span = std::min<float>(Slide::kMaxPlaces - 1, std::max(0.0F, (last - first) / step));
  Slide slide;
  slide.places = (static_cast<int>(span) + 4) / 4 * 4;
  first -= (static_cast<float>(slide.places - 1) - span) * step / 2;
  std::array<float, Slide::kMaxPlaces + kWindow + kMaxLanes> samples;
  ink.sample(first - centre_ * step, step, slide.places + kWindow, samples.data());
  std::array<BestMatch, Slide::kMaxPlaces> matches;
  find_best_matches(samples.data(), slide.places, samples_.data(), templates_, matches.data());

  Moments moments(samples.data());
  for (int place = 0; place < slide.places; ++place) {
    const float product = std::max(0.0F, matches[place].product);
    // A grey level's worth of variance keeps blank paper from matching anything.
    const float likeness = std::min(1.0F, product * product / (moments.variance() + 1));
    slide.fits[place] = {first + static_cast<float>(place) * step, likeness, product, matches[place].index};
    moments.slide(samples[place], samples[place + kWindow]);
  }
  return slide;
}

bool Slide::is_peak(int place) const {
  return (place == 0 || fits[place].likeness > fits[place - 1].likeness) &&
         (place + 1 == places || fits[place].likeness >= fits[place + 1].likeness);
}

Fit Slide::peak(int place) const {
  Fit fit = fits[place];
  if (place == 0 || place + 1 == places) return fit;
  fit.centre += top_of_parabola(fits[place - 1].likeness, fit.likeness, fits[place + 1].likeness) *
                (fits[1].centre - fits[0].centre);
  return fit;
}

Fit Slide::best() const {
  return peak(static_cast<int>(
      std::ranges::max_element(fits.begin(), fits.begin() + places, {}, &Fit::likeness) - fits.begin()));
}

}  // namespace scan39::detail
