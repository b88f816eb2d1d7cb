#include <array>
#include <stdexcept>

#include "scenes/scene.hpp"

namespace scan39::scenes {
namespace {

// The patterns are built from the rule behind them, so that the reader's table is tested against something
// other than itself. A character of a row has two wide bars by its column and one wide space by its row.
constexpr std::array<std::string_view, 4> kRowByWideSpace = {"UVWXYZ-. *", "1234567890", "ABCDEFGHIJ",
                                                             "KLMNOPQRST"};
constexpr std::array<std::array<int, 2>, 10> kWideBarsByColumn = {
    {{0, 4}, {1, 4}, {0, 1}, {2, 4}, {0, 2}, {1, 2}, {3, 4}, {0, 3}, {1, 3}, {2, 3}}};
/// These have no wide bar, and one narrow space.
constexpr std::string_view kByNarrowSpace = "%+/$";

std::array<bool, 9> wide_elements(char character) {
  std::array<bool, 9> wide{};
  for (std::size_t space = 0; space < 4; ++space) {
    if (const std::size_t column = kRowByWideSpace[space].find(character); column != std::string_view::npos) {
      for (const std::size_t bar : kWideBarsByColumn[column]) wide[2 * bar] = true;
      wide[2 * space + 1] = true;
      return wide;
    }
  }
  if (kByNarrowSpace.find(character) == std::string_view::npos) {
    throw std::invalid_argument("Code 39 has no character " + std::to_string(character));
  }
  for (std::size_t space = 0; space < 4; ++space) wide[2 * space + 1] = kByNarrowSpace[space] != character;
  return wide;
}

}  // namespace

std::vector<float> code39_elements(std::string_view text, float ratio, float gap) {
  std::vector<float> elements;
  const auto add = [&](char character) {
    if (!elements.empty()) elements.push_back(gap);
    for (const bool wide : wide_elements(character)) elements.push_back(wide ? ratio : 1);
  };
  add('*');
  for (const char character : text) add(character);
  add('*');
  return elements;
}

}  // namespace scan39::scenes
