#pragma once

#include <deque>
#include <string>
#include <vector>

#include "common/event_printer.hpp"
#include "common/stream_flags.hpp"

namespace scan39::program {

/// What watch and serve both take.
struct SourceOptions {
  void declare(Arguments& arguments, Cycles cycles);
  /// Throws Error for what cannot be right, and reports warnings.
  void complete();

  std::vector<std::string> names;
  StreamOptions stream;
  CaptureOptions capture;
};

Status status_of(const std::deque<EventPrinter>& printers);

}  // namespace scan39::program
