#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "scan39/capture.hpp"
#include "scan39/error.hpp"
#include "scan39/reader.hpp"
#include "scenes/scene.hpp"

namespace scan39::testing {

inline cv::Mat picture(const std::string& text, int width = 320) {
  scenes::Image image =
      scenes::render({.width = width, .height = 120, .labels = {{.text = text, .pose = {{160, 60}}}}});
  return cv::Mat(image.height, image.width, CV_8UC1, image.pixels.data()).clone();
}

inline std::string text_in(const CapturedFrame& frame) {
  const std::vector<Symbol> symbols = Reader({.threads = 1}).read(frame.view());
  return symbols.empty() ? "" : symbols[0].text;
}

inline std::vector<CapturedFrame> read_all(const std::string& source, const CaptureOptions& options = {}) {
  Capture capture(source, options);
  EXPECT_FALSE(capture.live());
  std::vector<CapturedFrame> frames;
  for (CapturedFrame frame; capture.read(frame) == CaptureStatus::frame;) frames.push_back(frame);
  return frames;
}

/// What opening a source throws, or reading it to its end where it has one.
inline std::string failure_of(const std::string& source, const CaptureOptions& options = {}) {
  try {
    Capture capture(source, options);
    for (CapturedFrame frame; !capture.live() && capture.read(frame) == CaptureStatus::frame;) {
    }
    return "no error";
  } catch (const Error& error) {
    return error.what();
  }
}

/// The next status that is not `skipped`.
inline CaptureStatus read_past(Capture& capture, CaptureStatus skipped) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::minutes(2);
  CapturedFrame frame;
  CaptureStatus status = skipped;
  while (status == skipped && std::chrono::steady_clock::now() < end) status = capture.read(frame);
  return status;
}

}  // namespace scan39::testing
