#pragma once

#include <optional>
#include <span>
#include <vector>

#include "chain/chain.hpp"
#include "chain/onsets.hpp"
#include "support/effort.hpp"

namespace scan39::detail {

/// Finds the chains of characters that best tile a strip. It starts from each place that looks like an end
/// of a symbol, and steps from character to character with a few rival chains at a time.
class Decoder {
 public:
  /// `strip` must outlive the search. `max_gap` is in narrow elements.
  void turn_to(Strip& strip, float max_gap, const std::optional<Clue>& clue = {});

  /// The best chain from the next promising end, or null when there is none. No closed chain comes twice.
  /// Valid until the next call.
  const Chain* next();

  /// Since turn_to().
  [[nodiscard]] Effort effort() const { return effort_; }

 private:
  /// A start/stop character beside a quiet zone.
  struct Anchor {
    Glance glance;
    int direction = 1;
    bool light_bars = false;
    /// In Glance::delimits.
    int delimiter = 0;
    float merit = 0;
    bool followed = false;
  };
  /// A chain so far, by its last character.
  struct Step {
    Glance glance;
    int before = -1;  ///< In steps_.
    int length = 1;
    /// Of the whole chain, and of its last few characters.
    float merit = 0;
    float health = 0;
    /// What is usual so far: the width, and the gap in widths.
    float width = 0;
    float gap = 0;
    /// The factor by which perspective or a curve is expected to change the next width.
    float trend = 1;

    [[nodiscard]] float foreseen_width() const { return glance.place.width() * trend; }
  };

  Glance glance(Place place);
  template <class Test>
  bool glance_until(const Test& is_enough);
  Glance centre_on(Place place, Glance found);
  [[nodiscard]] Anchor anchor_of(const Glance& found) const;
  void add_anchor(Place place);
  void search_onset(const Onset& onset);
  const Anchor* next_anchor();
  bool is_repeat();
  void start_from(const Anchor& anchor);
  [[nodiscard]] float stop_odds(const Glance& found) const;
  void follow();
  void list_tries(const Step& last);
  void extend(int index);
  [[nodiscard]] Step step_to(int index, const Glance& found) const;
  [[nodiscard]] Place place_beyond(float edge, float gap, float width) const;
  [[nodiscard]] float far_edge(Place place) const { return direction_ > 0 ? place.end : place.start; }

  Strip* strip_ = nullptr;
  float max_gap_ = 0;
  Effort effort_ = 0;
  /// Of the anchor that is being followed.
  int direction_ = 1;
  int delimiter_ = 0;
  OnsetFinder onset_finder_;
  /// Those that are still to be searched, once they have been found.
  std::optional<std::span<const Onset>> onsets_;
  /// Windows to glance at.
  std::vector<Place> tries_;
  std::vector<Anchor> anchors_;
  /// Of the last closed chain.
  std::vector<Glance> closed_;
  std::vector<Step> steps_;
  /// The rivals for the next character.
  std::vector<Step> rivals_;
  Chain chain_;
};

}  // namespace scan39::detail
