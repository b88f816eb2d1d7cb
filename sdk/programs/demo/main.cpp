#include "common/arguments.hpp"
#include "common/recorder.hpp"
#include "demo/demo.hpp"
#include "demo/parcels.hpp"

namespace scan39::program {
namespace {

class WriteClip : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.positional("FILE", path_, "The video to write: .avi, .mp4, .mkv or .mov");
    arguments.required();
    arguments.flag("--parcels", parcels_,
                   "Draw six parcels instead, one a second, of which two cannot be read");
  }

  Status run() override {
    parcels_ ? write_parcels() : write_demo();
    return Status::found;
  }

 private:
  void write_parcels() const {
    Recorder recorder(path_, {parcels::kWidth, parcels::kHeight}, parcels::kFps);
    for (int frame = 0; frame < parcels::kCount * parcels::kFps; ++frame)
      recorder.write(parcels::draw(frame),
                     std::chrono::nanoseconds(std::chrono::seconds(frame)) / parcels::kFps);
    recorder.finish();
  }

  void write_demo() const {
    Demo demo;
    Recorder recorder(path_, {Demo::kWidth, Demo::kHeight}, Demo::kFps);
    for (CapturedFrame frame; demo.read(frame) == CaptureStatus::frame;)
      recorder.write(frame.pixels, frame.timestamp);
    recorder.finish();
  }

  std::string path_;
  bool parcels_ = false;
};

}  // namespace
}  // namespace scan39::program

int main(int argc, char** argv) {
  namespace program = scan39::program;
  return program::run_program("scan39-demo-clip", "Draws the demo's conveyor as a video.",
                              std::make_shared<program::WriteClip>(), argc, argv);
}
