// Prints the Code 39 symbols in a picture.

#include <iostream>
#include <scan39/opencv.hpp>
#include <scan39/scan39.hpp>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: scan39-hello PICTURE\n";
    return 2;
  }
  try {
    const cv::Mat picture = scan39::Picture(argv[1]).decode();
    scan39::Reader reader;
    const std::vector<scan39::Symbol> symbols = reader.read(scan39::view(picture));
    for (const scan39::Symbol& symbol : symbols) std::cout << symbol.text << '\n';
    return symbols.empty() ? 1 : 0;
  } catch (const scan39::Error& error) {
    std::cerr << argv[1] << ": " << error.what() << '\n';
    return 2;
  }
}
