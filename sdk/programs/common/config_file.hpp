#pragma once

#include <string>
#include <vector>

namespace scan39::program {

/// One key of a --config file.
struct Setting {
  enum class Type { boolean, number, text };

  std::string key;
  int line = 0;
  /// Text if any of the values is.
  Type type = Type::text;
  bool is_list = false;
  /// As they would stand on a command line.
  std::vector<std::string> values{};
};

/// In the file's order. Throws Error, naming the file and the line, for what is not TOML or cannot be an
/// option.
std::vector<Setting> read_config(const std::string& path);

}  // namespace scan39::program
