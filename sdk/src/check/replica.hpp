#pragma once

#include <array>
#include <span>
#include <vector>

#include "check/spelling.hpp"

namespace scan39::detail {

/// Draws the characters that the scorer chose as this symbol's printer and lens would, and holds them against
/// the profile. The scorer allows for every print that it has seen. This knows how even this one is, so it
/// can vouch for a blurred character on a flawless label, and tell a blemish from the usual raggedness.
class Replica {
 public:
  /// Fits the print and the lens to all characters. Both arguments must outlive the calls that follow.
  void fit(std::span<const float> profile, const Spelling& spelling);

  [[nodiscard]] float ratio() const { return unknowns_[kRatio]; }

  // Both are logarithms of ratios of squared errors.

  /// How much worse it fits than is usual in the symbol.
  [[nodiscard]] float misfit(int character) const;
  /// How much worse every other character fits in its place.
  [[nodiscard]] float lead(int character) const;

 private:
  /// A character, and a tenth of its width to each side.
  static constexpr int kSamples = 48;
  using Samples = std::array<float, kSamples>;

  /// The first three make the lens: a Gaussian's sigma, the length of a smear, and the share of a halo.
  /// Lengths are in narrow elements.
  enum Unknown { kBell, kSmear, kHalo, kRatio, kGrowth, kTone, kUnknowns };
  using Unknowns = std::array<float, kUnknowns>;

  /// How an edge looks.
  class Lens {
   public:
    Lens() = default;
    explicit Lens(const Unknowns& unknowns);
    /// Adds ink from a place on, in samples, or with a `sign` of -1 takes it away.
    void add_edge(float place, float sign, Samples& ink) const;

   private:
    static constexpr int kPhases = 4;
    /// The samples to each side of an edge that it still darkens.
    static constexpr int kReach = 16;
    static constexpr int kMiddle = kSamples + kReach;

    /// For each of kPhases places between two samples.
    std::array<std::array<float, std::size_t{2} * kMiddle>, kPhases + 1> edges_{};
  };

  struct Pen {
    const Unknowns& unknowns;
    const Lens& lens;

    void draw(int value, Place place, float widening, Samples& ink) const;
  };

  [[nodiscard]] Pen pen() const { return {unknowns_, lens_}; }
  [[nodiscard]] int value_at(int character) const { return spelling_->characters[character].winner.value; }
  [[nodiscard]] float widening_at(int character) const;
  [[nodiscard]] Samples observe(int character) const;
  [[nodiscard]] Samples draw_neighbours(int character) const;
  [[nodiscard]] Samples draw(const Pen& pen, int value, int character, Samples ink) const;
  void improve_places();
  void improve_unknowns();

  std::span<const float> profile_;
  const Spelling* spelling_ = nullptr;
  Unknowns unknowns_{};
  Lens lens_;
  float light_share_ = 0;
  std::vector<Place> places_;
  std::vector<float> errors_;
  float usual_error_ = 0;
};

}  // namespace scan39::detail
