#include "check/exhibit.hpp"

#include <algorithm>

#include "fit/terms.hpp"
#include "scan39/limits.hpp"
#include "support/median.hpp"
#include "support/product_kernels.hpp"

namespace scan39::detail {
namespace {

/// The light at a character is the median of its own and that of so many to each side. That follows the
/// edge of a shadow, and passes over a blemish on two characters.
constexpr int kAround = 2;

/// The most variance, in squared samples, that one pass over three neighbours can add.
constexpr float kMostSmoothing = 0.6F;

float light_around(const SymbolFit& fit, int index, float FittedCharacter::*member) {
  std::array<float, 2 * kAround + 1> levels{};
  const int reach = std::clamp(std::min(index, fit.count() - 1 - index), 1, kAround);
  const int first = std::clamp(index - reach, 0, fit.count() - 2 * reach - 1);
  for (int i = 0; i <= 2 * reach; ++i) levels[i] = fit.characters[first + i].*member;
  return median_of(std::span(levels).first(2 * reach + 1));
}

void gather_one(const Strip& strip, const Orientation& orientation, const SymbolFit& fit, int index,
                Exhibit& exhibit) {
  const FittedCharacter& character = fit.characters[index];
  const float paper = light_around(fit, index, &FittedCharacter::paper);
  const float scale = 1 / std::max(1.0F, light_around(fit, index, &FittedCharacter::contrast));
  exhibit.paper_change = (character.paper - paper) * scale;
  exhibit.contrast_change = character.contrast * scale - 1;

  const Viewport viewport = Viewport::around(character.place, kFittedSamples);
  const float blur = orientation.smoothing / viewport.step;
  const float beside = std::min(kMostSmoothing, blur * blur) / 2;
  const float before_first = viewport.start - viewport.step;
  const float start =
      orientation.mirrored ? static_cast<float>(strip.columns() - 1) - before_first : before_first;
  const float gain = orientation.light_bars ? scale : -scale;
  exhibit.band_count = strip.band_count();
  for (int band = 0; band < exhibit.band_count; ++band) {
    std::array<float, kWindow + kMaxLanes> greys;
    resample(strip.band(band), strip.columns(), start, orientation.mirrored ? -viewport.step : viewport.step,
             kWindow + 2, greys.data());
    for (int i = 0; i < kWindow; ++i) {
      const float grey = greys[i + 1] + beside * (greys[i] + greys[i + 2] - 2 * greys[i + 1]);
      exhibit.bands[band][i] = gain * grey - paper * scale;
    }
  }
  exhibit.scatter = scatter_of(std::span(exhibit.bands).first(exhibit.band_count), exhibit.mean);
}

}  // namespace

float scatter_of(std::span<const Window> windows, Window& mean) {
  const Rows rows{windows[0].data(), static_cast<int>(windows.size())};
  const float share = 1 / static_cast<float>(rows.count);
  add_rows(rows, kWindow, share, mean.data());
  std::array<float, Strip::kMaxBands> squares{};
  square_rows(rows, kWindow, squares.data());
  float scatter = 0;
  square_rows(Rows{mean.data(), 1}, kWindow, &scatter);
  scatter = -scatter;
  for (const float square : squares) scatter += share * square;
  return std::max(0.0F, scatter);
}

void Exhibits::gather(const Strip& strip, const Orientation& orientation, const SymbolFit& fit) {
  if (std::ssize(characters) < fit.count()) characters.resize(fit.count());
  std::array<float, limits::kMaxSymbolLength + 2> values;
  for (int index = 0; index < fit.count(); ++index) {
    gather_one(strip, orientation, fit, index, characters[index]);
    values[index] = characters[index].scatter;
  }
  usual_scatter = median_of(std::span(values).first(fit.count()));
  for (int index = 1; index < fit.count(); ++index) {
    const FittedCharacter& before = fit.characters[index - 1];
    const FittedCharacter& after = fit.characters[index];
    const float paper = after.paper - before.paper;
    const float contrast = after.contrast - before.contrast;
    values[index - 1] =
        (paper * paper + contrast * contrast) / std::max(1.0F, before.contrast * after.contrast);
  }
  usual_light_change = median_of(std::span(values).first(fit.count() - 1));
}

}  // namespace scan39::detail
