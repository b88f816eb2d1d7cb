#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <string>

#ifdef __GLIBCXX__
#include <cxxabi.h>
#endif

#include "scan39/scan39.h"
#include "scan39/scan39.hpp"

// What every function of the C API does on the way in and on the way out.
namespace scan39::c {

[[noreturn]] void refuse(const std::string& cause);

/// Call it in a catch block.
scan39_status report_exception(scan39_error* error) noexcept;

/// Runs `work`, and turns what it throws into a status.
template <class Work>
scan39_status guard(scan39_error* error, const Work& work) {
  try {
    work();
#ifdef __GLIBCXX__
  } catch (const abi::__forced_unwind&) {
    throw;  // This is pthread_cancel(), and stopping it would abort the process.
#endif
  } catch (...) {
    return report_exception(error);
  }
  if (error != nullptr) error->message[0] = '\0';
  return SCAN39_STATUS_OK;
}

template <class Value>
Value& required(Value* pointer, const char* name) {
  if (pointer == nullptr) refuse(std::string(name) + " is null");
  return *pointer;
}

/// Stores what `work` returns in `*result`, which is null or zero after a failure.
template <class Value, class Work>
scan39_status produce(Value* result, scan39_error* error, const Work& work) {
  return guard(error, [&] {
    required(result, "the pointer for the result") = {};
    *result = work();
  });
}

template <class Item>
std::span<const Item> items(const Item* data, std::size_t count, const char* name) {
  return {count == 0 ? data : &required(data, name), count};
}

inline std::string text_of(const scan39_text& text, const char* name) {
  const auto characters = items(text.data, text.size, name);
  return {characters.begin(), characters.end()};
}

/// The _init functions. Members that this version does not know become zero.
template <class Struct>
void initialise(Struct* target, std::size_t struct_size, Struct defaults) {
  if (target == nullptr) return;
  defaults.struct_size = struct_size;
  std::memset(target, 0, struct_size);
  std::memcpy(target, &defaults, std::min(struct_size, sizeof defaults));
}

/// Throws unless `given` could be the struct of some version, with nothing set past `known_size`.
void check_struct_size(const void* given, std::size_t known_size, const char* name);

/// The caller's struct as this version has it: members that the caller's version lacks keep their defaults.
template <class Struct>
Struct adopt(const Struct* given, Struct defaults, const char* name) {
  if (given == nullptr) return defaults;
  check_struct_size(given, sizeof defaults, name);
  std::memcpy(&defaults, given, std::min(given->struct_size, sizeof defaults));
  return defaults;
}

/// Throws Error for a value that there is not.
template <class Enum>
Enum enumerator(std::int32_t value) {
  static_cast<void>(to_string(static_cast<Enum>(value)));
  return static_cast<Enum>(value);
}

template <class Enum>
const char* name_of(std::int32_t value) noexcept {
  try {
    return to_string(static_cast<Enum>(value)).data();
  } catch (const std::exception&) {
    return "unknown";
  }
}

}  // namespace scan39::c
