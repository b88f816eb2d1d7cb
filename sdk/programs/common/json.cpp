#include "common/json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "scan39/names.hpp"

namespace scan39::program {

Json::Json(std::string_view text)
    : text_(nlohmann::json(text).dump(-1, ' ', /*ensure_ascii=*/true,
                                      nlohmann::json::error_handler_t::replace)) {}

Json::Json(double value, int decimals) {
  const double scale = std::pow(10.0, decimals);
  // Adding zero turns -0.0 into 0.0.
  text_ = nlohmann::json(std::round(value * scale) / scale + 0.0).dump();
}

Json Json::object() {
  Json made;
  made.text_ = "{}";
  return made;
}

Json Json::array(const std::vector<Json>& items) {
  Json made;
  for (const Json& item : items) made.text_ += (made.text_.empty() ? "" : ", ") + item.text_;
  made.text_ = "[" + made.text_ + "]";
  return made;
}

Json& Json::add(std::string_view key, const Json& value) {
  text_.pop_back();
  text_ += (text_.size() > 1 ? ", " : "") + Json(key).text_ + ": " + value.text_ + "}";
  return *this;
}

Json to_json(Point point) { return Json::array({Json(point.x, 2), Json(point.y, 2)}); }

Json to_json(const Corners& corners) {
  std::vector<Json> points;
  for (const Point& corner : corners) points.push_back(to_json(corner));
  return Json::array(points);
}

Json to_json(const std::vector<Field>& fields) {
  Json object = Json::object();
  for (const Field& field : fields) object.add(field.name, field.value);
  return object;
}

void add_symbol(Json& object, const Symbol& symbol) {
  object.add("text", symbol.text).add("raw", symbol.raw).add("symbology_id", symbol.symbology_id);
  object.add("confidence", symbol.confidence).add("corners", to_json(symbol.corners));
  if (!symbol.fields.empty()) object.add("fields", to_json(symbol.fields));
  if (symbol.control_function) object.add("control_function", *symbol.control_function);
  object.add("centre", to_json(symbol.centre())).add("angle", Json(symbol.angle(), 2));
  object.add("element_size", Json(symbol.element_size, 2));
}

void add_unread(Json& object, const UnreadLabel& label) {
  object.add("hint", to_string(label.hint)).add("corners", to_json(label.corners));
  if (!label.text.empty()) object.add("text", label.text);
  if (!label.rule.empty()) object.add("rule", label.rule);
}

void add_event(Json& object, const Event& event) {
  object.add("frame", event.frame).add("time", std::chrono::duration<double>(event.timestamp).count());
  if (event.kind == EventKind::no_read) {
    add_unread(object, {event.hint, event.corners, event.text, event.rule});
  } else {
    add_symbol(object, event);
  }
  object.add("label_id", event.label_id);
}

}  // namespace scan39::program
