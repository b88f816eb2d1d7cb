#pragma once

#include <span>
#include <string>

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

}  // namespace scan39::bench
