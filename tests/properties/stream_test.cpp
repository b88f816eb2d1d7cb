#include <gtest/gtest.h>

#include <algorithm>

#include "stream/rig.hpp"
#include "support/property.hpp"

namespace scan39::testing {
namespace {

using namespace std::chrono_literals;

/// Mostly leaves the clock alone; else it repeats, runs backwards or jumps.
void disturb_clock(Rig& rig) {
  switch (pick(0, 12)) {
    case 0:
      rig.time -= Rig::kStep;
      break;
    case 1:
      rig.time -= std::chrono::seconds(pick(1, 100'000));
      break;
    case 2:
      rig.time += std::chrono::seconds(pick(1, 100'000));
      break;
    default:
      break;
  }
}

/// The text that has left the stream, whichever way it went.
std::string text_out(const Rig& rig) {
  std::string text;
  for (const Event& event : rig.events) {
    for (const EventKind way : {EventKind::message, EventKind::segment_expired, EventKind::segment_overflowed,
                                EventKind::segment_cleared, EventKind::segment_left_over}) {
      if (event.kind == way) text += event.text;
    }
  }
  return text;
}

/// Shows a label for some frames under a disturbed clock, and takes it away.
void present_roughly(Rig& rig, const std::string& raw, int confirm) {
  const Place place{static_cast<float>(pick(200, 700)), static_cast<float>(pick(150, 400)),
                    static_cast<float>(pick(0, 359))};
  for (int reads = confirm + pick(0, 3); reads > 0; --reads) {
    disturb_clock(rig);
    rig.show({read(raw, place)});
    disturb_clock(rig);
    rig.show({bars(place)}, pick(1, 2));
    if (pick(0, 3) == 0) {
      rig.pause(pick(1, 5));
      rig.show({bars(place)});
    }
  }
  disturb_clock(rig);
  rig.pause(pick(15, 40));
}

TEST(StreamProperty, AnyOrderOfSegmentsGapsAndTimestampsLosesAndRepeatsNothing) {
  EXPECT_TRUE(holds([] {
    const StreamOptions options{.confirm = pick(1, 3),
                                .append = true,
                                .append_commands = true,
                                .append_limit = pick(0, 1) == 0 ? 4096 : pick(1, 6),
                                .append_timeout = std::chrono::milliseconds(pick(0, 1) * pick(1, 5000))};
    Rig rig(options);
    std::string text_in;
    std::string open;
    Texts whole_messages;
    const int labels = pick(0, 10);
    for (int i = 0; i < labels; ++i) {
      const std::string raw = Texts{" A", " BB", " BB", " ", "CC", "D", "+", "-"}[pick(0, 7)];
      present_roughly(rig, raw, options.confirm);
      const std::string text = raw == "+" || raw == "-" ? "" : raw.substr(raw[0] == ' ' ? 1 : 0);
      text_in += text;
      open += text;
      if (raw[0] != ' ' && raw != "-" && !open.empty()) whole_messages.push_back(open);
      if (raw[0] != ' ') open.clear();
      RC_ASSERT(std::ssize(rig.stream.append_buffer()) <= options.append_limit);
    }
    rig.finish();
    RC_ASSERT(text_out(rig) == text_in);
    RC_ASSERT(std::ssize(rig.of(EventKind::confirmed)) == labels);
    RC_ASSERT(rig.texts(EventKind::lost) == rig.texts(EventKind::confirmed));
    if (options.append_timeout == 0ms && options.append_limit == 4096)
      RC_ASSERT(rig.texts() == whole_messages);
  }));
}

TEST(StreamProperty, EqualCartonsOnABeltWithMissedFramesAreCountedExactly) {
  EXPECT_TRUE(holds([] {
    const auto speed = static_cast<float>(pick(10, 150));
    std::vector<std::pair<std::string, Place>> cartons;
    Texts raws;
    float x = 0;
    for (int left = pick(1, 6); left > 0; --left) {
      raws.emplace_back(pick(0, 3) == 0 ? "B" : "A");
      cartons.emplace_back(raws.back(),
                           Place{x, static_cast<float>(pick(200, 340)), static_cast<float>(pick(0, 359))});
      x -= static_cast<float>(pick(480, 1200));
    }
    Rig rig;
    for (int since_miss = 0; cartons.back().second.x < 960; ++since_miss) {
      Sightings seen;
      for (auto& [raw, place] : cartons) {
        place.x += speed + static_cast<float>(pick(-3, 3));
        if (place.x >= 150 && place.x <= 810) seen.push_back(read(raw, place));
      }
      if (!seen.empty() && since_miss >= 3 && pick(0, 2) == 0) {
        seen.erase(seen.begin() + pick(0, static_cast<int>(seen.size()) - 1));
        since_miss = 0;
      }
      rig.show(seen);
    }
    RC_ASSERT(rig.texts() == raws);
  }));
}

}  // namespace
}  // namespace scan39::testing
