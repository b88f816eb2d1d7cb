// Labels come and go for a long time: soak_bench [FRAMES]. It fails unless every message comes once and in
// order, and memory stays flat.

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <string>
#include <utility>
#include <vector>

#include "process.hpp"
#include "scan39/scan39.hpp"
#include "scenes/random.hpp"
#include "scenes/scene.hpp"

namespace scan39::bench {
namespace {

using namespace std::chrono_literals;

constexpr int kVisits = 96;
constexpr int kReports = 10;
/// After the first report, by which time every visit has been seen.
constexpr double kMostGrowthMegabytes = 1;

/// A label's way through the frame.
struct Visit {
  std::string raw;
  std::vector<scenes::Image> frames;
};

Visit make_visit(const scenes::Backdrop& backdrop, scenes::Random& random) {
  Visit visit{random.chance(0.3F) ? " " : "", {}};
  visit.raw += random.text(random.integer(1, 4), "0123456789ABCDEFGHJKLMNP");
  scenes::Label label{.text = visit.raw, .ratio = random.uniform(2.2F, 3), .height = 20};
  label.pose = {
      {-60, random.uniform(50, 70)}, 1.7F, random.uniform(-10, 10) + (random.chance(0.5F) ? 180.0F : 0)};
  const float speed = random.uniform(15, 45);
  while (label.pose.centre.x < 460) {
    visit.frames.push_back(backdrop.render({label}, {.noise = 3, .seed = random.bits()}));
    label.pose.centre.x += speed;
  }
  return visit;
}

class Soak {
 public:
  void show(const scenes::Image& image) {
    time_ += 33ms;
    ++frames;
    for (const Event& event : decoder_.push(image.view(), time_).events) {
      if (event.kind != EventKind::message) continue;
      const bool right = !due_.empty() && due_.front() == event.text;
      ++(right ? messages : wrong);
      if (right) due_.pop_front();
    }
  }
  void expect(const std::string& raw) {
    open_ += raw.substr(raw[0] == ' ' ? 1 : 0);
    if (raw[0] != ' ') due_.push_back(std::exchange(open_, {}));
  }
  /// Between two labels.
  void settle(bool set_clock_back) {
    missed += std::ssize(due_);
    due_.clear();
    if (set_clock_back) time_ -= 1h;
  }

  long frames = 0;
  long messages = 0;
  long wrong = 0;
  long missed = 0;

 private:
  StreamDecoder decoder_{{.append = true}};
  std::chrono::nanoseconds time_{};
  std::string open_;
  std::deque<std::string> due_;
};

int measure(int argc, char** argv) {
  const long frames = argc > 1 ? std::strtol(argv[1], nullptr, 10) : 1'000'000;
  if (frames <= 0) {
    std::fputs("usage: soak_bench [FRAMES]\n", stderr);
    return 2;
  }
  scenes::Random random(39);
  const scenes::Backdrop backdrop(400, 120, {.boxes = 2, .lettering = 1, .seed = 1});
  const scenes::Image empty = backdrop.render({}, {.noise = 3});
  std::vector<Visit> visits;
  while (visits.size() < kVisits) visits.push_back(make_visit(backdrop, random));

  Soak soak;
  double first_megabytes = 0;
  std::puts("   frames  messages   wrong  missed       MB");
  for (int report = 1; report <= kReports; ++report) {
    while (soak.frames < frames * report / kReports) {
      const Visit& visit = visits[random.integer(0, kVisits - 1)];
      // One in five comes twice, close behind itself.
      for (int passes = random.chance(0.2F) ? 2 : 1; passes > 0; --passes) {
        soak.expect(visit.raw);
        for (const scenes::Image& image : visit.frames) soak.show(image);
      }
      for (int pause = random.integer(0, 25); pause > 0; --pause) soak.show(empty);
      soak.settle(random.chance(0.01F));
    }
    if (report == 1) first_megabytes = resident_megabytes();
    std::printf("%9ld %9ld %7ld %7ld %8.1f\n", soak.frames, soak.messages, soak.wrong, soak.missed,
                resident_megabytes());
    std::fflush(stdout);
  }
  const bool flat = resident_megabytes() - first_megabytes <= kMostGrowthMegabytes;
  return soak.wrong == 0 && soak.missed == 0 && flat ? 0 : 1;
}

}  // namespace
}  // namespace scan39::bench

int main(int argc, char** argv) { return scan39::bench::measure(argc, argv); }
