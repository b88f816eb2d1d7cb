// Counts what enters and leaves each stage of a frame's work, and what that costs on one core:
// cascade [FOLDER]. It takes the pictures in the folder and below it, or else drawn frames.

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <iostream>
#include <opencv2/imgcodecs.hpp>
#include <span>

#include "common/families.hpp"
#include "scan39/reader.hpp"
#include "support/census.hpp"

namespace scan39::bench {
namespace {

using detail::Census;
using detail::kStages;
using detail::Stage;

/// A frame counts with its quickest of so many runs.
constexpr int kRuns = 5;
constexpr int kDrawnFrames = 4;

class Table {
 public:
  void add(const FrameView& frame) {
    Counts best = count(frame);
    for (int run = 1; run < kRuns; ++run) {
      const Counts counts = count(frame);
      if (microseconds_of(counts) < microseconds_of(best)) best = counts;
    }
    for (std::size_t stage = 0; stage < kStages; ++stage) {
      totals_[stage].entered += best[stage].entered;
      totals_[stage].passed += best[stage].passed;
      totals_[stage].time += best[stage].time;
    }
    ++frames_;
  }

  void print() const {
    if (frames_ == 0) throw std::runtime_error("the folder holds no picture");
    const double whole = microseconds_of(totals_);
    std::printf("%d frames, %.0f microseconds each\n%-14s %9s %9s %12s %12s %6s\n", frames_, whole / frames_,
                "stage", "enter", "go on", "us for each", "us a frame", "share");
    for (std::size_t stage = 0; stage < kStages; ++stage) {
      const auto entered = static_cast<double>(totals_[stage].entered);
      const double time = microseconds_of({&totals_[stage], 1});
      std::printf("%-14s %9.2f %9.2f %12.2f %12.1f %5.0f%%\n",
                  std::string(detail::kStageNames[stage]).c_str(), entered / frames_,
                  static_cast<double>(totals_[stage].passed) / frames_, entered > 0 ? time / entered : 0,
                  time / frames_, 100 * time / whole);
    }
  }

 private:
  using Counts = std::array<Census::Count, kStages>;

  static double microseconds_of(std::span<const Census::Count> counts) {
    std::chrono::duration<double, std::micro> sum{};
    for (const Census::Count& count : counts) sum += count.time;
    return sum.count();
  }

  Counts count(const FrameView& frame) {
    Census census;
    {
      const detail::Visit visit(Stage::other);
      visit.pass(reader_.read(frame).size());
    }
    return census.counts();
  }

  Reader reader_{ReaderOptions{.threads = 1}};
  Counts totals_{};
  int frames_ = 0;
};

void add_pictures(const std::filesystem::path& folder, Table& table) {
  for (const std::filesystem::directory_entry& entry :
       std::filesystem::recursive_directory_iterator(folder)) {
    const std::string path = entry.path().string();
    if (!entry.is_regular_file() || !cv::haveImageReader(path)) continue;
    const cv::Mat grey = cv::imread(path, cv::IMREAD_GRAYSCALE);
    if (grey.empty()) throw std::runtime_error("cannot read " + path);
    table.add(FrameView(grey.data, grey.cols, grey.rows));
  }
}

void add_drawn_frames(Table& table) {
  for (const std::string_view family : {"plain", "defocused", "receipt", "foreign"}) {
    for (int index = 0; index < kDrawnFrames; ++index)
      table.add(scenes::render(in_clutter(shot_of(family_named(family), index), 1920, 1080)).view());
  }
}

}  // namespace
}  // namespace scan39::bench

int main(int argc, char** argv) try {
  if (argc > 2) throw std::runtime_error("usage: cascade [FOLDER]");
  scan39::bench::Table table;
  argc == 2 ? add_pictures(argv[1], table) : add_drawn_frames(table);
  table.print();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
