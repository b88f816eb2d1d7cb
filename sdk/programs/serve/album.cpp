#include "serve/album.hpp"

#include <bit>
#include <cmath>
#include <opencv2/core.hpp>
#include <utility>

namespace scan39::program {
namespace {

/// Frames that may come while one is decoded, and labels whose pictures are kept.
constexpr std::size_t kMostFrames = 8;
constexpr std::size_t kMostShots = 16;
/// A label must come this many pixels nearer for a new copy, so that one at rest costs none.
constexpr float kLeastGain = 8;

/// Grey or RGB in 8 bits. A mosaic stays one.
cv::Mat copy_of(const CapturedFrame& frame) {
  const cv::Mat& pixels = frame.pixels;
  cv::Mat copy;
  if (pixels.channels() <= 2) {
    cv::extractChannel(pixels, copy, frame.format == PixelFormat::uyvy ? 1 : 0);
  } else {
    const std::string_view order = to_string(frame.format);
    const auto index = [&](char letter) { return static_cast<int>(order.find(letter)); };
    copy.create(pixels.size(), CV_MAKETYPE(pixels.depth(), 3));
    cv::mixChannels(pixels, copy, std::vector{index('r'), 0, index('g'), 1, index('b'), 2});
  }
  if (copy.depth() != CV_8U) cv::normalize(copy, copy, 255, 0, cv::NORM_INF, CV_8U);
  return copy;
}

}  // namespace

void Album::add_frame(const CapturedFrame& frame) {
  const std::scoped_lock lock(mutex_);
  frames_.push_back(frame);
  ++next_number_;
  if (frames_.size() > kMostFrames) frames_.pop_front();
}

/// A later one stands in for a frame that is gone.
std::optional<CapturedFrame> Album::take_frame(std::int64_t number) {
  const std::scoped_lock lock(mutex_);
  if (frames_.empty()) return {};
  CapturedFrame frame = frames_.front();
  for (; next_number_ - std::ssize(frames_) <= number; frames_.pop_front()) frame = frames_.front();
  return frame;
}

void Album::add_result(const StreamResult& result) {
  if (result.width == 0) {
    of_last_cycle_ = earlier_.empty() ? later_ : earlier_;
    earlier_ = later_ = cv::Mat();
    looks_ = 0;
    return;
  }
  const std::optional<CapturedFrame> frame = take_frame(result.frame);
  if (!frame || result.skipped) return;
  cv::Mat copy;
  const auto picture = [&] { return copy.empty() ? copy = copy_of(*frame) : copy; };
  if (std::has_single_bit(++looks_)) earlier_ = std::exchange(later_, picture());
  for (const Label& label : result.labels) {
    if (label.state == LabelState::confirmed) continue;
    const Point centre = centre_point(label.corners);
    const float distance = std::hypot(centre.x - static_cast<float>(result.width) / 2,
                                      centre.y - static_cast<float>(result.height) / 2);
    Shot& shot = shots_[label.id];
    if (shot.picture.empty() || distance < shot.distance - kLeastGain) shot = {picture(), distance};
  }
  while (shots_.size() > kMostShots) shots_.erase(shots_.begin());
}

cv::Mat Album::picture_of(std::int64_t label_id) const {
  if (shots_.empty()) return later_.empty() ? of_last_cycle_ : later_;
  const auto found = shots_.find(label_id);
  return (found != shots_.end() ? found->second : shots_.rbegin()->second).picture;
}

}  // namespace scan39::program
