#include "scan39/reader.hpp"

#include <utility>

#include "reader/frame_scanner.hpp"
#include "reader/handover.hpp"
#include "support/rows.hpp"
#include "symbology/interpret.hpp"

namespace scan39 {

struct Reader::State {
  explicit State(ReaderOptions valid)
      : options(std::move(valid)), scanner(options, std::make_shared<detail::Workers>(options.threads)) {}
  ReaderOptions options;
  detail::FrameScanner scanner;
  detail::Handover handover;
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
  const ReaderOptions& options = state_->options;
  const detail::Pixels pixels = state_->scanner.turn_to(frame);
  const std::span<detail::Sighting> sightings = state_->scanner.scan({.still = true});
  state_->handover.offer(sightings, pixels, options, /*still=*/true);
  for (const detail::Sighting& sighting : sightings) {
    detail::Refusal refusal;
    if (auto symbol = detail::interpret(sighting.raw, options, &refusal)) {
      symbol->confidence = sighting.confidence;
      symbol->corners = sighting.corners;
      symbol->element_size = detail::element_size_of(sighting.corners, sighting.elements);
      symbols.push_back(std::move(*symbol));
    } else if (!sighting.raw.empty()) {
      state_->unread.push_back({Hint::refused, sighting.corners, refusal.text, std::string(refusal.rule)});
    } else if (sighting.likeness != detail::Likeness::texture &&
               !(options.ignore_others && sighting.hint == Hint::other_symbology)) {
      state_->unread.push_back({sighting.hint, sighting.corners});
    }
  }
  detail::sort_by_rows(std::span(symbols));
  detail::sort_by_rows(std::span(state_->unread));
  return symbols;
}

const std::vector<UnreadLabel>& Reader::unread() const noexcept { return state_->unread; }
const ReaderOptions& Reader::options() const noexcept { return state_->options; }
const Trace& Reader::trace() const noexcept { return state_->scanner.trace(); }

}  // namespace scan39
