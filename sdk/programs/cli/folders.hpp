#pragma once

#include <string>
#include <vector>

namespace scan39::program {

/// The files under `folder` that are named as pictures are, in the order of their paths. Hidden ones are left
/// out, and links to folders are not followed. A folder that cannot be listed stands for itself, so that
/// reading it tells why.
std::vector<std::string> pictures_under(const std::string& folder);

}  // namespace scan39::program
