#pragma once

#include <memory>
#include <span>
#include <vector>

#include "image/luma.hpp"
#include "reader/candidate.hpp"
#include "ribbon/coverage.hpp"

namespace scan39::detail {

/// The ribbons that were traced in one picture, and the symbols among them, each once.
class Findings {
 public:
  void reset(const Luma& picture);

  /// Candidates to be filled. They keep their memory from picture to picture, and count once they are kept.
  std::span<const std::unique_ptr<Candidate>> spares(std::size_t count);
  /// Keeps the traced ones among the `count` spares, in their order, and returns them.
  std::span<const std::unique_ptr<Candidate>> keep_traced(std::size_t count);

  /// Enters a kept candidate that was just read. Returns false if it is a label that was read before, or
  /// that another look disputes or found to be broken.
  /// Throws Error beyond the limit on symbols.
  bool record(Candidate& candidate);

  /// Takes over a symbol that was read in a part of the picture, which begins at `origin`.
  void adopt(const Candidate& read, Point origin);
  /// Takes back the symbols in which another ribbon has since found a step, or which it disputes.
  void withdraw_contradicted();

  [[nodiscard]] std::span<const std::unique_ptr<Candidate>> candidates() const {
    return {pool_.data(), kept_};
  }
  [[nodiscard]] std::size_t symbol_count() const { return symbols_.size(); }
  /// Where symbols were read.
  [[nodiscard]] const Coverage& read() const { return read_; }

 private:
  /// A symbol, with what tells quickly that another is too far away to be the same.
  struct Found {
    Candidate* candidate;
    Point centre;
    float diagonal;
  };

  [[nodiscard]] bool is_contradicted(const Verdict& verdict) const;

  Luma picture_;
  std::vector<std::unique_ptr<Candidate>> pool_;
  std::size_t kept_ = 0;
  std::vector<Found> symbols_;
  Coverage read_;
};

}  // namespace scan39::detail
