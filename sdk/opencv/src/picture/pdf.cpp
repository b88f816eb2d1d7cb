// Poppler is under the GPL, so its programs are run and its library is not linked.

#include <cmath>
#include <sstream>

#include "picture/decoders.hpp"
#include "picture/program.hpp"

namespace scan39::detail {
namespace {

/// Four pixels for the usual narrow element of a quarter millimetre. A4 then has 15 megapixels.
constexpr int kDotsPerInch = 400;
constexpr double kPointsPerInch = 72;
constexpr std::chrono::seconds kMostTime{120};
constexpr std::size_t kMostTextBytes = 64 << 20;

std::vector<std::uint8_t> run_poppler(const std::vector<std::string>& words, const Bytes& file,
                                      std::size_t pixel_bytes) {
  std::optional<ProgramResult> result = run_program(words, file, kMostTime, pixel_bytes + kMostTextBytes);
  if (!result) refuse_file("PDF needs the program " + words[0] + ": install it (on Debian, poppler-utils)");
  if (!result->succeeded) refuse_file("the PDF file is damaged or locked: " + result->complaint);
  return std::move(result->output);
}

std::uint64_t to_pixels(double points) {
  constexpr double kPastAnyLimit = 1e9;
  return points > 0 ? static_cast<std::uint64_t>(
                          std::min(std::ceil(points * kDotsPerInch / kPointsPerInch), kPastAnyLimit))
                    : 0;
}

}  // namespace

std::vector<PageHeader> read_pdf_headers(const Bytes& file) {
  const std::vector<std::uint8_t> report =
      run_poppler({"pdfinfo", "-f", "1", "-l", "2147483647", "-"}, file, 0);
  std::istringstream lines(std::string(report.begin(), report.end()));
  std::vector<PageHeader> pages;
  for (std::string line; std::getline(lines, line);) {
    // The lines that matter are "Page 1 size: 612 x 792 pts" and "Page 1 rot: 90".
    std::istringstream words(line);
    words.imbue(std::locale::classic());
    std::string first;
    std::string number;
    std::string key;
    double value = 0;
    words >> first >> number >> key >> value;
    // The file's own title comes before this line, and could hold anything.
    if (first == "Pages:") pages.clear();
    if (first != "Page") continue;
    if (key == "size:") {
      double height = 0;
      words >> key >> height;
      pages.push_back({.width = to_pixels(value), .height = to_pixels(height), .decoder = Decoder::pdf});
    } else if (key == "rot:" && !pages.empty() && (value == 90 || value == 270)) {
      std::swap(pages.back().width, pages.back().height);
    }
  }
  if (pages.empty()) refuse_file("the PDF file has no page");
  return pages;
}

std::vector<std::uint8_t> render_pdf_page(const Bytes& file, int page, const PageHeader& header,
                                          bool colour) {
  const std::string number = std::to_string(page + 1);
  // With the size that was checked as a crop, nothing larger is drawn whatever the page turns out to hold.
  std::vector<std::string> words = {"pdftoppm",
                                    "-f",
                                    number,
                                    "-l",
                                    number,
                                    "-r",
                                    std::to_string(kDotsPerInch),
                                    "-cropbox",
                                    "-W",
                                    std::to_string(header.width),
                                    "-H",
                                    std::to_string(header.height),
                                    "-"};
  if (!colour) words.insert(words.begin() + 1, "-gray");
  return run_poppler(words, file, header.width * header.height * 3);
}

}  // namespace scan39::detail
