#include <algorithm>
#include <cmath>

#include "print/drawing.hpp"
#include "print/font.hpp"
#include "scan39/grade.hpp"
#include "scan39/names.hpp"
#include "symbology/refusal.hpp"

namespace scan39 {
namespace {

using detail::Colour;
using detail::Drawing;
using detail::number_text;

// In pixels.
constexpr int kTextScale = 2;
constexpr int kLetterWidth = detail::kGlyphAdvance * kTextScale;
constexpr int kLineHeight = (detail::kGlyphRows + 2) * kTextScale;
constexpr int kMargin = 16;
constexpr int kAxisLeft = kMargin + 5 * kLetterWidth;
constexpr int kAxisHeight = 300;
constexpr int kNarrowestAxis = 1100;
constexpr int kWidestAxis = 8000;

constexpr Colour kInk{};
constexpr Colour kGrid{200, 200, 200};
constexpr Colour kBar{228, 228, 228};
constexpr Colour kThreshold{0, 90, 200};
constexpr Colour kFlaw{200, 30, 30};
constexpr Colour kFlawShade{255, 205, 200};

/// Maps samples and per cent to pixels. It holds whatever it is given within the axes.
struct Axes {
  Rect rect;
  double last_sample;

  static double within(double part) { return part > 0 ? std::min(part, 1.0) : 0; }
  [[nodiscard]] float x(double sample) const {
    return static_cast<float>(rect.x + rect.width * within(sample / last_sample));
  }
  [[nodiscard]] float y(double per_cent) const {
    return static_cast<float>(rect.y + rect.height * (1 - within(per_cent / 100)));
  }
  [[nodiscard]] Rect column(double begin, double end) const {
    const auto left = static_cast<int>(std::lround(x(begin)));
    return {left, rect.y, std::max(1, static_cast<int>(std::lround(x(end))) - left), rect.height};
  }
  [[nodiscard]] Rect row(double per_cent, int thickness) const {
    return {rect.x, static_cast<int>(y(per_cent)), rect.width, thickness};
  }
};

/// Adds lines at the bottom, broken at spaces.
void add_paragraph(Drawing& drawing, std::string_view text, const Colour& colour) {
  const auto letters = static_cast<std::size_t>((drawing.width - 2 * kMargin) / kLetterWidth);
  while (!text.empty()) {
    const std::size_t end =
        text.size() <= letters ? text.size() : std::min(text.rfind(' ', letters), letters);
    drawing.texts.push_back(
        {std::string(text.substr(0, end)), kMargin, drawing.height, kTextScale, false, colour});
    drawing.height += kLineHeight;
    text.remove_prefix(end + (text.substr(end).starts_with(' ') ? 1 : 0));
  }
}

void add_profile(Drawing& drawing, const ScanProfile& scan, const Axes& axes) {
  for (std::size_t i = 0; i + 1 < scan.edges.size(); i += 2)
    drawing.boxes.push_back({axes.column(scan.edges[i], scan.edges[i + 1]), kBar});
  for (const Flaw& flaw : scan.flaws) {
    const Rect column = axes.column(flaw.begin, flaw.end);
    drawing.boxes.push_back({column, kFlawShade});
    drawing.boxes.push_back({{column.x, column.y + column.height + 3, column.width, 5}, kFlaw});
  }
  for (int per_cent = 0; per_cent <= 100; per_cent += 25) {
    const Rect row = axes.row(per_cent, 1);
    const std::string label = std::to_string(per_cent) + "%";
    drawing.boxes.push_back({row, kGrid});
    drawing.texts.push_back(
        {std::string(4 - label.size(), ' ') + label, kMargin, row.y - detail::kGlyphBaseline, kTextScale});
  }
  drawing.boxes.push_back({axes.row(scan.threshold, 2), kThreshold});
  Drawing::Curve curve;
  for (std::size_t i = 0; i < scan.reflectance.size(); ++i)
    curve.points.push_back({axes.x(static_cast<double>(i)), axes.y(scan.reflectance[i])});
  drawing.curves.push_back(curve);
}

std::string flaw_legend(const ScanProfile& scan) {
  std::string names;
  for (const Measurement& measurement : scan.measurements) {
    if (std::ranges::count(scan.flaws, measurement.parameter, &Flaw::parameter) == 0) continue;
    names.append(names.empty() ? "Red: " : ", ").append(to_string(measurement.parameter));
  }
  std::ranges::replace(names, '_', ' ');
  return names;
}

Drawing draw(const Grading& grading) {
  const auto scan = std::ranges::min_element(grading.scans, {}, &ScanProfile::grade);
  if (scan == grading.scans.end() || scan->reflectance.size() < 2)
    detail::refuse_argument("the grading has no scan to plot");
  const auto width =
      static_cast<int>(std::clamp<std::size_t>(scan->reflectance.size() / 3, kNarrowestAxis, kWidestAxis));
  Drawing drawing{.width = kAxisLeft + width + kMargin, .height = kMargin};
  const std::string grade =
      grading.formal_grade.empty() ? number_text(grading.grade, 1) : grading.formal_grade;
  add_paragraph(drawing,
                "*" + grading.symbol.raw + "*  grade " + grade + (grading.estimate ? " (estimate)" : ""),
                kInk);
  add_paragraph(drawing, grading.explanation, kInk);
  add_profile(drawing, *scan,
              {{kAxisLeft, drawing.height + kMargin, width, kAxisHeight},
               static_cast<double>(scan->reflectance.size() - 1)});
  drawing.height += kAxisHeight + 2 * kMargin + kMargin / 2;
  add_paragraph(drawing,
                "Reflectance along scan " + std::to_string(scan - grading.scans.begin() + 1) + " of " +
                    std::to_string(grading.scans.size()) + ", the worst, with grade " +
                    number_text(scan->grade, 1) + ". Grey: the bars that were found",
                kInk);
  add_paragraph(drawing, "Blue: the threshold, " + number_text(scan->threshold, 0) + "%", kThreshold);
  add_paragraph(drawing, flaw_legend(*scan), kFlaw);
  drawing.height += kMargin / 2;
  return drawing;
}

}  // namespace

std::vector<std::uint8_t> plot_png(const Grading& grading) {
  return detail::png_of(draw(grading), detail::Channels::rgb);
}

std::string plot_svg(const Grading& grading) { return detail::svg_of(draw(grading)); }

}  // namespace scan39
