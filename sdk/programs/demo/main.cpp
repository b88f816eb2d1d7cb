#include "common/arguments.hpp"
#include "common/recorder.hpp"
#include "demo/demo.hpp"

namespace scan39::program {
namespace {

class WriteClip : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.positional("FILE", path_, "The video to write: .avi, .mp4, .mkv or .mov");
    arguments.required();
  }

  Status run() override {
    Demo demo;
    Recorder recorder(path_, {Demo::kWidth, Demo::kHeight}, Demo::kFps);
    for (CapturedFrame frame; demo.read(frame) == CaptureStatus::frame;)
      recorder.write(frame.pixels, frame.timestamp);
    recorder.finish();
    return Status::found;
  }

 private:
  std::string path_;
};

}  // namespace
}  // namespace scan39::program

int main(int argc, char** argv) {
  namespace program = scan39::program;
  return program::run_program("scan39-demo-clip", "Draws the demo's conveyor as a video.",
                              std::make_shared<program::WriteClip>(), argc, argv);
}
