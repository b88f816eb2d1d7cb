#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scan39/writer.hpp"

namespace scan39::detail {

/// What one symbol says, to a reader and to the eye.
struct Encoded {
  std::string raw{};
  std::string caption{};
};

/// Both throw Error for a text that the options cannot encode.
Encoded encode(std::string_view text, const WriterOptions& options);
std::vector<Encoded> encode_segments(std::string_view text, int segment_length, const WriterOptions& options);

}  // namespace scan39::detail
