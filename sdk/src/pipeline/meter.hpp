#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cstddef>
#include <span>

#include "scan39/pipeline.hpp"

namespace scan39::detail {

/// Keeps the latencies and stage times of the last results.
class Meter {
 public:
  void add(const PipelineResult& result) {
    samples_[added_++ % samples_.size()] = {result.latency, result.trace.times};
  }

  /// Fills in the percentiles and the times. It reorders the samples, so call it on a copy.
  void summarise(Statistics& statistics) {
    const std::span<Sample> samples(samples_.data(), std::min(added_, samples_.size()));
    if (samples.empty()) return;
    std::ranges::sort(samples, {}, &Sample::latency);
    const auto percentile = [&](std::size_t percent) {
      return samples[(samples.size() * percent + 99) / 100 - 1].latency;
    };
    statistics.latency_p50 = percentile(50);
    statistics.latency_p95 = percentile(95);
    statistics.latency_p99 = percentile(99);
    for (const auto stage :
         {&StageTimes::locate, &StageTimes::scan, &StageTimes::match, &StageTimes::track}) {
      std::chrono::nanoseconds sum{};
      for (const Sample& sample : samples) sum += sample.times.*stage;
      statistics.times.*stage = sum / std::ssize(samples);
    }
  }

 private:
  struct Sample {
    std::chrono::nanoseconds latency{};
    StageTimes times{};
  };
  std::array<Sample, 1024> samples_{};
  std::size_t added_ = 0;
};

}  // namespace scan39::detail
