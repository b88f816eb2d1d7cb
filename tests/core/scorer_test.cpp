// The two networks, on windows whose content is known.

#include "check/acceptance.hpp"
#include "core/stages.hpp"
#include "score/close_look.hpp"
#include "score/glance.hpp"

namespace scan39::testing {
namespace {

using namespace detail;
using scenes::Blemish;

std::vector<Place> places_of(const Flattened& seen) {
  std::vector<Place> places(seen.scene.labels[0].text.size() + 2);
  for (int index = 0; index < std::ssize(places); ++index) places[index] = seen.place_of(index);
  return places;
}

std::vector<Score> scores_of(Flattened& seen, std::span<const Place> places) {
  CloseLook close_look;
  const std::span scores = close_look.judge({seen.strip, seen.scene.labels[0].inverted}, places);
  return {scores.begin(), scores.end()};
}

/// At every true place of a label, from its start character on.
std::vector<Score> scores_of(Flattened& seen) { return scores_of(seen, places_of(seen)); }

Place moved(Place place, float start, float end) {
  return {place.start + start * place.width(), place.end + end * place.width()};
}

TEST(Scorer, KnowsEveryCharacterInBothPolarities) {
  for (const bool inverted : {false, true}) {
    const std::string text(scenes::kCode39Characters);
    Flattened seen({.text = text, .inverted = inverted}, {.defocus = 1.1F, .noise = 2});
    const std::vector<Score> scores = scores_of(seen);
    for (int index = 0; index < std::ssize(text); ++index) {
      const Score& close = scores[index + 1];
      EXPECT_EQ(kAlphabet[close.value], text[index]);
      EXPECT_GT(close.over_open, kAcceptance.open_odds) << text[index];
      EXPECT_LT(close.cover, 0) << text[index];
    }
  }
}

TEST(Scorer, AGlanceMovesItsWindowOntoTheCharacter) {
  Flattened seen({.text = "GLANCE"});
  for (const auto& [start, end] :
       {std::pair(0.08F, 0.08F), {-0.08F, -0.08F}, {-0.07F, 0.07F}, {0.07F, -0.07F}}) {
    const Place truth = seen.place_of(3);
    const Glance glance = glance_at({seen.strip}, moved(truth, start, end));
    EXPECT_EQ(kAlphabet[glance.value], 'A');
    EXPECT_NEAR(glance.place.start, truth.start, 0.03F * truth.width());
    EXPECT_NEAR(glance.place.end, truth.end, 0.03F * truth.width());
  }
}

TEST(Scorer, GlancesTakenTogetherAreThoseTakenAlone) {
  Flattened seen({.text = "GLANCE"});
  const std::vector<Place> places = places_of(seen);
  for (std::size_t count = 1; count <= kMostGlances; ++count) {
    std::vector<Glance> glances(count);
    glance_at({seen.strip}, std::span(places).subspan(1, count), glances.data());
    for (std::size_t index = 0; index < count; ++index) {
      EXPECT_EQ(kAlphabet[glances[index].value], "GLANCE"[index]);
      EXPECT_EQ(glances[index].lead, glance_at({seen.strip}, places[index + 1]).lead);
    }
  }
}

TEST(Scorer, BlankPaperAndTheEdgeOfASymbolAreNoCharacter) {
  Flattened seen({.text = "GLANCE", .quiet_zone = 30});
  for (const float shift : {-1.2F, -0.5F})
    EXPECT_LT(glance_at({seen.strip}, moved(seen.place_of(0), shift, shift)).presence, 0) << shift;
}

TEST(Scorer, SeesWhereASymbolEnds) {
  Flattened seen({.text = "APA"});
  const std::vector<Score> scores = scores_of(seen);
  for (int index = 0; index < 5; ++index) {
    const Score& close = scores[index];
    EXPECT_EQ(close.ends[0] > 0, index == 0) << index;
    EXPECT_EQ(close.ends[1] > 0, index == 4) << index;
  }
}

TEST(Scorer, MeasuresRatioAndGrowth) {
  for (const auto& [ratio, growth] : {std::pair(2.0F, 0.3F), {3.0F, -0.3F}}) {
    Flattened seen({.text = "PRINT 39", .ratio = ratio, .growth = growth, .pose = {.narrow = 3}},
                   {.gamma = 1, .noise = 2});
    const Print print = scores_of(seen)[4].print;
    EXPECT_NEAR(print.ratio, ratio, 0.15F);
    EXPECT_NEAR(print.growth, growth, 0.2F);
  }
}

TEST(Scorer, SeesAStrapThatRunsOnBeyondTheBars) {
  const Blemish strap{.kind = Blemish::Kind::blot, .at = {0.5F, 0.5F}, .width = 4, .height = 300};
  Flattened seen({.text = "STRAP", .margin = 8, .blemishes = {strap}, .pose = {.narrow = 2.5F}});
  const std::vector<Score> scores = scores_of(seen);
  EXPECT_GT(scores[3].cover, 0);
  EXPECT_LT(scores[1].cover, 0);
}

TEST(Scorer, AWindowThatHasSlippedByABarIsInDoubt) {
  // Two elements on, a 0 is a flawless G.
  Flattened seen({.text = "A000A", .ratio = 3});
  std::vector<Place> places = places_of(seen);
  EXPECT_GT(scores_of(seen, places)[3].over_open, kAcceptance.open_odds);
  places[3] = moved(places[3], 2.0F / 15, 2.0F / 15);
  const Score slipped = scores_of(seen, places)[3];
  EXPECT_TRUE(kAlphabet[slipped.value] == '0' || slipped.over_open < kAcceptance.open_odds)
      << kAlphabet[slipped.value] << ' ' << slipped.over_open;
}

TEST(Scorer, AChainThatStopsShortOfItsSymbolHasNoEnd) {
  // Read backwards, P is the start and stop character.
  Flattened seen({.text = "AP123PA", .gap = 4});
  const std::vector<Place> places = places_of(seen);
  const std::vector<Score> inner = scores_of(seen, std::span(places).subspan(2, 5));
  EXPECT_LT(inner.front().ends[0], 0);
  EXPECT_LT(inner.back().ends[1], 0);
}

TEST(Scorer, ALookUpsideDownSeesTheSameSymbol) {
  Flattened seen({.text = "P1K/A"}, {.defocus = 1.2F, .noise = 2});
  const std::vector<Score> first = scores_of(seen);
  CloseLook close_look;
  close_look.judge({seen.strip}, places_of(seen));
  const std::span both = close_look.judge_again();
  EXPECT_FALSE(std::ranges::equal(both, first, {}, &Score::over_open, &Score::over_open));
  for (std::size_t index = 0; index < first.size(); ++index) {
    EXPECT_EQ(both[index].value, first[index].value) << index;
    EXPECT_NEAR(both[index].over_open, first[index].over_open, 2.5F) << index;
    EXPECT_NEAR(both[index].ends[0], first[index].ends[0], 2.5F) << index;
  }
}

TEST(Scorer, AChainOwesNothingToTheOneBeforeIt) {
  Flattened first({.text = "A LONGER CHAIN"});
  Flattened second({.text = "SHORT"}, {.defocus = 1.5F, .noise = 3});
  CloseLook used;
  used.judge({first.strip}, places_of(first));
  EXPECT_TRUE(std::ranges::equal(used.judge({second.strip}, places_of(second)), scores_of(second), {},
                                 &Score::over_open, &Score::over_open));
}

}  // namespace
}  // namespace scan39::testing
