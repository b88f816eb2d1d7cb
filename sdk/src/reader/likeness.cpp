#include "reader/likeness.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "ribbon/grating.hpp"
#include "support/vector2.hpp"
#include "symbology/alphabet.hpp"

namespace scan39::detail {
namespace {

using Element = BarLine::Element;
using Elements = std::span<const Element>;

/// Below this Ribbon::coherence lie most wood grain and cloth, and hardly a barcode.
constexpr float kLeastCoherence = 0.85F;
/// Lettering and rows of dots are lower than this many Rhythm::spacing.
constexpr float kLeastHeight = 4;
/// The difference between ink and paper, as a share of the paper's grey level. Wood grain has about half.
constexpr float kLeastContrast = 0.2F;

/// Other symbologies and book spines make up to four characters in a row by chance, and a repeated digit of
/// Interleaved 2 of 5 makes more, with wide gaps.
constexpr std::size_t kSureCharacters = 5;
constexpr std::size_t kLeastCharacters = 3;
/// Fewer than the sure ones count where the bars have at most this many elements for each.
constexpr std::size_t kMostPerCharacter = 18;
/// A narrow gap is less than this share of a character: under two narrow elements.
constexpr float kNarrowGap = 0.13F;

/// Blur leaves this many of the shortest symbol's 29 elements.
constexpr std::size_t kLeastBlurredElements = 11;
constexpr std::size_t kLeastSharpElements = 20;
/// No element of a barcode is wider than this many times their mean.
constexpr float kWidestElement = 3.2F;

struct QuietZone {
  /// In mean widths of an element.
  float width;
  /// Beyond the lightest space next to it, as a share of the contrast there.
  float lightness;
};
constexpr QuietZone kBesideSharpBars{2, -0.1F};
/// Blur that has washed the bars out has also merged them, and has left the quiet zones the lighter. Wood
/// grain is as faint, and has no such ends.
constexpr QuietZone kBesideWashedOutBars{1.2F, 0.25F};
constexpr float kWashedOutContrast = 0.4F;

/// Wide elements of one ink differ from their neighbours by less than this share of the contrast. Book spines
/// differ by 0.4.
constexpr float kOneInk = 0.15F;
/// More tones are excused by blur: from this Rhythm::edge_share, or below this contrast.
constexpr float kSoftEdges = 0.36F;
constexpr float kFadedContrast = 0.55F;

/// Every symbology has characters of a fixed number of elements, and of one width.
struct Symbology {
  std::size_t elements;
  /// Characters in a row that are no accident.
  std::size_t least_row;
  /// The share of all elements that such rows hold. Guard bars take the rest.
  float least_share;
};
constexpr Symbology kEanOrUpc{4, 4, 0.7F};
constexpr Symbology kCode128Or93{6, 4, 0.8F};
constexpr Symbology kCodabar{8, 4, 0.8F};
/// Code 39 has ten elements too, with its gap.
constexpr Symbology kTwoOfFive{10, 3, 0.8F};
constexpr float kCharacterTolerance = 0.06F;

float quantile(std::vector<float>& values, float share) {
  const auto at = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<float>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

float span_of(Elements elements) { return elements.back().end - elements.front().start; }
float mean_width(Elements elements) { return span_of(elements) / static_cast<float>(elements.size()); }

/// The elements between the outermost stations that saw bars.
Elements traced_elements(const BarLine& line) {
  const Elements all = line.elements();
  const float margin = line.path().margin();
  const auto first = std::ranges::upper_bound(all, margin, {}, &Element::start);
  const auto end =
      std::ranges::lower_bound(all, static_cast<float>(line.path().columns()) - margin, {}, &Element::end);
  return first < end ? Elements(first, end) : Elements();
}

/// The longest stretch without a blank that has some of the traced elements.
Elements longest_stretch(Elements all, Elements traced) {
  const float widest = kWidestElement * mean_width(traced);
  Elements longest;
  std::size_t first = 1;
  for (std::size_t end = 1; end < all.size(); ++end) {
    if (end + 1 < all.size() && all[end].width() <= widest) continue;
    const bool on_ribbon = all[first].start < traced.back().end && all[end].start > traced.front().start;
    if (on_ribbon && end - first > longest.size()) longest = all.subspan(first, end - first);
    first = end + 1;
  }
  return longest;
}

/// Whether an element near one end of the traced ones is wide, and light beside the spaces next to it.
/// `outwards` is -1 or 1.
bool has_quiet_zone(Elements all, Elements traced, std::ptrdiff_t outwards, QuietZone least) {
  constexpr std::ptrdiff_t kOvershoot = 4;  // Elements by which a ribbon may run on beyond its bars.
  constexpr std::ptrdiff_t kNeighbours = 10;
  const std::ptrdiff_t outermost = (outwards < 0 ? &traced.front() : &traced.back()) - all.data();
  const auto exists = [&](std::ptrdiff_t i) { return i >= 0 && i < std::ssize(all); };
  for (std::ptrdiff_t i = outermost - kOvershoot * outwards; exists(i); i += outwards) {
    const std::ptrdiff_t furthest = i - kNeighbours * outwards;
    if (all[i].width() < least.width * mean_width(traced) || !exists(furthest)) continue;
    const auto [darkest, lightest] =
        std::ranges::minmax(all.subspan(std::min(i + 1, furthest), kNeighbours), {}, &Element::tone);
    if (all[i].tone >= lightest.tone + least.lightness * (lightest.tone - darkest.tone)) return true;
  }
  return false;
}

/// The mean step in grey levels from one wide element to the next of its colour, for the less even colour.
/// Narrow ones are left out, since any lens makes them paler.
float tone_steps(Elements bars, std::vector<float>& scratch) {
  constexpr float kNarrowShare = 0.6F;
  float largest = 0;
  for (const std::size_t colour : {0, 1}) {
    scratch.clear();
    for (std::size_t i = colour; i < bars.size(); i += 2) scratch.push_back(bars[i].width());
    const float wide = quantile(scratch, kNarrowShare);
    scratch.clear();
    for (std::size_t i = colour; i < bars.size(); i += 2) {
      if (bars[i].width() >= wide) scratch.push_back(bars[i].tone);
    }
    float sum = 0;
    for (std::size_t i = 1; i < scratch.size(); ++i) sum += std::abs(scratch[i] - scratch[i - 1]);
    largest = std::max(largest, sum / static_cast<float>(scratch.size() - 1));
  }
  return largest;
}

bool are_evenly_spaced(Elements bars, std::vector<float>& scratch) {
  scratch.clear();
  for (std::size_t i = 0; i + 2 <= bars.size(); ++i) scratch.push_back(span_of(bars.subspan(i, 2)));
  return is_grating(scratch, quantile(scratch, 0.5F), GratingShare::kForAHint);
}

bool fits(const Symbology& symbology, Elements bars, std::vector<float>& in_a_row) {
  const std::size_t size = symbology.elements;
  in_a_row.assign(bars.size(), 0);
  for (std::size_t phase = 0; phase < size; ++phase) {
    std::size_t row = 0;
    float before = 0;
    for (std::size_t first = phase; first + size <= bars.size(); first += size) {
      const float width = span_of(bars.subspan(first, size));
      row = std::abs(width - before) <= kCharacterTolerance * before ? row + 1 : 1;
      before = width;
      if (row < symbology.least_row) continue;
      std::fill_n(in_a_row.data() + first - (symbology.least_row - 1) * size, symbology.least_row * size, 1);
    }
  }
  return static_cast<float>(std::ranges::count(in_a_row, 1)) >=
         symbology.least_share * static_cast<float>(bars.size());
}

bool has_narrow_gaps(const Fragment& fragment) {
  float characters = 0;
  float gaps = 0;
  for (std::size_t i = 1; i < fragment.characters.size(); ++i) {
    const Fragment::Character& character = fragment.characters[i];
    characters += character.width();
    gaps += length(character.first.centre - fragment.characters[i - 1].last.centre);
  }
  return gaps < kNarrowGap * characters;
}

/// Whether the characters are those of a label beside the ribbon, which only its margin reaches.
bool lies_beyond(const Fragment& fragment, const Ribbon& ribbon) {
  const Point middle = midpoint(fragment.characters.front().centre(), fragment.characters.back().centre());
  const Point first = ribbon.reach(1).centre;
  const Point last = ribbon.reach(ribbon.bar_stations()).centre;
  return dot(middle - first, last - first) < 0 || dot(middle - last, last - first) > 0;
}

float height_of(const Ribbon& ribbon) { return 2 * length(ribbon.stations[ribbon.stations.size() / 2].down); }

}  // namespace

Likeness BarClassifier::classify(const Pyramid& pyramid, const Ribbon& ribbon, Fragments& fragments) {
  clear(fragments);
  washed_out_ = false;
  // Cloth and wood, which make most ribbons in a frame without a label, end here at no cost.
  if (ribbon.coherence < kLeastCoherence && !ribbon.faint) return Likeness::texture;

  line_.cut(pyramid, ribbon);
  find_fragments(line_, fragments);
  const Fragment& fragment = fragments.front();
  const std::size_t characters = fragment.characters.size();
  const bool spelt = characters >= kLeastCharacters && has_narrow_gaps(fragment);
  const Elements traced = traced_elements(line_);
  if (spelt && lies_beyond(fragment, ribbon)) {
    clear(fragments);
    return Likeness::texture;
  }
  if (characters >= kSureCharacters && (spelt || fragment.has_an_end())) return Likeness::code39;

  if (traced.empty() || height_of(ribbon) < kLeastHeight * ribbon.rhythm.spacing) return Likeness::texture;
  const Elements bars = longest_stretch(line_.elements(), traced);
  if (bars.size() < kLeastBlurredElements || are_evenly_spaced(bars, scratch_)) return Likeness::texture;

  scratch_.clear();
  for (const Element& element : bars) scratch_.push_back(element.tone);
  const float paper = quantile(scratch_, 0.85F);
  const float contrast = paper - quantile(scratch_, 0.15F);
  if (contrast < kLeastContrast * paper) return Likeness::texture;

  const bool printed = bars.size() >= kLeastSharpElements && tone_steps(bars, scratch_) < kOneInk * contrast;
  const bool pale = !printed && contrast < kWashedOutContrast * paper;
  const QuietZone least = pale ? kBesideWashedOutBars : kBesideSharpBars;
  const int quiet_zones = (has_quiet_zone(line_.elements(), traced, -1, least) ? 1 : 0) +
                          (has_quiet_zone(line_.elements(), traced, 1, least) ? 1 : 0);
  const bool soft = ribbon.rhythm.edge_share >= kSoftEdges || contrast <= kFadedContrast * paper;
  const bool blurred = soft && quiet_zones == 2;
  if (!printed && !blurred) return Likeness::texture;
  washed_out_ = pale;

  const auto has_characters_of = [&](const Symbology& other) { return fits(other, bars, scratch_); };
  // Less than a character may be left over at each end.
  const bool all_spelt = characters >= kLeastCharacters && (characters + 2) * (kElements + 1) > bars.size();
  if (all_spelt && (spelt || characters >= kSureCharacters)) return Likeness::code39;
  if (std::ranges::any_of(std::array{kEanOrUpc, kCode128Or93, kCodabar}, has_characters_of))
    return Likeness::other_symbology;
  // Among many elements a few characters come by chance. Faded bars are mostly wood, unless paper ends them.
  if (spelt && (fragment.has_an_end() || kMostPerCharacter * characters >= bars.size()))
    return Likeness::code39;
  if (quiet_zones < (contrast <= kFadedContrast * paper ? 2 : 1)) return Likeness::texture;
  const bool two_of_five = printed && bars.size() >= traced.size() && has_characters_of(kTwoOfFive);
  return two_of_five ? Likeness::other_symbology : Likeness::barcode;
}

}  // namespace scan39::detail
