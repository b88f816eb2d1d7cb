// Any bytes as a picture file: the headers that scan39 walks itself are refused, or give patches that lie
// within the file. OpenCV's decoders are not part of this.

#include <cstdint>

#include "picture/header.hpp"
#include "require.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace scan39::detail;
  try {
    const std::vector<PageHeader> pages = read_headers(Bytes({data, size}));
    require(!pages.empty());
    for (const PageHeader& page : pages) {
      require(page.orientation >= 1 && page.orientation <= 8);
      for (const Patch& patch : page.patches)
        require(patch.at < size && patch.bytes.size() <= size - patch.at);
    }
  } catch (const scan39::Error& error) {
    require(error.code() != scan39::ErrorCode::invalid_argument);
  }
  return 0;
}
