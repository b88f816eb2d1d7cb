#include "cli/live_sources.hpp"

#include <utility>

#include "scan39/error.hpp"

namespace scan39::program {

LiveSources::LiveSources(std::vector<LiveSource> sources, const StreamOptions& options,
                         SourceHandler& handler)
    : sources_(std::move(sources)),
      handler_(handler),
      frame_errors_(sources_.size()),
      capturing_(sources_.size()),
      pipeline_(std::vector(sources_.size(), options),
                [this](const PipelineResult& result) { guarded([&] { take(result); }); }) {
  for (int camera = 0; camera < std::ssize(sources_); ++camera) {
    threads_.emplace_back([this, camera] {
      guarded([&] { capture(camera); });
      --capturing_;
    });
  }
}

LiveSources::~LiveSources() { stop_capturing(); }

void LiveSources::stop_capturing() {
  stopping_ = true;
  for (LiveSource& source : sources_) source.capture.cancel();
  threads_.clear();
}

void LiveSources::finish() {
  stop_capturing();
  pipeline_.stop();
  if (failure_) std::rethrow_exception(failure_);
  for (int camera = 0; camera < std::ssize(sources_); ++camera) {
    const LiveSource& source = sources_[camera];
    source.printer->count_missed(source.capture.dropped());
    source.printer->summary(pipeline_.statistics(camera));
  }
}

void LiveSources::capture(int camera) {
  LiveSource& source = sources_[camera];
  // When not even the first frame can be decoded, the options do not fit the source.
  const auto hopeless = [&] { return source.printer->failed() && pipeline_.statistics(camera).decoded == 0; };
  try {
    while (!stopping_ && !hopeless()) {
      CapturedFrame frame;
      const CaptureStatus status = handler_.read(camera, source.capture, frame);
      if (status == CaptureStatus::ended) return;
      if (status == CaptureStatus::lost) source.printer->source_lost();
      if (status == CaptureStatus::restored) source.printer->source_restored();
      if (status == CaptureStatus::frame) {
        pipeline_.lend(
            frame.view(), frame.timestamp, [pixels = frame.pixels] {}, camera);
        if (!source.capture.live()) pipeline_.wait(camera);
      }
    }
  } catch (const Error& error) {
    source.printer->error(error.what());
  }
}

void LiveSources::take(const PipelineResult& result) {
  EventPrinter& printer = *sources_[result.camera].printer;
  handler_.take(printer, result);
  const std::string before = std::exchange(frame_errors_[result.camera], result.error);
  if (!result.error.empty() && result.error != before) printer.error(result.error);
}

void LiveSources::guarded(const std::function<void()>& work) {
  try {
    work();
  } catch (...) {
    const std::scoped_lock lock(failure_mutex_);
    if (!failure_) failure_ = std::current_exception();
    stopping_ = true;
  }
}

}  // namespace scan39::program
