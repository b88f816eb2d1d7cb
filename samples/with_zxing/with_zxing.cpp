// Prints each barcode of a video or a camera once: Code 39 as scan39 reads it, and other kinds as zxing-cpp
// does.
#include <ZXing/ReadBarcode.h>

#include <algorithm>
#include <iostream>
#include <scan39/opencv.hpp>
#include <scan39/scan39.hpp>

namespace {

std::optional<scan39::OtherSymbol> read_other(const scan39::FrameView& crop) {
  const auto found = ZXing::ReadBarcode({crop.data(), crop.width(), crop.height(), ZXing::ImageFormat::Lum});
  if (!found.isValid()) return {};
  return scan39::OtherSymbol{{found.bytes().begin(), found.bytes().end()}, found.symbologyIdentifier()};
}

void print(const scan39::StreamResult& result) {
  for (scan39::Event event : result.events) {
    // Other symbologies can hold control characters, which a terminal would obey.
    std::ranges::replace_if(
        event.text, [](char byte) { return byte < ' ' || byte > '~'; }, '?');
    if (event.kind == scan39::EventKind::message)
      std::cout << event.symbology_id << ' ' << event.text << '\n' << std::flush;
  }
}

}  // namespace

int main(int argc, char** argv) try {
  scan39::Capture camera(argc > 1 ? argv[1] : "0");
  scan39::StreamDecoder decoder({.reader = {.ignore_others = true, .other_reader = read_other}});
  scan39::CapturedFrame frame;
  for (scan39::CaptureStatus status{}; (status = camera.read(frame)) != scan39::CaptureStatus::ended;) {
    if (status == scan39::CaptureStatus::frame) print(decoder.push(frame.view(), frame.timestamp));
  }
  print(decoder.finish());
} catch (const scan39::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
