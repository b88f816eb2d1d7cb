#include "image/halving.hpp"

#include "image/grey_row.hpp"

namespace scan39::detail {

void Halver::complete(Pyramid& pyramid) {
  while (std::uint8_t* halved = pyramid.add_level()) {
    const Luma& finer = pyramid.level(pyramid.levels() - 2);
    const int width = finer.width / 2;
    for (int y = 0; y + 1 < finer.height; y += 2, halved += width) {
      halve_rows(grey_row(finer, 0, y, finer.width, rows_[0]),
                 grey_row(finer, 0, y + 1, finer.width, rows_[1]), width, halved);
    }
  }
}

}  // namespace scan39::detail
