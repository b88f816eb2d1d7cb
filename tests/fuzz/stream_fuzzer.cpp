// Any sequence of sightings, timestamps and calls: each label's events keep their order, and text that enters
// the append buffer leaves it exactly once.

#include <fuzzer/FuzzedDataProvider.h>

#include <array>
#include <cmath>
#include <map>

#include "fuzz/require.hpp"
#include "stream/rig.hpp"

namespace scan39::testing {
namespace {

using Input = FuzzedDataProvider;

StreamOptions options_from(Input& input) {
  const auto time = [&] { return std::chrono::milliseconds(input.ConsumeIntegral<std::uint8_t>() * 8); };
  StreamOptions options{.confirm = input.ConsumeIntegralInRange(1, 3),
                        .forget = time(),
                        .no_read_after = time(),
                        .append = input.ConsumeBool(),
                        .append_limit = input.ConsumeIntegralInRange(1, 20),
                        .append_timeout = time(),
                        .append_wait = time()};
  options.append_commands = options.append && input.ConsumeBool();
  options.reader.control_functions = input.ConsumeBool();
  options.suppress = time();
  return options;
}

detail::Sighting sighting_from(Input& input) {
  const auto number = [&](float step) {
    return static_cast<float>(input.ConsumeIntegral<std::uint8_t>()) * step;
  };
  const Place place{number(4), number(2), number(15), number(2), number(1)};
  std::string raw = input.PickValueInArray({"A1X", "A2X", "A2Y", " B", " CC", " ", "+", "-", "$$", "D"});
  switch (input.ConsumeIntegralInRange(0, 2)) {
    case 0:
      return read(raw, place);
    case 1:
      if (input.ConsumeBool()) raw[input.ConsumeIntegralInRange<std::size_t>(0, raw.size() - 1)] = '?';
      return glimpse(raw, place, number(0.01F));
    default:
      detail::Sighting sighting = bars(place, static_cast<Hint>(input.ConsumeIntegralInRange(0, 4)));
      sighting.deferred = input.ConsumeBool();
      sighting.likeness = static_cast<detail::Likeness>(input.ConsumeIntegralInRange(0, 3));
      return sighting;
  }
}

void check_labels(const Rig& rig) {
  for (std::size_t i = 0; i < rig.labels.size(); ++i) {
    const Label& label = rig.labels[i];
    require(i == 0 || rig.labels[i - 1].id < label.id);
    require(std::isfinite(label.velocity.x + label.velocity.y));
  }
  for (const Rig::Expected& expected : rig.expected) {
    for (const Point corner : expected.corners) require(std::isfinite(corner.x + corner.y));
  }
  require(std::ssize(rig.stream.append_buffer()) <= rig.stream.options().append_limit);
}

void check_events(const Rig& rig) {
  std::map<std::int64_t, EventKind> lives;
  std::map<char, int> balance;
  for (const Event& event : rig.events) {
    int sign = -1;
    if (event.kind == EventKind::confirmed) {
      require(lives.emplace(event.label_id, event.kind).second);
      sign = detail::is_append_command(event.raw, rig.stream.options()) ? 0 : 1;
    } else if (event.kind == EventKind::moved || event.kind == EventKind::lost) {
      require(lives.contains(event.label_id) && lives[event.label_id] != EventKind::lost);
      lives[event.label_id] = event.kind;
      sign = 0;
    } else if (event.kind == EventKind::segment_buffered) {
      sign = 0;
    }
    for (const char character : event.text) balance[character] += sign;
  }
  for (const auto& [id, last] : lives) require(last == EventKind::lost);
  for (const auto& [character, count] : balance) require(count == 0);
}

void play(Input input) {
  constexpr std::size_t kMostSightings = 8;
  constexpr std::int64_t kMostFrames = 400;
  Rig rig(options_from(input));
  Sightings view;
  while (input.remaining_bytes() > 0 && rig.frame < kMostFrames) {
    const int action = input.ConsumeIntegralInRange(0, 9);
    if (action <= 1 && view.size() < kMostSightings) view.push_back(sighting_from(input));
    if (action == 2 && !view.empty()) view.erase(view.begin());
    if (action == 3) rig.time = std::chrono::nanoseconds(input.ConsumeIntegral<std::int64_t>() / 2);
    if (action == 4) rig.time += std::chrono::milliseconds(input.ConsumeIntegral<std::int8_t>());
    if (action == 5)
      rig.size = {input.PickValueInArray({1.0F, 960.0F, 65'535.0F}), input.PickValueInArray({1.0F, 540.0F})};
    if (action == 6) {
      const Point shift{static_cast<float>(input.ConsumeIntegral<std::int8_t>()),
                        static_cast<float>(input.ConsumeIntegral<std::int8_t>())};
      for (detail::Sighting& sighting : view) {
        for (Point& corner : sighting.corners) corner = corner + shift;
      }
    }
    if (action == 7) {
      if (const auto event = rig.stream.flush_append()) rig.events.push_back(*event);
    }
    if (action == 8 && input.ConsumeBool()) rig.finish();
    if (action == 9 && input.ConsumeBool()) rig.stream.reset();
    rig.show(view, input.ConsumeIntegralInRange(0, 3));
    check_labels(rig);
  }
  rig.finish();
  check_events(rig);
}

}  // namespace
}  // namespace scan39::testing

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  scan39::testing::play({data, size});
  return 0;
}
