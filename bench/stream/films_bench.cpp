// Counts the messages of drawn films: films_bench [EACH [SEED [KIND...]]]. The kinds "whole", "changing"
// and "stitched" stand for all of their group. It fails on a wrong value.

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "scenes/play.hpp"

namespace scan39::bench {
namespace {

using scenes::Film;
using scenes::Random;
using scenes::Sweep;

std::string any_text(Random& random, int least, int most) {
  const int length = random.integer(least, most);
  return random.chance(0.5F) ? random.text(length, "0123456789") : random.text(length);
}

/// One character, or two in turn, repeated in the middle of a text.
std::string text_with_run(Random& random, int least, int most) {
  std::string text = any_text(random, least, most);
  const int size = static_cast<int>(text.size());
  const int length = random.integer(3, size - 2);
  const int first = random.integer(0, size - length);
  const int period = random.chance(0.7F) ? 1 : 2;
  for (int i = first + period; i < first + length; ++i) text[i] = text[i - period];
  return text;
}

/// The same but for a character near each end, so that the head of one and the tail of the other are neither.
std::string similar_to(std::string text, Random& random) {
  for (const int place : {random.integer(0, 1), static_cast<int>(text.size()) - random.integer(1, 2)})
    text[place] = text[place] == '7' ? '3' : '7';
  return text;
}

Sweep any_sweep(Random& random) { return static_cast<Sweep>(random.integer(0, 2)); }

template <Sweep kSweep>
Film sweep(Random& random) {
  return swept_row(random, {any_text(random, 10, 18)}, kSweep);
}

Film tube(Random& random) { return turning_tube(random, any_text(random, 7, 11), 2); }
Film tube_with_run(Random& random) { return turning_tube(random, text_with_run(random, 7, 11), 2); }

Film sweep_with_run(Random& random) {
  const std::string text = text_with_run(random, 10, 18);
  return swept_row(random, {text}, any_sweep(random));
}

Film similar_in_a_row(Random& random) {
  const std::string text = any_text(random, 10, 14);
  const std::string next = similar_to(text, random);
  return swept_row(random, {text, next}, random.chance(0.5F) ? Sweep::even : Sweep::jerky);
}

Film similar_above(Random& random) {
  const std::string text = any_text(random, 14, 20);
  return swept_pair(random, text, similar_to(text, random));
}

Film touching_stack(Random& random) {
  const std::string text = any_text(random, 14, 20);
  return swept_stack(random, text, similar_to(text, random));
}

struct Kind {
  std::string_view group;
  std::string_view name;
  Film (*make)(Random&);
};

constexpr Kind kKinds[] = {
    {"whole", "steady_belt", [](Random& random) { return steady_belt(random, any_text(random, 1, 8)); }},
    {"whole", "stop_and_go_belt", scenes::stop_and_go_belt},
    {"whole", "jerking_hand", scenes::jerking_hand},
    {"whole", "hunting_lens", scenes::hunting_lens},
    {"whole", "flickering_lamp", scenes::flickering_lamp},
    {"whole", "shelf", [](Random& random) { return shelf(random, std::nullopt); }},
    {"whole", "striped_shelf", [](Random& random) { return shelf(random, any_texture(random)); }},
    {"whole", "bare_ground", [](Random& random) { return bare_ground(random, any_texture(random)); }},
    {"whole", "dazzled_camera", scenes::dazzled_camera},
    {"whole", "passing_finger", scenes::passing_finger},
    {"whole", "wandering_reflection", scenes::wandering_reflection},
    {"whole", "abrupt_belt", scenes::abrupt_belt},
    {"whole", "waved_badge", scenes::waved_badge},
    {"whole", "bumped_shelf", scenes::bumped_shelf},
    {"whole", "swaying_sweep", scenes::swaying_sweep},
    {"changing", "counting_display", scenes::counting_display},
    {"changing", "screen_capture", scenes::screen_capture},
    {"changing", "stalled_camera", scenes::stalled_camera},
    {"changing", "redrawn_display", scenes::redrawn_display},
    {"changing", "damaged_successor", scenes::damaged_successor},
    {"changing", "foreign_successor", scenes::foreign_successor},
    {"changing", "twin_display", scenes::twin_display},
    {"changing", "slim_arrivals", scenes::slim_arrivals},
    {"changing", "badge_shown_again", scenes::badge_shown_again},
    {"stitched", "even_sweep", sweep<Sweep::even>},
    {"stitched", "jerky_sweep", sweep<Sweep::jerky>},
    {"stitched", "back_and_forth", sweep<Sweep::back_and_forth>},
    {"stitched", "tube", tube},
    {"stitched", "sweep_with_run", sweep_with_run},
    {"stitched", "tube_with_run", tube_with_run},
    {"stitched", "similar_in_a_row", similar_in_a_row},
    {"stitched", "similar_above", similar_above},
    {"stitched", "touching_stack", touching_stack},
};

struct Score {
  long labels = 0;
  long read = 0;
  long twice = 0;
  long wrong = 0;
  long no_reads = 0;
  /// Labels that gave neither a message nor a no_read.
  long silent = 0;

  void add(const Film& film) {
    std::vector<std::string> due = film.labels;
    long alarms = 0;
    for (const Event& event : play(film, {.reader = {.threads = 1}})) {
      if (event.kind == EventKind::no_read) ++alarms;
      if (event.kind != EventKind::message) continue;
      if (const auto label = std::ranges::find(due, event.text); label != due.end()) {
        due.erase(label);
        ++read;
      } else if (std::ranges::count(film.labels, event.text) > 0) {
        ++twice;
      } else {
        std::fprintf(stderr, "wrong: \"%s\"\n", event.text.c_str());
        ++wrong;
      }
    }
    labels += std::ssize(film.labels);
    no_reads += alarms;
    silent += std::max<long>(std::ssize(due) + film.unreadable - alarms, 0);
  }
};

int measure(std::span<char*> arguments) {
  const long each = arguments.empty() ? 20 : std::strtol(arguments[0], nullptr, 10);
  const std::uint64_t seed = arguments.size() > 1 ? std::strtoull(arguments[1], nullptr, 10) : 1;
  const std::span<char*> names = arguments.subspan(std::min<std::size_t>(arguments.size(), 2));
  const auto is_wanted = [&](const Kind& kind) {
    return names.empty() || std::ranges::any_of(names, [&](const char* name) {
             return name == kind.group || name == kind.name;
           });
  };
  if (each <= 0 || std::ranges::none_of(kKinds, is_wanted)) {
    std::fputs("usage: films_bench [EACH [SEED [KIND...]]]\n", stderr);
    return 2;
  }
  long wrong = 0;
  std::puts("kind                  labels    read   twice   wrong no_read  silent");
  for (const Kind& kind : kKinds) {
    if (!is_wanted(kind)) continue;
    Score score;
    Random seeds(seed * std::size(kKinds) + (&kind - kKinds));
    for (long i = 0; i < each; ++i) {
      Random random(seeds.bits());
      score.add(kind.make(random));
    }
    std::printf("%-20s %7ld %7ld %7ld %7ld %7ld %7ld\n", std::string(kind.name).c_str(), score.labels,
                score.read, score.twice, score.wrong, score.no_reads, score.silent);
    std::fflush(stdout);
    wrong += score.wrong;
  }
  return wrong == 0 ? 0 : 1;
}

}  // namespace
}  // namespace scan39::bench

int main(int argc, char** argv) { return scan39::bench::measure({argv + 1, argv + argc}); }
