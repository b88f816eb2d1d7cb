// A robot: follows the first label that it confirms, and prints how to steer towards it.
#include <chrono>
#include <cstdint>
#include <iostream>
#include <scan39/opencv.hpp>
#include <scan39/scan39.hpp>

int main(int argc, char** argv) try {
  using scan39::EventKind;
  scan39::Capture camera(argc > 1 ? argv[1] : "0");
  scan39::Pipeline pipeline({.reader = {.threads = 1}, .frame_budget = std::chrono::milliseconds(10)});
  std::int64_t target = 0;
  for (scan39::CapturedFrame frame;;) {
    const scan39::CaptureStatus status = camera.read(frame);
    if (status == scan39::CaptureStatus::frame) pipeline.submit(frame.view(), frame.timestamp);
    if (status == scan39::CaptureStatus::lost) std::cout << "halt: no camera\n";
    if (status == scan39::CaptureStatus::ended) pipeline.stop();
    if (!camera.live()) pipeline.wait();  // A file can wait, so drop none of its frames.

    while (const auto result = pipeline.poll()) {
      for (const scan39::Event& event : result->events) {
        if (event.kind == EventKind::confirmed && target == 0) target = event.label_id;
        if (event.label_id != target) continue;
        if (event.kind == EventKind::lost) {
          std::cout << "halt: lost " << event.text << '\n';
          target = 0;
        } else if (event.kind == EventKind::confirmed || event.kind == EventKind::moved) {
          // From -1 at the frame's left edge to 1 at its right.
          const float turn =
              (event.corners[0].x + event.corners[2].x) / static_cast<float>(frame.pixels.cols) - 1;
          std::cout << "steer " << turn << " towards " << event.text << '\n';
        }
      }
    }
    std::cout.flush();
    if (status == scan39::CaptureStatus::ended) return 0;
  }
} catch (const scan39::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
