#include "reader/inspector.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

#include "support/outline.hpp"

// Shares are of a character's width.
namespace scan39::detail {
namespace {

/// Windows are this share apart, so that a glance finds every character from one of them.
constexpr float kWindowStep = 0.2F;
/// A glance of this presence is taken again where it puts the character, and may then tell how a row lies on
/// the label. Only a plain one speaks for it.
constexpr float kLeastPresence = -1;
/// A sharp character's width in Rhythm::spacing, and the least in columns that the scorer knows.
constexpr float kUsualWidth = 9;
constexpr float kNarrowestWidth = 2.5F * kStripColumnsPerElement;
/// A character with its gap, as a share, where the label does not say.
constexpr float kUsualPitch = 1.075F;
/// How far a character may lie from its slot, as a share. A window that has slipped is off by 0.17 or more.
constexpr float kSlotTolerance = 0.11F;
/// A row goes on over so many hidden characters.
constexpr int kLongestHole = 2;

/// Characters that show a label to be there. Two agree with one text in ten by chance.
constexpr int kLeastSupport = 3;
/// Sure characters that must differ where too few agree to say how the row lies on the label.
constexpr int kLeastUnalignedDifferences = 2;

float middle_of(const Glance& glance) { return (glance.place.start + glance.place.end) / 2; }

int slots_of(const Expectation& known) { return static_cast<int>(known.raw.size()) + 2; }

/// As a strip shows it at a slot, or nothing beyond the symbol.
std::optional<int> value_at(const Expectation& known, int slot, bool backwards) {
  const int last = slots_of(known) - 1;
  if (slot < 0 || slot > last) return {};
  const int value =
      slot == 0 || slot == last ? kStartStop : value_of(known.raw[(backwards ? last - slot : slot) - 1]);
  return backwards ? kBackwards[value] : value;
}

/// Whether a symbol of another symbology covers half of the label's place or more.
bool is_foreign_in_place(const Sighting& sighting, const Outline& label) {
  return sighting.likeness == Likeness::other_symbology && 2 * Outline(sighting.corners).width > label.width;
}

}  // namespace

bool Inspector::Alignment::is_plausible() const { return agreeing >= kLeastSupport && agreeing > differing; }

bool Inspector::Alignment::beats(const Alignment& other) const {
  const auto rank = [](const Alignment& a) {
    return std::tuple(a.is_plausible(), a.is_plausible() ? 0 : a.agreeing + a.differing,
                      a.agreeing + a.supporting - a.differing, -a.distance);
  };
  return rank(*this) > rank(other);
}

/// Fills `loose_` with the characters of about that width in columns.
void Inspector::glance_along(float width) {
  const Bars bars{strip_, known_.light_bars};
  const auto glance_at_windows = [&] {
    loose_.resize(windows_.size());
    for (std::size_t first = 0; first < windows_.size(); first += kMostGlances) {
      glance_at(bars, std::span(windows_).subspan(first, std::min(kMostGlances, windows_.size() - first)),
                &loose_[first]);
    }
  };
  const Span visible = strip_.path().visible(0);
  const float margin = strip_.path().margin() / 2;
  const float first = std::max(static_cast<float>(visible.first), margin);
  const float end = std::min(static_cast<float>(visible.end), static_cast<float>(strip_.columns()) - margin);
  windows_.clear();
  for (int i = 0; first + (kWindowStep * static_cast<float>(i) + 1) * width <= end; ++i) {
    const float start = first + kWindowStep * static_cast<float>(i) * width;
    windows_.push_back({start, start + width});
  }
  glance_at_windows();

  windows_.clear();
  for (const Glance& glance : loose_) {
    const bool is_new =
        windows_.empty() || glance.place.start - windows_.back().start > kSlotTolerance * width;
    if (glance.presence > kLeastPresence && is_new) windows_.push_back(glance.place);
  }
  glance_at_windows();
  std::erase_if(loose_, [](const Glance& glance) { return glance.presence < kLeastPresence; });
}

/// Moves the first loose character to `row_`, and those that follow it at whole steps.
void Inspector::take_row(float elements_per_slot) {
  row_.assign(1, {loose_.front(), 0});
  std::size_t left = 0;
  for (const Glance& next : std::span(loose_).subspan(1)) {
    const Seen& last = row_.back();
    const float width = (last.glance.place.width() + next.place.width()) / 2;
    const float elements = (last.glance.print.character_width() + next.print.character_width()) / 2;
    const float pitch = width * std::max(kUsualPitch, elements_per_slot / elements);
    const float way = middle_of(next) - middle_of(last.glance);
    const float steps = std::round(way / pitch);
    if (steps >= 1 && steps <= kLongestHole + 1 && std::abs(way - steps * pitch) <= kSlotTolerance * width) {
      row_.push_back({next, last.slot + static_cast<int>(steps)});
    } else {
      loose_[left++] = next;
    }
  }
  loose_.resize(left);
}

Inspector::Alignment Inspector::align(const std::vector<Seen>& row) const {
  Alignment best;
  if (row.empty()) return best;
  const int slots = slots_of(known_);
  const float expected = strip_.path().column_of(centre_of(known_.corners));
  for (const bool backwards : {false, true}) {
    for (int offset = -row.back().slot; offset < slots; ++offset) {
      Alignment tried{.backwards = backwards, .offset = offset};
      for (const Seen& seen : row) {
        const bool agrees = value_at(known_, offset + seen.slot, backwards) == seen.glance.value;
        tried.agreeing += agrees ? 1 : 0;
        tried.supporting += agrees && seen.glance.is_plain() ? 1 : 0;
        tried.differing += !agrees && seen.glance.is_plain() ? 1 : 0;
      }
      const float to_middle =
          static_cast<float>(slots - 1) / 2 - static_cast<float>(offset + row.front().slot);
      const Glance& first = row.front().glance;
      tried.distance = std::abs(middle_of(first) + to_middle * kUsualPitch * first.place.width() - expected);
      if (tried.beats(best)) best = tried;
    }
  }
  return best;
}

/// Keeps the row that supports the label best, and failing that the longest.
void Inspector::align_rows() {
  while (!loose_.empty()) {
    take_row(known_.elements / static_cast<float>(slots_of(known_)));
    const Alignment alignment = align(row_);
    if (!alignment.beats(best_)) continue;
    best_ = alignment;
    best_row_ = row_;
  }
}

/// Fills the chain with a glance at each slot from `first` to `last` that the strip shows, where the nearest
/// character of the best row puts it. Returns the slot that it begins with.
int Inspector::glance_in_place(int first, int last) {
  const float pitch = (middle_of(best_row_.back().glance) - middle_of(best_row_.front().glance)) /
                      static_cast<float>(best_row_.back().slot - best_row_.front().slot);
  const Span visible = strip_.path().visible(0);
  chain_.light_bars = known_.light_bars;
  chain_.characters.clear();
  for (int slot = first; slot <= last; ++slot) {
    const Seen& near = *std::ranges::min_element(
        best_row_, {}, [&](const Seen& seen) { return std::abs(seen.slot - slot); });
    const float way = pitch * static_cast<float>(slot - near.slot);
    const Place place{near.glance.place.start + way, near.glance.place.end + way};
    if (slot != near.slot &&
        (place.start < static_cast<float>(visible.first) || place.end > static_cast<float>(visible.end))) {
      if (!chain_.characters.empty()) break;
      ++first;
      continue;
    }
    Glance& glance = chain_.characters.emplace_back(
        slot == near.slot ? near.glance : glance_at({strip_, known_.light_bars}, place));
    if (glance.presence < kLeastPresence) glance.place = place;
  }
  return first;
}

/// The characters that a reading would accept, and that are not the label's. A pen or a glint makes others at
/// a glance.
int Inspector::count_differences(int first_slot, int last_slot) {
  const int first = glance_in_place(first_slot, last_slot);
  const auto count_if = [&](const auto& differs) {
    int count = 0;
    for (int i = 0; i < std::ssize(chain_.characters); ++i)
      count += differs(i, value_at(known_, best_.offset + first + i, best_.backwards)) ? 1 : 0;
    return count;
  };
  const auto seems_to_differ = [&](int i, std::optional<int> value) {
    return chain_.characters[i].is_plain() && chain_.characters[i].value != value;
  };
  if (count_if(seems_to_differ) == 0) return 0;
  speller_.spell(strip_, chain_, spelling_);
  return count_if([&](int i, std::optional<int> value) {
    return seems_to_differ(i, value) && spelling_.characters[i].is_sure() &&
           spelling_.characters[i].winner.value != value;
  });
}

/// Of the symbol, if it goes on from the best row along the middle of the bars. The row itself may be short,
/// and bent by the edge of what covers the rest.
Corners Inspector::whole_corners(const Outline& bars) const {
  const Seen& head = best_row_.front();
  const Seen& tail = best_row_.back();
  Station first = strip_.path().station_at(head.glance.place.start);
  Station last = strip_.path().station_at(tail.glance.place.end);
  for (Point* centre : {&first.centre, &last.centre})
    *centre = bars.centre + bars.axis * bars.local(*centre).x;
  const Point step =
      (last.centre - first.centre) * (1 / (static_cast<float>(tail.slot - head.slot) + 1 / kUsualPitch));
  first.centre = first.centre - step * static_cast<float>(best_.offset + head.slot);
  last.centre = last.centre + step * static_cast<float>(slots_of(known_) - 1 - best_.offset - tail.slot);
  return best_.backwards ? Corners{last.bottom(), first.bottom(), first.top(), last.top()}
                         : corners_between(first, last);
}

void Inspector::seek_characters() {
  best_ = {};
  best_row_.clear();
  // Blur misleads the rhythm, and a label that comes closer outgrows what is known of it.
  const float known_width = length(length_vector_of(known_.corners)) /
                            (static_cast<float>(slots_of(known_)) * kUsualPitch * strip_.path().step());
  const float usual_width = kUsualWidth * kStripColumnsPerElement;
  for (const float width : {known_width, usual_width}) {
    if (width >= kNarrowestWidth) glance_along(width);
    align_rows();
    if (best_.agreeing >= kLeastSupport || std::abs(usual_width / known_width - 1) < kSlotTolerance) break;
  }
}

void Inspector::inspect(const Pyramid& pyramid, Point origin, const Ribbon& ribbon, const Expectation& known,
                        Sighting& sighting) {
  known_ = known;
  known_.corners = shifted(known.corners, origin * -1);
  strip_.flatten(pyramid, ribbon, false);
  seek_characters();

  using Finding = Inspection::Finding;
  Inspection& result = sighting.inspection;
  result.raw = known.raw;
  if (best_.is_plausible()) {
    // The others may lie where a window has slipped.
    std::erase_if(best_row_, [&](const Seen& seen) {
      return value_at(known, best_.offset + seen.slot, best_.backwards) != seen.glance.value;
    });
    result.corners = shifted(whole_corners(Outline(shifted(sighting.corners, origin * -1))), origin);
    if (best_.supporting >= kLeastSupport) result.finding = Finding::supports;
    if (count_differences(-best_.offset, slots_of(known) - 1 - best_.offset) > 0)
      result.finding = Finding::contradicts;
    return;
  }
  // A label that runs out of the frame may be so close that its own print looks like something else.
  const Outline label(known_.corners);
  const Point reach =
      label.to_quiet_zone() * std::clamp(Outline(sighting.corners).height / label.height, 1.0F, kWidthSpread);
  if (!pyramid.contains(label.centre - reach) || !pyramid.contains(label.centre + reach)) return;
  if ((best_.supporting + 1 < kLeastSupport && is_foreign_in_place(sighting, label)) ||
      (best_.differing >= kLeastUnalignedDifferences &&
       count_differences(0, best_row_.back().slot) >= kLeastUnalignedDifferences)) {
    result.finding = Finding::contradicts;
  }
}

const Expectation* label_under(const Sighting& bars, std::span<const Expectation> expected,
                               std::span<const Sighting> sightings) {
  const Outline seen(bars.corners);
  const auto distance = [&](const Expectation& label) {
    return length(centre_of(label.corners) - seen.centre);
  };
  const Expectation* nearest = nullptr;
  for (const Expectation& label : expected) {
    const Outline known(label.corners);
    if (label.raw.empty() || !touch(known, seen) || !known.parallel_to(seen)) continue;
    const auto has_read_it = [&](const Sighting& other) {
      return other.raw == label.raw && overlap(known, Outline(other.corners));
    };
    if ((nearest == nullptr || distance(label) < distance(*nearest)) &&
        std::ranges::none_of(sightings, has_read_it))
      nearest = &label;
  }
  return nearest;
}

}  // namespace scan39::detail
