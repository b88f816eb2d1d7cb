// A robot: follows a confirmed label until it is lost, then another, and prints how to steer towards it.
#include <chrono>
#include <cstdint>
#include <iostream>
#include <scan39/opencv.hpp>
#include <scan39/scan39.hpp>
#include <string>

namespace {

void steer(const std::string& text, const scan39::Corners& corners, int frame_width) {
  // From -1 at the frame's left edge to 1 at its right.
  const float turn = (corners[0].x + corners[2].x) / static_cast<float>(frame_width) - 1;
  std::cout << "steer " << turn << " towards " << text << '\n';
}

}  // namespace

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
        if (event.label_id != target) continue;
        if (event.kind == EventKind::moved) steer(event.text, event.corners, frame.pixels.cols);
        if (event.kind != EventKind::lost) continue;
        std::cout << "halt: lost " << event.text << '\n';
        target = 0;
      }
      // A label is confirmed only once, perhaps while another was the target, so choose among those in view.
      for (const scan39::Label& label : result->labels) {
        if (target != 0 || label.state != scan39::LabelState::confirmed) continue;
        target = label.id;
        steer(label.text, label.corners, frame.pixels.cols);
      }
    }
    std::cout.flush();
    if (status == scan39::CaptureStatus::ended) return 0;
  }
} catch (const scan39::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
