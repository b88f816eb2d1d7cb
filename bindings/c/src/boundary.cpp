#include "boundary.hpp"

#include <array>
#include <cstdio>
#include <new>

namespace scan39::c {
namespace {

/// No version's struct comes near it, so a larger size is memory that was never set up.
constexpr std::size_t kMaxStructSize = 1024;

scan39_status report(scan39_error* error, scan39_status status, const char* message) {
  if (error != nullptr) std::snprintf(error->message, sizeof error->message, "%s", message);
  return status;
}

scan39_status status_of(ErrorCode code) {
  switch (code) {
    case ErrorCode::invalid_argument:
      return SCAN39_STATUS_INVALID_ARGUMENT;
    case ErrorCode::limit_exceeded:
      return SCAN39_STATUS_LIMIT_EXCEEDED;
    case ErrorCode::io:
      return SCAN39_STATUS_IO;
  }
  return SCAN39_STATUS_INTERNAL;
}

}  // namespace

void refuse(const std::string& cause) { throw Error(ErrorCode::invalid_argument, cause); }

scan39_status report_exception(scan39_error* error) noexcept {
  try {
    throw;
  } catch (const Error& thrown) {
    return report(error, status_of(thrown.code()), thrown.what());
  } catch (const std::bad_alloc&) {
    return report(error, SCAN39_STATUS_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& thrown) {
    return report(error, SCAN39_STATUS_INTERNAL, thrown.what());
  } catch (...) {
    return report(error, SCAN39_STATUS_INTERNAL, "an exception of unknown type was thrown");
  }
}

void check_struct_size(const void* given, std::size_t known_size, const char* name) {
  const std::size_t size = *static_cast<const std::size_t*>(given);
  if (size == 0 || size > kMaxStructSize || size % alignof(std::size_t) != 0) {
    refuse("struct_size " + std::to_string(size) + " cannot be right: call " + name + "_init() first");
  }
  const auto unknown = std::span(static_cast<const char*>(given), size).subspan(std::min(size, known_size));
  if (std::ranges::any_of(unknown, [](char byte) { return byte != 0; })) {
    refuse(std::string(name) + " sets a member that scan39 " SCAN39_VERSION_TEXT " does not have");
  }
}

}  // namespace scan39::c

const char* scan39_status_name(scan39_status status) {
  static constexpr std::array kNames{"ok", "invalid_argument", "limit_exceeded",
                                     "io", "out_of_memory",    "internal"};
  return status >= 0 && status < std::ssize(kNames) ? kNames[static_cast<std::size_t>(status)] : "unknown";
}

const char* scan39_version(void) { return SCAN39_VERSION_TEXT; }
