#include "reading/tally.hpp"

#include <algorithm>
#include <iomanip>
#include <limits>

#include "vote/ballot.hpp"

namespace scan39::bench {

bool Tally::add(std::span<const std::string> values, const std::string& truth) {
  const auto right = static_cast<int>(std::ranges::count(values, truth));
  ++scenes;
  read += std::min(right, 1);
  twice += std::max(right - 1, 0);
  wrong += static_cast<int>(values.size()) - right;
  return static_cast<int>(values.size()) == std::min(right, 1);
}

void Leads::add(std::span<const detail::Sighting> sightings, const std::string& truth) {
  for (const detail::Sighting& sighting : sightings) {
    if (sighting.evidence.empty()) continue;
    std::string guess;
    float weakest = std::numeric_limits<float>::max();
    for (const detail::Costs& costs : sighting.evidence) {
      const detail::Winner winner = detail::winner_of(costs);
      guess += detail::kAlphabet[winner.value];
      weakest = std::min(weakest, winner.lead);
    }
    ++(guess == truth ? right_ : wrong_)[std::ranges::upper_bound(kFrom, weakest) - kFrom.begin() - 1];
    if (guess != truth) highest_wrong_ = std::max(highest_wrong_, weakest);
  }
}

void Leads::print(std::ostream& out) const {
  const auto row = [&](const char* name, const auto& cells) {
    out << std::left << std::setw(18) << name << std::right;
    for (const auto cell : cells) out << std::setw(8) << cell;
    out << '\n';
  };
  row("weakest lead from", kFrom);
  row("best guess right", right_);
  row("best guess wrong", wrong_);
  out << "highest lead of a wrong guess: " << highest_wrong_ << "; accepted from " << detail::kAcceptedLead
      << '\n';
}

}  // namespace scan39::bench
