#pragma once

#include <memory>

#include <span>
#include <vector>

#include "locate/locator.hpp"
#include "match/matcher.hpp"
#include "reader/candidate.hpp"
#include "reader/retouch.hpp"
#include "ribbon/coverage.hpp"
#include "ribbon/tracer.hpp"
#include "scan/line_scanner.hpp"
#include "scan39/trace.hpp"
#include "support/stopwatch.hpp"
#include "support/workers.hpp"

namespace scan39::detail {

/// Works through the regions of a frame, cheap work first: all are traced and scanned before any is matched.
/// Regions that lie apart are examined in parallel, in batches that do not depend on the number of threads.
class Search {
 public:
  Search(const ReaderOptions& options, Workers& workers);

  /// Starts afresh, and uses up `regions`. Adds its times, and scanlines if the options ask, to `trace`.
  void run(const Pyramid& pyramid, std::vector<Region>& regions, bool accepts_cropped, Deadline deadline,
           Trace& trace);

  /// Those that were traced.
  [[nodiscard]] std::span<const std::unique_ptr<Candidate>> candidates() const {
    return {pool_.data(), used_};
  }

 private:
  struct Tools {
    Tracer tracer;
    Checker checker{};
    LineScanner lines{};
    Matcher matcher{};
    std::vector<std::array<Point, 2>> scanlines{};
  };

  /// A symbol, with what tells quickly that another is too far away to be the same.
  struct Found {
    Candidate* candidate;
    Point centre;
    float diagonal;
  };

  void start(const Pyramid& pyramid);
  void work_through(std::vector<Region>& regions, Deadline deadline, Trace& trace);
  void look_again(std::vector<Region>& regions, Deadline deadline, Trace& trace);
  void search_copy(const Luma& copy, std::vector<Region>& regions, Deadline deadline, Trace& trace);
  void search_one_field(std::vector<Region>& regions, Deadline deadline, Trace& trace);
  void search_steady_light(std::vector<Region>& regions, Deadline deadline, Trace& trace);
  void search_coarsely(std::vector<Region>& regions, Deadline deadline, Trace& trace);
  void scan(const Region& region, Tools& tools, Candidate& candidate);
  void queue(Candidate& candidate);
  void scan_regions(std::vector<Region>& regions);
  void scan_batch();
  void match_batch();
  void match_unread(Deadline deadline);

  void record(Candidate& candidate);

  Workers& workers_;
  Framing framing_;
  bool keeps_scanlines_;
  std::vector<Tools> tools_;
  const Pyramid* pyramid_ = nullptr;

  /// The first `used_` are this frame's; the rest keep their memory for later ones.
  std::vector<std::unique_ptr<Candidate>> pool_;
  std::size_t used_ = 0;
  std::vector<Region> located_;
  std::vector<Region> batch_;
  std::vector<Region> postponed_;
  std::vector<Region> second_chances_;
  std::vector<Region> leftovers_;
  std::vector<Candidate*> unread_;
  std::vector<Candidate*> matching_;
  std::vector<Found> symbols_;
  /// Where symbols were read, ribbons wait for the matcher, and no more is to be found.
  Coverage read_;
  Coverage traced_;
  Coverage settled_;
  /// Where bars showed as what they are, and where a retouched copy of the frame is searched.
  Coverage plain_;
  Coverage retouched_;
  Retouch retouch_;
  Pyramid copy_pyramid_;
  Locator copy_locator_;
  /// What the frame may still spend on regions that come to nothing.
  Effort scan_allowance_ = 0;
  Effort match_allowance_ = 0;
  bool has_matched_ = false;
};

}  // namespace scan39::detail
