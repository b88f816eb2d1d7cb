// A kiosk: prints each ticket once, and says what to do about one that does not read. Ctrl-C ends it.
#include <csignal>
#include <iostream>
#include <scan39/opencv.hpp>
#include <scan39/scan39.hpp>

namespace {

volatile std::sig_atomic_t interrupted = 0;

const char* advice(scan39::Hint hint) {
  if (hint == scan39::Hint::too_small) return "Please hold your ticket closer.";
  if (hint == scan39::Hint::blurred) return "Please hold your ticket still.";
  if (hint == scan39::Hint::cut_off) return "Please show the whole barcode.";
  if (hint == scan39::Hint::covered) return "Please uncover the barcode.";
  if (hint == scan39::Hint::other_symbology) return "This barcode is not a ticket.";
  return "Please try again.";
}

void on_result(const scan39::PipelineResult& result) {
  if (!result.error.empty()) std::cerr << result.error << '\n';
  for (const scan39::Event& event : result.events) {
    if (event.kind == scan39::EventKind::message) std::cout << "Ticket " << event.text << '\n' << std::flush;
    if (event.kind == scan39::EventKind::no_read) std::cout << advice(event.hint) << '\n' << std::flush;
  }
}

}  // namespace

int main(int argc, char** argv) try {
  std::signal(SIGINT, [](int) { interrupted = 1; });
  scan39::Capture camera(argc > 1 ? argv[1] : "0");
  scan39::Pipeline pipeline(scan39::StreamOptions{}, on_result);
  for (scan39::CapturedFrame frame; interrupted == 0;) {
    const scan39::CaptureStatus status = camera.read(frame);
    if (status == scan39::CaptureStatus::ended) break;
    if (status == scan39::CaptureStatus::lost) std::cerr << "The camera is gone; trying again.\n";
    if (status != scan39::CaptureStatus::frame) continue;
    pipeline.lend(frame.view(), frame.timestamp, [keep = frame.pixels] {});
    if (!camera.live()) pipeline.wait();  // A file can wait, so drop none of its frames.
  }
} catch (const scan39::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
