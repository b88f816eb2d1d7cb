#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "common/config_file.hpp"

namespace scan39::program {

/// A command's options by their long names without the dashes in front, and where each was given.
class OptionTable {
 public:
  enum class Kind {
    flag,
    /// Its value may be a number too, or for X,Y,W,H a list of them.
    value,
    /// A number in its place would lose its spelling.
    text,
    repeated,
  };
  struct Entry {
    Kind kind = Kind::value;
    /// A flag gets "true" or "false".
    std::function<void(const std::string&)> parse;
    std::function<bool()> is_on_command_line;
    /// The file and line, once a config file has set it.
    std::string place{};
  };

  void add(const std::string& key, Entry entry) { entries_.emplace(key, std::move(entry)); }

  /// Sets what the file has and the command line has not. Throws Error, naming the line.
  void apply_config(const std::string& path);

  /// An option of the library as the user has it: "full_ascii" gives "--full-ascii", or the key and its
  /// place.
  [[nodiscard]] std::string spell(std::string_view option) const;

 private:
  void apply(const Setting& setting, const std::string& place);

  std::map<std::string, Entry> entries_;
};

/// The key for an option of the library. The options min_NAME and max_NAME may share the key NAME.
std::string key_of(std::string_view option);

}  // namespace scan39::program
