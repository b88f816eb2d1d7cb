#pragma once

#include <optional>

#include "check/checker.hpp"
#include "match/anchors.hpp"
#include "match/chain.hpp"
#include "match/onsets.hpp"
#include "support/effort.hpp"

namespace scan39::detail {

/// Proposes symbols from a ribbon's grey levels, where edges are too blurred, small, noisy or broken.
class Matcher {
 public:
  /// `checker` is turned to the ribbon. No further start is tried once `allowance` is spent.
  Attempt match(const Ribbon& ribbon, Checker& checker, Effort allowance, Verdict& verdict);

 private:
  /// What is known of the ribbon at hand.
  struct Progress {
    Effort effort = 0;
    int fits = 0;
    bool familiar = false;  ///< Some fit looked like Code 39.
    /// From the start and from the end of the path: some fit explained nearly all of the bars well.
    std::array<bool, 2> clean{};
    bool turned_round = false;  ///< A far_end() has been tried.
  };

  [[nodiscard]] bool is_exhausted() const;
  [[nodiscard]] bool goes_on(Effort allowance) const;
  [[nodiscard]] float share_spanned() const;
  Appearance follow_anchor(const Anchor& anchor);
  bool follow_fit(const Anchor& anchor);
  bool cut_at_early_end(const Anchor& anchor);
  [[nodiscard]] std::optional<Anchor> far_end(const Anchor& anchor) const;
  void try_anchor(const Anchor& anchor, const Onset& onset);
  void propose(const Appearance& guess, const Onset& onset);

  /// Those of the match() that is running.
  Checker* checker_ = nullptr;
  Verdict* verdict_ = nullptr;
  Profile ink_;
  OnsetFinder onsets_;
  ChainFinder chains_;
  Chain chain_;
  Progress progress_;
};

}  // namespace scan39::detail
