#include <deque>
#include <optional>
#include <thread>

#include "cli/commands.hpp"
#include "cli/live_sources.hpp"
#include "cli/scan_limit.hpp"
#include "cli/source_options.hpp"
#include "common/interrupt.hpp"
#include "common/open_capture.hpp"
#include "common/output.hpp"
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

class Watch : public Command, public SourceHandler {
 public:
  void declare(Arguments& arguments) override {
    arguments.flag("--json", json_, "Print a line of JSON for each event");
    options_.declare(arguments, Cycles::without);
    arguments.footer(
        "Files are decoded in full, one after another. Live sources run until Ctrl-C.\n"
        "Exit status: 0 found, 1 nothing found, 2 error.");
  }

  Status run() override {
    options_.complete();
    limit_.emplace(options_.stream);
    catch_interrupts();
    std::vector<FileSource> files;
    std::vector<LiveSource> cameras;
    for (const std::string& name : options_.names) {
      if (!interrupted())
        sort_source(printers_.emplace_back(name, json_, options_.names.size() > 1), files, cameras);
    }
    std::optional<LiveSources> live;
    const auto start = std::chrono::steady_clock::now();
    if (!cameras.empty()) live.emplace(std::move(cameras), options_.stream, *this);
    for (FileSource& file : files) {
      if (!interrupted() && !limit_->has_its_message()) decode(std::move(file));
    }
    if (live) wait_for(*live, start);
    return status_of(printers_);
  }

  void take(EventPrinter& printer, const PipelineResult& result) override {
    printer.events(limit_->screen(result.events));
  }

 private:
  std::optional<Capture> open(EventPrinter& printer) const {
    try {
      return open_capture(printer.source(), options_.capture);
    } catch (const Error& error) {
      if (!interrupted()) printer.error(explain(error));
      return std::nullopt;
    }
  }

  void sort_source(EventPrinter& printer, std::vector<FileSource>& files,
                   std::vector<LiveSource>& cameras) const {
    if (is_recording(printer.source())) {
      files.push_back({std::nullopt, &printer});
    } else if (std::optional<Capture> capture = open(printer); capture && capture->live()) {
      cameras.push_back({std::move(*capture), &printer});
    } else if (capture) {
      files.push_back({std::move(capture), &printer});
    }
  }

  void decode(FileSource file) {
    EventPrinter& printer = *file.printer;
    if (!file.capture) file.capture = open(printer);
    if (!file.capture) return;
    StreamDecoder decoder(options_.stream);
    std::int64_t frames = 0;
    try {
      for (CapturedFrame frame;
           !limit_->has_its_message() && file.capture->read(frame) == CaptureStatus::frame; ++frames) {
        StreamResult result = decoder.push(frame.view(), frame.timestamp);
        if (result.skipped) break;
        printer.events(limit_->screen(std::move(result.events)));
      }
    } catch (const Error& error) {
      printer.error(error.what());
    }
    printer.events(limit_->screen(decoder.finish().events));
    printer.count_missed(file.capture->dropped());
    printer.summary(frames);
  }

  void wait_for(LiveSources& live, std::chrono::steady_clock::time_point start) const {
    while (live.running() && !interrupted() && !limit_->is_over(start)) {
      require_open_output();
      std::this_thread::sleep_for(kCheckInterval);
    }
    live.finish();
  }

  SourceOptions options_;
  bool json_ = false;
  std::optional<ScanLimit> limit_;
  std::deque<EventPrinter> printers_;
};

}  // namespace

NamedCommand watch_command() {
  return {"watch", "Report each label that passes a camera or appears in a video", std::make_shared<Watch>()};
}

}  // namespace scan39::program
