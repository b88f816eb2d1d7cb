// Writes its argument as a symbol and prints what it reads back, with nothing but scan39::core.

#include <iostream>
#include <scan39/scan39.hpp>

namespace {

/// A library that hides too much throws exceptions that its users cannot catch by their type.
bool errors_can_be_caught() {
  try {
    static_cast<void>(scan39::parse_pixel_format("none"));
  } catch (const scan39::Error&) {
    return true;
  }
  return false;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2 || !errors_can_be_caught()) return 2;
  const scan39::Bitmap bitmap = scan39::to_bitmap(scan39::make(argv[1]));
  for (const scan39::Symbol& symbol : scan39::Reader().read({bitmap.pixels, bitmap.width, bitmap.height})) {
    std::cout << symbol.text << '\n';
  }
}
