#include <opencv2/imgcodecs.hpp>

#include "modules.hpp"
#include "picture/decoders.hpp"

namespace scan39::detail {

cv::Mat decode_with_opencv(const Bytes& file, Colours colours) {
  const int converted =
      (colours == Colours::grey ? cv::IMREAD_GRAYSCALE : cv::IMREAD_COLOR) | cv::IMREAD_IGNORE_ORIENTATION;
  return cv::imdecode({file.data(), static_cast<int>(file.size())},
                      colours == Colours::stored ? cv::IMREAD_UNCHANGED : converted);
}

SCAN39_OFFER(decode_with_opencv);

}  // namespace scan39::detail
