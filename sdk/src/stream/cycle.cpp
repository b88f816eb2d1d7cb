#include "stream/cycle.hpp"

#include <algorithm>
#include <utility>

#include "scan39/limits.hpp"
#include "support/rows.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {
namespace {

/// How much a no_read tells of the label that was meant. Among equals the widest bars tell most.
std::pair<int, float> worth_of(const Event& no_read) {
  constexpr std::array kLeastFirst{Hint::other_symbology, Hint::cut_off, Hint::unknown};
  int rank = static_cast<int>(std::ranges::find(kLeastFirst, no_read.hint) - kLeastFirst.begin());
  if (no_read.hint == Hint::refused) ++rank;
  // Most likely it is the parcel before.
  if (no_read.hint == Hint::suppressed) rank = -1;
  return {rank, length(length_vector_of(no_read.corners))};
}

}  // namespace

void require_cycles(const StreamOptions& options) {
  if (options.cycle.count() == 0)
    refuse_argument("a trigger needs `cycle`, the longest time that a cycle may take");
}

void Cycle::add(const StreamResult& result, int camera, bool looked) {
  const std::int64_t now = arrivals_.contains(camera) ? frames_ : 0;
  Arrivals& arrivals = arrivals_[camera];
  const auto arrival_of = [&](std::int64_t id) { return arrivals.contains(id) ? arrivals.at(id) : now; };
  for (const Event& event : result.events) {
    if (event.kind == EventKind::no_read || event.kind == EventKind::suppressed) add_no_read(event);
    if (event.kind == EventKind::message && std::ranges::count(messages_, event.text, &Event::text) == 0)
      messages_.push_back({event, arrival_of(event.label_id)});
  }
  if (!looked) return;
  ++frames_;
  Arrivals shown;
  for (const Label& label : result.labels) shown[label.id] = arrival_of(label.id);
  arrivals = std::move(shown);
}

void Cycle::add_no_read(const Event& event) {
  Event no_read = event;
  if (std::exchange(no_read.kind, EventKind::no_read) == EventKind::suppressed)
    no_read.hint = Hint::suppressed;
  if (!no_read_ || worth_of(no_read) > worth_of(*no_read_)) no_read_ = std::move(no_read);
}

bool Cycle::is_complete() const {
  return std::ssize(messages_) >= (expected_ > 0 ? expected_ : limits::kMaxSymbolsPerFrame);
}

CycleResult Cycle::answer(CycleEnd end) const {
  CycleResult result{.token = token_, .end = end, .frames = frames_};
  if (messages_.empty()) {
    result.no_read = no_read_.value_or(
        Event{{}, EventKind::no_read, 0, {}, 0, frames_ > 0 ? Hint::no_barcode : Hint::no_frames});
    return result;
  }
  std::map<std::pair<std::int64_t, int>, std::vector<Event>> together;
  for (const Message& message : messages_)
    together[{message.arrival, message.camera}].push_back(static_cast<const Event&>(message));
  for (auto& [when_and_where, messages] : together) {
    sort_by_rows(std::span(messages));
    result.messages.insert(result.messages.end(), messages.begin(), messages.end());
  }
  return result;
}

}  // namespace scan39::detail
