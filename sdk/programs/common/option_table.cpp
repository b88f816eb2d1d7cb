#include "common/option_table.hpp"

#include <algorithm>

#include "scan39/error.hpp"

namespace scan39::program {
namespace {

[[noreturn]] void refuse(const std::string& cause) { throw Error(ErrorCode::invalid_argument, cause); }

/// What the option is given, each in turn.
std::vector<std::string> values_for(OptionTable::Kind kind, const Setting& setting) {
  using Kind = OptionTable::Kind;
  if (kind == Kind::flag && setting.type != Setting::Type::boolean)
    refuse("it must be true or false, without quotes");
  if (kind != Kind::flag && setting.type == Setting::Type::boolean)
    refuse("it takes a value, not true or false");
  if (kind == Kind::text && setting.type != Setting::Type::text) refuse("it must be text, in quotes");
  if (!setting.is_list || kind == Kind::repeated) return setting.values;
  if (setting.type == Setting::Type::text) refuse("it takes one value, not a list");
  std::string joined;
  for (const std::string& number : setting.values) joined += (joined.empty() ? "" : ",") + number;
  return {joined};
}

}  // namespace

std::string key_of(std::string_view option) {
  if (option == "run_for") return "for";
  std::string key(option);
  std::ranges::replace(key, '_', '-');
  return key;
}

void OptionTable::apply_config(const std::string& path) {
  for (const Setting& setting : read_config(path))
    apply(setting, path + ", line " + std::to_string(setting.line));
}

void OptionTable::apply(const Setting& setting, const std::string& place) {
  const auto found = entries_.find(setting.key);
  if (found == entries_.end()) {
    std::string meant = key_of(setting.key);
    meant.erase(0, meant.find_first_not_of('-'));
    refuse(place + ": unknown key '" + setting.key + "'" +
           (entries_.contains(meant) ? "; write '" + meant + "'" : " (see --help)"));
  }
  Entry& entry = found->second;
  if (entry.is_on_command_line()) return;
  entry.place = place;
  try {
    for (const std::string& value : values_for(entry.kind, setting)) entry.parse(value);
  } catch (const Error& error) {
    refuse(place + ": " + setting.key + ": " + error.what());
  }
}

std::string OptionTable::spell(std::string_view option) const {
  std::string key = key_of(option);
  std::string part;
  if (!entries_.contains(key) && (key.starts_with("min-") || key.starts_with("max-"))) {
    part = key.starts_with("min-") ? "MIN of " : "MAX of ";
    key.erase(0, key.find('-') + 1);
  } else if (key == "width" || (key == "height" && !entries_.contains(key))) {
    part = key == "width" ? "W of " : "H of ";
    key = "size";
  }
  const auto found = entries_.find(key);
  if (found == entries_.end()) return std::string(option);
  const std::string& place = found->second.place;
  return part + (place.empty() ? "--" + key : key + " (" + place + ")");
}

}  // namespace scan39::program
