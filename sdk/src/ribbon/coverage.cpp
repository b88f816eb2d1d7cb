#include "ribbon/coverage.hpp"

#include <algorithm>

#include "support/vector2.hpp"

namespace scan39::detail {
namespace {

constexpr int kSquareSize = 128;  // pixels

/// The sine of the angle within which two measurements of the same bars lie: 20 degrees.
constexpr float kMostSlant = 0.35F;

int square_of(float coordinate, int squares) {
  return static_cast<int>(
      std::min(static_cast<float>(squares - 1), std::max(0.0F, coordinate / kSquareSize)));
}

bool holds(const Corners& corners, Point place) {
  int on_the_right = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    on_the_right += cross(corners[(i + 1) % corners.size()] - corners[i], place - corners[i]) > 0 ? 1 : 0;
  }
  return on_the_right == 4;
}

}  // namespace

void Coverage::reset(int width, int height) {
  columns_ = width / kSquareSize + 1;
  rows_ = height / kSquareSize + 1;
  shapes_.clear();
  entries_.clear();
  first_entry_.assign(static_cast<std::size_t>(columns_) * rows_, -1);
}

void Coverage::add(const Corners& corners) {
  const auto [left, right] = std::ranges::minmax(corners, {}, &Point::x);
  const auto [top, bottom] = std::ranges::minmax(corners, {}, &Point::y);
  shapes_.push_back(corners);
  for (int row = square_of(top.y, rows_); row <= square_of(bottom.y, rows_); ++row) {
    for (int column = square_of(left.x, columns_); column <= square_of(right.x, columns_); ++column) {
      int& first = first_entry_[row * columns_ + column];
      entries_.push_back({static_cast<int>(shapes_.size()) - 1, first});
      first = static_cast<int>(entries_.size()) - 1;
    }
  }
}

void Coverage::add(const Ribbon& ribbon) {
  for (int i = 1; i < ribbon.bar_stations(); ++i) add(corners_between(ribbon.reach(i), ribbon.reach(i + 1)));
}

float Coverage::share_of(const Ribbon& ribbon) const {
  const auto inside = std::count_if(
      ribbon.stations.begin() + 1, ribbon.stations.end() - 1,
      [&](const Station& station) { return contains(station.centre, quarter_turn(unit(station.down))); });
  return static_cast<float>(inside) / static_cast<float>(ribbon.bar_stations());
}

template <class Test>
bool Coverage::any_at(Point place, const Test& test) const {
  for (int entry = first_entry_[square_of(place.y, rows_) * columns_ + square_of(place.x, columns_)];
       entry >= 0; entry = entries_[entry].next) {
    const Corners& shape = shapes_[entries_[entry].shape];
    if (holds(shape, place) && test(shape)) return true;
  }
  return false;
}

bool Coverage::contains(Point place) const {
  return any_at(place, [](const Corners& /*shape*/) { return true; });
}

bool Coverage::contains(Point place, Point along) const {
  return any_at(place, [&](const Corners& shape) {
    return std::abs(dot(unit(shape[3] - shape[0]), along)) < kMostSlant;
  });
}

}  // namespace scan39::detail
