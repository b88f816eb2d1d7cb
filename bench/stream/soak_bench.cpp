// Labels come and go for a long time: soak_bench [FRAMES]. It fails unless every message comes once, and
// memory stays flat.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <utility>
#include <vector>

#include "process.hpp"
#include "scan39/scan39.hpp"
#include "scenes/film.hpp"

namespace scan39::bench {
namespace {

using namespace std::chrono_literals;

/// Films of each kind, and twice as many of the steady belt. They take about 4 MB each.
constexpr int kFilmsOfAKind = 6;
constexpr int kReports = 10;
/// After the first report, by which time every film has been seen.
constexpr double kMostGrowthMegabytes = 1;
/// Empty frames after which a label counts as new.
constexpr int kForgetFrames = 17;

/// A film that has been drawn.
struct Reel {
  explicit Reel(const scenes::Film& film) : labels(film.labels), step(film.step) {
    for (int frame = 0; frame < film.frames; ++frame) frames.push_back(film.draw(frame));
  }

  std::vector<std::string> labels;
  std::chrono::milliseconds step;
  std::vector<scenes::Image> frames;
};

class Soak {
 public:
  void play(const Reel& reel) {
    for (const std::string& raw : reel.labels) {
      open_ += raw.substr(raw[0] == ' ' ? 1 : 0);
      if (raw[0] != ' ') due_.push_back(std::exchange(open_, {}));
    }
    for (const scenes::Image& image : reel.frames) show(image, reel.step);
  }

  /// Shows an empty view, by the end of which every message is due.
  void pause(int count, bool set_clock_back) {
    for (int i = 0; i < count; ++i) show(empty_, 33ms);
    missed += std::ssize(due_);
    due_.clear();
    if (set_clock_back) time_ -= 1h;
  }

  [[nodiscard]] bool has_open_message() const { return !open_.empty(); }

  long frames = 0;
  long messages = 0;
  long wrong = 0;
  long missed = 0;
  long no_reads = 0;

 private:
  void show(const scenes::Image& image, std::chrono::milliseconds step) {
    time_ += step;
    ++frames;
    for (const Event& event : decoder_.push(image.view(), time_).events) {
      if (event.kind == EventKind::no_read) ++no_reads;
      if (event.kind != EventKind::message) continue;
      const auto due = std::ranges::find(due_, event.text);
      ++(due != due_.end() ? messages : wrong);
      if (due != due_.end()) due_.erase(due);
    }
  }

  StreamDecoder decoder_{{.append = true}};
  scenes::Image empty_ = scenes::render({.width = 480, .height = 180, .camera = {.noise = 2}});
  std::chrono::nanoseconds time_{};
  std::string open_;
  std::vector<std::string> due_;
};

/// Every third label is a segment.
std::vector<Reel> draw_belts(scenes::Random& random) {
  std::vector<Reel> belts;
  for (int i = 0; i < 2 * kFilmsOfAKind; ++i) {
    const std::string text = random.text(random.integer(1, 7), "0123456789ABCDEFGHJKLMNP");
    belts.emplace_back(steady_belt(random, i % 3 == 0 ? " " + text : text));
  }
  return belts;
}

std::vector<Reel> draw_others(scenes::Random& random) {
  std::vector<Reel> reels;
  for (int i = 0; i < kFilmsOfAKind; ++i) {
    for (const auto make :
         {scenes::stop_and_go_belt, scenes::abrupt_belt, scenes::jerking_hand, scenes::waved_badge,
          scenes::hunting_lens, scenes::bumped_shelf, scenes::swaying_sweep, scenes::counting_display,
          scenes::screen_capture, scenes::stalled_camera, scenes::redrawn_display, scenes::damaged_successor,
          scenes::foreign_successor, scenes::twin_display, scenes::slim_arrivals, scenes::badge_shown_again})
      reels.emplace_back(make(random));
    reels.emplace_back(shelf(random, std::nullopt));
    reels.emplace_back(bare_ground(random, scenes::kTextures[i % std::size(scenes::kTextures)]));
    reels.emplace_back(swept_row(random, {random.text(14, "0123456789ABCDEFGHJKLMNP")}, scenes::Sweep::even));
  }
  return reels;
}

int measure(int argc, char** argv) {
  const long frames = argc > 1 ? std::strtol(argv[1], nullptr, 10) : 1'000'000;
  if (frames <= 0) {
    std::fputs("usage: soak_bench [FRAMES]\n", stderr);
    return 2;
  }
  scenes::Random random(39);
  const std::vector<Reel> belts = draw_belts(random);
  const std::vector<Reel> others = draw_others(random);
  const auto any_of = [&](const std::vector<Reel>& reels) -> const Reel& {
    return reels[random.integer(0, static_cast<int>(reels.size()) - 1)];
  };

  Soak soak;
  double first_megabytes = 0;
  std::puts("   frames  messages   wrong  missed no_read       MB");
  for (int report = 1; report <= kReports; ++report) {
    while (soak.frames < frames * report / kReports) {
      // Any label would end an open message, and only on the belt is it sure which comes first.
      const bool on_belt = soak.has_open_message() || random.chance(0.3F);
      const Reel& reel = any_of(on_belt ? belts : others);
      soak.play(reel);
      if (on_belt && random.chance(0.2F)) soak.play(reel);  // Close behind itself.
      const int pause = kForgetFrames + random.integer(0, 10);
      soak.pause(pause, random.chance(0.01F));
    }
    if (report == 1) first_megabytes = resident_megabytes();
    std::printf("%9ld %9ld %7ld %7ld %7ld %8.1f\n", soak.frames, soak.messages, soak.wrong, soak.missed,
                soak.no_reads, resident_megabytes());
    std::fflush(stdout);
  }
  const bool flat = resident_megabytes() - first_megabytes <= kMostGrowthMegabytes;
  return soak.wrong == 0 && soak.missed == 0 && flat ? 0 : 1;
}

}  // namespace
}  // namespace scan39::bench

int main(int argc, char** argv) { return scan39::bench::measure(argc, argv); }
