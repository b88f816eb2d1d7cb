#pragma once

#include <vector>

#include "fit/bank.hpp"
#include "support/effort.hpp"

namespace scan39::detail {

/// Characters in a row from an anchor: a first guess at a symbol's geometry and value.
struct Chain {
  std::vector<Placement> characters;
  /// Whether it ends as it began, with a start/stop pattern and calm beyond.
  bool closed = false;
  /// The sum over its characters of how much better than chance they fit, as logarithms.
  float score = 0;
};

/// Where a chain starts, and what is known of it.
struct Opening {
  Placement character;
  float amplitude = 0;
  /// The range of the distance to the second character, in widths of the first.
  float least_pitch = 0;
  float most_pitch = 0;
  /// The factor by which each character is expected to be wider than the last.
  float trend = 1;
};

/// Steps from character to character, keeping a few rival positions alive, so that the pitch may drift
/// and a few characters may be hidden.
class ChainFinder {
 public:
  /// The best closed chain, or failing that the best open one.
  Effort follow(const Profile& ink, const Bank& bank, const Opening& opening, Chain& chain);

 private:
  /// A chain as its last character and the way back.
  struct Link {
    Placement character;
    int previous = -1;
    int length = 1;
    int unseen = 0;  ///< Characters in a row, up to this one, that fitted nothing.
    /// What is expected of the next character: its distance and width, and the factor by which both change.
    float pitch = 0;
    float width = 0;
    float trend = 1;
    float amplitude = 0;
    float score = 0;
  };
  void extend(const Profile& ink, const Bank& bank, const Opening& opening, int from);
  float add_candidates(const Profile& ink, const Bank& bank, const Opening& opening, int from, float stretch);
  bool close(const Profile& ink, const Bank& bank, int from, float stretch);
  [[nodiscard]] Link link_to(int from, const Fit& fit, float gain, float stretch = 1) const;
  void prune();

  std::vector<Link> links_;
  std::vector<int> alive_;
  std::vector<Link> candidates_;
  Link closing_;
};

}  // namespace scan39::detail
