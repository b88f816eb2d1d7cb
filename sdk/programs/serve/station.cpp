#include "serve/station.hpp"

#include <sys/eventfd.h>

#include <filesystem>
#include <thread>

namespace scan39::program {

Station::Station(const SourceOptions& options, Composer composer, SnapshotFolder* snapshots)
    : reads_in_cycles_(options.stream.cycle.count() > 0),
      snapshots_(snapshots),
      limit_(options.stream),
      doorbell_(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)),
      composer_(std::move(composer)),
      lost_sources_(options.names.size()) {
  if (!doorbell_.is_open()) fail_with_errno("cannot make an eventfd");
  std::error_code ignored;
  for (const std::string& name : options.names)
    cameras_.emplace_back(reads_in_cycles_, name == "-" || std::filesystem::is_fifo(name, ignored));
}

CaptureStatus Station::read(int camera, Capture& capture, CapturedFrame& frame) {
  constexpr std::chrono::milliseconds kNap{5};
  Camera& own = cameras_[camera];
  if (!capture.live() && !is_playing_) {
    std::this_thread::sleep_for(kNap);
    return CaptureStatus::waiting;
  }
  const CaptureStatus status =
      capture.live() || own.is_pipe ? capture.read(frame) : own.playback.read(capture, frame);
  if (status == CaptureStatus::frame && snapshots_ != nullptr) own.album.add_frame(frame);
  if (status == CaptureStatus::lost || status == CaptureStatus::restored) {
    const std::scoped_lock lock(mutex_);
    lost_sources_[camera] = status == CaptureStatus::lost;
    post(composer_.source_news(camera, status == CaptureStatus::lost));
  }
  return status;
}

void Station::take(EventPrinter& printer, const PipelineResult& result) {
  if (snapshots_ != nullptr) cameras_[result.camera].album.add_result(result);
  const std::vector<Event> events = limit_.screen(result.events);
  printer.count(events);
  if (result.cycle) {
    const std::string snapshot = result.cycle->no_read ? snapshot_of(*result.cycle->no_read) : "";
    const std::scoped_lock lock(mutex_);
    ++answered_cycles_;
    post(composer_.result(*result.cycle, snapshot));
  }
  for (const Event& event : events) {
    if (reads_in_cycles_ || (event.kind != EventKind::message && event.kind != EventKind::no_read)) continue;
    const std::string snapshot = event.kind == EventKind::no_read ? snapshot_of(event) : "";
    const std::scoped_lock lock(mutex_);
    post(composer_.result(event, snapshot));
  }
}

/// Where no label was seen, each camera's picture is kept, and the first is named.
std::string Station::snapshot_of(const Event& no_read) {
  if (snapshots_ == nullptr) return {};
  const auto keep = [&](const cv::Mat& picture) {
    return picture.empty() ? "" : snapshots_->add(picture, no_read.hint);
  };
  if (no_read.label_id != 0) return keep(cameras_[no_read.camera].album.picture_of(no_read.label_id));
  std::string first;
  for (const Camera& camera : cameras_) {
    const std::string name = keep(camera.album.picture_of_cycle());
    if (first.empty()) first = name;
  }
  return first;
}

void Station::add_heartbeat(const Counts& counts) {
  const std::scoped_lock lock(mutex_);
  post(composer_.heartbeat(lost_sources_, counts));
}

void Station::post(Line line) {
  lines_.push_back(std::move(line));
  eventfd_write(doorbell_.get(), 1);
}

std::vector<Line> Station::take_lines() {
  const std::scoped_lock lock(mutex_);
  eventfd_t rings = 0;
  eventfd_read(doorbell_.get(), &rings);
  return std::exchange(lines_, {});
}

}  // namespace scan39::program
