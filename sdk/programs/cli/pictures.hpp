#pragma once

#include <functional>
#include <string>
#include <vector>

#include "common/arguments.hpp"
#include "common/json.hpp"
#include "scan39/frame.hpp"

namespace scan39::program {

/// One result, as plain output and as a JSON object.
struct Finding {
  std::string text;
  Json json = Json::object();
};

struct Examination {
  Channel channel = Channel::luma;
  std::function<std::vector<Finding>(const FrameView&)> examine;
  /// What the last `examine` located and did not read. Plain output has it on standard error.
  std::function<std::vector<Finding>()> unread{};
  /// Whether a PDF page without a finding is drawn again, as finely as its images are.
  bool may_refine = false;
};

/// Calls `examine` on each page of each file ("-" is standard input) or of each picture under a folder, and
/// prints what it finds: a line for each finding, or with `json` for each file. A file that fails is
/// reported, and the rest are still read.
Status examine_pictures(const std::vector<std::string>& paths, bool json, const Examination& examination);

}  // namespace scan39::program
