#pragma once

#include <optional>
#include <string>

namespace scan39::detail {

/// How many cores' worth of time Linux's control groups (version 1 or 2) allow this process, rounded up: what
/// `docker run --cpus` or a Kubernetes limit sets. Nothing where there is no limit, or no such files.
/// `root` is put before each path, for tests.
std::optional<int> cpu_quota(const std::string& root = "");

/// The threads to use when `wanted` are asked for. 0 asks for one for each core, within the quota: with more,
/// the kernel would halt all of them for the rest of each period.
int thread_count(int wanted, int cores, std::optional<int> quota);

}  // namespace scan39::detail
