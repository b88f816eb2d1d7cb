#include "grade/widths.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "grade/characters.hpp"

namespace scan39::detail {
namespace {

/// A flat label seen at a slant maps a place x, from its middle, to x / (1 + tilt x). All characters are
/// printed equally wide, so the root of their widths in the picture is a straight line, which gives the tilt.
double fit_tilt(const std::vector<Element>& elements, double middle) {
  double count = 0;
  double sum_x = 0;
  double sum_y = 0;
  double sum_xx = 0;
  double sum_xy = 0;
  for (std::size_t first = 1; first < elements.size(); first += kPitch) {
    const double begin = elements[first].begin;
    const double end = elements[first + kElements - 1].end;
    const double x = (begin + end) / 2 - middle;
    const double y = std::sqrt(end - begin);
    ++count;
    sum_x += x;
    sum_y += y;
    sum_xx += x * x;
    sum_xy += x * y;
  }
  const double slope = (count * sum_xy - sum_x * sum_y) / (count * sum_xx - sum_x * sum_x);
  const double tilt = slope * count / (sum_y - slope * sum_x);
  // The horizon stays well outside the profile, whatever damage does to the fit.
  const double most = 0.5 / std::max(middle - elements.front().begin, elements.back().end - middle);
  return std::isfinite(tilt) ? std::clamp(tilt, -most, most) : 0;
}

}  // namespace

bool is_between_characters(std::size_t element) { return element % kPitch == 0; }

bool meant_wide(std::string_view characters, std::size_t element) {
  return is_wide(static_cast<int>(kAlphabet.find(characters[element / kPitch])),
                 static_cast<int>(element % kPitch) - 1);
}

std::optional<Widths> measure_widths(const Division& division, std::string_view characters) {
  const std::vector<Element>& elements = division.elements;
  if (elements.size() != characters.size() * kPitch + 1) return {};
  const double middle = (elements.front().end + elements.back().begin) / 2;
  const double tilt = fit_tilt(elements, middle);
  const auto flat = [&](double place) { return (place - middle) / (1 + tilt * (place - middle)); };

  Widths widths;
  std::array<double, 4> sums{};  // Narrow spaces, narrow bars, wide spaces, wide bars.
  std::array<double, 4> counts{};
  for (std::size_t i = 0; i < elements.size(); ++i) {
    widths.all.push_back(std::max(0.0, flat(elements[i].end) - flat(elements[i].begin)));
    if (is_between_characters(i)) continue;
    const std::size_t kind = i % 2 + (meant_wide(characters, i) ? 2 : 0);
    sums[kind] += widths.all.back();
    ++counts[kind];
  }
  const auto mean = [&](std::size_t kind) { return sums[kind] / counts[kind]; };
  widths.narrow = (mean(0) + mean(1)) / 2;
  widths.wide = (mean(2) + mean(3)) / 2;
  if (!(widths.narrow > 0)) return {};
  widths.bar_growth = (mean(1) - mean(0) + mean(3) - mean(2)) / 4 / widths.narrow;
  return widths;
}

}  // namespace scan39::detail
