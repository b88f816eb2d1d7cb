#pragma once

#include <string>
#include <vector>

#include "vote/evidence.hpp"

namespace scan39::detail {

/// The lead over its best rival that every character needs.
inline constexpr float kAcceptedLead = 1.0F;

/// The best pattern at one position, and how far behind the next one is.
struct Winner {
  int value = 0;
  float lead = 0;
};
Winner winner_of(const Costs& costs);

/// Symbol::confidence for the weakest lead of a symbol.
float confidence_of(float lead);

/// Adds up looks at one symbol, and holds the one rule that accepts a value. It keeps its memory when
/// cleared.
class Ballot {
 public:
  void clear();
  [[nodiscard]] int looks() const { return looks_; }
  [[nodiscard]] std::size_t positions() const { return positions_.size(); }

  /// Whether there is a position of which no look has seen anything.
  [[nodiscard]] bool has_unseen_position() const;

  /// Whether `evidence` cannot be of the symbol seen so far: it has another length, or both are fairly
  /// sure of different characters somewhere.
  [[nodiscard]] bool contradicts(const Evidence& evidence) const;

  /// The length must be that of the looks before it. A position is sure only once the looks that saw it
  /// have a `support` of 1 between them.
  void add(const Evidence& evidence, float support = 1);

  /// The sum so far as one look, discounted for the errors that looks share.
  void total(Evidence& evidence) const;

  /// When every position is sure, sets `raw` and returns the confidence. Otherwise clears it and returns 0.
  float decide(std::string& raw) const;

 private:
  struct Position {
    Costs sum{};
    float lead_sum = 0;
    float squared_lead_sum = 0;
    float support = 0;
    /// Whether two looks were each sure of another character. No majority outvotes that.
    bool disputed = false;
    int sure_of = -1;
    [[nodiscard]] Costs total() const;
  };
  std::vector<Position> positions_;
  int looks_ = 0;
};

}  // namespace scan39::detail
