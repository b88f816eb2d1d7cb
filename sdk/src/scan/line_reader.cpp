#include "scan/line_reader.hpp"

#include <algorithm>
#include <cmath>

#include "scan/line_kernels.hpp"
#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

constexpr int kUnseen = -1;
constexpr int kElementsWithGap = kElements + 1;
constexpr int kBackwardsStart = kBackwards[kStartStop];

/// Neighbouring characters differ in width by at most this factor, which the side of a bottle reaches.
constexpr float kMostWidthChange = 1.45F;
/// The same on a label that is nearly flat.
constexpr float kMostRunWidthChange = 1.12F;
/// Like elements of a clean character differ by less than this share of its width: most of a narrow element.
constexpr float kCleanSpread = 0.06F;
/// A character is at least 12 narrow elements wide, at a ratio of 2; a little less allows for bar growth.
constexpr float kNarrowestCharacter = 11;

/// With a lower ratio of wide to narrow elements, the characters are noise on a grating.
constexpr float kLeastRatio = 1.25F;

/// Spoilt characters in a row that a line steps over, and how far the next may be from its place, in pitches.
constexpr int kMostUnseen = 3;
constexpr float kResumeTolerance = 0.1F;

constexpr std::array<std::int8_t, 1 << kElements> kValues = [] {
  std::array<std::int8_t, 1 << kElements> values{};
  values.fill(-1);
  for (int value = 0; value < kPatternCount; ++value)
    values[kPatterns[value]] = static_cast<std::int8_t>(value);
  return values;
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

/// Whether `space` is wider than a narrow element of `character`, or reaches the end of the line. That only
/// spares the check a start in the middle of other bars: the quiet zones are for the check to judge.
bool LineReader::has_room(int space, int character) const {
  return space <= 0 || space >= elements_.count() - 1 ||
         elements_.widths()[space] * kNarrowestCharacter > width_at(character);
}

Appearance LineReader::measure() const {
  // Narrow bars, narrow spaces, wide bars and wide spaces, as shares of their character's width.
  std::array<float, 4> widths{};
  std::array<float, 4> counts{};
  for (const int first : chain_) {
    if (first == kUnseen) continue;
    const float scale = 1 / width_at(first);
    for (int element = 0; element < kElements; ++element) {
      const int kind = element % 2 + (is_wide(value_at(first), element) ? 2 : 0);
      widths[kind] += elements_.widths()[first + element] * scale;
      ++counts[kind];
    }
  }
  for (std::size_t kind = 0; kind < widths.size(); ++kind) widths[kind] /= counts[kind];
  const float two_narrow = widths[0] + widths[1];
  return {.ratio = (widths[2] + widths[3]) / two_narrow, .growth = (widths[0] - widths[1]) / two_narrow};
}

void LineReader::place_characters() {
  const Appearance& appearance = find_.appearance;
  const float without_growth =
      appearance.character_width() / (appearance.character_width() + appearance.growth);
  std::vector<Placement>& characters = find_.characters;
  characters.resize(chain_.size());
  std::size_t seen = 0;
  for (std::size_t i = 0; i < chain_.size(); ++i) {
    const int first = chain_[i];
    if (first == kUnseen) continue;
    characters[i] = {elements_.start(first) + width_at(first) / 2, width_at(first) * without_growth,
                     value_at(first)};
    for (std::size_t unseen = seen + 1; unseen < i; ++unseen) {
      const float share = static_cast<float>(unseen - seen) / static_cast<float>(i - seen);
      characters[unseen] = {std::lerp(characters[seen].centre, characters[i].centre, share),
                            std::lerp(characters[seen].width, characters[i].width, share)};
    }
    seen = i;
  }
  find_.light_bars = elements_.is_light(chain_.front());
  const bool whole = std::ranges::find(chain_, kUnseen) == chain_.end() && chain_.front() > 0 &&
                     chain_.back() + kElements < elements_.count();
  find_.first_element = whole ? std::optional(chain_.front()) : std::nullopt;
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
    if (!has_room(first - 1, first) || !follow(first, framing) || chain_.size() <= longest ||
        !has_room(chain_.back() + kElements, chain_.back()))
      continue;
    const Appearance appearance = measure();
    if (appearance.ratio < kLeastRatio) continue;
    find_.appearance = appearance;
    place_characters();
    longest = chain_.size();
    first = chain_.back();
  }
  return longest > 0;
}

}  // namespace scan39::detail
