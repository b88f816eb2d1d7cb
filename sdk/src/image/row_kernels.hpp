#pragma once

#include <cstdint>

#include "image/luma.hpp"
#include "support/kernel.hpp"

namespace scan39::detail {

namespace plain {

/// Row `y` as grey bytes.
void convert_row(const Luma& luma, int y, std::uint8_t* grey);

/// `count` means of two by two pixels.
void halve_rows(const std::uint8_t* upper, const std::uint8_t* lower, int count, std::uint8_t* halved);

}  // namespace plain

extern const Kernel<decltype(plain::convert_row)> convert_row;
extern const Kernel<decltype(plain::halve_rows)> halve_rows;

}  // namespace scan39::detail
