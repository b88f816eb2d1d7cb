#include "scan39/system.hpp"

#include <algorithm>
#include <atomic>
#include <cctype>
#include <cstdlib>

#include "scan39/error.hpp"
#include "support/dispatch.hpp"

namespace scan39 {
namespace {

struct Target {
  std::string name;
  std::size_t index = 0;
};

const std::vector<Target>& targets() {
  static const std::vector<Target> kTargets = [] {
    std::vector<Target> found;
    // With one target the macro does not ask Highway's library, which reports NEON only together with AES.
    for (std::int64_t left = HWY_SUPPORTED_TARGETS & HWY_TARGETS; left != 0; left &= left - 1) {
      const std::int64_t target = left & -left;
      if (target == HWY_SCALAR || target == HWY_EMU128) continue;
      std::string name = target == HWY_AVX3 ? "avx512" : hwy::TargetName(target);
      for (char& letter : name) letter = static_cast<char>(std::tolower(letter));
      // No kernel uses AES, so NEON with and without it is one target.
      if (name.starts_with("neon")) name = "neon";
      if (!found.empty() && found.back().name == name) continue;
      hwy::ChosenTarget chosen;
      chosen.Update(target);
      found.push_back({name, chosen.GetIndex()});
    }
    found.push_back({"scalar", 0});
    return found;
  }();
  return kTargets;
}

const Target& target_named(std::string_view name) {
  std::string known;
  for (const Target& target : targets()) {
    if (target.name == name) return target;
    known += (known.empty() ? "" : ", ") + target.name;
  }
  throw Error(ErrorCode::invalid_argument,
              "vector target '" + std::string(name) + "' is not one of this processor's: " + known);
}

std::atomic<const Target*>& chosen() {
  static std::atomic<const Target*> target = [] {
    const char* wanted = std::getenv("SCAN39_VECTOR_TARGET");
    return wanted != nullptr && *wanted != '\0' ? &target_named(wanted) : &targets().front();
  }();
  return target;
}

}  // namespace

std::string_view version() noexcept { return SCAN39_VERSION_TEXT; }

std::vector<std::string> vector_targets() {
  std::vector<std::string> names;
  for (const Target& target : targets()) names.push_back(target.name);
  return names;
}

std::string vector_target() { return chosen().load()->name; }

void use_vector_target(std::string_view name) { chosen().store(&target_named(name)); }

std::size_t detail::vector_target_index() { return chosen().load(std::memory_order_relaxed)->index; }

}  // namespace scan39
