// Calls of operator new in a steady stream, beside those that a copy of its results takes.

#include <atomic>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <vector>

#include "scan39/scan39.hpp"
#include "scenes/scene.hpp"

namespace scan39::bench {
namespace {

using namespace std::chrono_literals;

std::atomic<long> allocations = 0;

constexpr int kClipFrames = 20;
constexpr int kWarmUpFrames = 5 * kClipFrames;
constexpr int kFrames = 25 * kClipFrames;

/// Labels that sway in a loop.
std::vector<scenes::Image> make_clip(int labels, float sway) {
  const scenes::Backdrop backdrop(1280, 720, {.boxes = 6, .lettering = 3, .seed = 1});
  std::vector<scenes::Image> clip;
  for (std::uint64_t frame = 0; frame < kClipFrames; ++frame) {
    const float x = 640 + sway * std::sin(6.2832F * static_cast<float>(frame) / kClipFrames);
    std::vector<scenes::Label> shown;
    shown.reserve(labels);
    for (int i = 0; i < labels; ++i) {
      shown.push_back(
          {.text = "CARTON-" + std::to_string(i), .pose = {{x, 150 + 140 * static_cast<float>(i)}, 2.5F, 5}});
    }
    clip.push_back(backdrop.render(shown, {.noise = 3, .seed = frame}));
  }
  return clip;
}

/// `decode` gives the result for a frame.
template <class Decode>
void count(const char* name, const char* through, const std::vector<scenes::Image>& clip,
           const Decode& decode) {
  long decoding = 0;
  long copying = 0;
  for (int frame = 0; frame < kWarmUpFrames + kFrames; ++frame) {
    const long before = allocations;
    const auto result = decode(clip[frame % kClipFrames].view(), frame * 33ms);
    const long decoded = allocations;
    static auto copy = result;
    copy = decltype(copy)(result);
    if (frame < kWarmUpFrames) continue;
    decoding += decoded - before;
    copying += allocations - decoded;
  }
  std::printf("%-22s %-14s %8.2f %8.2f\n", name, through, static_cast<double>(decoding) / kFrames,
              static_cast<double>(copying) / kFrames);
}

void run(const char* name, int labels, float sway) {
  const std::vector<scenes::Image> clip = make_clip(labels, sway);
  StreamDecoder decoder;
  count(name, "StreamDecoder", clip,
        [&](const FrameView& frame, auto time) { return decoder.push(frame, time); });
  Pipeline pipeline;
  count(name, "Pipeline", clip, [&](const FrameView& frame, auto time) {
    pipeline.submit(frame, time);
    return pipeline.poll(1h).value_or(PipelineResult{});
  });
}

}  // namespace
}  // namespace scan39::bench

void* operator new(std::size_t size) {
  ++scan39::bench::allocations;
  if (void* memory = std::malloc(size == 0 ? 1 : size)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

int main() {
  using scan39::bench::run;
  std::printf("%-37s %8s %8s\n", "Allocations for a frame", "all", "results");
  run("no label", 0, 0);
  run("one label, still", 1, 0);
  run("one label, moving", 1, 40);
  run("four labels, moving", 4, 40);
}
