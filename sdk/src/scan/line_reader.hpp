#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "check/framing.hpp"
#include "fit/model.hpp"
#include "scan/elements.hpp"

namespace scan39::detail {

/// The characters that one line found from a start character to a stop character, in the line's columns.
struct LineFind {
  /// Those that the line could not read are spaced evenly between the others.
  std::vector<Placement> characters;
  /// Its ratio and growth.
  Appearance appearance;
  bool light_bars = false;
  /// The element at which they begin, if the line read them all and sees the outer edges of both ends.
  std::optional<int> first_element;
};

/// Finds symbols on one line from element widths, in both directions and both polarities.
class LineReader {
 public:
  /// Returns whether it found one. Of several on the line it takes the longest.
  bool read(const Path& path, float height, const Framing& framing);

  [[nodiscard]] const LineFind& find() const { return find_; }

  [[nodiscard]] const Elements& elements() const { return elements_; }

  /// The most characters in a row on the last line that are of one width and fit their patterns.
  [[nodiscard]] int longest_run() const;

 private:
  [[nodiscard]] int value_at(int element) const;
  [[nodiscard]] float width_at(int element) const;
  bool follow(int first, const Framing& framing);
  bool resume();
  [[nodiscard]] bool is_clean(int element) const;
  [[nodiscard]] bool has_room(int space, int character) const;
  [[nodiscard]] Appearance measure() const;
  void place_characters();

  Elements elements_;
  std::vector<std::int32_t> patterns_;
  /// The first element of each character from start to stop, or kUnseen.
  std::vector<int> chain_;
  LineFind find_;
};

}  // namespace scan39::detail
