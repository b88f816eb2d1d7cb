#include "image/pyramid.hpp"

namespace scan39::detail {
namespace {

/// In pixels: one cell high, and as long as the shortest symbol at one pixel for each narrow element.
constexpr int kMinShortSide = 8;
constexpr int kMinLongSide = 40;

}  // namespace

void Pyramid::reset(const Luma& frame) {
  levels_[0] = frame;
  count_ = 1;
}

std::uint8_t* Pyramid::add_level() {
  const int width = levels_[count_ - 1].width / 2;
  const int height = levels_[count_ - 1].height / 2;
  if (count_ == kMaxLevels || std::min(width, height) < kMinShortSide ||
      std::max(width, height) < kMinLongSide) {
    return nullptr;
  }
  AlignedVector<std::uint8_t>& pixels = pixels_[count_];
  pixels.resize(static_cast<std::size_t>(width) * height);
  levels_[count_++] = {pixels.data(), width, height, width};
  return pixels.data();
}

int Pyramid::level_for(float size) const {
  int index = 0;
  while (index + 1 < count_ && static_cast<float>(2 << index) <= size) ++index;
  return index;
}

}  // namespace scan39::detail
