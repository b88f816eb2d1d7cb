#include "scan39/reader.hpp"

#include <algorithm>
#include <utility>

#include "reader/frame_scanner.hpp"
#include "support/vector2.hpp"
#include "symbology/interpret.hpp"

namespace scan39 {
namespace {

/// Symbols whose centres are less than half their height apart vertically stand in one row.
template <class Found>
void sort_by_rows(std::vector<Found>& symbols) {
  const auto centre = [](const Found& symbol) { return detail::centre_of(symbol.corners); };
  std::stable_sort(symbols.begin(), symbols.end(),
                   [&](const Found& a, const Found& b) { return centre(a).y < centre(b).y; });
  for (auto row = symbols.begin(); row != symbols.end();) {
    const float bottom = std::ranges::max(row->corners, {}, &Point::y).y;
    const auto next =
        std::find_if(row + 1, symbols.end(), [&](const Found& s) { return centre(s).y > bottom; });
    std::stable_sort(row, next, [&](const Found& a, const Found& b) { return centre(a).x < centre(b).x; });
    row = next;
  }
}

}  // namespace

struct Reader::State {
  explicit State(ReaderOptions valid)
      : options(std::move(valid)), scanner(options, std::make_shared<detail::Workers>(options.threads)) {}
  ReaderOptions options;
  detail::FrameScanner scanner;
  std::vector<UnreadLabel> unread;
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
  state_->unread.clear();
  for (const detail::Sighting& sighting : state_->scanner.scan(frame, {.still = true})) {
    if (auto symbol = detail::interpret(sighting.raw, state_->options)) {
      symbol->confidence = sighting.confidence;
      symbol->corners = sighting.corners;
      symbol->element_size = detail::element_size_of(sighting.corners, sighting.elements);
      symbols.push_back(std::move(*symbol));
    } else if (sighting.likeness != detail::Likeness::texture) {
      state_->unread.push_back({sighting.raw.empty() ? sighting.hint : Hint::refused, sighting.corners});
    }
  }
  sort_by_rows(symbols);
  sort_by_rows(state_->unread);
  return symbols;
}

const std::vector<UnreadLabel>& Reader::unread() const noexcept { return state_->unread; }
const ReaderOptions& Reader::options() const noexcept { return state_->options; }
const Trace& Reader::trace() const noexcept { return state_->scanner.trace(); }

}  // namespace scan39
