#include "common/stream_flags.hpp"

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "scan39/error.hpp"

namespace scan39::program {
namespace {

/// The file's first line, without what editors put around it.
std::string read_password(const std::string& path) {
  constexpr std::size_t kMostBytes = 4096;
  const auto refuse = [&](const std::string& cause) { throw Error(ErrorCode::io, path + ": " + cause); };
  std::ifstream file(path, std::ios::binary);
  std::string text(kMostBytes, '\0');
  file.read(text.data(), kMostBytes);
  if (!file.is_open() || file.bad()) refuse(std::generic_category().message(errno));
  text.resize(std::min<std::size_t>(file.gcount(), text.find_first_of("\r\n")));
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.find('\0') != std::string::npos) refuse("it is not UTF-8 text");
  if (text.empty()) refuse("its first line holds no password");
  return text;
}

void declare_control_flags(Arguments& arguments, CaptureOptions& capture) {
  const auto take_control = [&capture](const std::string& text) {
    const std::vector<std::string> parts = split(text, '=');
    if (parts.size() != 2 || parts[0].empty() || parts[1].empty())
      throw Error(ErrorCode::invalid_argument, "'" + text + "' is not NAME=VALUE");
    capture.controls.push_back({parts[0], parts[1]});
  };
  arguments.group("Camera controls");
  arguments.option(
      "--exposure", "MS", [&capture](const std::string& text) { capture.exposure = parse_double(text); },
      "A fixed exposure time in milliseconds");
  arguments.option(
      "--gain", "N", [&capture](const std::string& text) { capture.gain = parse_int(text); },
      "A fixed gain, in the camera's units");
  arguments.option(
      "--focus", "N", [&capture](const std::string& text) { capture.focus = parse_int(text); },
      "A fixed focus, in the camera's units");
  arguments.repeated("--control", "NAME=VALUE", take_control,
                     "Any control that 'scan39 cameras' lists; may be repeated");
}

void declare_capture_flags(Arguments& arguments, CaptureOptions& capture) {
  const auto take_size = [&capture](const std::string& text) {
    const std::vector<std::string> sides = split(text, 'x');
    if (sides.size() != 2) throw Error(ErrorCode::invalid_argument, "'" + text + "' is not WxH");
    capture.width = parse_int(sides[0]);
    capture.height = parse_int(sides[1]);
  };
  arguments.group("Capture");
  arguments.option("--size", "WxH", take_size, "The frame size to ask a camera for");
  arguments.option("--fps", "RATE", capture.fps, "The frame rate to ask for, and that of an image sequence");
  arguments.option("--fourcc", "CODE", capture.fourcc,
                   "The pixel format to ask for, such as YUYV, GREY or MJPG");
  arguments.time("--timeout", capture.timeout, "Silence after which a source is lost or idle");
  arguments.time("--first-retry", capture.first_retry, "The pause before a lost source is reopened");
  arguments.time("--longest-retry", capture.longest_retry, "The pause doubles up to this");
  arguments.flag("--triggered", capture.triggered,
                 "Frames come only on a trigger, so a silent source is not lost");
  if (const char* password = std::getenv("SCAN39_PASSWORD")) capture.password = password;
  arguments.option(
      "--password-file", "FILE",
      [&capture](const std::string& path) { capture.password = read_password(path); },
      "Holds the password for a URL that names only a user; or set SCAN39_PASSWORD");
  arguments.flag("--verbose", capture.verbose, "Show the warnings of FFmpeg and OpenCV");
  declare_control_flags(arguments, capture);
}

}  // namespace

void declare_stream_flags(Arguments& arguments, StreamOptions& stream, CaptureOptions& capture,
                          Cycles cycles) {
  declare_decoder_flags(arguments, stream, cycles);
  declare_capture_flags(arguments, capture);
}

}  // namespace scan39::program
