#pragma once

#include "match/anchors.hpp"
#include "match/chain.hpp"
#include "match/fitter.hpp"
#include "match/onsets.hpp"
#include "match/strip.hpp"
#include "support/effort.hpp"
#include "vote/poll.hpp"

namespace scan39::detail {

/// Reads a ribbon from its grey levels, where edges are too blurred, small, noisy or broken.
class Matcher {
 public:
  /// Adds at most one look to `poll`. It tries no further start once it has spent `allowance`, and
  /// returns what it spent.
  Effort match(const Pyramid& pyramid, const Ribbon& ribbon, const Framing& framing, Effort allowance,
               Poll& poll);

 private:
  /// What is known of the ribbon at hand.
  struct Progress {
    Effort effort = 0;
    int fits = 0;
    bool familiar = false;  ///< Some fit looked like Code 39.
    /// From the start and from the end of the path: some fit explained nearly all of the bars well.
    std::array<bool, 2> clean{};
    bool sure = false;
    float best_merit = 0;
    /// Whether no other anchor would do better.
    [[nodiscard]] bool exhausted() const {
      return (clean[0] && clean[1]) || ((clean[0] || clean[1]) && best_merit > 0);
    }
  };

  [[nodiscard]] bool goes_on(Effort allowance) const;
  [[nodiscard]] float share_spanned() const;
  Appearance follow_anchor(const Anchor& anchor, const Framing& framing);
  bool follow_fit(const Anchor& anchor);
  bool cut_at_early_end(const Anchor& anchor);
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
  /// The best look so far. Two of one profile share their errors, so only one may vote.
  Look best_;
  Progress progress_;
};

}  // namespace scan39::detail
