#include "reader/retouch.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>

#include "image/grey_row.hpp"
#include "image/row_kernels.hpp"
#include "support/median.hpp"

namespace scan39::detail {
namespace {

/// The patch that is tested for a comb, in pixels to each side of its middle.
constexpr int kCombHalfWidth = 24;
constexpr int kCombHalfHeight = 3;
/// In a comb, a row is further from the mean of its two neighbours than they are from each other, and by at
/// least so many grey levels.
constexpr int kLeastComb = 8;

/// The paper is sought this many times Rhythm::spacing beyond the ends of the bars, which is in the label's
/// margin.
constexpr float kMarginSpacings = 2.5F;
/// The most pixels of a row that are looked at.
constexpr int kMostPaperSamples = 48;
/// The light has changed when the paper is this many times as bright, or as dark.
constexpr float kFlickerFactor = 1.4F;
/// A row that is darker than this share of the brightest shows no paper, and is not brightened further.
constexpr float kLeastLight = 0.125F;

/// Bands are sought on this level with so many samples a row, since every frame that reads nothing pays for
/// it.
constexpr int kBandLevel = 2;
constexpr int kBandSamples = 24;
/// Two periods at least, each of so many rows of that level, and alike within this factor.
constexpr std::size_t kLeastBandChanges = 5;
constexpr int kLeastBandPeriod = 4;
constexpr float kBandSpread = 1.2F;
/// Upright strips of the frame, of which one is most likely free of labels.
constexpr int kBandStrips = 6;

/// Bands that drift are measured on so many strips of so many pixels, of which most miss a label.
constexpr int kDriftStrips = 7;
constexpr int kDriftPixels = 24;
/// The share of a row's greatest brightness that is kept from frame to frame, as the scene changes.
constexpr float kFading = 0.99F;

/// Half of a line through a pixel, in each of eight directions. It reaches past a depth camera's dot.
constexpr int kDotReach = 4;
constexpr std::array<std::array<int, 2>, 8> kSpokes = {
    {{4, 0}, {0, 4}, {3, 3}, {-3, 3}, {4, 2}, {2, 4}, {-2, 4}, {-4, 2}}};
/// A dot is so many grey levels and a quarter brighter than one end of each line.
constexpr int kLeastDot = 12;
/// Dots are sought on so many runs of so many pixels, and half of the runs must have one. A projector
/// strews them everywhere, where solder and lettering gather in a few places.
constexpr int kDotRuns = 48;
constexpr int kDotRun = 48;
/// The search ends when so many runs have had no dot, and half as many more for each that had one.
constexpr int kFirstDotRuns = 8;

bool is_dot(const Luma& frame, int x, int y) {
  const int ground = (frame.at(x, y) - kLeastDot) * 4 / 5;
  return std::ranges::all_of(kSpokes, [&](std::array<int, 2> spoke) {
    return frame.at(x + spoke[0], y + spoke[1]) < ground || frame.at(x - spoke[0], y - spoke[1]) < ground;
  });
}

/// The mean of the brightest two samples of a row, which one noisy pixel moves little.
float paper_of(const Luma& frame, int y, int left, int right) {
  int brightest = 0;
  int second = 0;
  const int step = (right - left) / kMostPaperSamples + 1;
  for (int x = left; x <= right; x += step) {
    const int grey = frame.at(x, y);
    second = std::max(second, std::min(brightest, grey));
    brightest = std::max(brightest, grey);
  }
  return static_cast<float>(brightest + second) / 2;
}

/// The mean grey level of each row, from every `step`th pixel.
void measure_rows(const Luma& picture, int step, std::vector<float>& means) {
  means.clear();
  for (int y = 0; y < picture.height; ++y) {
    std::int64_t sum = 0;
    int count = 0;
    for (int x = step / 2; x < picture.width; x += step, ++count) sum += picture.at(x, y);
    means.push_back(static_cast<float>(sum) / static_cast<float>(count));
  }
}

/// The sum of the steps from row to row, each as a share of the light there.
float roughness_of(std::span<const float> rows) {
  float sum = 0;
  for (std::size_t y = 1; y < rows.size(); ++y)
    sum += std::abs(rows[y] - rows[y - 1]) / (rows[y] + rows[y - 1] + 1);
  return sum;
}

/// The rows at which the light rises and falls in turn.
void find_changes(std::span<const float> rows, std::vector<int>& changes) {
  changes.clear();
  int direction = 0;
  float darkest = rows.front();
  float brightest = darkest;
  for (int row = 0; row < std::ssize(rows); ++row) {
    const float paper = rows[row];
    darkest = std::min(darkest, paper);
    brightest = std::max(brightest, paper);
    const bool rises = direction <= 0 && paper > kFlickerFactor * darkest;
    if (!rises && !(direction >= 0 && kFlickerFactor * paper < brightest)) continue;
    changes.push_back(row);
    direction = rises ? 1 : -1;
    darkest = brightest = paper;
  }
}

/// Whether they keep one period, as a lamp does and the bars of a symbol do not.
bool are_regular(std::span<const int> changes) {
  if (changes.size() < kLeastBandChanges) return false;
  int shortest = changes[2] - changes[0];
  int longest = shortest;
  for (std::size_t i = 3; i < changes.size(); ++i) {
    shortest = std::min(shortest, changes[i] - changes[i - 2]);
    longest = std::max(longest, changes[i] - changes[i - 2]);
  }
  return shortest >= kLeastBandPeriod &&
         static_cast<float>(longest - 1) <= kBandSpread * static_cast<float>(shortest);
}

}  // namespace

bool is_combed(const Luma& frame, Point place) {
  if (frame.width <= 2 * kCombHalfWidth || frame.height <= 2 * kCombHalfHeight + 2) return false;
  const int left =
      std::clamp(static_cast<int>(place.x) - kCombHalfWidth, 0, frame.width - 2 * kCombHalfWidth);
  const int top =
      std::clamp(static_cast<int>(place.y) - kCombHalfHeight, 0, frame.height - 2 * kCombHalfHeight - 2);
  constexpr int kWidth = 2 * kCombHalfWidth;
  constexpr int kCount = 2 * kWidth;
  const Luma part = crop(frame, {left, 0, kWidth, frame.height});
  int comb = 0;
  int two_apart = 0;
  for (int y = top; y < top + 2 * kCombHalfHeight; y += kCombHalfHeight) {
    std::array<std::array<std::uint8_t, kWidth>, 3> rows;
    for (int row = 0; row < 3; ++row) convert_row(part, y + row, rows[row].data());
    int apart = 0;
    int lighter = 0;
    for (int x = 0; x < kWidth; ++x) {
      const auto mean = static_cast<std::uint8_t>((rows[0][x] + rows[2][x] + 1) / 2);
      apart += std::abs(rows[1][x] - mean);
      lighter += rows[1][x] - mean;
      two_apart += std::abs(rows[2][x] - rows[0][x]);
    }
    // A thin line along the row is only lighter or only darker. Bars that have moved are both in turn.
    comb += apart - std::abs(lighter);
  }
  return comb > kLeastComb * kCount && comb > two_apart;
}

bool is_speckled(const Luma& frame) {
  const int width = frame.width - 2 * kDotReach - kDotRun;
  const int height = frame.height - 2 * kDotReach;
  int dotted_runs = 0;
  for (int run = 0; run < kDotRuns && width > 0 && height > kDotRuns; ++run) {
    if (run >= kFirstDotRuns + kFirstDotRuns / 2 * dotted_runs) return false;
    const int left = kDotReach + width * (11 * run % kDotRuns) / kDotRuns;
    const int y = kDotReach + height * (29 * run % kDotRuns) / kDotRuns;
    // Noise makes single bright pixels.
    int x = left;
    while (x < left + kDotRun && !(is_dot(frame, x, y) && is_dot(frame, x + 1, y))) x += 2;
    dotted_runs += x < left + kDotRun ? 1 : 0;
  }
  return 2 * dotted_runs >= kDotRuns;
}

Luma Retouch::copy_of(const Luma& frame, int row_step) {
  const std::ptrdiff_t width = frame.width;
  pixels_.resize(width * frame.height + std::ptrdiff_t{4} * kMaxLanes);
  for (int y = 0; y < frame.height; y += row_step) convert_row(frame, y, pixels_.data() + y * width);
  return {pixels_.data(), frame.width, frame.height, width};
}

Luma Retouch::one_field(const Luma& frame) {
  const Luma copy = copy_of(frame, 2);
  const std::ptrdiff_t width = frame.width;
  for (int y = 1; y < frame.height; y += 2) {
    std::uint8_t* row = pixels_.data() + y * width;
    const std::uint8_t* below = y + 1 < frame.height ? row + width : row - width;
    std::transform(row - width, row, below, row,
                   [](int upper, int lower) { return static_cast<std::uint8_t>((upper + lower + 1) / 2); });
  }
  return copy;
}

Luma Retouch::without_dots(const Luma& frame) {
  const Luma copy = copy_of(frame, 1);
  original_ = pixels_;
  const std::ptrdiff_t width = frame.width;
  for (std::ptrdiff_t y = kDotReach; y + kDotReach < frame.height; ++y) {
    const std::uint8_t* __restrict source = original_.data() + y * width;
    std::uint8_t* __restrict row = pixels_.data() + y * width;
    for (std::ptrdiff_t x = kDotReach; x + kDotReach < width; ++x) {
      std::uint8_t lightest = 0;
      for (const auto& [right, down] : kSpokes)
        lightest =
            std::max(lightest, std::min(source[x + right + down * width], source[x - right - down * width]));
      row[x] = std::min(source[x], lightest);
    }
  }
  return copy;
}

int Retouch::count_light_changes(const Luma& frame, const Ribbon& ribbon) {
  // The box around the bars, their margins and a part of the quiet zones.
  constexpr float kShareOfEnds = 0.45F;
  const int last = ribbon.bar_stations();
  Point least = ribbon.stations[1].centre;
  Point most = least;
  for (const Station& end : {blend(ribbon.stations[1], ribbon.stations[0], kShareOfEnds),
                             blend(ribbon.stations[last], ribbon.stations[last + 1], kShareOfEnds)}) {
    const Point down = end.down + unit(end.down) * (kMarginSpacings * ribbon.rhythm.spacing);
    for (const Point corner : {end.centre - down, end.centre + down}) {
      least = {std::min(least.x, corner.x), std::min(least.y, corner.y)};
      most = {std::max(most.x, corner.x), std::max(most.y, corner.y)};
    }
  }
  const auto inside = [](float place, int size) {
    return static_cast<int>(std::clamp(place, 0.0F, static_cast<float>(size - 1)));
  };
  first_row_ = inside(least.y, frame.height);
  papers_.clear();
  for (int y = first_row_; y <= inside(most.y, frame.height); ++y)
    papers_.push_back(paper_of(frame, y, inside(least.x, frame.width), inside(most.x, frame.width)));

  // The box's first and last rows may lie on a dark ground, so they are no sign of flicker.
  const std::span rows =
      std::span(papers_).subspan(papers_.size() / 6, papers_.size() - papers_.size() / 6 * 2);
  find_changes(rows, changes_);
  return static_cast<int>(changes_.size());
}

bool Retouch::find_bands(const Pyramid& pyramid) {
  const Luma& coarse = pyramid.level(std::min(kBandLevel, pyramid.levels() - 1));
  measure_rows(coarse, coarse.width / kBandSamples + 1, papers_);
  find_changes(papers_, changes_);
  if (!are_regular(changes_)) return false;
  first_row_ = 0;
  // Rows that cross a label would print its negative on the ground, so only the calmest strip is measured.
  const Luma& frame = pyramid.frame();
  const int width = std::max(1, frame.width / kBandStrips);
  const auto measure_strip = [&](int strip) {
    measure_rows(crop(frame, {strip * (frame.width - width) / (kBandStrips - 1), 0, width, frame.height}), 1,
                 papers_);
    return roughness_of(papers_);
  };
  std::array<float, kBandStrips> roughness{};
  for (int strip = 0; strip < kBandStrips; ++strip) roughness[strip] = measure_strip(strip);
  measure_strip(static_cast<int>(std::ranges::min_element(roughness) - roughness.begin()));
  find_changes(papers_, changes_);
  return are_regular(changes_);
}

bool Retouch::find_drifting_bands(const Luma& frame) {
  const int width = std::min(kDriftPixels, frame.width / kDriftStrips);
  if (width == 0) return false;
  brightest_.resize(static_cast<std::size_t>(frame.height) * kDriftStrips);
  papers_.clear();
  for (int y = 0; y < frame.height; ++y) {
    std::array<float, kDriftStrips> lights{};
    for (int strip = 0; strip < kDriftStrips; ++strip) {
      const std::uint8_t* row =
          grey_row(frame, strip * (frame.width - width) / (kDriftStrips - 1), y, width, original_);
      const auto sum = static_cast<float>(std::accumulate(row, row + width, width));
      float& brightest = brightest_[y * kDriftStrips + strip];
      brightest = std::max(kFading * brightest, sum);
      lights[strip] = sum / brightest;
    }
    papers_.push_back(median_of(lights));
  }
  first_row_ = 0;
  find_changes(papers_, changes_);
  return are_regular(changes_);
}

Luma Retouch::steady_light(const Luma& part, int top) {
  constexpr int kUnit = 32;  // Gains are whole multiples of 1 / kUnit, so that products fit 16 bits.
  const Luma copy = copy_of(part, 1);
  const float level = std::ranges::max(papers_);
  for (int y = std::max(0, first_row_ - top); y < part.height && top + y - first_row_ < std::ssize(papers_);
       ++y) {
    const auto gain = static_cast<std::uint16_t>(
        kUnit * level / std::max(kLeastLight * level, papers_[top + y - first_row_]));
    for (std::uint8_t& grey :
         std::span(pixels_).subspan(static_cast<std::size_t>(y) * part.width, part.width))
      grey = static_cast<std::uint8_t>(std::min(255, static_cast<std::uint16_t>(grey * gain) / kUnit));
  }
  return copy;
}

}  // namespace scan39::detail
