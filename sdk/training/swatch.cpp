#include "swatch.hpp"

#include <algorithm>
#include <numeric>

#include "blemishes.hpp"
#include "camera.hpp"

namespace scan39::training {
namespace {

/// A line through random knots that are about `spacing` columns apart.
std::vector<float> wander(Dice& dice, int columns, float spacing, float deviation) {
  std::vector<float> line;
  for (float from = dice.normal(deviation); std::ssize(line) < columns;) {
    const float to = dice.normal(deviation);
    const auto steps = static_cast<int>(spacing * dice.uniform(0.6F, 1.5F)) + 1;
    for (int i = 0; i < steps; ++i)
      line.push_back(std::lerp(from, to, static_cast<float>(i) / static_cast<float>(steps)));
    from = to;
  }
  line.resize(columns);
  return line;
}

/// The blur that acts along the symbol before anything lies on it. Lengths are in pixels.
struct Lens {
  float bell = 0;   ///< A Gaussian's sigma.
  float disc = 0;   ///< The radius of a lens that is out of focus.
  float smear = 0;  ///< The length of a motion.
  float pixel = 1;  ///< The width that a pixel sees; less where a picture was scaled down carelessly.
  /// The share of the light that scatters inside paper or a cheap lens, and how far.
  float veil = 0;
  float veil_reach = 0;
  /// The share of the light that a shaking hand leaves in a second place, and how far that is.
  float ghost = 0;
  float ghost_reach = 0;

  [[nodiscard]] float sigma() const { return std::sqrt(bell * bell + disc * disc / 4 + smear * smear / 12); }
};

Lens draw_lens(Dice& dice, float narrow, Camera& camera) {
  const float haze = dice.uniform(0, 1);
  const float sigma = haze < 0.42F   ? dice.uniform(0.15F, 0.8F)
                      : haze < 0.92F ? narrow * dice.uniform(0.3F, 1.1F)
                                     : narrow * dice.uniform(1.1F, 1.9F);
  Lens lens;
  const float shape = dice.uniform(0, 1);
  const float bell_share = shape < 0.62F ? 1 : dice.uniform(0.05F, 0.6F);
  if (shape >= 0.76F) lens.smear = sigma * std::sqrt(12 * (1 - bell_share));
  if (shape >= 0.62F && shape < 0.76F) lens.disc = 2 * sigma * std::sqrt(1 - bell_share);
  // A part of the blur is left until the blemishes lie on the label.
  const float late_share = dice.maybe(0.7F, 0, sigma < 0.8F ? 0.5F : 1);
  lens.bell = sigma * std::sqrt(bell_share * (1 - late_share));
  (dice.chance(0.7F) ? camera.blur : camera.later_blur) = sigma * std::sqrt(bell_share * late_share);
  camera.far_blur = narrow * dice.maybe(0.15F, 0.2F, 0.7F);
  if (dice.chance(0.08F)) lens.pixel = dice.uniform(0.3F, 1);
  lens.veil = dice.maybe(0.3F, 0.05F, 0.45F);
  lens.veil_reach = narrow * dice.uniform(0.8F, 2.5F);
  lens.ghost = dice.maybe(0.06F, 0.1F, 0.45F);
  lens.ghost_reach = dice.sign() * narrow * dice.uniform(0.4F, 1.3F);
  return lens;
}

/// The darkness along one line, finer than the pixels and seen through the lens.
class Line {
 public:
  static constexpr float kFineSteps = 16;  // for each pixel

  Line(float length, const Lens& lens)
      : steps_per_pixel_(lens.sigma() > 1      ? 2
                         : lens.sigma() > 0.4F ? 4
                                               : 8),
        darkness_(static_cast<std::size_t>(length * steps_per_pixel_) + 2) {}

  /// Where marks overlap the later one counts. With `erases` they take their darkness away.
  void add(const std::vector<Mark>& marks, bool erases = false) {
    for (const Mark& mark : marks) {
      const float from = std::max(0.0F, mark.start * steps_per_pixel_ + 0.5F);
      const float to = std::min(static_cast<float>(darkness_.size()), mark.end * steps_per_pixel_ + 0.5F);
      for (auto step = static_cast<std::size_t>(from); static_cast<float>(step) < to; ++step) {
        const float share =
            ramp(std::min(to, static_cast<float>(step + 1)) - std::max(from, static_cast<float>(step)));
        darkness_[step] = erases ? darkness_[step] * (1 - share * mark.darkness)
                                 : std::min(1.05F, darkness_[step] + share * mark.darkness);
      }
    }
  }

  void blur(const Lens& lens) {
    const auto box = [](float z, float radius) { return ramp(radius + 0.5F - std::abs(z)); };
    const auto bell = [](float z, float radius) { return std::exp(-4.5F * z * z / (radius * radius)); };
    convolve((lens.pixel - 1 / steps_per_pixel_) / 2, box);
    convolve(lens.smear / 2, box);
    convolve(3 * lens.bell, bell);
    convolve(lens.disc, [](float z, float radius) { return std::sqrt(ramp(1 - z * z / (radius * radius))); });
    if (lens.ghost > 0) {
      convolve(std::abs(lens.ghost_reach), [&](float z, float /*radius*/) {
        const float reach = lens.ghost_reach * steps_per_pixel_;
        return std::lerp(box(z + lens.ghost * reach, 0.5F), box(z - (1 - lens.ghost) * reach, 0.5F),
                         lens.ghost);
      });
    }
    if (lens.veil == 0) return;
    const std::vector<float> clear = darkness_;
    convolve(3 * lens.veil_reach, bell);
    for (std::size_t i = 0; i < clear.size(); ++i)
      darkness_[i] = clear[i] + lens.veil * (darkness_[i] - clear[i]);
  }

  /// After the blur: makes the steps so fine that the nearest one will do.
  void refine() {
    const auto factor = static_cast<int>(kFineSteps / steps_per_pixel_);
    std::vector<float> fine((darkness_.size() - 1) * factor);
    for (std::size_t i = 0; i + 1 < darkness_.size(); ++i) {
      const float rise = (darkness_[i + 1] - darkness_[i]) / static_cast<float>(factor);
      for (int j = 0; j < factor; ++j) fine[i * factor + j] = darkness_[i] + rise * static_cast<float>(j);
    }
    darkness_.swap(fine);
  }

  /// The darkness at each of `steps`, moved by `offset` pixels.
  void look_up(const std::vector<int>& steps, float offset, std::vector<float>& values) const {
    const auto shift = static_cast<int>(offset * kFineSteps);
    const auto last = static_cast<unsigned>(darkness_.size() - 1);
    values.resize(steps.size());
    for (std::size_t x = 0; x < steps.size(); ++x)
      values[x] = darkness_[std::min(last, static_cast<unsigned>(std::max(0, steps[x] + shift)))];
  }

 private:
  template <class Shape>
  void convolve(float pixels, const Shape& shape) {
    const float radius = pixels * steps_per_pixel_;
    if (radius < 0.5F) return;
    const int reach = static_cast<int>(radius) + 1;
    std::vector<float> padded(reach, darkness_.front());
    padded.insert(padded.end(), darkness_.begin(), darkness_.end());
    padded.insert(padded.end(), reach, darkness_.back());
    std::ranges::fill(darkness_, 0.0F);
    float sum = 0;
    for (int i = 0; i <= 2 * reach; ++i) {
      const float weight = shape(static_cast<float>(i - reach), radius);
      sum += weight;
      for (std::size_t step = 0; step < darkness_.size(); ++step)
        darkness_[step] += weight * padded[step + i];
    }
    for (float& darkness : darkness_) darkness /= sum;
  }

  float steps_per_pixel_;
  std::vector<float> darkness_;
};

/// What lies above the bars or below them. Lengths are in pixels from their end.
struct Side {
  enum class Fill { paper, ground, lettering, bars };

  Side(Dice& dice, float narrow)
      : fill(static_cast<Fill>(dice.chance(0.3F) ? dice.integer(0, 2) : dice.integer(0, 3))),
        margin(narrow * (dice.chance(0.1F) ? 0 : dice.scale(0.7F, 8))),
        ground(dice.uniform(-0.2F, 1.05F)),
        rule(narrow * dice.maybe(0.08F, 0.5F, 2)) {
    if (fill == Fill::bars) margin = std::max(margin, narrow);
  }

  Fill fill;
  float margin;
  float ground;
  /// The width of a line at the end of the margin.
  float rule;
};

/// Paints the darkness of a swatch.
class Painter {
 public:
  Painter(Dice& dice, const Swatch& swatch, const Lens& lens, bool flawless)
      : swatch_(swatch),
        narrow_(swatch.inking.narrow),
        softness_(std::max(1.0F, 2.5F * lens.sigma())),
        bars_(swatch.inking.length, lens),
        blank_(bars_),
        letters_(bars_),
        neighbour_(bars_),
        sides_{Side(dice, narrow_), Side(dice, narrow_)},
        stroke_(narrow_ * dice.uniform(0.9F, 2.8F)) {
    const Inking& inking = swatch.inking;
    bars_.add(inking.bars);
    bars_.add(inking.weak_dots, true);
    bars_.add(inking.surround);
    blank_.add(inking.surround);
    letters_.add(draw_strokes(dice, inking.length, stroke_, false));
    std::vector<Mark> neighbour = draw_strokes(dice, inking.length, narrow_, true);
    std::erase_if(neighbour,
                  [&](const Mark& bar) { return bar.start < inking.first || bar.end > inking.last; });
    neighbour_.add(neighbour);
    neighbour_.add(inking.surround);
    for (Line* line : {&bars_, &blank_, &letters_, &neighbour_}) {
      line->blur(lens);
      line->refine();
    }
    for (float& offset : letter_offsets_) offset = stroke_ * dice.uniform(-3, 3);
    if (dice.chance(0.05F)) {
      const float size = swatch.height * dice.uniform(0.25F, 0.68F);
      const float top =
          dice.uniform(-0.25F * swatch.height, std::max(0.0F, swatch.height / 2 - 0.75F * size));
      caption_ = {top, top + size};
    }
    if (flawless) return;
    mottle_ = dice.maybe(0.4F, 0, 0.3F);
    raggedness_ = narrow_ * dice.maybe(0.3F, 0, 0.22F);
    feed_ = narrow_ * dice.maybe(0.2F, 0, 0.2F);
  }

  void paint_row(Dice& dice, float down, float* __restrict row) {
    swatch_.paper.places_along(down, places_);
    const std::size_t width = places_.size();
    const float* ragged = draw_noise(dice);
    const float feed = dice.normal(feed_);
    steps_.resize(width);
    for (std::size_t x = 0; x < width; ++x)
      steps_[x] = rounded((places_[x] + feed + raggedness_ * ragged[x]) * Line::kFineSteps);
    const float reach = swatch_.paper.stray() + softness_ / 2;
    if (std::abs(down) + reach > swatch_.height / 2) {
      paint_outside(down, row);
    } else {
      std::fill_n(row, width, 0.0F);
    }
    if (std::abs(down) - reach > swatch_.height / 2) return;
    const float* sag = swatch_.paper.sag().data();
    const float* mottle = draw_noise(dice);
    bars_.look_up(steps_, 0, values_);
    for (std::size_t x = 0; x < width; ++x) {
      const float share = ramp(0.5F + (swatch_.height / 2 - std::abs(down - sag[x])) / softness_);
      row[x] += share * (values_[x] * (1 - mottle_ * std::abs(mottle[x])) - row[x]);
    }
    const bool is_caption = down > caption_[0] && down < caption_[1];
    if (!is_caption && swatch_.inking.lettering.empty()) return;
    look_up_lettering(down);
    for (std::size_t x = 0; x < width; ++x) row[x] += (1 - row[x]) * values_[x] * (is_caption ? 1 : 0);
    for (const Mark& words : swatch_.inking.lettering) {
      for (std::size_t x = 0; x < width; ++x) {
        const float inside = ramp(std::min(places_[x] - words.start, words.end - places_[x]) / softness_);
        row[x] += (1 - row[x]) * values_[x] * inside * words.darkness;
      }
    }
  }

 private:
  void look_up_lettering(float down) {
    const auto line = static_cast<std::size_t>((down + 1000) / (2 * stroke_));
    letters_.look_up(steps_, letter_offsets_[line % letter_offsets_.size()], values_);
  }

  void paint_outside(float down, float* __restrict row) {
    const Side& side = sides_[down < 0 ? 0 : 1];
    blank_.look_up(steps_, 0, values_);
    std::ranges::copy(values_, row);
    if (side.fill == Side::Fill::ground) std::ranges::fill(values_, side.ground);
    if (side.fill == Side::Fill::lettering) {
      look_up_lettering(down);
      for (std::size_t x = 0; x < values_.size(); ++x) values_[x] += (1 - values_[x]) * row[x];
    }
    if (side.fill == Side::Fill::bars) neighbour_.look_up(steps_, 0, values_);
    const float* sag = swatch_.paper.sag().data();
    for (std::size_t x = 0; x < values_.size(); ++x) {
      const float beyond = std::abs(down - sag[x]) - swatch_.height / 2 - side.margin;
      const float past_rule = ramp(0.5F + (beyond - side.rule) / softness_);
      row[x] +=
          past_rule * (values_[x] - row[x]) + (ramp(0.5F + beyond / softness_) - past_rule) * (1 - row[x]);
    }
  }

  const Swatch& swatch_;
  float narrow_;
  float softness_;
  Line bars_;
  Line blank_;
  Line letters_;
  Line neighbour_;
  std::array<Side, 2> sides_;
  float stroke_;
  std::array<float, 8> letter_offsets_{};
  /// From where to where lettering is printed over the bars.
  std::array<float, 2> caption_{};
  float mottle_ = 0;
  float raggedness_ = 0;
  /// How far each row is moved by the printer's feed.
  float feed_ = 0;
  std::vector<float> places_;
  std::vector<int> steps_;
  std::vector<float> values_;
};

}  // namespace

detail::Kind code39_kind(float narrow, float sigma) {
  if (narrow < 0.9F) return detail::Kind::too_small;
  if (std::hypot(sigma, 0.4F) < 0.95F * narrow) return detail::Kind::code39;
  return sigma < 1 ? detail::Kind::too_small : detail::Kind::blurred;
}

Paper::Paper(Dice& dice, const Inking& inking, float height, bool flat) : half_height_(height / 2) {
  const auto columns = static_cast<int>(inking.length);
  const float creases = flat ? 0 : inking.narrow * dice.maybe(0.3F, 0.1F, dice.chance(0.8F) ? 1.2F : 2.5F);
  const float spacing = inking.narrow * dice.uniform(14, 50);
  sag_ = wander(dice, columns, 1.5F * spacing, creases);
  lean_ = wander(dice, columns, spacing, creases);
  bow_ = wander(dice, columns, spacing, 0.6F * creases);
  kink_ = wander(dice, columns, spacing, 0.6F * creases);
  crease_ = wander(dice, columns, spacing, 0.7F);
  dent_ = wander(dice, columns, inking.narrow * dice.uniform(4, 12),
                 inking.narrow * dice.maybe(0.5F, 0.2F, 0.9F));
  const std::vector<float> dented = wander(dice, columns, spacing, creases > 0 ? 1 : 0);
  for (int x = 0; x < columns; ++x) dent_[x] *= ramp(2 * dented[x]);
  const float slope = flat ? 0 : dice.normal(0.012F);
  const float shear = flat || dice.chance(0.1F) ? -slope : dice.normal(dice.chance(0.85F) ? 0.06F : 0.3F);
  const float fan = flat ? 0 : dice.normal(0.04F);
  for (int x = 0; x < columns; ++x) {
    const float along = static_cast<float>(x) - inking.length / 2;
    sag_[x] += slope * along;
    lean_[x] += (shear + fan * along / inking.length) * half_height_;
    stray_ = std::max(stray_, std::abs(sag_[x]));
  }
}

inline float Paper::shift_at(int column, float height) const {
  const float held = std::min(1.3F, std::max(-1.3F, height));
  const float from_crease = std::abs(held - crease_[column]);
  return lean_[column] * height + bow_[column] * held * held + kink_[column] * from_crease +
         dent_[column] * ramp(1 - 1.5F * from_crease);
}

void Paper::places_along(float down, std::vector<float>& places) const {
  places.resize(sag_.size());
  float* __restrict along = places.data();
  const float scale = 1 / half_height_;
  for (int x = 0, columns = static_cast<int>(sag_.size()); x < columns; ++x)
    along[x] = static_cast<float>(x) + 0.5F + shift_at(x, (down - sag_[x]) * scale);
}

Point Paper::place_of(float x, float down) const {
  const int column = std::clamp(static_cast<int>(x), 0, static_cast<int>(sag_.size()) - 1);
  return {x + shift_at(column, (down - sag_[column]) / half_height_), down - sag_[column]};
}

Swatch draw_swatch(Dice& dice, float strangers) {
  const bool on_pixels = dice.chance(0.05F);
  const float size = dice.uniform(0, 1);
  float narrow = size < 0.11F   ? dice.uniform(0.6F, 1.1F)
                 : size < 0.82F ? dice.scale(1.05F, 2.7F)
                                : dice.uniform(2.7F, 4.6F);
  if (on_pixels)
    narrow = dice.chance(0.15F) ? static_cast<float>(dice.integer(1, 2)) : dice.uniform(0.9F, 2.4F);
  Inking drawn = draw_inking(dice, narrow, on_pixels, strangers);
  const float height = std::clamp(narrow * dice.scale(6, 45), 6.0F, 26 + 9 * narrow);
  Paper paper(dice, drawn, height, on_pixels);
  Swatch swatch{std::move(drawn), std::move(paper), height, dice.chance(0.08F)};
  const Inking& inking = swatch.inking;

  const float light = dice.uniform(0.5F, 0.95F);
  const float dark = light * (dice.chance(0.7F) ? dice.scale(0.02F, 0.25F) : dice.uniform(0.2F, 0.7F));
  Camera camera = on_pixels
                      ? Camera{.gain = dice.uniform(0.8F, 1) / light, .compression = dice.maybe(0.2F, 2, 10)}
                      : draw_camera(dice, dark, light);
  const Lens lens = on_pixels ? Lens{} : draw_lens(dice, narrow, camera);
  const float sigma = std::hypot(lens.sigma(), camera.blur, camera.later_blur);
  swatch.blur = std::hypot(sigma, 0.4F) / narrow;
  const float ink = swatch.light_bars ? light : dark;
  const float ground = swatch.light_bars ? dark : light;
  const auto grey = [&](float share) { return grey_of(camera, std::lerp(ground, ink, share)); };
  swatch.tone = (grey(0.5F) - grey(0)) / (grey(1) - grey(0)) - 0.5F;
  swatch.sigma = sigma;

  // A scan window shows nothing but bars.
  const float room = dice.chance(0.04F) ? dice.uniform(-0.4F, 0) * height
                                        : swatch.paper.stray() + 0.15F * height + 5 * narrow + 3 * sigma;
  Light canvas{static_cast<int>(inking.length), static_cast<int>(height + 2 * room) + 1, {}};
  canvas.values.resize(static_cast<std::size_t>(canvas.width) * canvas.height);
  Painter painter(dice, swatch, lens, on_pixels);
  for (int y = 0; y < canvas.height; ++y)
    painter.paint_row(dice, static_cast<float>(2 * y + 1 - canvas.height) / 2, canvas.row(y));
  if (!on_pixels) add_blemishes(dice, lens.sigma(), swatch, canvas);
  for (float& value : canvas.values) value = std::max(0.0F, ground + (ink - ground) * value);
  if (!on_pixels) illuminate(dice, narrow, canvas);
  swatch.image = photograph(dice, camera, canvas);
  return swatch;
}

}  // namespace scan39::training
