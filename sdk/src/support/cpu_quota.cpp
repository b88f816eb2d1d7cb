#include "support/cpu_quota.hpp"

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <sstream>
#include <vector>

#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

std::vector<std::string> split(std::istream&& text, char separator) {
  std::vector<std::string> parts;
  for (std::string part; std::getline(text, part, separator);) parts.push_back(part);
  return parts;
}

bool lists_cpu(const std::string& controllers) {
  return ("," + controllers + ",").find(",cpu,") != std::string::npos;
}

/// Of one group. Without a limit, version 1 has a quota of -1 and version 2 has "max".
std::optional<int> quota_of(const std::string& folder, int version) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (version == 1) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  } else {
    std::ifstream(folder + "/cpu.max") >> quota >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<int>(std::min<std::int64_t>((quota - 1) / period + 1, limits::kMaxThreads));
}

/// The path of this process's group. The lines are "ID:CONTROLLERS:PATH", and version 2's has no controllers.
std::string own_group(const std::string& root, int version) {
  for (const std::string& line : split(std::ifstream(root + "/proc/self/cgroup"), '\n')) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    if (version == 1 ? lists_cpu(controllers) : controllers.empty()) return line.substr(second + 1);
  }
  return "";
}

}  // namespace

std::optional<int> cpu_quota(const std::string& root) {
  std::optional<int> least;
  // The lines are "ID PARENT DEVICE ROOT MOUNT-POINT OPTIONS... - TYPE SOURCE CONTROLLERS".
  for (const std::string& line : split(std::ifstream(root + "/proc/self/mountinfo"), '\n')) {
    const std::vector<std::string> fields = split(std::istringstream(line), ' ');
    if (fields.size() < 10) continue;
    const std::string& type = fields[fields.size() - 3];
    const int version = type == "cgroup2" ? 2 : 1;
    if (version == 1 && (type != "cgroup" || !lists_cpu(fields.back()))) continue;

    // A container often has only its own group mounted, and the group's path then starts with the mount's
    // root.
    std::string group = own_group(root, version);
    const std::string mounted = fields[3] == "/" ? "" : fields[3];
    const bool is_below = (group + '/').starts_with(mounted + '/');
    group.erase(0, is_below ? mounted.size() : group.size());
    // Each group above limits it too.
    const std::string mount_point = root + fields[4];
    while (true) {
      const std::optional<int> quota = quota_of(mount_point + group, version);
      if (quota && (!least || *quota < *least)) least = quota;
      if (group.empty()) break;
      group.erase(group.rfind('/'));
    }
  }
  return least;
}

int thread_count(int wanted, int cores, std::optional<int> quota) {
  return std::min(wanted == 0 ? quota.value_or(cores) : wanted, cores);
}

}  // namespace scan39::detail
