#include "viewer/feed.hpp"

#include <algorithm>
#include <utility>

namespace scan39::program {
namespace {

/// A quarter of a second at 30 frames a second. A result that takes longer is drawn on a later frame.
constexpr std::size_t kKeptFrames = 8;
/// Short enough for the window to answer keys while no frame comes.
constexpr std::chrono::milliseconds kLiveWait{50};

}  // namespace

Feed::Feed(FrameSource source, const StreamOptions& options, EventPrinter& printer)
    : source_(std::move(source)), printer_(printer), pipeline_(options) {
  if (source_.live) thread_ = std::jthread([this](const std::stop_token& stop) { run_live(stop); });
}

std::vector<PipelineResult> Feed::advance() {
  if (!source_.live) {
    pump();
    pipeline_.wait();
    return collect({});
  }
  if (const std::scoped_lock lock(mutex_); failure_) std::rethrow_exception(failure_);
  return collect(kLiveWait);
}

std::vector<PipelineResult> Feed::finish() {
  thread_ = {};
  pipeline_.stop();
  if (source_.dropped) printer_.count_missed(source_.dropped());
  return collect({});
}

cv::Mat Feed::frame(std::int64_t number) {
  const std::scoped_lock lock(mutex_);
  return frames_[std::clamp<std::int64_t>(number - first_number_, 0, std::ssize(frames_) - 1)];
}

void Feed::pump() {
  CapturedFrame frame;
  const CaptureStatus status = source_.read(frame);
  if (status == CaptureStatus::ended) ended_ = true;
  lost_ = status == CaptureStatus::lost || status == CaptureStatus::waiting;
  if (status == CaptureStatus::lost) printer_.source_lost();
  if (status == CaptureStatus::restored) printer_.source_restored();
  if (status != CaptureStatus::frame) return;
  {
    const std::scoped_lock lock(mutex_);
    frames_.push_back(frame.pixels);
    if (frames_.size() > kKeptFrames) {
      frames_.pop_front();
      ++first_number_;
    }
  }
  pipeline_.lend(frame.view(), frame.timestamp, [pixels = frame.pixels] {});
}

void Feed::run_live(const std::stop_token& stop) {
  const std::stop_callback cancel(stop, source_.cancel);
  try {
    while (!stop.stop_requested() && !ended_) pump();
  } catch (...) {
    const std::scoped_lock lock(mutex_);
    failure_ = std::current_exception();
  }
}

std::vector<PipelineResult> Feed::collect(std::chrono::milliseconds timeout) {
  std::vector<PipelineResult> results;
  for (auto result = pipeline_.poll(timeout); result; result = pipeline_.poll()) {
    if (result->paused) ended_ = true;
    results.push_back(std::move(*result));
  }
  return results;
}

}  // namespace scan39::program
