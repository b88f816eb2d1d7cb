// Poppler is under the GPL, so its programs are run and its library is not linked.

#include <cmath>
#include <iterator>
#include <sstream>

#include "picture/decoders.hpp"
#include "picture/program.hpp"
#include "picture/resolution.hpp"
#include "scan39/limits.hpp"
#include "scan39/picture.hpp"

namespace scan39::detail {
namespace {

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

std::istringstream words_of(const std::string& line) {
  std::istringstream words(line);
  words.imbue(std::locale::classic());
  return words;
}

struct Images {
  double finest_dpi = 0;
  double square_inches = 0;
};

Images images_on(const Bytes& file, int page) {
  const std::string number = std::to_string(page + 1);
  // Unlike its fellows, it knows standard input only by this name.
  const std::optional<ProgramResult> report = run_program(
      {"pdfimages", "-list", "-f", number, "-l", number, "fd://0"}, file, kMostTime, kMostTextBytes);
  Images images;
  if (!report) return images;
  std::istringstream lines(std::string(report->output.begin(), report->output.end()));
  for (std::string line; std::getline(lines, line);) {
    // A line is page, number, type, width, height and so on, and ends in x-ppi, y-ppi, size and ratio.
    std::istringstream words = words_of(line);
    const std::vector<std::string> columns(std::istream_iterator<std::string>(words), {});
    if (columns.size() < 9 || columns[0] != number || columns[2].ends_with("mask")) continue;
    const auto value = [&](std::size_t column) {
      double read = 0;
      words_of(columns[column]) >> read;
      return read;
    };
    const double across = value(columns.size() - 4);
    const double down = value(columns.size() - 3);
    if (across <= 0 || down <= 0) continue;
    images.finest_dpi = std::max({images.finest_dpi, across, down});
    images.square_inches += value(3) / across * value(4) / down;
  }
  return images;
}

PaperSize paper_of(const PageHeader& header) {
  return {static_cast<double>(header.width), static_cast<double>(header.height), header.dpi};
}

}  // namespace

std::vector<PageHeader> read_pdf_headers(const Bytes& file) {
  const std::vector<std::uint8_t> report =
      run_poppler({"pdfinfo", "-f", "1", "-l", "2147483647", "-"}, file, 0);
  std::istringstream lines(std::string(report.begin(), report.end()));
  std::vector<PageHeader> pages;
  for (std::string line; std::getline(lines, line);) {
    // The lines that matter are "Page 1 size: 612 x 792 pts" and "Page 1 rot: 90".
    std::istringstream words = words_of(line);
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
      pages.push_back(PaperSize{value, height, kPointsPerInch}.drawn_at(Picture::kUsualDpi, Decoder::pdf));
    } else if (key == "rot:" && !pages.empty() && (value == 90 || value == 270)) {
      std::swap(pages.back().width, pages.back().height);
    }
  }
  if (pages.empty()) refuse_file("the PDF file has no page");
  return pages;
}

PageHeader fit_pdf_page(const Bytes& file, int page, const PageHeader& header) {
  const PaperSize paper = paper_of(header);
  const Images images = images_on(file, page);
  double dpi = paper.finest_dpi(limits::kMaxFramePixels, limits::kMaxFrameSide);
  // A phone makes a page of a point for each pixel. Nothing is gained beyond the photograph's own resolution.
  if (images.square_inches > paper.width * paper.height / (header.dpi * header.dpi) / 2)
    dpi = std::min(dpi, images.finest_dpi);
  return paper.drawn_at(dpi, Decoder::pdf);
}

std::optional<PageHeader> refine_pdf_page(const Bytes& file, int page, const PageHeader& header) {
  constexpr double kLeastGain = 1.2;
  const PaperSize paper = paper_of(header);
  const double dpi =
      std::min(images_on(file, page).finest_dpi, paper.finest_dpi(kAmplePixels, limits::kMaxFrameSide));
  if (dpi < kLeastGain * header.dpi) return std::nullopt;
  return paper.drawn_at(dpi, Decoder::pdf);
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
                                    std::to_string(std::lround(header.dpi)),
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
