#pragma once

#include <memory>
#include <span>
#include <vector>

#include "locate/locator.hpp"
#include "reader/examiner.hpp"
#include "reader/retouch.hpp"
#include "score/gate.hpp"

namespace scan39::detail {

/// The order of work in a frame: a first look at its regions, and second looks where that read nothing.
class Search {
 public:
  /// What is searched: a picture on its own, a frame of a stream, or parts of such a frame.
  enum class Scope { still, frame, parts };

  Search(const ReaderOptions& options, Workers& workers);

  /// Starts afresh, and uses up `regions`. Adds its times, and scanlines if the options ask, to `trace`.
  void run(const Pyramid& pyramid, std::vector<Region>& regions, Scope scope, Deadline deadline,
           Trace& trace);

  /// Those that were traced.
  [[nodiscard]] std::span<const std::unique_ptr<Candidate>> candidates() const {
    return examiner_.findings().candidates();
  }
  [[nodiscard]] std::span<const Region> passed_over() const { return examiner_.passed_over(); }

 private:
  void look_at_one_field();
  void look_without_dots();
  void look_in_steady_light();
  void look_coarsely();
  /// Searches a retouched copy of a part of the frame.
  void look_at_copy(const Luma& copy, const Rect& part);
  void collect_scanlines(Point origin);
  [[nodiscard]] const Coverage& read() const { return examiner_.findings().read(); }

  Workers& workers_;
  std::vector<Tools> tools_;
  Errand errand_;
  Scope scope_ = Scope::still;
  const Pyramid* pyramid_ = nullptr;
  Examiner examiner_;
  Gate gate_;
  /// The most promising of the regions, those that passed the gate, and those of a second look.
  std::vector<Region> located_;
  std::vector<Region> sifted_;
  std::vector<Region> regions_;
  /// Where bars showed as what they are, with no grain or halo.
  Coverage plain_;

  Retouch retouch_;
  Pyramid copy_pyramid_;
  Locator copy_locator_;
  Examiner copy_examiner_;
};

}  // namespace scan39::detail
