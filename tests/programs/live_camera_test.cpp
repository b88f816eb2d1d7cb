// The programs on a fake camera and on an RTSP server.

#include <gmock/gmock.h>

#include "programs/json_lines.hpp"
#include "support/workspace.hpp"

namespace scan39::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

/// For scripts. `await COUNT PATTERN FILE` waits for so many lines, and ends the script after two minutes.
constexpr const char* kFunctions = R"sh(
trap 'kill -KILL $(jobs -p) 2>/dev/null' EXIT
await() {
  for _ in {1..2400}; do (($(cat "$3" 2>/dev/null | grep -c "$2") >= $1)) && return; sleep 0.05; done
  echo "no $2 in $3" >&2; exit 9
}
password=se/cr@t  # Not in the command, which bash prints when a job is killed.
serve() { rm -f port; scan39-test-rtsp-server "$1" "$2" admin $password >port 2>log & server=$!; await 1 . port; }
)sh";

class LiveCamera : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    for (const char* text : {"ONE", "TWO"})
      save(text,
           scenes::render({.width = 320, .height = 128, .labels = {{.text = text, .pose = {{160, 60}}}}}));
  }

  /// With /dev/video0, which shows a label and drops every other frame.
  [[nodiscard]] Outcome run_with_camera(const std::string& script) const {
    const scenes::Image image = scenes::render({640, 480, {}, {{.text = "FAKE", .pose = {{320, 240}}}}});
    std::string yuyv;
    for (const std::uint8_t grey : image.pixels) yuyv += {static_cast<char>(grey), '\x80'};
    save("frame", yuyv);
    return run(kFunctions +
               ("fake='env LD_PRELOAD=" FAKE_DRIVER_PATH " FAKE_CAMERA_FRAME=frame'\n" + script));
  }
};

TEST_F(LiveCamera, CamerasListsModesAndControls) {
  const Outcome words = run_with_camera("$fake scan39 cameras");
  EXPECT_EQ(words.status, 0);
  for (const char* line :
       {"/dev/video0: Fake \\x1B camera (fake, usb-1)\n  Now: YUYV 640x480 at 30 fps\n",
        "    1920x1080 at 60, 30 fps\n", "(cannot be read)", "    gain=32 (0 to 100, default 0)\n",
        "(0 disabled, 1 50_hz, 2 60_hz, default 0)"}) {
    EXPECT_THAT(words.out, HasSubstr(line));
  }
  const nlohmann::json camera = json_lines(run_with_camera("$fake scan39 cameras --json").out).at(0);
  EXPECT_EQ(camera.at("formats").at(1).at("sizes").at(1).at("rates").at(0), 60);
  EXPECT_EQ(camera.at("controls").at(1).at("items").at(2).at("name"), "60_hz");
  EXPECT_EQ(run("LD_PRELOAD=" FAKE_DRIVER_PATH " scan39 cameras").status, 1);
}

TEST_F(LiveCamera, WatchSetsControlsAndCountsTheDriversDrops) {
  const Outcome outcome = run_with_camera(
      "$fake scan39 watch --json --fps 20 --fourcc YUYV --exposure 2 --gain 3 --focus 11 --control "
      "focus_absolute=22 "
      "--control gain=5 0 >events & await 1 '\"message\"' events; kill -INT $!; wait $!");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(
      outcome.err,
      "scan39: 0: asked for YUYV at 20 fps, got YUYV 640x480 at 30 fps\n"
      "scan39: 0: asked for focus_absolute=11, got 10\nscan39: 0: asked for focus_absolute=22, got 20\n");
  const nlohmann::json summary = json_lines(contents("events")).back();
  EXPECT_GE(summary.at("dropped").get<int>(), summary.at("frames").get<int>() / 2);
  EXPECT_THAT(run("scan39 watch --control gain 0").err, HasSubstr("NAME=VALUE"));
}

TEST_F(LiveCamera, AnRtspServerIsKilledStalledAndRestoredAndNoLabelIsRepeated) {
  save("password", "\xEF\xBB\xBFse/cr@t\r\n");
  const Outcome outcome = run(kFunctions + std::string(R"sh(
      serve 0 ONE; port=$(<port)
      scan39 watch --json --timeout 2000 --longest-retry 200 --password-file password \
        rtsp://admin@127.0.0.1:$port/camera >events & watcher=$!
      await 1 '"message"' events
      kill -KILL $server; await 1 source_lost events
      serve $port ONE; await 1 source_restored events; sleep 1
      kill -STOP $server; await 2 source_lost events
      kill -CONT $server; await 2 source_restored events; sleep 1
      kill -KILL $server; await 3 source_lost events
      serve $port TWO; await 2 '"message"' events
      kill -STOP $server; kill -INT $watcher; wait $watcher)sh"));
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  Texts messages;
  for (const nlohmann::json& message : json_lines(contents("events"), "message"))
    messages.push_back(message.at("text"));
  EXPECT_THAT(messages, ElementsAre("ONE", "TWO")) << contents("events");
  EXPECT_THAT(outcome.err + contents("events"),
              Not(::testing::ContainsRegex("cr@t|cr%40t|\\[(rtsp|h264|tcp) @")));
}

TEST_F(LiveCamera, APasswordIsMaskedInErrorsAndNotices) {
  const Outcome outcome = run(kFunctions + std::string(R"sh(
      serve 0 ONE; camera=127.0.0.1:$(<port)/camera
      scan39 watch rtsp://admin:wrong-secret@$camera
      scan39-viewer --no-window rtsp://admin:wrong-secret@$camera
      scan39 watch --json rtsp://admin:wrong-secret@$camera >events
      SCAN39_PASSWORD=se/cr@t scan39 watch rtsp://admin@$camera | head -n 1
      scan39 watch rtsp://admin:se%2Fcr%40t@$camera >out 2>err & await 1 ONE out
      kill -KILL $server; await 1 lost err; kill -INT $!; wait $!)sh"));
  EXPECT_EQ(outcome.out, "ONE\n");
  EXPECT_THAT(outcome.err, ::testing::ContainsRegex("cannot open rtsp://admin:\\*\\*\\*@127.0.0.1:.*401"));
  EXPECT_THAT(outcome.err, Not(HasSubstr("secret")));
  EXPECT_THAT(contents("err"), Not(HasSubstr("cr%40t")));
  const nlohmann::json error = json_lines(contents("events"), "error").at(0);
  EXPECT_THAT(error.at("error").get<std::string>(), Not(HasSubstr("secret")));
  EXPECT_THAT(error.at("source").get<std::string>(), HasSubstr("wrong-secret"));
}

TEST_F(LiveCamera, AnRtspSessionIsEndedAtCtrlC) {
  const Outcome outcome = run(kFunctions + std::string(R"sh(
      serve 0 ONE
      SCAN39_PASSWORD=se/cr@t scan39 watch --timeout 60000 rtsp://admin@127.0.0.1:$(<port)/camera >out &
      await 1 ONE out; kill -INT $!; wait $!; await 1 teardown log)sh"));
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

TEST_F(LiveCamera, CtrlCEndsAWaitThatHasAnHourLeft) {
  const Outcome outcome = run(kFunctions + std::string(R"sh(
      serve 0 ONE; kill -STOP $server; mkfifo pipe
      for source in rtsp://127.0.0.1:$(<port)/camera pipe 'appsrc ! appsink'; do
        timeout --preserve-status --signal INT --kill-after 120 3 scan39 watch --timeout 3600000 "$source" & waiting+=($!)
      done
      for job in "${waiting[@]}"; do wait $job; echo $?; done)sh"));
  EXPECT_THAT(outcome.out, ::testing::MatchesRegex("((1|130)\n){3}")) << outcome.err;
}

TEST_F(LiveCamera, FFmpegTalksOnlyWhenAsked) {
  save("bad.mp4", std::string("\0\0\0\x10", 4) + "ftypisom" + std::string(4, '\0'));
  EXPECT_EQ(run("scan39 watch bad.mp4").err,
            "scan39: cannot open bad.mp4: it is no video, or is damaged or cut short\n");
  EXPECT_THAT(run("scan39 watch --verbose bad.mp4").err, HasSubstr("moov atom not found"));
}

}  // namespace
}  // namespace scan39::testing
