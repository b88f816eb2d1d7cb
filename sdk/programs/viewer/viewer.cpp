#include "viewer/viewer.hpp"

#include <algorithm>
#include <utility>

#include "common/interrupt.hpp"
#include "scan39/error.hpp"

namespace scan39::program {
namespace {

StreamOptions with_trace(StreamOptions options) {
  options.reader.trace = true;
  return options;
}

}  // namespace

Viewer::Viewer(FrameSource source, const ViewerOptions& options, EventPrinter& printer)
    : options_(options), printer_(printer), feed_(std::move(source), with_trace(options.stream), printer) {
  if (!options.no_window) window_.emplace();
  state_.source = printer.source();
  state_.show_regions = options.show_regions;
}

void Viewer::run() {
  try {
    do {
      step();
    } while (!feed_.ended() && !interrupted() && wait());
  } catch (const Error& error) {
    printer_.error(error.what());
  }
  for (const PipelineResult& result : feed_.finish()) take(result.events);
  printer_.summary(feed_.pipeline().statistics());
  if (recorder_) recorder_->finish();
}

void Viewer::step() {
  // A camera is decoded during a pause too, so that no message is lost.
  std::vector<PipelineResult> results;
  if (!paused_ || feed_.source().live) results = feed_.advance();
  for (const PipelineResult& result : results) take(result.events);
  const bool fresh = !results.empty() && !paused_;
  if (fresh) {
    if (!results.back().error.empty()) throw Error(ErrorCode::invalid_argument, results.back().error);
    state_.latest = std::move(static_cast<StreamResult&>(results.back()));
    frame_ = feed_.frame(state_.latest.frame);
    count_frame();
  }
  if (frame_.empty() || (!window_ && options_.record.empty())) return;
  const cv::Mat picture = draw();
  if (window_) window_->show(picture);
  if (!fresh || options_.record.empty()) return;
  if (!recorder_) recorder_.emplace(options_.record, picture.size(), feed_.source().fps);
  recorder_->write(picture, state_.latest.timestamp);
}

void Viewer::take(const std::vector<Event>& events) {
  printer_.events(events);
  state_.remember(events);
}

void Viewer::count_frame() {
  const Clock::time_point now = Clock::now();
  shown_at_.push_back(now);
  while (shown_at_.size() > 2 && now - shown_at_.front() > std::chrono::seconds(1)) shown_at_.pop_front();
  const double seconds = std::chrono::duration<double>(now - shown_at_.front()).count();
  state_.frame_rate = seconds > 0 ? static_cast<double>(shown_at_.size() - 1) / seconds : 0;
}

cv::Mat Viewer::draw() {
  state_.notice = paused_ ? "paused" : "";
  if (feed_.source_lost()) state_.notice = "source lost; trying to reopen it";
  state_.statistics = feed_.pipeline().statistics();
  if (options_.stream.append) state_.append_buffer = feed_.pipeline().append_buffer();
  if (!dashboard_) dashboard_.emplace(frame_.size());
  return dashboard_->draw(frame_, state_);
}

bool Viewer::wait() {
  if (!window_) return true;
  const std::chrono::duration<double> frame_time(feed_.source().live ? 0 : 1 / feed_.source().fps);
  due_ = std::max(Clock::now(), due_ + std::chrono::round<Clock::duration>(frame_time));
  do {
    if (!obey(window_->wait(std::chrono::ceil<std::chrono::milliseconds>(due_ - Clock::now())))) return false;
  } while (Clock::now() < due_ && !interrupted());
  return true;
}

bool Viewer::obey(Window::Request request) {
  if (request == Window::Request::toggle_regions) state_.show_regions = !state_.show_regions;
  if (request == Window::Request::toggle_pause) paused_ = !paused_;
  if (request == Window::Request::clear_buffer) feed_.pipeline().clear_append();
  if (request == Window::Request::send_buffer) {
    if (const std::optional<Event> message = feed_.pipeline().flush_append()) take({*message});
  }
  return request != Window::Request::quit;
}

}  // namespace scan39::program
