#include "vote/ballot.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace scan39::detail {
namespace {

/// The share of their errors that neighbouring lines, or frames, are taken to have in common. Endless
/// repetition multiplies a lead by its inverse and no more, so a near tie stays one.
constexpr float kSharedError = 0.7F;

/// A lead from which a look counts as an opinion, when looks are tested for being of different symbols.
constexpr float kFairlySureLead = 0.6F;

/// A lead from which a look has seen a position, and the most that a position gets with too little support.
constexpr float kSupportingLead = 0.4F;

}  // namespace

Winner winner_of(const Costs& costs) {
  int value = 0;
  float best = costs[0];
  float second = std::numeric_limits<float>::max();
  for (int other = 1; other < kPatternCount; ++other) {
    second = std::min(second, std::max(best, costs[other]));
    if (costs[other] < best) value = other;
    best = std::min(best, costs[other]);
  }
  return {value, second - best};
}

float confidence_of(float lead) { return 1 - std::exp2(-lead / kAcceptedLead); }

Costs Ballot::Position::total() const {
  // Looks count by their lead, so that those which saw nothing do not dilute those which did.
  const float looks = squared_lead_sum > 0 ? lead_sum * lead_sum / squared_lead_sum : 1;
  const float scale = disputed ? 0 : 1 / (1 + kSharedError * (looks - 1));
  const float least = *std::min_element(sum.begin(), sum.end());
  Costs costs;
  for (int value = 0; value < kPatternCount; ++value) costs[value] = (sum[value] - least) * scale;
  if (support < 1) {
    for (float& cost : costs) cost = std::min(cost, kSupportingLead);
  }
  return costs;
}

void Ballot::clear() {
  positions_.clear();
  looks_ = 0;
}

bool Ballot::has_unseen_position() const {
  return std::ranges::any_of(positions_, [](const Position& position) { return position.lead_sum == 0; });
}

bool Ballot::contradicts(const Evidence& evidence) const {
  if (looks_ == 0) return false;
  if (evidence.size() != positions_.size()) return true;
  for (std::size_t i = 0; i < evidence.size(); ++i) {
    const Costs so_far = positions_[i].total();
    if (evidence[i][winner_of(so_far).value] >= kFairlySureLead &&
        so_far[winner_of(evidence[i]).value] >= kFairlySureLead) {
      return true;
    }
  }
  return false;
}

void Ballot::add(const Evidence& evidence, float support) {
  if (looks_++ == 0) positions_.resize(evidence.size());
  for (std::size_t i = 0; i < positions_.size(); ++i) {
    Position& position = positions_[i];
    const Winner winner = winner_of(evidence[i]);
    for (int value = 0; value < kPatternCount; ++value) position.sum[value] += evidence[i][value];
    position.lead_sum += winner.lead;
    position.support += winner.lead >= kSupportingLead ? support : 0;
    position.squared_lead_sum += winner.lead * winner.lead;
    if (winner.lead >= kAcceptedLead) {
      position.disputed |= position.sure_of >= 0 && position.sure_of != winner.value;
      position.sure_of = winner.value;
    }
  }
}

void Ballot::total(Evidence& evidence) const {
  evidence.resize(positions_.size());
  for (std::size_t i = 0; i < positions_.size(); ++i) evidence[i] = positions_[i].total();
}

float Ballot::decide(std::string& raw) const {
  raw.clear();
  float weakest = std::numeric_limits<float>::max();
  for (const Position& position : positions_) {
    const Winner winner = winner_of(position.total());
    if (!(winner.lead >= kAcceptedLead) || winner.value == kStartStop) {
      raw.clear();
      return 0;
    }
    weakest = std::min(weakest, winner.lead);
    raw.push_back(kAlphabet[winner.value]);
  }
  return raw.empty() ? 0 : confidence_of(weakest);
}

}  // namespace scan39::detail
