#include "symbology/pattern.hpp"

#include "symbology/pattern_parser.hpp"

namespace scan39::detail {

Pattern::Pattern(std::string_view expression) : steps_(parse_pattern(expression)) {}

bool Pattern::matches(std::string_view text) const {
  using Kind = Step::Kind;
  const int matched = static_cast<int>(steps_.size());
  // For each step, the last place in the text at which a way has reached it.
  std::vector<std::size_t> reached(steps_.size() + 1, std::string_view::npos);
  std::vector<int> ways{0};
  std::vector<int> onward;
  for (std::size_t at = 0; at <= text.size() && !ways.empty(); ++at) {
    while (!ways.empty()) {
      const int index = ways.back();
      ways.pop_back();
      if (reached[index] == at) continue;
      reached[index] = at;
      if (index == matched) continue;
      const Step& step = steps_[index];
      const bool at_end = at == text.size();
      if (step.kind == Kind::take && !at_end && step.bytes[static_cast<unsigned char>(text[at])])
        onward.push_back(index + 1);
      if (step.kind == Kind::fork || step.kind == Kind::jump) ways.push_back(index + step.offset);
      if (step.kind == Kind::fork || (step.kind == Kind::start && at == 0) ||
          (step.kind == Kind::end && at_end))
        ways.push_back(index + 1);
    }
    ways.swap(onward);
  }
  return reached[matched] == text.size();
}

}  // namespace scan39::detail
