#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "check/sharp_line.hpp"
#include "scan/elements.hpp"

namespace scan39::detail {

/// Finds symbols on one line from element widths, in both directions and both polarities.
class LineReader {
 public:
  /// Of several symbols on the line it finds the longest. `max_gap` is in narrow elements.
  void read(const Path& path, float height, float max_gap);

  /// Valid until the next read().
  [[nodiscard]] const std::optional<SharpLine>& symbol() const { return symbol_; }

  [[nodiscard]] const Elements& elements() const { return elements_; }

  /// The most characters in a row on the last line that are of one width.
  [[nodiscard]] int longest_run() const;

 private:
  [[nodiscard]] int value_at(int element) const;
  [[nodiscard]] float width_at(int element) const;
  [[nodiscard]] int characters_from(int first, float max_gap) const;
  [[nodiscard]] float paper_at(int space) const;
  [[nodiscard]] Print measure(int first) const;

  Elements elements_;
  std::vector<std::int32_t> patterns_;
  std::vector<int> values_;
  std::optional<SharpLine> symbol_;
};

}  // namespace scan39::detail
