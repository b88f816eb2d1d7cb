#pragma once

#include <atomic>
#include <deque>
#include <mutex>
#include <optional>
#include <vector>

#include "cli/live_sources.hpp"
#include "cli/scan_limit.hpp"
#include "cli/source_options.hpp"
#include "serve/album.hpp"
#include "serve/composer.hpp"
#include "serve/descriptor.hpp"
#include "serve/playback.hpp"
#include "serve/snapshot_folder.hpp"

namespace scan39::program {

/// The side of serve that runs on the threads of the sources and the pipeline. It makes lines of what
/// happens, and leaves them for the thread of the ports.
class Station : public SourceHandler {
 public:
  /// `snapshots` may be null.
  Station(const SourceOptions& options, Composer composer, SnapshotFolder* snapshots);

  CaptureStatus read(int camera, Capture& capture, CapturedFrame& frame) override;
  void take(EventPrinter& printer, const PipelineResult& result) override;

  /// Files wait for this, so that none of their results goes to nobody.
  void start_playing() { is_playing_ = true; }
  void add_heartbeat(const Counts& counts);

  /// It is readable while lines wait.
  [[nodiscard]] int doorbell() const { return doorbell_.get(); }
  std::vector<Line> take_lines();
  [[nodiscard]] std::int64_t answered_cycles() const { return answered_cycles_; }
  [[nodiscard]] const ScanLimit& limit() const { return limit_; }

 private:
  struct Camera {
    Camera(bool holds_picture, bool pipe) : playback(holds_picture), is_pipe(pipe) {}

    Playback playback;
    /// A pipe's writer sets the pace.
    bool is_pipe;
    Album album;
  };

  std::string snapshot_of(const Event& no_read);
  /// With `mutex_` held.
  void post(Line line);

  bool reads_in_cycles_;
  SnapshotFolder* snapshots_;
  ScanLimit limit_;
  std::deque<Camera> cameras_;
  std::atomic<bool> is_playing_ = false;
  std::atomic<std::int64_t> answered_cycles_ = 0;
  Descriptor doorbell_;

  /// Guards the rest.
  std::mutex mutex_;
  Composer composer_;
  std::vector<bool> lost_sources_;
  std::vector<Line> lines_;
};

}  // namespace scan39::program
