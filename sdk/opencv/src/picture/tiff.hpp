#pragma once

#include <vector>

#include "picture/bytes.hpp"
#include "picture/header.hpp"

namespace scan39::detail {

/// The pages of a TIFF or BigTIFF file. Each one's patches make it the first page and leave it unturned.
std::vector<PageHeader> read_tiff_headers(const Bytes& file);

/// The orientation in an EXIF block, which is laid out as TIFF. 1 where there is none or it is damaged.
int exif_orientation(const Bytes& exif);

}  // namespace scan39::detail
