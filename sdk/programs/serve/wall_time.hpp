#pragma once

#include <array>
#include <chrono>
#include <ctime>
#include <string>

namespace scan39::program {

/// Now, in UTC and to the millisecond: "2026-01-31T12:00:00.000Z".
inline std::string wall_time() {
  const auto since_epoch =
      std::chrono::floor<std::chrono::milliseconds>(std::chrono::system_clock::now().time_since_epoch());
  const std::time_t seconds = since_epoch.count() / 1000;
  std::tm parts{};
  std::array<char, 32> text{};
  const std::size_t length = std::strftime(text.data(), text.size(), "%FT%T.", gmtime_r(&seconds, &parts));
  return std::string(text.data(), length) + std::to_string(1000 + since_epoch.count() % 1000).substr(1) + "Z";
}

}  // namespace scan39::program
