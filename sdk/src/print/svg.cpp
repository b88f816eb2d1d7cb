#include "print/drawing.hpp"
#include "print/font.hpp"
#include "symbology/dimensions.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {
namespace {

/// In dots of the built-in font. Monospaced fonts advance by 0.6 of their size, so the lines are as long.
constexpr int kFontSize = 10;

std::string attribute(const std::string& name, const std::string& value) {
  return " " + name + "=\"" + value + "\"";
}

std::string attribute(const std::string& name, int value) { return attribute(name, std::to_string(value)); }

std::string colour_text(const Colour& colour) {
  return "rgb(" + std::to_string(colour[0]) + "," + std::to_string(colour[1]) + "," +
         std::to_string(colour[2]) + ")";
}

std::string escaped(const std::string& text) {
  std::string markup;
  for (const char character : text) {
    if (character == '<') {
      markup += "&lt;";
    } else if (character == '>') {
      markup += "&gt;";
    } else if (character == '&') {
      markup += "&amp;";
    } else {
      markup += has_glyph(character) ? character : ' ';
    }
  }
  return markup;
}

std::string element(const Drawing::Box& box) {
  return "<rect" + attribute("x", box.rect.x) + attribute("y", box.rect.y) +
         attribute("width", box.rect.width) + attribute("height", box.rect.height) +
         attribute("fill", colour_text(box.colour)) + "/>\n";
}

std::string element(const Drawing::Curve& curve) {
  std::string points;
  for (const Point& point : curve.points)
    points.append(number_text(point.x, 1)).append(",").append(number_text(point.y, 1)).append(" ");
  return "<polyline" + attribute("fill", "none") + attribute("stroke", colour_text(curve.colour)) +
         attribute("points", points) + "/>\n";
}

std::string element(const Drawing::Text& text) {
  return "<text" + attribute("x", text.x) + attribute("y", text.top + kGlyphBaseline * text.scale) +
         attribute("font-family", "monospace") + attribute("font-size", kFontSize * text.scale) +
         attribute("text-anchor", text.centred ? "middle" : "start") +
         attribute("fill", colour_text(text.colour)) + attribute("xml:space", "preserve") + ">" +
         escaped(text.text) + "</text>\n";
}

}  // namespace

std::string svg_of(const Drawing& drawing) {
  const auto size = [&](int pixels) {
    return drawing.dpi > 0 ? number_text(pixels * kMmPerInch / drawing.dpi) + "mm" : std::to_string(pixels);
  };
  std::string svg =
      "<svg" + attribute("xmlns", "http://www.w3.org/2000/svg") + attribute("width", size(drawing.width)) +
      attribute("height", size(drawing.height)) +
      attribute("viewBox", "0 0 " + std::to_string(drawing.width) + " " + std::to_string(drawing.height)) +
      ">\n";
  svg += element(Drawing::Box{{0, 0, drawing.width, drawing.height}, {255, 255, 255}});
  for (const auto& box : drawing.boxes) svg += element(box);
  for (const auto& curve : drawing.curves) svg += element(curve);
  for (const auto& text : drawing.texts) svg += element(text);
  return svg + "</svg>\n";
}

}  // namespace scan39::detail
