#include <array>
#include <string>

#include "scan39/error.hpp"
#include "scan39/events.hpp"

namespace scan39 {
namespace {

template <class Enum, std::size_t kCount>
std::string_view name_of(Enum value, const std::array<const char*, kCount>& names, const std::string& what) {
  if (static_cast<std::size_t>(value) < kCount) return names[static_cast<std::size_t>(value)];
  throw Error(ErrorCode::invalid_argument, "unknown " + what + " " + std::to_string(static_cast<int>(value)));
}

}  // namespace

std::string_view to_string(EventKind kind) {
  constexpr std::array kNames{"message",
                              "confirmed",
                              "moved",
                              "lost",
                              "no_read",
                              "segment_buffered",
                              "segment_expired",
                              "segment_overflowed",
                              "segment_cleared",
                              "segment_left_over",
                              "control_function",
                              "suppressed"};
  return name_of(kind, kNames, "event kind");
}

std::string_view to_string(LabelState state) {
  return name_of(state, std::array{"unread", "pending", "confirmed"}, "label state");
}

std::string_view to_string(CycleEnd end) {
  return name_of(end, std::array{"count", "time_limit", "stopped", "trigger"}, "end of a cycle");
}

}  // namespace scan39
