#pragma once

#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

namespace scan39::testing {

/// Throws unless every line is JSON. With `event`, only the lines of that event.
inline std::vector<nlohmann::json> json_lines(const std::string& output, const std::string& event = "") {
  std::vector<nlohmann::json> lines;
  std::istringstream stream(output);
  for (std::string line; std::getline(stream, line);) {
    nlohmann::json parsed = nlohmann::json::parse(line);
    if (event.empty() || parsed.at("event") == event) lines.push_back(std::move(parsed));
  }
  return lines;
}

}  // namespace scan39::testing
