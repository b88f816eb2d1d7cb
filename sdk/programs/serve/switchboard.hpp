#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <vector>

#include "serve/station.hpp"

namespace scan39::program {

using Ports = std::vector<std::unique_ptr<Port>>;

/// Reports the counts that are not 0.
void report_counts(const Counts& counts);

/// Carries triggers from the ports to the pipeline, and lines from the station to the ports.
class Switchboard : public CommandTaker {
 public:
  /// Without `reads_in_cycles` it takes no triggers. A `heartbeat` of 0 is none.
  Switchboard(const Ports& ports, Station& station, LiveSources& sources, Counts& counts,
              bool reads_in_cycles, std::chrono::milliseconds heartbeat);

  /// Until the sources end, a limit is reached or a signal comes. It then sends the last results.
  void run();

  [[nodiscard]] bool is_ready() const override;
  void take_command(std::string_view line) override;

 private:
  using Clock = std::chrono::steady_clock;

  void exchange();
  void keep_time();
  [[nodiscard]] bool is_busy() const;

  const Ports& ports_;
  Station& station_;
  LiveSources& sources_;
  Counts& counts_;
  bool reads_in_cycles_;
  std::chrono::milliseconds heartbeat_;
  std::int64_t triggers_ = 0;
  bool has_told_of_cycle_ = false;
  Clock::time_point next_heartbeat_;
  Clock::time_point next_report_;
  Counts::Named reported_;
};

}  // namespace scan39::program
