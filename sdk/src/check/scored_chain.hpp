#pragma once

#include "chain/chain.hpp"
#include "check/spelling.hpp"
#include "score/close_look.hpp"

namespace scan39::detail {

/// Has the scorer look closely at a closed chain. A character's lead is then how far the chains that say
/// something else there are behind, less what Acceptance asks.
class ChainSpeller {
 public:
  void spell(Strip& strip, const Chain& chain, Spelling& spelling);

 private:
  CloseLook close_look_;
  std::vector<Place> places_;
};

}  // namespace scan39::detail
