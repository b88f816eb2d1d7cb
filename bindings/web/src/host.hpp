#pragma once

#include <cstddef>
#include <string>
#include <string_view>

// The functions that wasm.ts provides, and the mark of those that it calls.
#ifdef __wasm__
#define SCAN39_IMPORT(name) __attribute__((import_module("host"), import_name(#name))) name
#define SCAN39_EXPORT(name) __attribute__((export_name(#name))) name
#else  // For the linter.
#define SCAN39_IMPORT(name) name
#define SCAN39_EXPORT(name) name
#endif

namespace scan39::web {

/// An option as JavaScript spells it.
std::string camel_case(std::string_view option);

/// Throws a JavaScript Error through all of the module's frames.
[[noreturn]] void SCAN39_IMPORT(fail)(const char* message);

/// Hands a grey crop to the otherReader of the call at hand, which answers through set_other_symbol().
void SCAN39_IMPORT(read_other)(const unsigned char* pixels, int width, int height);
void SCAN39_IMPORT(warn)(const char* message);

// These build a call's result as JavaScript values, in the object or array that was opened last. `key` lives
// for ever, and is null in an array.
void SCAN39_IMPORT(open_object)(const char* key);
void SCAN39_IMPORT(open_array)(const char* key);
void SCAN39_IMPORT(close_last)();
void SCAN39_IMPORT(put_number)(const char* key, double value);
void SCAN39_IMPORT(put_switch)(const char* key, bool value);
void SCAN39_IMPORT(put_text)(const char* key, const char* text, std::size_t size);

}  // namespace scan39::web
