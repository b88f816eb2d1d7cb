#include "common/peers.hpp"

// ZBar first: zxing-cpp defines macros with the names of its exceptions.
#include <zbar.h>

#define ZX_USE_UTF8
#include <ZXing/ReadBarcode.h>

namespace scan39::bench {

std::vector<std::string> read_with_zxing(const scenes::Image& image) {
  // Without its search of halved pictures it is at its fastest.
  const auto hints = ZXing::DecodeHints().setFormats(ZXing::BarcodeFormat::Code39).setTryDownscale(false);
  std::vector<std::string> texts;
  for (const ZXing::Result& result : ZXing::ReadBarcodes(
           {image.pixels.data(), image.width, image.height, ZXing::ImageFormat::Lum}, hints)) {
    texts.push_back(result.text());
  }
  return texts;
}

std::vector<std::string> read_with_zbar(const scenes::Image& image) {
  zbar::ImageScanner scanner;
  scanner.set_config(zbar::ZBAR_NONE, zbar::ZBAR_CFG_ENABLE, 0);
  scanner.set_config(zbar::ZBAR_CODE39, zbar::ZBAR_CFG_ENABLE, 1);
  zbar::Image grey(image.width, image.height, "Y800", image.pixels.data(), image.pixels.size());
  scanner.scan(grey);
  std::vector<std::string> texts;
  for (auto symbol = grey.symbol_begin(); symbol != grey.symbol_end(); ++symbol)
    texts.push_back(symbol->get_data());
  return texts;
}

}  // namespace scan39::bench
