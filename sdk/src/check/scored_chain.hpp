#pragma once

#include "chain/chain.hpp"
#include "check/overhang.hpp"
#include "check/replica.hpp"
#include "check/spelling.hpp"

namespace scan39::detail {

/// Has the scorer look closely at each place of a closed chain. A character's lead is then how far the best
/// chain that says something else there is behind, less what Acceptance asks.
class ChainSpeller {
 public:
  void spell(Strip& strip, const Chain& chain, Spelling& spelling);

 private:
  [[nodiscard]] float surplus_of(const Chain& chain, const Context& context, int index) const;
  void weigh(Strip& strip, const Chain& chain, const Context& context, Spelling& spelling);

  std::vector<Score> scores_;
  Overhang overhang_;
  Replica replica_;
};

}  // namespace scan39::detail
