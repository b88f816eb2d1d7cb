// The pipeline under live load: pipeline_bench [SECONDS for each case]

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <thread>
#include <vector>

#include "process.hpp"
#include "scan39/scan39.hpp"
#include "scenes/scene.hpp"

namespace scan39::bench {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;
using Clip = std::vector<scenes::Image>;

constexpr Seconds kFrameTime{1.0 / 60};
constexpr std::size_t kClipFrames = 60;

double milliseconds(Seconds time) { return time.count() * 1000; }

/// A second of 1080p, in which a label crosses a cluttered, noisy view from edge to edge.
Clip make_clip() {
  const scenes::Backdrop backdrop(1920, 1080, {.boxes = 12, .lettering = 6, .gratings = 1, .seed = 1});
  Clip clip;
  for (std::size_t frame = 0; frame < kClipFrames; ++frame) {
    const scenes::Pose pose{{static_cast<float>(frame) * 42 - 300, 500}, 2.5F, 20};
    clip.push_back(
        backdrop.render({{.text = "CARTON-39", .caption = true, .pose = pose}}, {.noise = 3, .seed = frame}));
  }
  return clip;
}

struct Load {
  const char* name;
  int cameras;
  Seconds interval;
  Seconds duration;
  bool copy;
};

/// One camera. All of them fire at the same instant, which is the worst case.
void feed(Pipeline& pipeline, const Clip& clip, const Load& load, int camera, Clock::time_point start) {
  for (int frame = 0; frame * load.interval < load.duration; ++frame) {
    const auto time = std::chrono::duration_cast<std::chrono::nanoseconds>(frame * load.interval);
    std::this_thread::sleep_until(start + time);
    const auto tick = static_cast<std::size_t>(std::lround(time / kFrameTime));
    const FrameView view = clip[(tick + camera * kClipFrames / load.cameras) % kClipFrames].view();
    load.copy ? pipeline.submit(view, time, camera) : pipeline.lend(view, time, {}, camera);
  }
}

void run(const Clip& clip, const Load& load) {
  Pipeline pipeline(std::vector<StreamOptions>(load.cameras), [](const PipelineResult&) {});
  const double processor_before = processor_seconds();
  const auto start = Clock::now();
  std::vector<std::jthread> cameras;
  cameras.reserve(load.cameras);
  for (int camera = 0; camera < load.cameras; ++camera) {
    cameras.emplace_back([&, camera] { feed(pipeline, clip, load, camera, start); });
  }
  std::printf("%s\n     s    frames   dropped  messages   p50 ms   p99 ms       MB\n", load.name);
  for (const double share : {0.25, 0.5, 1.0}) {
    std::this_thread::sleep_until(start + load.duration * share);
    Statistics all;
    for (int camera = 0; camera < load.cameras; ++camera) {
      const Statistics one = pipeline.statistics(camera);
      all.frames += one.frames;
      all.dropped += one.dropped;
      all.messages += one.messages;
      all.latency_p50 = std::max(all.latency_p50, one.latency_p50);
      all.latency_p99 = std::max(all.latency_p99, one.latency_p99);
    }
    std::printf("%6.1f %9ld %9ld %9ld %8.2f %8.2f %8.1f\n", load.duration.count() * share, all.frames,
                all.dropped, all.messages, milliseconds(all.latency_p50), milliseconds(all.latency_p99),
                resident_megabytes());
  }
  cameras.clear();
  std::printf("  cores in use: %.2f", (processor_seconds() - processor_before) / load.duration.count());

  std::this_thread::sleep_for(200ms);
  const double processor_idle = processor_seconds();
  std::this_thread::sleep_for(1s);
  std::printf("; then idle for a second: %.2f ms of processor time\n\n",
              (processor_seconds() - processor_idle) * 1000);
}

/// The processor time for a frame, which other work on the machine does not stretch.
Seconds shortest_interval(const Clip& clip) {
  // A camera that is far too fast shows much the same picture over and over.
  constexpr int kRepeats = 20;
  constexpr int kFrames = kRepeats * kClipFrames;
  StreamDecoder decoder({.reader = {.threads = 1}});
  const double start = processor_seconds();
  for (int frame = 0; frame < kFrames; ++frame) {
    static_cast<void>(decoder.push(clip[frame / kRepeats].view(), frame * 1ms));
  }
  return Seconds(processor_seconds() - start) / kFrames;
}

int measure(int argc, char** argv) {
  const Seconds duration{argc > 1 ? std::strtod(argv[1], nullptr) : 12};
  if (!(duration > 0s)) {
    std::fputs("usage: pipeline_bench [SECONDS]\n", stderr);
    return 2;
  }
  const Clip clip = make_clip();
  const Seconds interval = shortest_interval(clip);
  std::printf(
      "%u cores, %s. A frame takes %.2f ms, and at 60 fps one comes every %.2f ms.\n"
      "Latencies are those of the slowest camera; the clip itself takes %zu MB.\n\n",
      std::thread::hardware_concurrency(), vector_target().c_str(), milliseconds(interval),
      milliseconds(kFrameTime), clip.size() * clip[0].pixels.size() / 1'000'000);
  run(clip, {"Four 1080p cameras at 60 fps, frames lent", 4, kFrameTime, duration, false});
  run(clip, {"Four 1080p cameras at 60 fps, frames copied", 4, kFrameTime, duration, true});
  run(clip,
      {"One 1080p camera at ten times the rate that can be decoded", 1, interval / 10, duration, false});
  return 0;
}

}  // namespace
}  // namespace scan39::bench

int main(int argc, char** argv) { return scan39::bench::measure(argc, argv); }
