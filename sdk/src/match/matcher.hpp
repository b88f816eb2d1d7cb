#pragma once

#include "match/anchors.hpp"
#include "match/chain.hpp"
#include "match/fitter.hpp"
#include "match/onsets.hpp"
#include "match/strip.hpp"
#include "vote/poll.hpp"

namespace scan39::detail {

/// Reads a ribbon from its grey levels, where edges are too blurred, small, noisy or broken.
class Matcher {
 public:
  /// Adds at most one look to `poll`.
  void match(const Pyramid& pyramid, const Ribbon& ribbon, const Framing& framing, Poll& poll);

 private:
  void try_anchor(const Anchor& anchor, bool mirrored, const Framing& framing);
  void fit_and_judge(const Appearance& guess, bool mirrored, const Framing& framing);

  Path path_;
  Strip strip_;
  Profile grey_;
  Profile ink_;
  Profile smoothed_;
  OnsetFinder onsets_;
  ChainFinder chains_;
  Chain chain_;
  Fitter fitter_;
  std::vector<float> scratch_;
  Look look_;
  /// The best look at this ribbon so far. Two of one profile share their errors, so only one may vote.
  Look best_;
  float best_merit_ = 0;
  bool sure_ = false;
  /// Whether some fit looked like Code 39.
  bool familiar_ = false;
  int fits_left_ = 0;
};

}  // namespace scan39::detail
