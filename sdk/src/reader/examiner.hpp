#pragma once

#include <vector>

#include "reader/findings.hpp"
#include "reader/matcher.hpp"
#include "ribbon/tracer.hpp"
#include "scan/line_scanner.hpp"
#include "scan39/trace.hpp"
#include "support/stopwatch.hpp"
#include "support/workers.hpp"

namespace scan39::detail {

/// The stages with their memory, for one thread.
struct Tools {
  Tracer tracer;
  LineScanner lines{};
  Matcher matcher{};
  std::vector<std::array<Point, 2>> scanlines{};
};

/// What holds for every look at one frame.
struct Errand {
  Framing framing;
  /// Once it has passed no further ribbon is matched; one always is.
  Deadline deadline;
  /// Takes the stages' times.
  Trace* trace = nullptr;
  bool keeps_scanlines = false;
};

/// Works through regions of one picture, cheap work first: all are traced and scanned before any is matched.
/// Regions that lie apart are examined in parallel, in batches that do not depend on the number of threads.
class Examiner {
 public:
  /// `tools` has one entry for each slot of the workers.
  Examiner(Workers& workers, std::vector<Tools>& tools) : workers_(workers), tools_(tools) {}

  /// Turns to a picture, and examines `regions`, which it uses up.
  void look(const Pyramid& pyramid, const Errand& errand, std::vector<Region>& regions);

  /// More regions of the same picture, of which only clean bars are matched. Whatever stays unread here is
  /// superseded by the first look.
  void look_again(std::vector<Region>& regions);

  [[nodiscard]] Findings& findings() { return findings_; }
  [[nodiscard]] const Findings& findings() const { return findings_; }
  /// The regions that were not traced, because the allowance had run out.
  [[nodiscard]] std::span<const Region> passed_over() const { return passed_over_; }

 private:
  /// What a stage may still spend on regions that come to nothing.
  struct Allowances {
    Effort scan = 0;
    Effort match = 0;
  };

  void work_through(std::vector<Region>& regions);
  void scan_regions(std::vector<Region>& regions);
  void scan_batch();
  void scan(const Region& region, Tools& tools, Candidate& candidate);
  void queue(Candidate& candidate);
  void match_unread();
  void match_batch(std::span<Candidate* const> batch);
  void record(Candidate& candidate);

  Workers& workers_;
  std::vector<Tools>& tools_;
  const Pyramid* pyramid_ = nullptr;
  Errand errand_;
  Findings findings_;
  Allowances left_;
  bool is_second_look_ = false;
  bool has_matched_ = false;

  /// Regions that are scanned together, and those that wait because they may share a label with one of them.
  std::vector<Region> batch_;
  std::vector<Region> postponed_;
  /// Regions on a ribbon that waits for the matcher. If that fails, they are traced in the next round.
  std::vector<Region> second_chances_;
  /// Regions beside the symbols that were just read.
  std::vector<Region> leftovers_;
  std::vector<Region> passed_over_;
  /// The ribbons that wait for the matcher, and where they lie.
  std::vector<Candidate*> unread_;
  Coverage waiting_;
  /// Where no more is to be found.
  Coverage searched_;
};

}  // namespace scan39::detail
