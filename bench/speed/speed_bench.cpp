// Times stages and whole frames, and ends with the ratios. Takes Google Benchmark's flags.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <optional>

#include "common/families.hpp"
#include "scan39/reader.hpp"
#include "scan39/system.hpp"
#include "scenes/pack.hpp"
#include "speed/cases.hpp"

namespace scan39::bench {
namespace {

struct Case {
  std::string name;
  std::string baseline;
  double size = 1;
};

std::vector<Case>& cases() {
  static std::vector<Case> all;
  return all;
}

/// Keeps the best time of each benchmark's repetitions.
class RatioReporter : public benchmark::ConsoleReporter {
 public:
  RatioReporter() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const auto entry = times_.try_emplace(run.run_name.function_name, run.GetAdjustedRealTime()).first;
      entry->second = std::min(entry->second, run.GetAdjustedRealTime());
    }
  }

  void print_ratios() const {
    std::printf("\n%-34s %-28s %10s %10s\n", "benchmark", "against", "time", "speed");
    for (const Case& timed : cases()) {
      const auto baseline = std::ranges::find(cases(), timed.baseline, &Case::name);
      if (!times_.contains(timed.name) || !times_.contains(timed.baseline)) continue;
      const double ratio = times_.at(timed.name) / timed.size / (times_.at(timed.baseline) / baseline->size);
      std::printf("%-34s %-28s %9.2fx %9.2fx\n", timed.name.c_str(), timed.baseline.c_str(), ratio,
                  1 / ratio);
    }
  }

 private:
  std::map<std::string, double> times_;
};

}  // namespace

void add_case(const std::string& name, const std::string& baseline, const std::function<Work()>& prepare,
              double size) {
  cases().push_back({name, baseline, size});
  const auto run = [prepare](benchmark::State& state) {
    const std::string target = vector_target();
    const Work work = prepare();
    work();
    while (state.KeepRunning()) work();
    use_vector_target(target);
  };
  benchmark::RegisterBenchmark(name.c_str(), run)->UseRealTime()->Unit(benchmark::kMicrosecond);
}

Frames frames_of(int count, const std::function<scenes::Scene(int index)>& scene) {
  return [=, images = std::make_shared<std::vector<scenes::Image>>()]() -> const std::vector<scenes::Image>& {
    while (std::ssize(*images) < count)
      images->push_back(scenes::render(scene(static_cast<int>(images->size()))));
    return *images;
  };
}

Work reading(const Frames& frames, int threads, PixelFormat format) {
  auto packed = std::make_shared<std::vector<scenes::PackedFrame>>();
  for (const scenes::Image& image : frames()) packed->push_back(scenes::pack(image, format));
  return [packed, reader = std::make_shared<Reader>(ReaderOptions{.threads = threads})] {
    for (const scenes::PackedFrame& frame : *packed) benchmark::DoNotOptimize(reader->read(frame.view()));
  };
}

const Frames& ordinary_frames() {
  static const Frames kFrames = frames_of(kOrdinaryFrames, [](int index) {
    return in_clutter(shot_of(family_named("plain"), index), 1920, 1080);
  });
  return kFrames;
}

}  // namespace scan39::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::AddCustomContext("vector target", scan39::vector_target());
  scan39::bench::add_stage_cases();
  scan39::bench::add_frame_cases();
  scan39::bench::add_stream_cases();
  scan39::bench::add_worst_cases();
  scan39::bench::RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  reporter.print_ratios();
  benchmark::Shutdown();
}
