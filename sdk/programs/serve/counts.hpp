#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <string_view>
#include <utility>

namespace scan39::program {

/// What has gone wrong since serve started.
struct Counts {
  /// One for each result and each client, serial port or keyboard that did not get it.
  std::int64_t lost_results = 0;
  /// Results that came while no client was connected.
  std::int64_t unheard_results = 0;
  std::int64_t refused_clients = 0;
  /// Those that took no more.
  std::int64_t dropped_clients = 0;
  /// Lines that were too long, or no command.
  std::int64_t ignored_commands = 0;
  std::atomic<std::int64_t> lost_snapshots = 0;

  using Named = std::array<std::pair<std::string_view, std::int64_t>, 6>;
  [[nodiscard]] Named named() const {
    return {{{"lost_results", lost_results},
             {"unheard_results", unheard_results},
             {"refused_clients", refused_clients},
             {"dropped_clients", dropped_clients},
             {"ignored_commands", ignored_commands},
             {"lost_snapshots", lost_snapshots.load()}}};
  }
};

}  // namespace scan39::program
