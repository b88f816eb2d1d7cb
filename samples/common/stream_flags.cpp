#include "common/stream_flags.hpp"

#include "common/reader_flags.hpp"
#include "scan39/error.hpp"

namespace scan39::program {
namespace {

void declare_time(Arguments& arguments, const std::string& name, std::chrono::milliseconds& target,
                  const std::string& help) {
  const auto take = [&target](const std::string& text) {
    target = std::chrono::milliseconds(parse_int(text));
  };
  arguments.option(name, "MS", take, help + " (default " + std::to_string(target.count()) + ")");
}

void declare_count(Arguments& arguments, const std::string& name, int& target, const std::string& help) {
  arguments.option(name, "N", target, help + " (default " + std::to_string(target) + ")");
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
  declare_time(arguments, "--timeout", capture.timeout, "Silence after which a network source is lost");
  declare_time(arguments, "--first-retry", capture.first_retry, "The pause before a lost source is reopened");
  declare_time(arguments, "--longest-retry", capture.longest_retry, "The pause doubles up to this");
}

}  // namespace

void declare_stream_flags(Arguments& arguments, StreamOptions& stream, CaptureOptions& capture) {
  declare_reader_flags(arguments, stream.reader);
  arguments.group("Stream");
  declare_count(arguments, "--confirm", stream.confirm, "Frames that must agree");
  declare_time(arguments, "--forget", stream.forget, "How long a label must be gone to count as new");
  declare_time(arguments, "--no-read-after", stream.no_read_after, "How long a label may stay unread");
  declare_time(arguments, "--frame-budget", stream.frame_budget,
               "Leave costly matching for later frames after this time; 0 is no limit");
  arguments.group("Message append");
  arguments.flag("--append", stream.append, "Buffer labels that start with a space until one without");
  arguments.flag("--append-commands", stream.append_commands, "A label + sends the buffer, and - clears it");
  declare_count(arguments, "--append-limit", stream.append_limit, "The longest joined message, in bytes");
  declare_time(arguments, "--append-timeout", stream.append_timeout,
               "How long the buffer is kept; 0 is for ever");
  declare_time(arguments, "--append-wait", stream.append_wait,
               "How long a label waits for an unread one before it");
  declare_capture_flags(arguments, capture);
}

}  // namespace scan39::program
