#include "scan39/writer.hpp"

#include <algorithm>
#include <utility>

#include "print/dots.hpp"
#include "print/encode.hpp"
#include "symbology/alphabet.hpp"

namespace scan39 {
namespace {

using detail::Dots;

std::vector<int> elements_of(const std::string& raw, const Dots& dots) {
  std::vector<int> elements;
  for (const char character : '*' + raw + '*') {
    if (!elements.empty()) elements.push_back(dots.gap + dots.bar_reduction);
    const auto value = static_cast<int>(detail::kAlphabet.find(character));
    for (int element = 0; element < detail::kElements; ++element) {
      const int nominal = detail::is_wide(value, element) ? dots.wide : dots.narrow;
      elements.push_back(element % 2 == 0 ? nominal - dots.bar_reduction : nominal + dots.bar_reduction);
    }
  }
  return elements;
}

Artwork lay_out(detail::Encoded encoded, const Dots& dots, bool human_readable) {
  const int characters = static_cast<int>(encoded.raw.size()) + 2;
  const int nominal = characters * (3 * dots.wide + 6 * dots.narrow) + (characters - 1) * dots.gap;
  Artwork artwork{.caption = human_readable ? std::move(encoded.caption) : "",
                  .elements = elements_of(encoded.raw, dots),
                  .narrow = dots.narrow,
                  .wide = dots.wide,
                  .height = dots.height > 0 ? dots.height : detail::recommended_height(nominal, dots),
                  .quiet_zone = dots.quiet_zone,
                  // A last bar that is widened must not eat into the quiet zone.
                  .width = nominal + 2 * dots.quiet_zone + std::max(0, -dots.bar_reduction),
                  .dpi = dots.dpi};
  artwork.raw = std::move(encoded.raw);
  return artwork;
}

}  // namespace

Artwork make(std::string_view text, const WriterOptions& options) {
  const Dots dots = detail::to_dots(options);
  return lay_out(detail::encode(text, options), dots, options.human_readable);
}

std::vector<Artwork> make_segments(std::string_view text, int segment_length, const WriterOptions& options) {
  const Dots dots = detail::to_dots(options);
  std::vector<Artwork> segments;
  for (detail::Encoded& encoded : detail::encode_segments(text, segment_length, options))
    segments.push_back(lay_out(std::move(encoded), dots, options.human_readable));
  return segments;
}

}  // namespace scan39
