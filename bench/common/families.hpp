#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "scenes/random.hpp"
#include "scenes/scene.hpp"

namespace scan39::bench {

/// A scene before its label is put into a frame.
struct Shot {
  scenes::Label label;
  scenes::Camera camera;
  /// When given, the texts of labels right above and below it, whose bars are `stack_gap` X from its own.
  std::vector<std::string> stacked{};
  float stack_gap = 1;
  /// When given, a close-up is only so many rows high, as from a scan window or a line camera.
  int window_rows = 0;
};

/// An easy label, of 4 to 14 characters at any angle, that is then made hard in one way.
struct Family {
  enum class Goal {
    read,      ///< The label is to be read.
    no_wrong,  ///< Reading it is a bonus.
    nothing,   ///< There is no whole Code 39 symbol.
  };
  std::string_view name;
  Goal goal;
  void (*harden)(scenes::Random& random, Shot& shot);
};

std::span<const Family> families();
/// Throws std::invalid_argument for an unknown name.
const Family& family_named(std::string_view name);

Shot easy_shot(scenes::Random& random);
Shot shot_of(const Family& family, std::uint64_t seed);

/// The label in a small frame, with a little clutter around it.
scenes::Scene close_up(const Shot& shot);

/// Cartons, lettering and gratings, as dense at every size, and no label.
scenes::Scene clutter(int width, int height, std::uint64_t seed);

/// The label in the middle of such a frame.
scenes::Scene in_clutter(const Shot& shot, int width, int height);

/// Eight small labels at all angles in 1080p clutter.
scenes::Scene eight_labels(std::uint64_t seed);

}  // namespace scan39::bench
