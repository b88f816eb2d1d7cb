#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <mutex>
#include <opencv2/core/mat.hpp>

#include "scan39/capture.hpp"
#include "scan39/events.hpp"

namespace scan39::program {

/// Keeps the frames of one camera that a no-read may need. By the time of one, its label has often left.
class Album {
 public:
  /// Takes each frame before it is decoded, on any thread.
  void add_frame(const CapturedFrame& frame);
  /// Takes each result, on the thread that then asks for pictures.
  void add_result(const StreamResult& result);

  /// Grey or RGB: the frame in which that label was nearest to the middle, or else the last that had a label.
  [[nodiscard]] cv::Mat picture_of(std::int64_t label_id) const;
  /// One from about the middle of the last cycle. Empty if that had none.
  [[nodiscard]] const cv::Mat& picture_of_cycle() const { return of_last_cycle_; }

 private:
  struct Shot {
    cv::Mat picture;
    /// From the label to the middle, in pixels.
    float distance = 0;
  };

  std::optional<CapturedFrame> take_frame(std::int64_t number);

  std::mutex mutex_;
  /// The newest, up to the one before `next_number_`.
  std::deque<CapturedFrame> frames_;
  std::int64_t next_number_ = 0;

  std::map<std::int64_t, Shot> shots_;
  /// The cycle's frames so far, and of them the last two whose count was a power of two.
  std::uint64_t looks_ = 0;
  cv::Mat earlier_;
  cv::Mat later_;
  cv::Mat of_last_cycle_;
};

}  // namespace scan39::program
