#include <filesystem>

#include "common/arguments.hpp"
#include "common/interrupt.hpp"
#include "common/open_capture.hpp"
#include "common/stream_flags.hpp"
#include "demo/demo.hpp"
#include "scan39/error.hpp"
#include "viewer/viewer.hpp"

namespace scan39::program {
namespace {

class View : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.positional(
        "SOURCE", source_,
        "Camera index (default 0), device, video file, image sequence, URL or GStreamer pipeline");
    arguments.flag("--demo", demo_, "Show a drawn conveyor, with message append on");
    arguments.option("--record", "FILE", options_.record, "Write what is shown as .avi, .mp4, .mkv or .mov");
    arguments.flag("--regions", options_.show_regions, "Start with regions and scanlines shown");
    arguments.flag("--no-window", options_.no_window, "Need no display, and take a file as fast as possible");
    arguments.flag("--json", json_, "Print a line of JSON for each event");
    declare_stream_flags(arguments, options_.stream, capture_);
    arguments.footer(
        "Keys: r regions and scanlines, space pause, s send and c clear the append buffer, q quit.\n"
        "Exit status: 0 found, 1 nothing found, 2 error.");
  }

  Status run() override {
    if (demo_ && !source_.empty()) throw Error(ErrorCode::invalid_argument, "--demo takes no SOURCE");
    if (std::error_code ignored; std::filesystem::equivalent(source_, options_.record, ignored)) {
      throw Error(ErrorCode::invalid_argument, "--record would overwrite the source");
    }
    if (source_.empty()) source_ = demo_ ? "demo" : "0";
    options_.stream.append = options_.stream.append || demo_;
    validate(options_.stream);
    warn_about(options_.stream.reader);
    catch_interrupts();
    EventPrinter printer(mask_password(source_), json_, false);
    Viewer(open_source(), options_, printer).run();
    if (printer.failed()) return Status::error;
    return printer.found() ? Status::found : Status::nothing_found;
  }

 private:
  FrameSource open_source() {
    if (demo_)
      return {[demo = Demo()](CapturedFrame& frame) mutable { return demo.read(frame); }, false, Demo::kFps};
    capture_.colour = true;
    const auto capture = std::make_shared<Capture>(open_capture(source_, capture_));
    return {[capture](CapturedFrame& frame) { return capture->read(frame); }, capture->live(), capture->fps(),
            [capture] { capture->cancel(); }, [capture] { return capture->dropped(); }};
  }

  std::string source_;
  bool demo_ = false;
  bool json_ = false;
  ViewerOptions options_;
  CaptureOptions capture_;
};

}  // namespace
}  // namespace scan39::program

int main(int argc, char** argv) {
  namespace program = scan39::program;
  return program::run_program("scan39-viewer", "Shows what scan39 reads in a camera or a video.",
                              std::make_shared<program::View>(), argc, argv);
}
