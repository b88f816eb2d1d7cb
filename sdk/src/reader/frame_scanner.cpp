#include "reader/frame_scanner.hpp"

#include "image/luma.hpp"

// The stages are not connected yet: every frame is checked and found empty.
namespace scan39::detail {

struct FrameScanner::State {
  std::optional<Rect> roi;
  std::shared_ptr<Workers> workers;
  Trace trace;
};

FrameScanner::FrameScanner(const ReaderOptions& options, std::shared_ptr<Workers> workers)
    : state_(new State{options.roi, std::move(workers), {}}) {}
FrameScanner::~FrameScanner() = default;

std::span<const Sighting> FrameScanner::scan(const FrameView& frame, const ScanPlan& /*plan*/) {
  if (state_->roi) crop(luma_of(frame), *state_->roi);
  return {};
}

const Trace& FrameScanner::trace() const { return state_->trace; }

}  // namespace scan39::detail
