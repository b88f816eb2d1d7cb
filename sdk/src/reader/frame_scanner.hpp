#pragma once

#include <memory>
#include <optional>
#include <span>

#include "locate/region.hpp"
#include "reader/pixels.hpp"
#include "reader/sighting.hpp"
#include "scan39/frame.hpp"
#include "scan39/options.hpp"
#include "scan39/trace.hpp"
#include "support/stopwatch.hpp"
#include "support/workers.hpp"

namespace scan39::detail {

/// What a stream knows before it looks at a frame.
struct ScanPlan {
  std::span<const Expectation> expected{};
  /// Where the locator may miss a label. They go before what it finds, which may be the ground around them.
  std::span<const Region> guesses{};
  /// Once it has passed no further region is matched; one always is.
  Deadline deadline{};
  /// A picture on its own may be cropped to its symbol.
  bool still = false;
  /// Only these are searched, besides the expected labels. They count from the region of interest, and an
  /// earlier frame of the same size must have been searched whole.
  std::optional<std::span<const Rect>> parts{};
  /// With `parts`: the levels of the pyramid at which bars are located, from the finest.
  int part_levels = Pyramid::kMaxLevels;
  /// With `parts`: labels that are known to be as they were, and are not looked at.
  std::span<const Corners> unchanged{};
};

/// Takes a frame through every stage that knows pixels: locate, trace, scan, match and check.
class FrameScanner {
 public:
  /// `options` are valid. `workers` may be shared with other scanners.
  FrameScanner(const ReaderOptions& options, std::shared_ptr<Workers> workers);
  ~FrameScanner();
  FrameScanner(const FrameScanner&) = delete;
  FrameScanner& operator=(const FrameScanner&) = delete;

  /// One sighting for each label, valid until the next call. A steady scene allocates nothing.
  /// Throws Error when the region of interest is not inside the frame, or there are too many symbols.
  std::span<Sighting> scan(const FrameView& frame, const ScanPlan& plan);

  /// The same in two steps, for a plan that depends on the pixels. Those are valid as long as the frame is.
  Pixels turn_to(const FrameView& frame);
  std::span<Sighting> scan(const ScanPlan& plan);

  /// Of the last scan().
  [[nodiscard]] const Trace& trace() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace scan39::detail
