#include "pipeline/camera.hpp"

#include <algorithm>

namespace scan39::detail {

StreamResult Camera::decode(const FrameView& frame, std::int64_t number, std::chrono::nanoseconds timestamp,
                            bool in_cycle) {
  using Clock = std::chrono::steady_clock;
  // Any longer budget is as good as none, and could overflow the clock.
  constexpr std::chrono::milliseconds kLongestBudget = std::chrono::hours(1);

  const auto start = Clock::now();
  const FrameSize size{static_cast<float>(frame.width()), static_cast<float>(frame.height())};
  if (!stream_.begin(number, timestamp, size, in_cycle || stream_.options().cycle.count() == 0)) {
    StreamResult result = stream_.pass();
    result.skipped = true;
    return result;
  }
  if (stream_.looks() == 0) {
    lookout_.forget();
    stitcher_.forget();
  }

  const auto scan_start = Clock::now();
  const Pixels pixels = scanner_.turn_to(frame);
  ScanPlan plan = lookout_.plan(stream_.tracks(), pixels, stream_.now());
  const std::chrono::milliseconds budget = stream_.options().frame_budget;
  if (budget.count() > 0) plan.deadline = start + std::min(budget, kLongestBudget);
  const auto narrowed = Clock::now();
  const std::span<Sighting> sightings = scanner_.scan(plan);
  const auto scanned = Clock::now();
  lookout_.learn(pixels.pyramid->frame());
  const auto scan_end = Clock::now();

  stitcher_.stitch(sightings, lookout_.resting(), pixels,
                   std::chrono::duration<double>(stream_.now()).count());
  handover_.offer(sightings, pixels, stream_.guard().options().reader, /*still=*/false);
  StreamResult result = stream_.take(sightings, &pixels);
  result.trace = scanner_.trace();
  result.trace.times.locate += (narrowed - scan_start) + (scan_end - scanned);
  result.trace.times.track = (scan_start - start) + (Clock::now() - scan_end);
  return result;
}

}  // namespace scan39::detail
