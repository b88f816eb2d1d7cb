#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

#include "scan39/events.hpp"
#include "scan39/geometry.hpp"
#include "scan39/symbol.hpp"

namespace scan39::program {

/// A JSON value, kept as one line of ASCII. It keeps nlohmann-json, which is slow to compile, in one
/// source file.
class Json {
 public:
  /// Bytes that are not UTF-8 become U+FFFD.
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(bool value) : text_(value ? "true" : "false") {}
  template <std::integral Integer>
  Json(Integer value) : text_(std::to_string(value)) {}
  /// Rounded to `decimals` places. What is not finite becomes null.
  Json(double value, int decimals = 3);

  static Json object();
  static Json array(const std::vector<Json>& items);

  /// Adds a member to an object.
  Json& add(std::string_view key, const Json& value);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  Json() = default;
  std::string text_;
};

Json to_json(Point point);
Json to_json(const Corners& corners);
Json to_json(const std::vector<Field>& fields);

/// Adds the members that describe a symbol to an object.
void add_symbol(Json& object, const Symbol& symbol);
/// The same for a label that was not read, and for an event without its kind.
void add_unread(Json& object, const UnreadLabel& label);
void add_event(Json& object, const Event& event);

}  // namespace scan39::program
