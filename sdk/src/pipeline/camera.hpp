#pragma once

#include <chrono>
#include <cstdint>
#include <memory>

#include "reader/frame_scanner.hpp"
#include "reader/handover.hpp"
#include "stitch/stitcher.hpp"
#include "stream/lookout.hpp"
#include "stream/stream.hpp"

namespace scan39::detail {

/// Tells a result which frame it is of.
inline void describe_frame(const FrameView& frame, StreamResult& result) {
  result.width = frame.width();
  result.height = frame.height();
  result.token = frame.token();
}

/// Joins the stages that know pixels to those that know time, for the frames of one camera.
class Camera {
 public:
  /// `options` are valid. `number` and `suppressor` are as a Stream has them.
  Camera(const StreamOptions& options, const std::shared_ptr<Workers>& workers, int number = 0,
         std::shared_ptr<Suppressor> suppressor = std::make_shared<Suppressor>(1))
      : stream_(options, number, std::move(suppressor)),
        scanner_(options.reader, workers),
        stitcher_(options.reader, options.confirm, workers) {}

  /// Numbers must rise. A stream that reads in cycles looks at a frame only `in_cycle`.
  StreamResult decode(const FrameView& frame, std::int64_t number, std::chrono::nanoseconds timestamp,
                      bool in_cycle = false);

  [[nodiscard]] Stream& stream() { return stream_; }

 private:
  Stream stream_;
  Lookout lookout_;
  FrameScanner scanner_;
  Stitcher stitcher_;
  Handover handover_;
};

}  // namespace scan39::detail
