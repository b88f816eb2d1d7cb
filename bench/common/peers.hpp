#pragma once

#include <string>
#include <vector>

#include "scenes/scene.hpp"

// Other readers, set to Code 39 alone and otherwise as they come. Each gives the raw characters.
namespace scan39::bench {

std::vector<std::string> read_with_zxing(const scenes::Image& image);
std::vector<std::string> read_with_zbar(const scenes::Image& image);

}  // namespace scan39::bench
