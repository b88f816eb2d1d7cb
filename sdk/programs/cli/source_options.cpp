#include "cli/source_options.hpp"

#include <algorithm>

#include "scan39/error.hpp"

namespace scan39::program {

void SourceOptions::declare(Arguments& arguments, Cycles cycles) {
  arguments.positional(
      "SOURCE", names,
      "Camera index, device, video file, image sequence, URL or GStreamer pipeline; - is a video or "
      "a run of pictures on standard input");
  arguments.group("Options");
  arguments.config();
  declare_stream_flags(arguments, stream, capture, cycles);
}

void SourceOptions::complete() {
  if (names.empty()) throw Error(ErrorCode::invalid_argument, "SOURCE is required (see --help)");
  validate(stream);
  warn_about(stream.reader);
  capture.colour = stream.reader.channel != Channel::luma;
}

Status status_of(const std::deque<EventPrinter>& printers) {
  if (std::ranges::any_of(printers, &EventPrinter::failed)) return Status::error;
  return std::ranges::any_of(printers, &EventPrinter::found) ? Status::found : Status::nothing_found;
}

}  // namespace scan39::program
