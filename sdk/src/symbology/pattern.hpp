#pragma once

#include <bitset>
#include <string_view>
#include <vector>

namespace scan39::detail {

/// A regular expression over bytes. All ways through it are followed at once, so a text takes at most its
/// length times the pattern's steps. std::regex tries one way after another, which a label could make last
/// for hours, and the core may depend on no further library.
class Pattern {
 public:
  struct Step {
    enum class Kind {
      take,   ///< A byte of `bytes`.
      fork,   ///< Go on both at the next step and `offset` steps away.
      jump,   ///< Go on `offset` steps away.
      start,  ///< Go on only before the first byte.
      end,    ///< Go on only after the last.
    };
    Kind kind = Kind::take;
    int offset = 0;
    std::bitset<256> bytes{};
  };
  /// A way that leaves the last one has matched.
  using Steps = std::vector<Step>;

  /// Throws Error, naming the place, for what is malformed or not supported.
  explicit Pattern(std::string_view expression);

  /// Whether all of `text` matches.
  [[nodiscard]] bool matches(std::string_view text) const;

 private:
  Steps steps_;
};

}  // namespace scan39::detail
