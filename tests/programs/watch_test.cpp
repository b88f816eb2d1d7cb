#include <gmock/gmock.h>

#include <future>
#include <opencv2/videoio.hpp>

#include "capture/jpeg_server.hpp"
#include "programs/json_lines.hpp"
#include "support/scenes.hpp"
#include "support/workspace.hpp"

namespace scan39::testing {
namespace {

using ::testing::HasSubstr;

/// For scripts: `await PATTERN FILE` waits for a line, and fails after two minutes.
constexpr const char* kAwait = R"(
await() { for _ in {1..2400}; do grep -qs "$1" "$2" && return; sleep 0.05; done; echo "no $1 in $2" >&2; return 1; }
)";

Texts values(const std::string& output, const std::string& event, const std::string& key = "text") {
  Texts found;
  for (const nlohmann::json& line : json_lines(output, event)) found.push_back(line.at(key));
  return found;
}

cv::Mat mat_of(const scenes::Image& image) { return cv::Mat(image.pixels, true).reshape(1, image.height); }

class Watching : public Workspace {
 protected:
  /// An image sequence NAME%03d.pgm in which each label drifts by for six frames, and none for the next 24.
  void save_clip(const std::string& name, const Texts& labels) const {
    for (int frame = 0; frame < 30 * std::ssize(labels); ++frame) {
      scenes::Scene scene{.width = 400, .height = 120};
      const Point centre{190 + 4 * static_cast<float>(frame % 30), 60};
      if (frame % 30 < 6) scene.labels.push_back({.text = labels[frame / 30], .pose = {.centre = centre}});
      save(name + cv::format("%03d.pgm", frame), scenes::render(scene));
    }
  }

  /// Waits until a line of the file "events" matches.
  [[nodiscard]] bool awaited(const std::string& pattern) const {
    for (int tries = 0; tries < 2400 && contents("events").find(pattern) == std::string::npos; ++tries) {
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    return contents("events").find(pattern) != std::string::npos;
  }
};

TEST_F(Watching, TheKioskAndRobotSamplesRun) {
  save_clip("a", {"ONE", "TWO"});
  EXPECT_EQ(run("scan39-kiosk a%03d.pgm").out, "Ticket ONE\nTicket TWO\n");
  EXPECT_THAT(
      run("scan39-robot a%03d.pgm").out,
      ::testing::ContainsRegex("^steer -0.*0\\.0[0-9]* towards ONE\nhalt: lost ONE\n.*halt: lost TWO\n$"));
  EXPECT_EQ(run("scan39-kiosk missing.avi").status, 2);
  EXPECT_EQ(run("scan39-robot missing.avi").status, 2);
}

TEST_F(Watching, TheRobotTurnsToALabelThatWasConfirmedBeforeItLostItsTarget) {
  for (int frame = 0; frame < 30; ++frame) {
    scenes::Scene scene{.width = 400, .height = 200};
    if (frame < 8) scene.labels.push_back({.text = "ONE", .pose = {{200, 50}}});
    if (frame > 2) scene.labels.push_back({.text = "TWO", .pose = {{200, 150}}});
    save(cv::format("a%03d.pgm", frame), scenes::render(scene));
  }
  EXPECT_THAT(run("scan39-robot a%03d.pgm").out,
              ::testing::ContainsRegex("halt: lost ONE\nsteer [^ ]* towards TWO\n"));
}

TEST_F(Watching, EachLabelOfAFileIsOneMessage) {
  save_clip("a", {"ONE", "TWO", "TWO"});
  const Outcome outcome = run("scan39 watch a%03d.pgm");
  EXPECT_EQ(outcome.out, "ONE\nTWO\nTWO\n");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("frames 90, dropped 0, messages 3"));
  EXPECT_EQ(run("scan39 watch --forget 2000 a%03d.pgm").out, "ONE\nTWO\n");
  EXPECT_EQ(run("scan39 watch --confirm 10 a%03d.pgm").status, 1);
  EXPECT_EQ(run("scan39 watch a%03d.pgm >/dev/full").status, 2);
}

TEST_F(Watching, JsonTellsALabelsLifeTheSameInEveryRun) {
  save_clip("a", {"ONE"});
  const std::string out = run("scan39 watch --json --fps 10 a%03d.pgm").out;
  const auto messages = json_lines(out, "message");
  ASSERT_EQ(messages.size(), 1U);
  EXPECT_EQ(messages[0].at("source"), "a%03d.pgm");
  EXPECT_EQ(messages[0].at("frame"), 1);
  EXPECT_EQ(messages[0].at("time"), 0.1);
  EXPECT_EQ(messages[0].at("symbology_id"), "]A0");
  for (const char* event : {"confirmed", "moved", "lost"}) {
    EXPECT_EQ(json_lines(out, event).at(0).at("label_id"), messages[0].at("label_id")) << event;
  }
  EXPECT_EQ(json_lines(out).back().dump(),
            R"({"dropped":0,"event":"summary","frames":30,"messages":1,"source":"a%03d.pgm"})");
  EXPECT_EQ(run("scan39 watch --json --fps 10 --threads 1 a%03d.pgm").out, out);
  EXPECT_EQ(values(run("scan39 watch --json --length 5 a%03d.pgm").out, "no_read", "hint"), Texts{"refused"});
}

TEST_F(Watching, ADamagedFrameOfAFileCountsAsDropped) {
  save_clip("a", {"ONE"});
  save("a002.pgm", contents("a002.pgm").substr(0, 200));
  EXPECT_EQ(json_lines(run("scan39 watch --json a%03d.pgm").out).back().dump(),
            R"({"dropped":1,"event":"summary","frames":30,"messages":1,"source":"a%03d.pgm"})");
  EXPECT_THAT(run("scan39-viewer --no-window a%03d.pgm").err, HasSubstr("frames 30, dropped 1,"));
}

TEST_F(Watching, SegmentsAreJoinedAndNoneIsDroppedInSilence) {
  save_clip("a", {" AB", " CD", "EF", " GH"});
  const Outcome plain = run("scan39 watch --append a%03d.pgm");
  EXPECT_EQ(plain.out, "ABCDEF\n");
  EXPECT_THAT(plain.err, HasSubstr("segment left over: GH"));
  const std::string watch = "scan39 watch --json --append a%03d.pgm ";
  EXPECT_EQ(values(run(watch).out, "segment_buffered"), (Texts{"AB", "CD", "GH"}));
  EXPECT_EQ(values(run(watch + "--append-timeout 600").out, "segment_expired").at(0), "AB");
  EXPECT_FALSE(values(run(watch + "--append-limit 3").out, "segment_overflowed").empty());
}

TEST_F(Watching, ABadSourceIsReportedAndTheOthersAreRead) {
  save_clip("a", {"ONE"});
  save_clip("b", {"TWO"});
  save("empty.mp4", "");
  const std::string sources = " a%03d.pgm missing.mp4 empty.mp4 b%03d.pgm";
  const Outcome outcome = run("scan39 watch" + sources);
  EXPECT_EQ(outcome.out, "a%03d.pgm: ONE\nb%03d.pgm: TWO\n");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(values(run("scan39 watch --json" + sources).out, "error", "source"),
            (Texts{"missing.mp4", "empty.mp4"}));
  EXPECT_THAT(run("scan39 watch --size 640 a%03d.pgm").err, HasSubstr("WxH"));
  EXPECT_THAT(run("scan39 watch --confirm 0 a%03d.pgm").err, HasSubstr("confirm"));
}

TEST_F(Watching, LiveSourcesComeBackAndCtrlCDrains) {
  JpegServer steady;
  JpegServer flaky;
  steady.start(mat_of(picture_of("STEADY")));
  flaky.start(mat_of(picture_of(" AB")));
  auto watching = std::async(std::launch::async, [&] {
    return run(kAwait +
               ("scan39 watch --json --append --append-timeout 0 " + steady.url() + " " + flaky.url() +
                " >events & await '\"STEADY\"' events; await 'segment_buffered.*\"CD\"' events; kill -INT "
                "$!; wait $!"));
  });
  EXPECT_TRUE(awaited("segment_buffered"));
  flaky.stop();
  EXPECT_TRUE(awaited("source_lost"));
  flaky.start(mat_of(picture_of(" CD")));
  EXPECT_EQ(watching.get().status, 0);
  const std::string out = contents("events");
  EXPECT_EQ(values(out, "message"), Texts{"STEADY"});
  EXPECT_EQ(values(out, "source_restored", "source"), Texts{flaky.url()});
  EXPECT_EQ(values(out, "segment_left_over"), Texts{"ABCD"});
  EXPECT_EQ(values(out, "summary", "source"), (Texts{steady.url(), flaky.url()}));
  EXPECT_GT(json_lines(out).back().at("latency_ms").at("p99"), 0);
}

TEST_F(Watching, ALiveSourceEndsWhenNobodyListensOrNoFrameFits) {
  JpegServer camera;
  camera.start(mat_of(picture_of("LIVE")));
  const Outcome piped = run("set -o pipefail; timeout 120 scan39 watch " + camera.url() + " | head -n 1");
  EXPECT_EQ(piped.out, "LIVE\n");
  EXPECT_EQ(piped.status, 2);
  EXPECT_EQ(run("timeout 120 scan39 watch --roi 0,0,5000,10 " + camera.url()).status, 2);
}

TEST_F(Watching, TheDemoClipGivesItsMessages) {
  prepare("scan39-demo-clip demo.avi");
  EXPECT_EQ(run("scan39 watch --append demo.avi").out,
            "BOX-10471\nLOT 2208\nBOX-10471\nDRUM-7\nSN 55013\nORDER/2026/00042\n");
}

TEST_F(Watching, TheViewerRecordsEveryFrameWithItsOverlay) {
  save_clip("a", {"ONE"});
  const Outcome outcome = run("scan39-viewer --no-window --record seen.avi a%03d.pgm");
  EXPECT_EQ(outcome.out, "ONE\n");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  cv::VideoCapture video(path("seen.avi"));
  std::vector<int> green_pixels;
  for (cv::Mat frame, green; video.read(frame);) {
    cv::inRange(frame.colRange(0, 960), cv::Scalar(0, 180, 0), cv::Scalar(130, 255, 130), green);
    green_pixels.push_back(cv::countNonZero(green));
  }
  ASSERT_EQ(green_pixels.size(), 30U);
  EXPECT_EQ(green_pixels[0], 0) << "pending";
  EXPECT_GT(green_pixels[3], 500) << "confirmed";
  EXPECT_EQ(green_pixels[29], 0) << "gone";
}

TEST_F(Watching, TheViewerNamesWhatItCannotDo) {
  save_clip("a", {"ONE"});
  const std::string record = "scan39-viewer --no-window a%03d.pgm --record ";
  for (const auto& [script, cause] : std::vector<std::pair<std::string, std::string>>{
           {"env -u DISPLAY -u WAYLAND_DISPLAY -u QT_QPA_PLATFORM scan39-viewer --demo", "no display"},
           {"scan39-viewer --no-window a000.pgm --record ./a000.pgm", "overwrite"},
           {record + "seen.txt", ".avi"},
           {record + "missing/seen.avi", "cannot write"},
           {"ulimit -f 64; " + record + "seen.avi", "disk full"}}) {
    const Outcome outcome = run(script);
    EXPECT_EQ(outcome.status, 2) << script;
    EXPECT_THAT(outcome.err, HasSubstr(cause)) << script;
  }
}

TEST_F(Watching, TheViewersWindowObeysItsKeys) {
  JpegServer camera;
  camera.start(mat_of(picture_of(" KEYS")));
  save("session", kAwait + ("timeout 240 scan39-viewer --json --append --append-timeout 0 " + camera.url() +
                            R"( >events &
      await segment_buffered events
      xdotool search --sync --onlyvisible --name '^scan39-viewer$' windowfocus --sync
      until grep -q '"message"' events || ! kill -0 $!; do xdotool key s; sleep 0.2; done
      xdotool key q
      wait $!)"));
  const Outcome outcome =
      run("env -u WAYLAND_DISPLAY xvfb-run -a -s '-screen 0 1400x900x24' timeout 300 bash session");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(values(contents("events"), "message"), Texts{"KEYS"});
}

}  // namespace
}  // namespace scan39::testing
