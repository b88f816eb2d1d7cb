#include "change/reference.hpp"

#include <cstring>

#include "change/difference_kernels.hpp"
#include "image/grey_row.hpp"

namespace scan39::detail {

void Reference::reset(const Luma& picture) {
  width_ = picture.width;
  height_ = picture.height;
  top_ = 0;
  start_ = room_ = std::ptrdiff_t{longest_shift() / kRowStep + 2} * width_;
  const auto size = static_cast<std::size_t>(std::ptrdiff_t{height_ / kRowStep + 1} * width_ + 2 * room_);
  greys_.resize(size);
  slopes_.resize(size);
  mark_complete();
  take(picture, known_);
}

void Reference::take(const Luma& picture, const Rect& part) {
  // The last column has no pixel after it, and gets no slope.
  const int sloped = std::min(part.width, width_ - 1 - part.x);
  for (int y = row_from(part.y); y < bottom_of(part); y += kRowStep) {
    const std::uint8_t* row = grey_row(picture, part.x, y, sloped + 1, scratch_[0]);
    const std::uint8_t* other =
        grey_row(picture, part.x, y + 1 < height_ ? y + 1 : y - 1, sloped + 1, scratch_[1]);
    std::copy_n(row, part.width, &greys_[index(part.x, y)]);
    find_slopes(row, other, sloped, &slopes_[index(part.x, y)]);
    if (sloped < part.width) slopes_[index(width_ - 1, y)] = 0;
  }
}

void Reference::move(Shift shift) {
  const int first_row = row_from(0) + shift.y;
  top_ = (top_ + shift.y) & (2 * kRowStep - 1);
  const std::ptrdiff_t offset = std::ptrdiff_t{(first_row - row_from(0)) / kRowStep} * width_ + shift.x;
  if (start_ - offset < 0 || start_ - offset > 2 * room_) {
    for (std::vector<std::uint8_t>* plane : {&greys_, &slopes_})
      std::memmove(plane->data() + room_, plane->data() + start_, plane->size() - 2 * room_);
    start_ = room_;
  }
  start_ -= offset;
  known_ = common(shifted(known_, shift), {0, 0, width_, height_});
}

}  // namespace scan39::detail
