#pragma once

#include <cstdint>
#include <vector>

#include "scan/elements.hpp"
#include "vote/framing.hpp"

namespace scan39::detail {

/// Reads one line from element widths, in both directions and both polarities.
class LineReader {
 public:
  /// Looks for a start character, a stop character and their quiet zones. Characters between them that
  /// are spoilt are left unseen. Of several symbols on the line it takes the longest.
  bool read(const Path& path, float height, const Framing& framing);

  [[nodiscard]] const Look& look() const { return look_; }

 private:
  /// The mean widths of the four kinds of element, as shares of their character's width.
  struct Proportions {
    std::array<float, 2> narrow{};  ///< Bars, then spaces.
    std::array<float, 2> wide{};
    [[nodiscard]] float unit() const { return (narrow[0] + narrow[1]) / 2; }
    [[nodiscard]] float growth() const { return (narrow[0] - narrow[1]) / 2; }
    [[nodiscard]] float ratio() const { return (wide[0] + wide[1]) / (narrow[0] + narrow[1]); }
  };

  [[nodiscard]] int value_at(int element) const;
  [[nodiscard]] float width_at(int element) const;
  bool follow(int first, const Framing& framing);
  bool resume();
  [[nodiscard]] Proportions measure() const;
  [[nodiscard]] bool is_framed(const Proportions& proportions, const Framing& framing) const;
  [[nodiscard]] Costs costs_at(int element, const Proportions& proportions) const;
  bool weigh(const Proportions& proportions);

  Elements elements_;
  std::vector<std::int32_t> patterns_;
  /// The first element of each character from start to stop, or kUnseen.
  std::vector<int> chain_;
  Look look_;
};

}  // namespace scan39::detail
