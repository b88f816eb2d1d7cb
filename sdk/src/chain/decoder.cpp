#include "chain/decoder.hpp"

#include <algorithm>
#include <cmath>

#include "scan39/limits.hpp"
#include "support/census.hpp"
#include "support/quick_maths.hpp"

// These numbers decide only what is proposed. Merits are natural log odds, and shares are of a character's
// width.
namespace scan39::detail {
namespace {

/// The widths at which a start character is sought, in Rhythm::spacing and the likeliest first: from heavy
/// blur to the near end of a tilted label, in steps of which a glance corrects half.
constexpr std::array kAnchorWidths = {8.5F, 10.2F, 7.05F, 5.9F, 4.9F, 4.1F, 12.2F, 3.4F, 14.6F};
/// Towards the far end of a tilted label, characters may shrink to so many columns.
constexpr float kNarrowestCharacter = 2.5F * kStripColumnsPerElement;
/// An anchor of this merit is followed before others are sought.
constexpr float kPlainAnchor = 3;
/// The least merit of an anchor. Lowering it follows more of the scenery.
constexpr float kLeastAnchor = -0.5F;
/// One below this is not worth a second glance.
constexpr float kHopelessAnchor = -4;

/// A glance of this presence that moves an edge by more than this share is taken again there.
constexpr float kLeastPresence = -1;
constexpr float kNegligibleMove = 0.035F;
/// How far apart glances may be and miss no character.
constexpr float kGlanceReach = 0.14F;

/// The most that a character's presence adds to a chain, and the merit from which no rival place is tried.
constexpr float kMostPresence = 3;
constexpr float kPlainMerit = 2.4F;
/// The presence that the second character needs besides. The gap is not known yet, and a window that has
/// slipped into a wide one often holds another pattern.
constexpr float kPlainSecond = 5;
/// The cost of a character that is taken as hidden, and left in the place where it is expected.
constexpr float kHiddenMerit = -2;
/// A chain ends when its last characters have lost this much. That bridges three hidden ones.
constexpr float kFullHealth = 7;
/// What each character costs of that. Other bars give a little presence to many places, and would never end.
constexpr float kToll = 1;
/// How far a gap and a width usually are from what is expected, as shares.
constexpr float kUsualGapError = 0.025F;
constexpr float kUsualWidthError = 0.04F;
/// The same for a second character that is wider than the first, and the share of a trend that may not hold.
constexpr float kFirstGrowthError = 0.2F;
constexpr float kTrendError = 0.4F;
/// On the side of a tube the second character is this many times as wide as the first, or that squared.
constexpr float kTubeGrowth = 1.25F;
/// The weight of each character in the usual width, and the share of its change that is expected again.
constexpr float kLearning = 0.5F;
constexpr float kTrendShare = 0.75F;

/// The chains that are kept, and how far behind the best they may be. More read more, and take longer.
constexpr std::size_t kMostRivals = 2;
constexpr float kMostArrears = 2;
/// The least odds of a stop character, and of its quiet zone, that close a chain.
constexpr float kLeastStop = -1.5F;

constexpr Effort kEffortPerGlance = 1;

/// Of a deviation, in usual errors. It grows slowly, since a crease moves a character far.
float cost_of(float deviation) { return 1.5F * quick_log(1 + deviation * deviation / 3); }

float distance(Place a, Place b) {
  return std::max(std::abs(a.start - b.start), std::abs(a.end - b.end)) / a.width();
}

}  // namespace

Glance Decoder::glance(Place place) {
  effort_ += kEffortPerGlance;
  return glance_at({*strip_, chain_.light_bars}, place);
}

/// Glances at `tries_` in turn until `is_enough(window, glance)`, and returns whether it was. The first
/// mostly is, and the others are taken several at once.
template <class Test>
bool Decoder::glance_until(const Test& is_enough) {
  std::array<Glance, kMostGlances> seen;
  for (std::size_t first = 0; first < tries_.size();) {
    const auto places =
        std::span(tries_).subspan(first, std::min(first == 0 ? 1 : kMostGlances, tries_.size() - first));
    glance_at({*strip_, chain_.light_bars}, places, seen.data());
    for (std::size_t i = 0; i < places.size(); ++i, ++first) {
      effort_ += kEffortPerGlance;
      if (is_enough(places[i], seen[i])) return true;
    }
  }
  return false;
}

/// Goes on from what was `found` at a place until the window lies on a character, or plainly on none.
Glance Decoder::centre_on(Place place, Glance found) {
  for (int again = 0;
       again < 2 && found.presence > kLeastPresence && distance(place, found.place) > kNegligibleMove;
       ++again) {
    place = found.place;
    found = glance(place);
  }
  return found;
}

Place Decoder::place_beyond(float edge, float gap, float width) const {
  const float start = direction_ > 0 ? edge + gap * width : edge - (gap + 1) * width;
  return {start, start + width};
}

Decoder::Anchor Decoder::anchor_of(const Glance& found) const {
  const int delimiter = found.delimits[0] > found.delimits[1] ? 0 : 1;
  const float quiet = found.ends[direction_ > 0 ? 0 : 1];
  return {found, direction_, chain_.light_bars, delimiter, found.delimits[delimiter] + std::min(0.0F, quiet)};
}

void Decoder::add_anchor(Place place) {
  const Anchor anchor = anchor_of(centre_on(place, glance(place)));
  const auto is_same = [&](const Anchor& other) {
    return distance(other.glance.place, anchor.glance.place) < kGlanceReach / 2;
  };
  // Smoothing hides what tells other symbologies apart, and their chains are dear to follow.
  const float least = strip_->path().is_smoothed() ? kPlainAnchor : kLeastAnchor;
  if (anchor.merit >= least && std::ranges::none_of(anchors_, is_same)) anchors_.push_back(anchor);
}

void Decoder::search_onset(const Onset& onset) {
  direction_ = onset.direction;
  chain_.light_bars = onset.light_bars;
  Anchor best{.glance = {}, .merit = kHopelessAnchor};
  tries_.clear();
  for (const float width : kAnchorWidths)
    tries_.push_back(place_beyond(onset.column, 0, width * kStripColumnsPerElement));
  glance_until([&](Place /*window*/, const Glance& found) {
    const Anchor anchor = anchor_of(found);
    if (anchor.merit > best.merit) best = anchor;
    return best.merit >= kPlainAnchor;
  });
  if (best.merit > kHopelessAnchor) add_anchor(best.glance.place);
}

void Decoder::turn_to(Strip& strip, float max_gap, const std::optional<Clue>& clue) {
  const Visit visit(Stage::chain);
  strip_ = &strip;
  max_gap_ = max_gap;
  effort_ = 0;
  anchors_.clear();
  closed_.clear();
  chain_.closed = false;
  onsets_.reset();
  if (!clue) return;
  direction_ = 1;
  chain_.light_bars = clue->light_bars;
  const Place place{strip.path().column_of(clue->start), strip.path().column_of(clue->end)};
  if (place.width() > kNarrowestCharacter) add_anchor(place);
}

/// Onsets are searched only until one gives an anchor that leaves no doubt.
const Decoder::Anchor* Decoder::next_anchor() {
  const auto promise_of = [](const Anchor& anchor) {
    return anchor.followed ? kHopelessAnchor : anchor.merit;
  };
  while (std::ranges::none_of(anchors_,
                              [&](const Anchor& anchor) { return promise_of(anchor) >= kPlainAnchor; })) {
    if (!onsets_) onsets_ = onset_finder_.find(*strip_);
    if (onsets_->empty()) break;
    search_onset(onsets_->front());
    onsets_ = onsets_->subspan(1);
  }
  const auto best = std::ranges::max_element(anchors_, {}, promise_of);
  if (best == anchors_.end() || best->followed) return nullptr;
  best->followed = true;
  return &*best;
}

Decoder::Step Decoder::step_to(int index, const Glance& found) const {
  const Step& last = steps_[index];
  const float width = found.place.width();
  const float near_edge = direction_ > 0 ? found.place.start : found.place.end;
  const float gap = static_cast<float>(direction_) * (near_edge - far_edge(last.glance.place)) / width;
  const float surprise =
      std::min(std::abs(width / last.width - 1), std::abs(width / last.foreseen_width() - 1));
  // The first gap can be any, and the first change of width tells of the perspective.
  const bool is_second = last.length == 1;
  const float gap_error = is_second ? std::min(0.0F, gap) : gap - last.gap;
  const float first_surprise = width > last.width ? kFirstGrowthError : kFirstGrowthError / 2;
  const float usual_surprise =
      is_second ? first_surprise : kUsualWidthError + kTrendError * std::abs(last.trend - 1);
  const float merit = std::min(found.presence, kMostPresence) - cost_of(gap_error / kUsualGapError) -
                      cost_of(surprise / usual_surprise);
  const float gap_change =
      is_second ? gap - last.gap : std::clamp(gap_error, -2 * kUsualGapError, 2 * kUsualGapError) / 2;
  return {.glance = found,
          .before = index,
          .length = last.length + 1,
          .merit = last.merit + merit,
          .health = std::min(kFullHealth, last.health + merit - kToll),
          .width = std::lerp(last.width, width, kLearning),
          .gap = last.gap + gap_change,
          .trend = std::lerp(1.0F, width / last.glance.place.width(), kTrendShare)};
}

/// Lists where the character after a step may lie, the likeliest first.
void Decoder::list_tries(const Step& last) {
  tries_.clear();
  const auto add = [&](float gap, float width) {
    tries_.push_back(place_beyond(far_edge(last.glance.place), gap, width));
  };
  add(last.gap, last.width);
  // On a tube or at a crease the widths change from each character to the next.
  const float foreseen = last.foreseen_width();
  if (std::abs(foreseen / last.width - 1) > kUsualWidthError) add(last.gap, foreseen);
  if (last.length == 1) {
    for (const float growth : {kTubeGrowth, kTubeGrowth * kTubeGrowth}) add(last.gap, growth * last.width);
  }
  const float widest_gap = max_gap_ / last.glance.print.character_width();
  // Gaps differ by more than a glance corrects only where the caller has allowed for blanks.
  const float reach = last.length == 1 || widest_gap > 0.6F ? widest_gap : last.gap + kGlanceReach;
  for (long step = 1; step <= std::lrint((reach - last.gap) / kGlanceReach); ++step)
    add(last.gap + static_cast<float>(step) * kGlanceReach, last.width);
  if (last.length > 1) add(last.gap - kGlanceReach, last.width);
  for (const float factor : {1 - kGlanceReach, 1 + kGlanceReach}) add(last.gap, foreseen * factor);
}

/// Adds the ways in which a chain may go on to the rivals.
void Decoder::extend(int index) {
  const Step& last = steps_[index];
  const float edge = far_edge(last.glance.place);
  if (edge < 0 || edge > static_cast<float>(strip_->columns()) || last.width < kNarrowestCharacter) return;
  list_tries(last);
  const bool leaves_no_doubt = glance_until([&](Place window, const Glance& found) {
    const Step step = step_to(index, centre_on(window, found));
    if (step.health > 0 && step.merit - last.merit > kHiddenMerit) rivals_.push_back(step);
    return step.merit - last.merit >= kPlainMerit && (last.length > 1 || step.glance.presence > kPlainSecond);
  });
  if (leaves_no_doubt || last.health + kHiddenMerit <= 0) return;
  Step& hidden = rivals_.emplace_back(last);
  hidden.glance.place = place_beyond(edge, last.gap, last.width);
  hidden.glance.lead = hidden.glance.presence = 0;
  hidden.glance.delimits.fill(2 * kLeastStop);
  hidden.trend = 1;
  hidden.before = index;
  ++hidden.length;
  hidden.merit += kHiddenMerit;
  hidden.health += kHiddenMerit;
}

void Decoder::start_from(const Anchor& anchor) {
  direction_ = anchor.direction;
  delimiter_ = anchor.delimiter;
  chain_.light_bars = anchor.light_bars;
  steps_.assign(1, {.glance = anchor.glance,
                    .health = std::clamp(anchor.merit, 0.5F, kMostPresence),
                    .width = anchor.glance.place.width(),
                    .gap = 1 / anchor.glance.print.character_width()});
}

/// The odds that a character is the stop, and has a quiet zone: whichever are less.
float Decoder::stop_odds(const Glance& found) const {
  return std::min(found.delimits[delimiter_], found.ends[direction_ > 0 ? 1 : 0]);
}

/// Goes on from the last step, as far as the next stop character or until every chain has died.
void Decoder::follow() {
  int best = static_cast<int>(steps_.size()) - 1;
  chain_.closed = false;
  // One character past the limit shows that a symbol is too long.
  for (int first = best;
       first < std::ssize(steps_) && steps_[first].length <= limits::kMaxSymbolLength + 2;) {
    const auto end = static_cast<int>(steps_.size());
    rivals_.clear();
    for (; first < end; ++first) extend(first);
    std::ranges::sort(rivals_, std::greater{}, &Step::merit);
    for (const Step& rival : rivals_) {
      const std::span kept = std::span(steps_).subspan(end);
      const auto is_same = [&](const Step& step) {
        return distance(step.glance.place, rival.glance.place) < kGlanceReach / 2;
      };
      if (kept.size() == kMostRivals || rival.merit < rivals_.front().merit - kMostArrears) break;
      if (std::ranges::any_of(kept, is_same)) continue;
      steps_.push_back(rival);
      chain_.closed = rival.length >= 3 && stop_odds(rival.glance) > kLeastStop;
      if (chain_.closed || rival.merit > steps_[best].merit) best = static_cast<int>(steps_.size()) - 1;
      if (chain_.closed) break;
    }
    if (chain_.closed) break;
  }
  chain_.characters.clear();
  for (int index = best; index >= 0; index = steps_[index].before)
    chain_.characters.push_back(steps_[index].glance);
  if (direction_ > 0) std::ranges::reverse(chain_.characters);
}

/// Whether a closed chain is the last one again, as it mostly is from its other end.
bool Decoder::is_repeat() {
  const bool repeats = std::ranges::equal(chain_.characters, closed_, [](const Glance& a, const Glance& b) {
    return distance(a.place, b.place) < kNegligibleMove;
  });
  closed_ = chain_.characters;
  return repeats;
}

const Chain* Decoder::next() {
  const Visit visit(Stage::chain, 0);
  // A doubtful stop may have been another character, with the true one still to come.
  if (chain_.closed && stop_odds(steps_.back().glance) < kPlainAnchor) {
    follow();
    if (chain_.closed && !is_repeat()) return visit.pass_if(&chain_);
  }
  while (const Anchor* anchor = next_anchor()) {
    start_from(*anchor);
    follow();
    if (!chain_.closed) return &chain_;
    if (!is_repeat()) return visit.pass_if(&chain_);
  }
  return nullptr;
}

}  // namespace scan39::detail
