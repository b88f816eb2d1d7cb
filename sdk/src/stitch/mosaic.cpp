#include "stitch/mosaic.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

/// How far a fragment may lie along the label from where the motion so far would put it: so many characters
/// for each that agrees beyond the first two. A long overlap tells more than the motion does.
constexpr float kSlackPerCharacter = 0.6F;
/// And more while the label's speed is unknown.
constexpr float kFirstSlack = 0.6F;
/// The same across the label, in its heights. More would let a neighbour in.
constexpr float kSlackAcross = 0.4F;
/// Bars that do not join may be this many heights beside the last fragment, and still show that it has
/// stayed.
constexpr float kInLine = 0.25F;
/// From one fragment to the next a label turns by less than this, as a cosine, and grows by less than this.
constexpr float kSameDirection = 0.94F;
constexpr float kHeightSpread = 1.5F;
/// A jerk of up to this many characters between two frames must show in the characters themselves. Text that
/// repeats with a shorter period over the whole overlap is not joined.
constexpr int kLongestJerk = 3;
/// A fragment within this many characters of where the motion would put it speaks against a jerk.
constexpr float kOnCourse = 0.15F;
/// A tile is replaced by one that is this many times as clear.
constexpr float kClearer = 1.1F;
/// How far a quiet zone must have moved with its label, in characters: a gap and a bar.
constexpr float kProvingWay = 0.4F;

/// Labels whose bars touch look like one tall label where their characters agree. So each tile must show this
/// share of the greatest height: one end may otherwise be the upper label's, and the other the lower one's.
constexpr float kLeastHeightShare = 0.8F;

Point direction_of(const std::vector<Fragment::Character>& characters) {
  return unit(characters.back().last.centre - characters.front().first.centre);
}

}  // namespace

Mosaic::Mosaic(const Fragment& fragment, const Pixels& pixels, double now) {
  float gaps = 0;
  float widths = 0;
  for (std::size_t i = 1; i < fragment.characters.size(); ++i) {
    gaps += length(fragment.characters[i].first.centre - fragment.characters[i - 1].last.centre);
    widths += (fragment.characters[i].width() + fragment.characters[i - 1].width()) / 2;
  }
  gap_columns_ = std::clamp(static_cast<int>(std::lround(Tile::kCharacterColumns * gaps / widths)), 1,
                            Tile::kSideColumns);
  add(fragment, 0, pixels, now);
}

bool Mosaic::runs_against(const Fragment& fragment) const {
  return dot(direction_of(fragment.characters), direction_of(seen_)) < 0;
}

/// How many characters agree with their cells if the first is at cell `first`; nothing if one contradicts.
/// A cell that only one frame has seen may have been misread, and contradicts nothing.
std::optional<int> Mosaic::agreeing(const Fragment& fragment, int first) const {
  int count = 0;
  const int end = std::min(first + static_cast<int>(fragment.characters.size()), end_cell());
  for (int index = std::max(first, first_cell_); index < end; ++index) {
    const Cell& cell = cells_[index - first_cell_];
    if (cell.value == fragment.characters[index - first].value) {
      ++count;
    } else if (cell.looks > 1) {
      return {};
    }
  }
  return count;
}

/// What has passed the fragment's middle since the last frame, if its first character is at cell `first`:
/// characters along the label, and heights across it. On a tube this is the same everywhere, though pixels
/// move faster in the middle.
Point Mosaic::travel(const Fragment& fragment, int first) const {
  const int middle = static_cast<int>(fragment.characters.size()) / 2;
  const Point place = fragment.characters[middle].centre();
  const Point direction = direction_of(seen_);
  std::size_t next = 1;
  while (next + 1 < seen_.size() && dot(place - seen_[next].centre(), direction) > 0) ++next;
  // The place, in steps from one character to the next and in bars' heights.
  const Point step = seen_[next].centre() - seen_[next - 1].centre();
  const Point height = seen_[next].first.down * 2;
  const Point offset = place - seen_[next].centre();
  const float area = cross(step, height);
  const float cell_before =
      static_cast<float>(seen_first_ + static_cast<int>(next)) + cross(offset, height) / area;
  return {static_cast<float>(first + middle) - cell_before, cross(step, offset) / area};
}

std::optional<int> Mosaic::place(const Fragment& fragment, double now, int missed) const {
  const int count = static_cast<int>(fragment.characters.size());
  const float growth =
      length(fragment.characters[count / 2].first.down) / length(seen_[seen_.size() / 2].first.down);
  if (dot(direction_of(fragment.characters), direction_of(seen_)) < kSameDirection ||
      std::max(growth, 1 / growth) > kHeightSpread) {
    return {};
  }
  // At cell `first`, the fragment is off its course by this plus `first` characters.
  const Point off = travel(fragment, 0) - flow_.value_or(Point{}) * static_cast<float>(now - last_seen_);
  if (!(std::abs(off.y) <= kSlackAcross)) return {};

  const auto overlap_at = [&](int first) {
    return std::min(first + count, end_cell()) - std::max(first, first_cell_);
  };
  const auto off_at = [&](int first) { return std::abs(off.x + static_cast<float>(first)); };

  std::optional<int> found;
  for (int first = first_cell_ + kLeastOverlap - count; first <= end_cell() - kLeastOverlap && !found;
       ++first) {
    const int agree = agreeing(fragment, first).value_or(0);
    const float slack = kSlackPerCharacter * static_cast<float>(agree - 2) + (flow_ ? 0 : kFirstSlack);
    if (agree >= std::max(kLeastOverlap, overlap_at(first) - 1) &&
        off_at(first) <= std::min<float>(slack, kLongestJerk))
      found = first;
  }
  if (!found ||
      std::max(*found + count, end_cell()) - std::min(*found, first_cell_) > limits::kMaxSymbolLength + 2)
    return {};

  const bool on_course = flow_ && off_at(*found) <= kOnCourse;
  const int reach = (2 + missed) * kLongestJerk;
  for (int first = *found - reach; first <= *found + reach; ++first) {
    const int way = std::min(std::abs(first - *found), static_cast<int>(std::lround(off_at(first))));
    const int jerk = way <= kLongestJerk ? way : std::max(kLongestJerk, way - missed * kLongestJerk);
    // The further off a rival is, the more of it must agree: single characters do so by chance.
    const int needed = std::max({1, on_course ? jerk : jerk - 1, overlap_at(first) - 1});
    if (first != *found && jerk <= kLongestJerk && agreeing(fragment, first).value_or(0) >= needed) return {};
  }
  return found;
}

bool Mosaic::is_in_line(const Corners& bars) const {
  const Fragment::Character& middle = seen_[seen_.size() / 2];
  const Point first = midpoint(bars[0], bars[3]);
  const Point last = midpoint(bars[1], bars[2]);
  const Point offset = middle.centre() - midpoint(first, last);
  const Point direction = direction_of(seen_);
  return std::abs(cross(direction, offset)) <= kInLine * 2 * length(middle.first.down) &&
         std::abs(dot(direction, offset)) <= length(last - first) / 2 + middle.width();
}

void Mosaic::rest(double now) {
  flow_ = Point{};
  last_seen_ = now;
}

bool Mosaic::add(const Fragment& fragment, int first, const Pixels& pixels, double now) {
  if (!seen_.empty() && now > last_seen_)
    flow_ = travel(fragment, first) * static_cast<float>(1 / (now - last_seen_));
  seen_ = fragment.characters;
  seen_first_ = first;
  last_seen_ = now;
  const int end = first + static_cast<int>(seen_.size());
  if (first < first_cell_) ends_[0].seen = false;
  if (end > end_cell()) ends_[1].seen = false;
  for (; first < first_cell_; --first_cell_) cells_.emplace_front();
  while (end > end_cell()) cells_.emplace_back();

  // In characters, since the label may come closer. One frame may have traced beyond the bars.
  const float widest = std::ranges::max(seen_, {}, &Fragment::Character::width).width();
  const auto height_of = [&](const Fragment::Character& character) {
    return 2 * length(character.first.down) / widest;
  };
  const float middle_height = height_of(seen_[seen_.size() / 2]);
  greatest_height_ =
      std::max(greatest_height_, std::min(middle_height, std::exchange(last_height_, middle_height)));

  bool changed = false;
  for (int index = first; index < end; ++index) {
    const Fragment::Character& character = seen_[index - first];
    Cell& cell = cells_[index - first_cell_];
    cell.looks = cell.value == character.value ? std::min(cell.looks + 1, 1 << 20) : 1;
    cell.value = character.value;
    const float height = height_of(character);
    const bool is_better = is_full(cell.height)
                               ? is_full(height) && character.clearness >= kClearer * cell.clearness
                               : height > cell.height;
    if (cell.looks > 1 && !is_better) continue;
    cell.height = height;
    cell.clearness = character.clearness;
    cell.tile.cut(pixels, character);
    changed = true;
  }
  if (first == first_cell_) changed |= update_end(fragment, false, pixels);
  if (end == end_cell()) changed |= update_end(fragment, true, pixels);
  return changed;
}

/// For a fragment that has the outermost cell on that side. Returns whether the end's tile has changed.
bool Mosaic::update_end(const Fragment& fragment, bool after, const Pixels& pixels) {
  const Fragment::Character& character = after ? fragment.characters.back() : fragment.characters.front();
  if (!fragment.ends_a_symbol(after)) return false;
  End& end = ends_[after ? 1 : 0];
  if (!end.seen) {
    end.seen = true;
    end.proven = false;
    end.first_seen_at = character.centre();
    end.clearness = 0;
  }
  const float way = std::abs(dot(character.centre() - end.first_seen_at, direction_of(seen_)));
  end.proven |= way >= kProvingWay * character.width();
  if (character.clearness < kClearer * end.clearness || !Tile::side_is_visible(pixels, character, after))
    return false;
  end.clearness = character.clearness;
  end.tile.cut(pixels, character);
  return true;
}

bool Mosaic::is_full(float height) const { return height >= kLeastHeightShare * greatest_height_; }

bool Mosaic::is_complete(int frames) const {
  return std::ranges::all_of(ends_,
                             [](const End& end) { return end.seen && end.proven && end.clearness > 0; }) &&
         cells_.front().value == cells_.back().value && std::ranges::all_of(cells_, [&](const Cell& cell) {
           return cell.looks >= frames && is_full(cell.height);
         });
}

FrameView Mosaic::draw(std::vector<std::uint8_t>& grey) const {
  const int width = 2 * Tile::kSideColumns + size() * (Tile::kCharacterColumns + gap_columns_) - gap_columns_;
  grey.resize(static_cast<std::size_t>(width) * Tile::kRows);
  std::uint8_t* out = grey.data();
  // Tiles meet in the middle of the gaps.
  for (int row = 0; row < Tile::kRows; ++row) {
    out = std::copy_n(ends_[0].tile.row(row) - Tile::kSideColumns, Tile::kSideColumns, out);
    for (int index = 0; index < size(); ++index) {
      const int before = index == 0 ? 0 : gap_columns_ / 2;
      const int after = index == size() - 1 ? 0 : gap_columns_ - gap_columns_ / 2;
      out = std::copy_n(cells_[index].tile.row(row) - before, before + Tile::kCharacterColumns + after, out);
    }
    out = std::copy_n(ends_[1].tile.row(row) + Tile::kCharacterColumns, Tile::kSideColumns, out);
  }
  return {grey.data(), width, Tile::kRows};
}

Corners Mosaic::flat_corners() const {
  const int count = static_cast<int>(seen_.size());
  const Point step = (seen_.back().centre() - seen_.front().centre()) * (1 / static_cast<float>(count - 1));
  Station first = seen_.front().first;
  Station last = seen_.back().last;
  first.centre = first.centre - step * static_cast<float>(seen_first_ - first_cell_);
  last.centre = last.centre + step * static_cast<float>(end_cell() - seen_first_ - count);
  return corners_between(first, last);
}

}  // namespace scan39::detail
