#include "scan39/reader.hpp"

#include <algorithm>
#include <utility>

#include "reader/frame_scanner.hpp"
#include "support/vector2.hpp"
#include "symbology/interpret.hpp"

namespace scan39 {
namespace {

/// Symbols whose centres are less than half their height apart vertically stand in one row.
void sort_by_rows(std::vector<Symbol>& symbols) {
  const auto centre = [](const Symbol& symbol) { return detail::centre_of(symbol.corners); };
  std::stable_sort(symbols.begin(), symbols.end(),
                   [&](const Symbol& a, const Symbol& b) { return centre(a).y < centre(b).y; });
  for (auto row = symbols.begin(); row != symbols.end();) {
    const float bottom = std::ranges::max(row->corners, {}, &Point::y).y;
    const auto next =
        std::find_if(row + 1, symbols.end(), [&](const Symbol& s) { return centre(s).y > bottom; });
    std::stable_sort(row, next, [&](const Symbol& a, const Symbol& b) { return centre(a).x < centre(b).x; });
    row = next;
  }
}

}  // namespace

struct Reader::State {
  explicit State(ReaderOptions valid)
      : options(std::move(valid)), scanner(options, std::make_shared<detail::Workers>(options.threads)) {}
  ReaderOptions options;
  detail::FrameScanner scanner;
};

Reader::Reader(ReaderOptions options) {
  validate(options);
  state_ = std::make_unique<State>(std::move(options));
}

Reader::Reader(Reader&& other) noexcept = default;
Reader& Reader::operator=(Reader&& other) noexcept = default;
Reader::~Reader() = default;

std::vector<Symbol> Reader::read(const FrameView& frame) {
  std::vector<Symbol> symbols;
  for (const detail::Sighting& sighting : state_->scanner.scan(frame, {.still = true})) {
    if (auto symbol = detail::interpret(sighting.raw, state_->options)) {
      symbol->confidence = sighting.confidence;
      symbol->corners = sighting.corners;
      symbols.push_back(std::move(*symbol));
    }
  }
  sort_by_rows(symbols);
  return symbols;
}

const ReaderOptions& Reader::options() const noexcept { return state_->options; }
const Trace& Reader::trace() const noexcept { return state_->scanner.trace(); }

}  // namespace scan39
