#include "scan/line_reader.hpp"

#include <algorithm>
#include <cmath>

#include "scan/line_kernels.hpp"
#include "scan39/limits.hpp"
#include "vote/ballot.hpp"

namespace scan39::detail {
namespace {

constexpr int kUnseen = -1;
constexpr int kElementsWithGap = kElements + 1;
constexpr int kBackwardsStart = kBackwards[kStartStop];

/// Neighbouring characters differ in width by at most this factor, which the side of a bottle reaches.
constexpr float kMostWidthChange = 1.45F;
/// The same on a label that is nearly flat.
constexpr float kMostRunWidthChange = 1.12F;
/// A character that is wider than its neighbours by this share has swallowed elements, if that share of the
/// excess lies in one element. A crease stretches them all.
constexpr float kMostExcess = 0.1F;
constexpr float kExcessInOne = 0.65F;
/// Like elements of a clean character differ by less than this share of its width: most of a narrow element.
constexpr float kCleanSpread = 0.06F;
/// A character is at least 12 narrow elements wide, at a ratio of 2; a little less allows for bar growth.
constexpr float kNarrowestCharacter = 11;

/// Spoilt characters in a row that a line steps over, and how far the next may be from its place, in pitches.
constexpr int kMostUnseen = 3;
constexpr float kResumeTolerance = 0.1F;

/// Edges within a character's width beyond a tight quiet zone: a box and the label's border, but no more
/// bars.
constexpr int kMostEdgesBeyond = 4;

/// Misfit is the squared distance of a character's elements from their patterns, where narrow is 0 and wide
/// 1; another character is at least 2 away. A lead is a difference of misfits over kLeadMisfit plus
/// kLeadPerMisfit times the winner's own: a perfect character leads by over 4, and one whose every element is
/// off by 0.22 towards its rival by 1.
constexpr float kLeadMisfit = 0.45F;
constexpr float kLeadPerMisfit = 1.2F;

/// Beside a blot, a character may have lost or gained a part of its outer bar, and leads by no more than
/// this.
constexpr float kUntrustedLead = 0.7F * kAcceptedLead;

/// In a character's proportions, what each neighbour and the whole symbol count beside itself.
constexpr float kNeighbourWeight = 0.7F;
constexpr float kWholeWeight = 0.3F;

constexpr std::array<std::int8_t, 1 << kElements> kValues = [] {
  std::array<std::int8_t, 1 << kElements> values{};
  values.fill(-1);
  for (int value = 0; value < kPatternCount; ++value)
    values[kPatterns[value]] = static_cast<std::int8_t>(value);
  return values;
}();

constexpr auto kWideElements = [] {
  std::array<std::array<std::uint8_t, 3>, kPatternCount> wides{};
  for (int value = 0; value < kPatternCount; ++value) {
    int found = 0;
    for (std::uint8_t element = 0; element < kElements; ++element) {
      if (is_wide(value, element)) wides[value][found++] = element;
    }
  }
  return wides;
}();

bool alike(float a, float b, float factor) { return a < b * factor && b < a * factor; }

}  // namespace

int LineReader::value_at(int element) const {
  return element + kElements <= elements_.count() ? kValues[patterns_[element]] : -1;
}

float LineReader::width_at(int element) const {
  return elements_.start(element + kElements) - elements_.start(element);
}

/// Looks for a character a whole number of pitches on, and leaves those before it unseen.
bool LineReader::resume() {
  const int last = chain_.back();
  const int before = chain_.size() >= 2 ? chain_[chain_.size() - 2] : kUnseen;
  if (before == kUnseen) return false;
  const float pitch = elements_.start(last) - elements_.start(before);
  for (int element = last + kElementsWithGap; element + kElements <= elements_.count(); element += 2) {
    const float pitches = (elements_.start(element) - elements_.start(last)) / pitch;
    const auto whole = static_cast<int>(std::lrint(pitches));
    if (whole > kMostUnseen + 1) break;
    if (whole >= 2 && std::abs(pitches - static_cast<float>(whole)) < kResumeTolerance &&
        value_at(element) >= 0 && alike(width_at(element), width_at(last), 1 + kResumeTolerance)) {
      chain_.insert(chain_.end(), whole - 1, kUnseen);
      chain_.push_back(element);
      return true;
    }
  }
  return false;
}

/// Chains characters from the one at `first` to the next of its pattern.
bool LineReader::follow(int first, const Framing& framing) {
  chain_.assign(1, first);
  while (chain_.size() < limits::kMaxSymbolLength + 2) {
    const int last = chain_.back();
    const int next = last + kElementsWithGap;
    const float width = width_at(last);
    if (value_at(next) >= 0 && alike(width_at(next), width, kMostWidthChange) &&
        elements_.widths()[next - 1] < (framing.max_gap + 1) * width / kNarrowestCharacter) {
      chain_.push_back(next);
    } else if (!resume()) {
      return false;
    }
    if (value_at(chain_.back()) == value_at(first))
      return chain_.size() > 2 && chain_.size() <= limits::kMaxSymbolLength + 2;
  }
  return false;
}

void LineReader::Tally::add(const Tally& other, float weight) {
  for (std::size_t kind = 0; kind < widths.size(); ++kind) {
    widths[kind] += weight * other.widths[kind];
    counts[kind] += weight * other.counts[kind];
  }
}

LineReader::Proportions LineReader::Tally::proportions() const {
  return {{widths[0] / counts[0], widths[1] / counts[1]}, {widths[2] / counts[2], widths[3] / counts[3]}};
}

void LineReader::measure() {
  tallies_.assign(chain_.size(), {});
  whole_ = {};
  for (std::size_t i = 0; i < chain_.size(); ++i) {
    const int first = chain_[i];
    if (first == kUnseen) continue;
    const float scale = 1 / width_at(first);
    for (int element = 0; element < kElements; ++element) {
      const int kind = element % 2 + (is_wide(value_at(first), element) ? 2 : 0);
      tallies_[i].widths[kind] += elements_.widths()[first + element] * scale;
      ++tallies_[i].counts[kind];
    }
    whole_.add(tallies_[i], 1);
  }
}

/// Blur widens narrow elements more at the far end of a tilted or curved label, so a character is
/// judged mostly by itself and its neighbours.
LineReader::Proportions LineReader::proportions_near(int index) const {
  Tally near;
  near.add(whole_, kWholeWeight / static_cast<float>(chain_.size()));
  near.add(tallies_[index], 1);
  for (const int beside : {index - 1, index + 1}) {
    if (beside >= 0 && beside < static_cast<int>(chain_.size())) near.add(tallies_[beside], kNeighbourWeight);
  }
  return near.proportions();
}

bool LineReader::is_framed(const Proportions& proportions, const Framing& framing) const {
  // In narrow elements, as it would be without bar growth.
  const auto space = [&](float width, float character_width) {
    return (width / character_width + proportions.growth()) / proportions.unit();
  };
  float widest_gap = 0;
  for (std::size_t i = 1; i < chain_.size(); ++i) {
    if (chain_[i - 1] == kUnseen || chain_[i] == kUnseen) continue;
    const float width = (width_at(chain_[i - 1]) + width_at(chain_[i])) / 2;
    widest_gap = std::max(widest_gap, space(elements_.widths()[chain_[i] - 1], width));
  }
  if (widest_gap > framing.max_gap) return false;

  const int count = elements_.count();
  const auto reach = [&](int from, int elements) {
    return std::abs(elements_.start(std::clamp(from + elements, 0, count)) - elements_.start(from));
  };
  bool quiet = true;
  bool cropped = framing.accepts_cropped && elements_.starts_at_edge() && elements_.ends_at_edge();
  for (const int outward : {-1, 1}) {
    const int edge = outward < 0 ? chain_.front() : chain_.back() + kElements;
    const float width = width_at(outward < 0 ? chain_.front() : chain_.back());
    const int elements_beyond = outward < 0 ? edge : count - edge;
    const float zone = space(reach(edge, outward), width);
    const bool nothing_follows = reach(edge, outward * (kMostEdgesBeyond + 1)) > width;
    // Gaps far beyond the standard's leave no room for a quiet zone that is wider still.
    const int next = outward < 0 ? edge - kElementsWithGap : edge + 1;
    const bool no_character_follows =
        reach(edge, outward * count) > reach(edge, outward) + width &&
        (next < 0 || value_at(next) < 0 || !alike(width_at(next), width, kMostWidthChange));
    quiet &= zone >= clear_quiet_zone(widest_gap) || (zone >= kNominalQuietZone && no_character_follows) ||
             (zone >= least_quiet_zone(widest_gap) && nothing_follows);
    // A picture may have a thin border.
    cropped &= elements_beyond <= 2 && space(reach(edge, outward * count), width) <= kCroppedMargin &&
               (elements_beyond < 2 || zone >= least_quiet_zone(widest_gap));
  }
  return quiet || cropped;
}

Costs LineReader::costs_at(int index) const {
  const int element = chain_[index];
  const Proportions proportions = proportions_near(index);
  // What calling each element wide adds to the misfit of calling all narrow.
  std::array<float, kElements> if_wide{};
  float all_narrow = 0;
  const float scale = 1 / width_at(element);
  for (int i = 0; i < kElements; ++i) {
    const float narrow = proportions.narrow[i % 2];
    const float wideness =
        (elements_.widths()[element + i] * scale - narrow) / (proportions.wide[i % 2] - narrow);
    all_narrow += wideness * wideness;
    if_wide[i] = 1 - 2 * wideness;
  }
  Costs costs;
  float least = std::numeric_limits<float>::max();
  for (int value = 0; value < kPatternCount; ++value) {
    const auto [a, b, c] = kWideElements[value];
    costs[value] = all_narrow + if_wide[a] + if_wide[b] + if_wide[c];
    least = std::min(least, costs[value]);
  }
  const float to_lead = 1 / (kLeadMisfit + kLeadPerMisfit * least);
  for (float& cost : costs) cost = (cost - least) * to_lead;
  return costs;
}

/// A blot that joins two bars shifts the elements after it by two, and they may still make characters.
bool LineReader::is_seen(int index) const {
  if (chain_[index] == kUnseen) return false;
  if (index == 0 || index + 1 == std::ssize(chain_)) return true;
  if (chain_[index - 1] == kUnseen || chain_[index + 1] == kUnseen) return true;
  const float beside = (width_at(chain_[index - 1]) + width_at(chain_[index + 1])) / 2;
  const float excess = width_at(chain_[index]) - beside;
  if (excess <= kMostExcess * beside) return true;
  const Proportions usual = whole_.proportions();
  for (int i = 0; i < kElements; ++i) {
    const float share = is_wide(value_at(chain_[index]), i) ? usual.wide[i % 2] : usual.narrow[i % 2];
    if (elements_.widths()[chain_[index] + i] - share * beside > kExcessInOne * excess) return false;
  }
  return true;
}

/// Fills the look, unless start or stop is in doubt.
bool LineReader::weigh() {
  const int last = static_cast<int>(chain_.size()) - 1;
  for (const int end : {0, last}) {
    const Winner winner = winner_of(costs_at(end));
    if (winner.value != value_at(chain_[end]) || !(winner.lead >= kAcceptedLead)) return false;
  }
  look_.evidence.clear();
  has_blank_ = false;
  for (int i = 1; i < last; ++i) {
    const bool trusted = is_seen(i - 1) && is_seen(i + 1);
    Costs costs = is_seen(i) ? costs_at(i) : Costs{};
    for (float& cost : costs) cost = trusted ? cost : std::min(cost, kUntrustedLead);
    look_.evidence.push_back(costs);
    has_blank_ |=
        chain_[i] == kUnseen && chain_[i - 1] != kUnseen && chain_[i + 1] == chain_[i - 1] + kElementsWithGap;
  }
  look_.first = elements_.start(chain_.front());
  look_.last = elements_.start(chain_.back() + kElements);
  look_.backwards = value_at(chain_.front()) == kBackwardsStart;
  if (look_.backwards) turn_round(look_.evidence);
  return true;
}

/// Whether a character starts at `element` whose wide elements are alike, and its narrow ones too.
bool LineReader::is_clean(int element) const {
  const int value = value_at(element);
  if (value < 0) return false;
  std::array<float, 4> least{};
  std::array<float, 4> most{};
  least.fill(std::numeric_limits<float>::max());
  for (int i = 0; i < kElements; ++i) {
    const int kind = i % 2 + (is_wide(value, i) ? 2 : 0);
    least[kind] = std::min(least[kind], elements_.widths()[element + i]);
    most[kind] = std::max(most[kind], elements_.widths()[element + i]);
  }
  const float most_spread = kCleanSpread * width_at(element);
  // A grating's elements are all alike, and noise sorts them into some pattern.
  if (least[3] - most[1] < most_spread / 2 || least[2] - most[0] < most_spread / 2) return false;
  return std::ranges::equal(least, most, [&](float low, float high) { return high - low < most_spread; });
}

int LineReader::longest_run() const {
  std::array<int, kElementsWithGap> runs{};
  int longest = 0;
  for (int element = 0; element + kElements <= elements_.count(); ++element) {
    int& run = runs[element % kElementsWithGap];
    const bool goes_on =
        run > 0 && alike(width_at(element), width_at(element - kElementsWithGap), kMostRunWidthChange);
    run = !is_clean(element) ? 0 : goes_on ? run + 1 : 1;
    longest = std::max(longest, run);
  }
  return longest;
}

bool LineReader::read(const Path& path, float height, const Framing& framing) {
  elements_.cut(path, height);
  const int starts = elements_.count() - kElements + 1;
  if (starts <= 0) return false;
  classify_widths(elements_.widths(), starts, room_for(patterns_, starts));
  std::size_t longest = 0;
  for (int first = 0; first + 2 * kElementsWithGap < starts; ++first) {
    const int value = value_at(first);
    if (value != kStartStop && value != kBackwardsStart) continue;
    const bool room_before =
        first <= 1 || elements_.widths()[first - 1] * kNarrowestCharacter > width_at(first);
    if (!room_before || !follow(first, framing) || chain_.size() <= longest) continue;
    measure();
    const Proportions proportions = whole_.proportions();
    if (framing.allows_ratio(proportions.ratio()) && is_framed(proportions, framing) && weigh()) {
      longest = chain_.size();
      first = chain_.back();
    }
  }
  return longest > 0;
}

}  // namespace scan39::detail
