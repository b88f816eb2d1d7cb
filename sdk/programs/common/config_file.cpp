#include "common/config_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <fstream>
#include <system_error>

#include "scan39/error.hpp"

#ifdef SCAN39_HAS_TOML
#include <toml++/toml.h>
#endif

namespace scan39::program {
namespace {

[[noreturn]] void refuse(const std::string& place, const std::string& cause) {
  throw Error(ErrorCode::invalid_argument, place + ": " + cause);
}

#ifdef SCAN39_HAS_TOML
std::string read_text(const std::string& path) {
  constexpr std::size_t kMostBytes = 1 << 20;
  std::ifstream file(path, std::ios::binary);
  std::string text(kMostBytes + 1, '\0');
  file.read(text.data(), std::ssize(text));
  if (!file.is_open() || file.bad()) refuse(path, std::generic_category().message(errno));
  text.resize(file.gcount());
  if (text.size() > kMostBytes)
    refuse(path, "it is past the limit of " + std::to_string(kMostBytes) + " bytes");
  if (text.find('\0') != std::string::npos) refuse(path, "it is not UTF-8 text, as TOML must be");
  return text;
}

/// False for a value that no option takes.
bool add_value(const toml::node& node, Setting& setting) {
  if (const auto* text = node.as_string()) {
    setting.type = Setting::Type::text;
    setting.values.push_back(text->get());
  } else if (const auto* whole = node.as_integer()) {
    setting.values.push_back(std::to_string(whole->get()));
  } else if (const auto* real = node.as_floating_point()) {
    std::array<char, 32> digits{};
    setting.values.emplace_back(digits.data(),
                                std::to_chars(digits.data(), digits.data() + digits.size(), real->get()).ptr);
  } else if (const auto* state = node.as_boolean(); state != nullptr && !setting.is_list) {
    setting.type = Setting::Type::boolean;
    setting.values.emplace_back(state->get() ? "true" : "false");
  } else {
    return false;
  }
  return true;
}

Setting setting_of(const toml::key& key, const toml::node& node, const std::string& path) {
  Setting setting{std::string(key.str()), static_cast<int>(key.source().begin.line), Setting::Type::number,
                  node.is_array()};
  const std::string place = path + ", line " + std::to_string(setting.line);
  if (node.is_table()) refuse(place, "unknown key '" + setting.key + "': the options stand in no table");
  const auto add = [&](const toml::node& value) { return add_value(value, setting); };
  if (!(setting.is_list ? std::all_of(node.as_array()->begin(), node.as_array()->end(), add) : add(node)))
    refuse(place, setting.key + " must be text, a number, true, false, or a list of texts or numbers");
  return setting;
}
#endif

}  // namespace

std::vector<Setting> read_config(const std::string& path) {
#ifdef SCAN39_HAS_TOML
  std::vector<Setting> settings;
  try {
    for (const auto& [key, node] : toml::parse(read_text(path)))
      settings.push_back(setting_of(key, node, path));
  } catch (const toml::parse_error& error) {
    refuse(path + ", line " + std::to_string(error.source().begin.line),
           std::string(error.description()) + " (it must be TOML in UTF-8, with text in quotes)");
  }
  std::ranges::sort(settings, {}, &Setting::line);
  return settings;
#else
  refuse(path, "--config needs toml++ (on Debian: libtomlplusplus-dev), which this build lacks");
#endif
}

}  // namespace scan39::program
