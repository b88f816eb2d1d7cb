#include "reader/unread.hpp"

#include <algorithm>
#include <cmath>

#include "scan39/limits.hpp"
#include "score/survey.hpp"
#include "support/census.hpp"

namespace scan39::detail {
namespace {

/// A ribbon is cut off when the frame ends within this share of its margin: about the next station.
constexpr float kCutOffReach = 0.45F;
/// Blur merges bars, so their spacing, and with it the margin, comes out too long.
constexpr float kBlurredCutOffReach = 0.3F;
/// Grey levels of the paper below which a picture is dark.
constexpr float kDarkPaper = 50;
/// Blurred edges take more than this share of the distance from bar to space, and more than so many pixels.
constexpr float kBlurredShare = 0.36F;
constexpr float kBlurredPixels = 4;

/// Below this Ribbon::coherence lie most wood grain and cloth, and hardly a barcode.
constexpr float kLeastCoherence = 0.85F;
/// Other symbologies and book spines make up to four characters in a row by chance, and a repeated digit of
/// Interleaved 2 of 5 makes more, with wide gaps.
constexpr std::size_t kSureCharacters = 5;
/// A narrow gap is less than this share of a character: under two narrow elements.
constexpr float kNarrowGap = 0.13F;
/// The least Survey::barcode of a label, and the Survey::merged below which every element shows.
constexpr float kBarcodeOdds = 1.2F;
constexpr float kDistinctOdds = -1.7F;
/// What bars need more that run out of the frame, as wood grain and cloth do.
constexpr float kEndlessOdds = 1;
/// Below this Survey::code39 no characters are sought.
constexpr float kLeastFragmentOdds = -4;
/// Lettering and rows of dots are lower than this many Rhythm::spacing.
constexpr float kLeastHeight = 2.5F;

/// A share of the way from the outermost bars at one end through the margin.
Station beyond(const Ribbon& ribbon, bool last, float share) {
  const int outermost = last ? ribbon.bar_stations() : 1;
  return blend(ribbon.stations[outermost], ribbon.stations[outermost + (last ? 1 : -1)], share);
}

bool is_blurred(const Ribbon& ribbon) {
  const float share = ribbon.rhythm.edge_share;
  return share > kBlurredShare && share * ribbon.rhythm.spacing > kBlurredPixels;
}

bool is_cut_off(const Pyramid& pyramid, const Ribbon& ribbon, bool last) {
  const float reach = is_blurred(ribbon) ? kBlurredCutOffReach : kCutOffReach;
  return !pyramid.contains(beyond(ribbon, last, reach).centre);
}

/// Where elements have surely merged, the ribbon is too coarse to tell where the bars end.
bool runs_out(const Pyramid& pyramid, const Ribbon& ribbon, const Survey& seen) {
  return seen.merged < 0 && (is_cut_off(pyramid, ribbon, false) || is_cut_off(pyramid, ribbon, true));
}

Station end_of(const Pyramid& pyramid, const Ribbon& ribbon, bool last) {
  if (!is_cut_off(pyramid, ribbon, last)) return ribbon.reach(last ? ribbon.bar_stations() : 1);
  float share = 0;
  for (int halving = 1; halving <= 5; ++halving) {
    const float further = share + std::ldexp(kCutOffReach, -halving);
    if (pyramid.contains(beyond(ribbon, last, further).centre)) share = further;
  }
  return beyond(ribbon, last, share);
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

/// Whether a start and a stop character are there, and blank paper is not.
bool lacks_quiet_zone(const Fragment& fragment) {
  if (fragment.characters.size() < 3 || (fragment.quiet_before && fragment.quiet_after)) return false;
  const int first = fragment.characters.front().value;
  return first == fragment.characters.back().value &&
         (first == kStartStop || first == kBackwards[kStartStop]);
}

/// Distinct elements that spell no characters are those of another symbology.
Likeness likeness_of(const Pyramid& pyramid, const Candidate& candidate, const Fragment& fragment,
                     const Survey& seen) {
  const Verdict& verdict = candidate.verdict;
  const bool is_spelt =
      fragment.characters.size() >= kSureCharacters && (has_narrow_gaps(fragment) || fragment.has_an_end());
  if (is_spelt || candidate.attempt.chained || verdict.broken || verdict.cause == Hint::conflicting)
    return Likeness::code39;
  const float least = kBarcodeOdds + (runs_out(pyramid, candidate.ribbon, seen) ? kEndlessOdds : 0);
  if (seen.barcode < least || candidate.ribbon.height() < kLeastHeight ||
      candidate.ribbon.coherence < kLeastCoherence)
    return Likeness::texture;
  const bool is_foreign = seen.merged < kDistinctOdds && !verdict.is_framed() && !fragment.has_an_end();
  return is_foreign ? Likeness::other_symbology : Likeness::barcode;
}

Hint hint_for(const Pyramid& pyramid, const Candidate& candidate, const Fragment& fragment,
              const Survey& seen) {
  const Ribbon& ribbon = candidate.ribbon;
  const Hint cause = candidate.verdict.cause;
  if (cause == Hint::conflicting || cause == Hint::too_long) return cause;
  if (fragment.characters.size() > limits::kMaxSymbolLength + 2) return Hint::too_long;
  const bool is_framed = candidate.verdict.is_framed();
  if (!is_framed && runs_out(pyramid, ribbon, seen)) return Hint::cut_off;
  if (ribbon.rhythm.brightness < kDarkPaper) return Hint::too_dark;
  if (cause == Hint::unknown && !is_framed && lacks_quiet_zone(fragment)) return Hint::no_quiet_zone;
  if (cause != Hint::unknown || seen.merged <= kDistinctOdds) return cause;
  return seen.blurred > 0 ? Hint::blurred : Hint::too_small;
}

}  // namespace

Corners outline_of(const Pyramid& pyramid, const Ribbon& ribbon) {
  return corners_between(end_of(pyramid, ribbon, false), end_of(pyramid, ribbon, true));
}

void Diagnoser::diagnose(const Pyramid& pyramid, const Candidate& candidate, Sighting& sighting) {
  const Visit visit(Stage::diagnosis);
  const Ribbon& ribbon = candidate.ribbon;
  const Fragment& fragment = sighting.fragments.front();
  clear(sighting.fragments);
  Survey seen{.merged = kDistinctOdds};
  // Cloth and wood, which make most ribbons in a frame without a label, cost nothing more.
  if (ribbon.coherence >= kLeastCoherence || ribbon.faint || candidate.verdict.is_framed()) {
    seen = candidate.attempt.survey;
    if (seen.code39 > kLeastFragmentOdds || candidate.attempt.familiar) {
      line_.cut(pyramid, ribbon);
      find_fragments(line_, sighting.fragments);
    }
    if (fragment.characters.size() >= 3 && has_narrow_gaps(fragment) && lies_beyond(fragment, ribbon)) {
      clear(sighting.fragments);
      sighting.likeness = Likeness::texture;
      return;
    }
  }
  sighting.likeness = likeness_of(pyramid, candidate, fragment, seen);
  visit.pass(sighting.likeness == Likeness::texture ? 0 : 1);
  sighting.hint = sighting.likeness == Likeness::other_symbology
                      ? Hint::other_symbology
                      : hint_for(pyramid, candidate, fragment, seen);
}

}  // namespace scan39::detail
