#pragma once

#include "chain/decoder.hpp"
#include "check/attempt.hpp"
#include "check/checker.hpp"
#include "check/scored_chain.hpp"

namespace scan39::detail {

/// Reads a ribbon from its grey levels, where scanlines cannot: straightens it, and has each chain that the
/// decoder finds scored and checked.
class Matcher {
 public:
  Attempt match(const Pyramid& pyramid, const Ribbon& ribbon, const std::optional<Clue>& clue,
                const Framing& framing, Verdict& verdict);

  /// Of the last ribbon.
  [[nodiscard]] const Strip& strip() const { return strip_; }
  [[nodiscard]] const Spelling& spelling() const { return spelling_; }

 private:
  Strip strip_;
  Decoder decoder_;
  ChainSpeller speller_;
  Spelling spelling_;
};

}  // namespace scan39::detail
