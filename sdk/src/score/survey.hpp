#pragma once

#include <array>

#include "ribbon/path.hpp"
#include "score/network.hpp"

namespace scan39::detail {

/// What any stretch of bars may be. The last two are Code 39 too.
enum class Kind { texture, other_symbology, code39, too_small, blurred };
inline constexpr int kKinds = 5;

/// What the lines along a ribbon show: above its middle, below it, and there.
struct Scanlines {
  struct Line {
    /// For each column of the path.
    const float* greys = nullptr;
    int elements = 0;
    /// The most characters in a row that their widths spell.
    int longest_run = 0;
  };

  const Ribbon& ribbon;
  const Path& path;
  std::array<Line, 3> lines;
};

/// What a network makes of bars that the scanlines did not read. All are natural log odds.
struct Survey {
  /// Of Code 39 over all else, on the stretch where that is likeliest.
  float code39 = 0;
  /// As means over its windows: of a barcode over a texture, of bars that run into each
  /// other over distinct ones, and of blur over smallness as the reason for that.
  float barcode = 0;
  float merged = 0;
  float blurred = 0;
};

Survey survey_of(const Scanlines& lines);

/// That network. Training and reading cut their windows with the same function.
namespace survey {

/// A window has so many columns, about three characters. Each has the mean of the lines, and how far each
/// line is from that. Then come the facts: what the tracer and the lines know of the whole ribbon, and the
/// exposure.
inline constexpr int kColumns = 128;
inline constexpr int kLines = 4;
inline constexpr int kFacts = 16;

/// The convolutions leave 61, 29, 13 and 5 places. The first outputs are those of each Kind.
inline constexpr std::array<LayerShape, 6> kLayers = {
    {{8 * kLines, 16}, {4 * 16, 32}, {4 * 32, 64}, {4 * 64, 64}, {5 * 64 + kFacts, 64}, {64, 16}}};
inline constexpr int kConvolutions = 4;

using Window = std::array<Value, kColumns * kLines + kFacts>;

/// The windows that cover the bars of a path, and the first column of each.
int window_count(const Path& path);
int window_start(const Path& path, int index);
Window cut_window(const Scanlines& scanlines, int start);

}  // namespace survey
}  // namespace scan39::detail
