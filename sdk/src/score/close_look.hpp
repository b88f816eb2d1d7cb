#pragma once

#include <array>
#include <span>
#include <vector>

#include "score/network.hpp"
#include "score/window.hpp"

namespace scan39::detail {

/// What a close look makes of one character.
struct Score {
  int value = 0;
  /// The odds of `value` over all other characters and over there being none in this place: where those are
  /// taken to lie open, and where something lies across them and makes them look so.
  float over_open = 0;
  float over_covered = 0;
  /// That something lies across the whole height.
  float cover = 0;
  /// Before the character and after it: that the symbol ends with the least quiet zone, and with a clear one.
  std::array<float, 2> ends{};
  std::array<float, 2> clear{};
  /// Of the symbol, as it seems here.
  Print print;
};

/// The close look's network. Training and reading cut their windows with the same function.
namespace close_look {

/// A window has, for each of kExposedSamples, the profile, its fine detail and each height. Then come the
/// facts: the camera, how the character compares with its neighbours and its symbol, and whether it lies
/// beyond an end.
inline constexpr int kLines = 2 + Strip::kHeights;
inline constexpr int kFacts = 16;
inline constexpr int kWindowInputs = kExposedSamples * kLines + kFacts;

/// A character tells each neighbour so many of its values, and so many are averaged over the symbol.
inline constexpr int kTold = 32;
inline constexpr int kPooled = 64;

inline constexpr std::array<LayerShape, 7> kLayers = {{
    // Three convolutions along a window, each in steps of two, leave 30, 14 and 6 places.
    {6 * kLines, 32},
    {4 * 32, 64},
    {4 * 64, 64},
    // The character by itself: those places, the profile again, and the facts.
    {6 * 64 + kExposedSamples + kFacts, 160},
    // With its two neighbours and the whole symbol, and then with the symbol once more.
    {160 + 2 * kTold + kPooled, 192},
    {192 + kPooled, 192},
    {192, 96},
}};
inline constexpr int kConvolutions = 3;
inline constexpr int kWidestLayer = kLayers[kConvolutions].inputs;

/// Where each output begins. The first kPatternCount are the characters. They and kNone come again for the
/// case that something lies across them.
enum Output { kNone = 44, kCovered = 45, kEnds = 90, kClear = 92, kPrint = 94 };

using Window = std::array<Value, kWindowInputs>;
using Outputs = std::array<float, kLayers.back().outputs>;

/// One for each of two places or more, between two that show what lies beyond the ends.
void cut_windows(const Bars& bars, std::span<const Place> places, std::vector<Window>& windows);
/// Makes them those of the same symbol upside down.
void turn_round(std::span<Window> windows);

}  // namespace close_look

/// Judges all characters of a chain together, so that each is held to the print and the blur that the others
/// show. It keeps its memory from chain to chain.
class CloseLook {
 public:
  /// One score for each place, valid until the next call.
  std::span<const Score> judge(const Bars& bars, std::span<const Place> places);
  /// Once after judge(): looks at the same chain upside down, and gives the mean of both looks. The network
  /// errs a little differently that way.
  std::span<const Score> judge_again();

 private:
  /// Holds the inputs of one layer, for each window.
  using Row = std::array<Value, close_look::kWidestLayer>;

  void run_network(std::vector<close_look::Outputs>& outputs);
  void apply(int layer, int first, int count);
  void pool(int from, int to);

  std::vector<close_look::Window> windows_;
  std::vector<Row> rows_;
  std::vector<Row> next_rows_;
  std::vector<close_look::Outputs> outputs_;
  std::vector<close_look::Outputs> turned_outputs_;
  std::vector<Score> scores_;
};

}  // namespace scan39::detail
