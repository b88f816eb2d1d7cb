#include "pipeline/camera.hpp"

#include <algorithm>

namespace scan39::detail {

StreamResult Camera::decode(const FrameView& frame, std::int64_t number, std::chrono::nanoseconds timestamp) {
  using Clock = std::chrono::steady_clock;
  // Any longer budget is as good as none, and could overflow the clock.
  constexpr std::chrono::milliseconds kLongestBudget = std::chrono::hours(1);

  const auto start = Clock::now();
  const FrameSize size{static_cast<float>(frame.width()), static_cast<float>(frame.height())};
  ScanPlan plan{.expected = stream_.begin(number, timestamp, size),
                .search = stream_.wants_search() || stitcher_.is_busy()};
  const std::chrono::milliseconds budget = stream_.options().frame_budget;
  if (budget.count() > 0) plan.deadline = start + std::min(budget, kLongestBudget);

  const auto scan_start = Clock::now();
  const Pixels pixels = scanner_.turn_to(frame);
  const Luma& picture = pixels.pyramid->frame();
  lookout_.narrow(picture, pixels.origin, stream_.doubts(), stream_.now(), plan);
  const auto narrowed = Clock::now();
  const std::span<Sighting> sightings = scanner_.scan(plan);
  const auto scanned = Clock::now();
  lookout_.learn(picture, sightings, scanner_.followed());
  const auto scan_end = Clock::now();

  stitcher_.stitch(sightings, pixels, std::chrono::duration<double>(stream_.now()).count());
  StreamResult result = stream_.take(sightings, &pixels);
  result.trace = scanner_.trace();
  result.trace.times.locate += (narrowed - scan_start) + (scan_end - scanned);
  result.trace.times.track = (scan_start - start) + (Clock::now() - scan_end);
  return result;
}

}  // namespace scan39::detail
