#pragma once

#include <array>
#include <ostream>
#include <span>
#include <string>

#include "vote/sighting.hpp"

namespace scan39::bench {

/// Counts what a reader made of scenes with one label each, or none.
struct Tally {
  int scenes = 0;
  int read = 0;
  int wrong = 0;
  int twice = 0;

  /// `truth` is empty where nothing may be read. Returns whether there was neither a wrong value nor a
  /// repeat.
  bool add(std::span<const std::string> values, const std::string& truth);
};

/// How far the weakest character led, in candidates whose best guess was right and in those where it was
/// wrong.
class Leads {
 public:
  void add(std::span<const detail::Sighting> sightings, const std::string& truth);
  void print(std::ostream& out) const;

 private:
  static constexpr std::array<float, 8> kFrom = {0, 0.125F, 0.25F, 0.5F, 0.75F, 1, 2, 4};
  std::array<int, kFrom.size()> right_{};
  std::array<int, kFrom.size()> wrong_{};
  float highest_wrong_ = 0;
};

}  // namespace scan39::bench
