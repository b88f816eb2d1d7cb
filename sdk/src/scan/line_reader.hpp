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

  /// Whether the look has a character's place with no edge in it at all.
  [[nodiscard]] bool has_blank() const { return has_blank_; }

  [[nodiscard]] const Elements& elements() const { return elements_; }

  /// The most characters in a row on the last line that are of one width and fit their patterns.
  [[nodiscard]] int longest_run() const;

 private:
  /// The mean widths of the four kinds of element, as shares of their character's width.
  struct Proportions {
    std::array<float, 2> narrow{};  ///< Bars, then spaces.
    std::array<float, 2> wide{};
    [[nodiscard]] float unit() const { return (narrow[0] + narrow[1]) / 2; }
    [[nodiscard]] float growth() const { return (narrow[0] - narrow[1]) / 2; }
    [[nodiscard]] float ratio() const { return (wide[0] + wide[1]) / (narrow[0] + narrow[1]); }
  };

  /// The sums from which proportions come: narrow bars, narrow spaces, wide bars and wide spaces.
  struct Tally {
    std::array<float, 4> widths{};
    std::array<float, 4> counts{};
    void add(const Tally& other, float weight);
    [[nodiscard]] Proportions proportions() const;
  };

  [[nodiscard]] int value_at(int element) const;
  [[nodiscard]] float width_at(int element) const;
  bool follow(int first, const Framing& framing);
  bool resume();
  [[nodiscard]] bool is_clean(int element) const;
  void measure();
  [[nodiscard]] Proportions proportions_near(int index) const;
  [[nodiscard]] bool is_framed(const Proportions& proportions, const Framing& framing) const;
  [[nodiscard]] bool is_seen(int index) const;
  [[nodiscard]] Costs costs_at(int index) const;
  bool weigh();

  Elements elements_;
  std::vector<std::int32_t> patterns_;
  /// The first element of each character from start to stop, or kUnseen.
  std::vector<int> chain_;
  /// For each of the chain, and for all of it.
  std::vector<Tally> tallies_;
  Tally whole_;
  Look look_;
  bool has_blank_ = false;
};

}  // namespace scan39::detail
