#include "reading/chart.hpp"

#include <string>

namespace scan39::bench {
namespace {

constexpr int kColumns = 3;
constexpr int kPanelWidth = 300;
constexpr int kPanelHeight = 210;
/// Of the plot inside a panel.
constexpr float kLeft = 45;
constexpr float kTop = 45;
constexpr float kWidth = 235;
constexpr float kHeight = 135;

template <class Content>
void text(std::ostream& svg, float x, float y, std::string_view anchor, const Content& content) {
  svg << "<text x=\"" << x << "\" y=\"" << y << "\" text-anchor=\"" << anchor << "\">" << content
      << "</text>\n";
}

void draw_panel(const Curve& curve, std::ostream& svg) {
  const auto x_of = [&](float value) {
    return kLeft + kWidth * (value - curve.values.front()) / (curve.values.back() - curve.values.front());
  };
  const auto y_of = [](float share) { return kTop + kHeight * (1 - share); };
  text(svg, kLeft + kWidth / 2, kTop - 12, "middle", curve.title);
  for (const float share : {0.0F, 0.5F, 1.0F}) {
    svg << "<path d=\"M" << kLeft << ' ' << y_of(share) << 'h' << kWidth << "\" stroke=\"#ddd\"/>\n";
    text(svg, kLeft - 6, y_of(share) + 4, "end", std::to_string(static_cast<int>(100 * share)) + "%");
  }
  for (std::size_t i = 0; i < curve.values.size(); i += 2)
    text(svg, x_of(curve.values[i]), y_of(0) + 16, "middle", curve.values[i]);
  svg << R"(<polyline fill="none" stroke="#0b63c5" stroke-width="2.5" points=")";
  for (std::size_t i = 0; i < curve.values.size(); ++i)
    svg << x_of(curve.values[i]) << ',' << y_of(curve.shares[i]) << ' ';
  svg << "\"/>\n";
}

}  // namespace

void draw_chart(std::span<const Curve> panels, std::ostream& svg) {
  const int rows = (static_cast<int>(panels.size()) + kColumns - 1) / kColumns;
  svg.precision(4);
  svg << R"(<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" font-size="12" width=")"
      << kColumns * kPanelWidth << "\" height=\"" << rows * kPanelHeight
      << "\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n";
  for (std::size_t i = 0; i < panels.size(); ++i) {
    svg << "<g transform=\"translate(" << i % kColumns * kPanelWidth << ' ' << i / kColumns * kPanelHeight
        << ")\">\n";
    draw_panel(panels[i], svg);
    svg << "</g>\n";
  }
  svg << "</svg>\n";
}

}  // namespace scan39::bench
