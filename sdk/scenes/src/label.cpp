#include <numeric>

#include "canvas.hpp"
#include "lettering.hpp"
#include "maths.hpp"
#include "scenes/random.hpp"

namespace scan39::scenes {
namespace {

/// In X: the caption's strokes, and the space between it and the bars.
constexpr double kCaptionStroke = 1.5;
constexpr double kCaptionGap = 3;

double tangent_of(float degrees) {
  return maths::sine(degrees * maths::kRadiansPerDegree) / maths::cosine(degrees * maths::kRadiansPerDegree);
}

/// A label's measures, and where it lies.
struct Sheet {
  explicit Sheet(const Label& label)
      : elements(label.elements.empty() ? code39_elements(label.text, label.ratio, label.gap)
                                        : label.elements),
        width(std::accumulate(elements.begin(), elements.end(), 0.0)),
        bars{-(width + label.growth) / 2, -label.height / 2, (width + label.growth) / 2, label.height / 2},
        lean(tangent_of(label.shear)),
        paper{bars.left - label.quiet_zone - std::abs(lean) * label.height / 2, bars.top - label.margin,
              bars.right + label.quiet_zone + std::abs(lean) * label.height / 2,
              bars.bottom + label.margin + (label.caption ? kCaptionGap + 5 * kCaptionStroke : 0)},
        surface(label.pose, width, std::max(paper.right - paper.left, paper.bottom - paper.top), label.seed) {
  }

  std::vector<float> elements;
  double width;
  Extent bars;
  /// How far the bars move to the left for each X down.
  double lean;
  Extent paper;
  Surface surface;
};

/// The ink from a symbol's left end up to any place, so that a pixel's share is one subtraction.
class InkTotals {
 public:
  InkTotals(const Sheet& sheet, const Label& label)
      : left_(sheet.bars.left), steps_per_x_(std::max(16.0, 8.0 * label.pose.narrow)) {
    totals_.resize(static_cast<std::size_t>(std::max(0.0, sheet.bars.right - left_) * steps_per_x_) + 3);
    double start = 0;
    Random random(label.seed);
    for (std::size_t i = 0; i < sheet.elements.size(); start += sheet.elements[i++]) {
      if (i % 2 != 0) continue;
      const double weight = label.unevenness * random.uniform(-0.5F, 0.5F);
      add_ink(start - weight, start + sheet.elements[i] + label.growth + weight, 1);
    }
    for (double& step : totals_) step = std::min(step, 1.0);
    for (const float dot : label.dead_dots)
      add_ink(dot * sheet.width, dot * sheet.width + label.dot_width, -1);
    for (double& step : totals_) step = std::max(step, 0.0);
    std::exclusive_scan(totals_.begin(), totals_.end(), totals_.begin(), 0.0);
  }

  [[nodiscard]] double share(double centre, double size) const {
    return (up_to(centre + size / 2) - up_to(centre - size / 2)) / (size * steps_per_x_);
  }

 private:
  /// `from` and `to` are in X from the left end.
  void add_ink(double from, double to, double ink) {
    from = std::max(0.0, from * steps_per_x_);
    to *= steps_per_x_;
    for (auto step = static_cast<std::ptrdiff_t>(from); step < std::ssize(totals_); ++step) {
      const auto low = static_cast<double>(step);
      if (low >= to) break;
      totals_[step] += ink * overlap(low + 0.5, 1, from, to);
    }
  }

  [[nodiscard]] double up_to(double u) const {
    const double at =
        std::clamp((u - left_) * steps_per_x_, 0.0, static_cast<double>(std::ssize(totals_) - 2));
    const auto step = static_cast<std::ptrdiff_t>(at);
    return totals_[step] + (at - static_cast<double>(step)) * (totals_[step + 1] - totals_[step]);
  }

  double left_;
  double steps_per_x_;
  std::vector<double> totals_;
};

/// The light that a pixel gets from a label.
class LabelShader {
 public:
  LabelShader(const Label& label, const Sheet& sheet)
      : label_(label),
        sheet_(sheet),
        totals_(sheet, label),
        ink_(label.inverted ? label.paper : label.ink),
        paper_(label.inverted ? label.ink : label.paper),
        tear_phase_(Random(label.seed).uniform(0, 100)) {
    for (const Blemish& blemish : label.blemishes) leans_.push_back(tangent_of(blemish.slant));
  }

  float operator()(const Footprint& seen, float behind) const {
    float light = paper_ + (ink_ - paper_) * ink_share(unfolded(seen));
    for (std::size_t i = 0; i < leans_.size(); ++i)
      light = blemished(light, label_.blemishes[i], leans_[i], seen);
    light *= sheet_.surface.shade(seen.centre);
    return label_.torn_start > 0 || label_.torn_stop > 0 ? behind + untorn_share(seen) * (light - behind)
                                                         : light;
  }

 private:
  [[nodiscard]] Footprint unfolded(Footprint seen) const {
    const Pleat& pleat = label_.pleat;
    if (seen.centre.u > sheet_.bars.left + pleat.at * sheet_.width)
      seen.centre = {seen.centre.u + pleat.hidden, seen.centre.v - pleat.step};
    return seen;
  }

  [[nodiscard]] float ink_share(const Footprint& seen) const {
    const double on_bars = overlap(seen.centre.v, seen.size.v, sheet_.bars.top, sheet_.bars.bottom);
    if (!(on_bars > 0)) return caption_share(seen);
    const double u = seen.centre.u + sheet_.lean * seen.centre.v;
    const auto bars =
        static_cast<float>(on_bars * totals_.share(u, seen.size.u) * dot_share({u, seen.centre.v}, seen));
    return label_.caption_rise > 0 ? std::max(bars, caption_share(seen)) : bars;
  }

  [[nodiscard]] float caption_share(const Footprint& seen) const {
    if (!label_.caption) return 0;
    const int letters = static_cast<int>(label_.text.size());
    const Spot centre{
        seen.centre.u / kCaptionStroke + letters * kLetterWidth / 2.0,
        (seen.centre.v + label_.caption_rise - sheet_.bars.bottom - kCaptionGap) / kCaptionStroke};
    return lettering_ink(label_.text, letters,
                         {centre, {seen.size.u / kCaptionStroke, seen.size.v / kCaptionStroke}});
  }

  /// How much of a pixel a dot matrix would ink at `spot`.
  [[nodiscard]] double dot_share(Spot spot, const Footprint& seen) const {
    constexpr double kDotRadius = 0.48;  // X
    if (label_.dot_pitch <= 0) return 1;
    const auto from_middle = [](double place) { return place - std::floor(place) - 0.5; };
    const double u = from_middle(spot.u - sheet_.bars.left);
    const double v = from_middle(spot.v / label_.dot_pitch) * label_.dot_pitch;
    return std::clamp((kDotRadius - std::sqrt(u * u + v * v)) / seen.size.u + 0.5, 0.0, 1.0);
  }

  [[nodiscard]] float blemished(float light, const Blemish& blemish, double lean,
                                const Footprint& seen) const {
    // Far above white, so that what lies under the middle of the glare is clipped away.
    constexpr float kGlareLight = 3;
    const double down = seen.centre.v - (blemish.at.y - 0.5) * label_.height;
    const double u =
        (seen.centre.u + lean * down - (blemish.at.x - 0.5) * sheet_.width) / (blemish.width / 2);
    const double v = down / (blemish.height / 2);
    const auto edge = static_cast<float>(2 * std::max<double>(seen.size.u, blemish.softness)) /
                      std::min(blemish.width, blemish.height);
    const double reach = std::max(2.0F, 1 + edge / 2);
    if (!(u * u + v * v < reach * reach)) return light;
    const auto depth = static_cast<float>(1 - std::sqrt(u * u + v * v));
    if (blemish.kind == Blemish::Kind::glare)
      return light + kGlareLight * maths::smooth_step(1.5F * depth + 0.4F);
    const float stain = blemish.kind == Blemish::Kind::blot ? ink_ : paper_;
    const float over = blemish.kind == Blemish::Kind::cover ? blemish.reflectance : stain;
    return light + (over - light) * std::clamp(depth / edge + 0.5F, 0.0F, 1.0F);
  }

  /// A tear wanders up to 1.5 X into what is left, and never into what is torn off.
  [[nodiscard]] float untorn_share(const Footprint& seen) const {
    const double along = seen.centre.v + tear_phase_;
    const double ragged = 0.75 + 0.5 * maths::zigzag(along / 17) + 0.25 * maths::zigzag(along / 4.3);
    const double left =
        label_.torn_start > 0 ? sheet_.bars.left + label_.torn_start * sheet_.width + ragged : -1e9;
    const double right =
        label_.torn_stop > 0 ? sheet_.bars.right - label_.torn_stop * sheet_.width - ragged : 1e9;
    return static_cast<float>(overlap(seen.centre.u, seen.size.u, left, right));
  }

  const Label& label_;
  const Sheet& sheet_;
  InkTotals totals_;
  float ink_;
  float paper_;
  double tear_phase_;
  /// The tangent of each blemish's slant.
  std::vector<double> leans_;
};

}  // namespace

void draw_label(Canvas& canvas, const Label& label) {
  const Sheet sheet(label);
  paint(canvas, sheet.surface, sheet.paper, LabelShader(label, sheet));
}

Corners corners_of(const Label& label) {
  const Sheet sheet(label);
  const auto [left, top, right, bottom] = sheet.bars;
  const auto corner = [&](double u, double v) { return sheet.surface.to_frame({u - sheet.lean * v, v}); };
  return {corner(left, top), corner(right, top), corner(right, bottom), corner(left, bottom)};
}

Scene scene_around(Label label, int border) {
  label.pose.centre = {};
  const Sheet sheet(label);
  const Extent box = sheet.surface.bounds(sheet.paper);
  label.pose.centre = {static_cast<float>(border - box.left), static_cast<float>(border - box.top)};
  const auto side = [&](double length) {
    return std::max(1, static_cast<int>(std::ceil(length - 1e-3)) + 2 * border);
  };
  return {.width = side(box.right - box.left),
          .height = side(box.bottom - box.top),
          .labels = {std::move(label)}};
}

}  // namespace scan39::scenes
