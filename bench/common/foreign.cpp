#include "common/foreign.hpp"

#include <zint.h>

#include <array>
#include <memory>
#include <stdexcept>
#include <string>

namespace scan39::bench {
namespace {

constexpr std::string_view kDigits = "0123456789";

struct Symbology {
  int id;
  bool digits_only;
  bool two_widths;
};

constexpr std::array<Symbology, 9> kSymbologies = {{
    {BARCODE_CODE128, false, false},
    {BARCODE_CODE93, false, false},
    {BARCODE_EANX, true, false},
    {BARCODE_C25INTER, true, true},
    {BARCODE_C25IND, true, true},
    {BARCODE_C25STANDARD, true, false},
    {BARCODE_CODABAR, true, true},
    {BARCODE_CODE11, true, true},
    {BARCODE_MSI_PLESSEY, true, true},
}};

}  // namespace

std::vector<float> foreign_elements(scenes::Random& random) {
  const Symbology& symbology = kSymbologies[random.integer(0, kSymbologies.size() - 1)];
  const int length = symbology.id == BARCODE_EANX ? 12 : random.integer(2, 18);
  std::string data = random.text(length, symbology.digits_only ? kDigits : scenes::kCode39Characters);
  if (symbology.id == BARCODE_CODABAR)
    data = random.text(1, "ABCD").append(data).append(random.text(1, "ABCD"));
  const std::unique_ptr<zint_symbol, decltype(&ZBarcode_Delete)> symbol(ZBarcode_Create(), ZBarcode_Delete);
  symbol->symbology = symbology.id;
  if (ZBarcode_Encode(symbol.get(), reinterpret_cast<const unsigned char*>(data.data()),
                      static_cast<int>(data.size())) >= ZINT_ERROR) {
    throw std::runtime_error(std::string("zint: ") + symbol->errtxt);
  }
  std::vector<float> widths(1);
  for (int module = 0; module < symbol->width; ++module) {
    const bool bar = (symbol->encoded_data[0][module / 8] >> (module % 8) & 1) != 0;
    if (bar != (widths.size() % 2 == 1)) widths.push_back(0);
    ++widths.back();
  }
  if (widths.size() % 2 == 0) widths.pop_back();
  const float wide = random.uniform(2, 3);
  for (float& width : widths) width = symbology.two_widths && width > 1 ? wide : width;
  return widths;
}

std::vector<float> random_elements(scenes::Random& random) {
  const float wide = random.uniform(2, 3);
  // No symbol has this many elements: it has ten for each character, less one.
  std::vector<float> widths(10 * random.integer(2, 12) + 2 * random.integer(0, 3) + 1);
  for (float& width : widths) width = random.chance(1.0F / 3) ? wide : 1;
  return widths;
}

}  // namespace scan39::bench
