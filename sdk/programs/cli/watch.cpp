#include <algorithm>
#include <deque>
#include <filesystem>
#include <optional>
#include <thread>

#include "cli/commands.hpp"
#include "cli/live_sources.hpp"
#include "common/event_printer.hpp"
#include "common/interrupt.hpp"
#include "common/open_capture.hpp"
#include "common/output.hpp"
#include "common/stream_flags.hpp"
#include "scan39/error.hpp"

namespace scan39::program {
namespace {

/// How often the main thread looks for Ctrl-C and a closed pipe while live sources run.
constexpr std::chrono::milliseconds kCheckInterval{50};

/// A source that ends. A regular file is opened only when its turn comes, so that there can be any number.
struct FileSource {
  std::optional<Capture> capture;
  EventPrinter* printer;
};

class Watch : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.positional("SOURCE", names_,
                         "Camera index, device, video file, image sequence, URL or GStreamer pipeline");
    arguments.required();
    arguments.flag("--json", json_, "Print a line of JSON for each event");
    declare_stream_flags(arguments, stream_, capture_);
    arguments.footer(
        "Files are decoded in full, one after another. Live sources run until Ctrl-C.\n"
        "Exit status: 0 found, 1 nothing found, 2 error.");
  }

  Status run() override {
    validate(stream_);
    capture_.colour = stream_.reader.channel != Channel::luma;
    catch_interrupts();
    std::vector<FileSource> files;
    std::vector<LiveSource> cameras;
    for (const std::string& name : names_) {
      if (!interrupted()) sort_source(printers_.emplace_back(name, json_, names_.size() > 1), files, cameras);
    }
    std::optional<LiveSources> live;
    if (!cameras.empty()) live.emplace(std::move(cameras), stream_);
    for (FileSource& file : files) {
      if (!interrupted()) decode(std::move(file));
    }
    if (live) wait_for(*live);
    if (std::ranges::any_of(printers_, &EventPrinter::failed)) return Status::error;
    return std::ranges::any_of(printers_, &EventPrinter::found) ? Status::found : Status::nothing_found;
  }

 private:
  std::optional<Capture> open(EventPrinter& printer) const {
    try {
      return open_capture(printer.source(), capture_);
    } catch (const Error& error) {
      if (!interrupted()) printer.error(error.what());
      return std::nullopt;
    }
  }

  void sort_source(EventPrinter& printer, std::vector<FileSource>& files,
                   std::vector<LiveSource>& cameras) const {
    // A bare number is a camera, even where a file has that name.
    const bool number = printer.source().find_first_not_of("0123456789") == std::string::npos;
    std::error_code ignored;
    if (!number && std::filesystem::is_regular_file(printer.source(), ignored)) {
      files.push_back({std::nullopt, &printer});
    } else if (std::optional<Capture> capture = open(printer); capture && capture->live()) {
      cameras.push_back({std::move(*capture), &printer});
    } else if (capture) {
      files.push_back({std::move(capture), &printer});
    }
  }

  void decode(FileSource file) const {
    EventPrinter& printer = *file.printer;
    if (!file.capture) file.capture = open(printer);
    if (!file.capture) return;
    StreamDecoder decoder(stream_);
    std::int64_t frames = 0;
    try {
      for (CapturedFrame frame; file.capture->read(frame) == CaptureStatus::frame; ++frames) {
        printer.events(decoder.push(frame.view(), frame.timestamp).events);
      }
    } catch (const Error& error) {
      printer.error(error.what());
    }
    printer.events(decoder.finish().events);
    printer.count_missed(file.capture->dropped());
    printer.summary(frames);
  }

  static void wait_for(LiveSources& live) {
    while (live.running() && !interrupted()) {
      require_open_output();
      std::this_thread::sleep_for(kCheckInterval);
    }
    live.finish();
  }

  std::vector<std::string> names_;
  bool json_ = false;
  StreamOptions stream_;
  CaptureOptions capture_;
  std::deque<EventPrinter> printers_;
};

}  // namespace

NamedCommand watch_command() {
  return {"watch", "Report each label that passes a camera or appears in a video", std::make_shared<Watch>()};
}

}  // namespace scan39::program
