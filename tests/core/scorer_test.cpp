// The two networks and what weighs their odds, on windows whose content is known.

#include "chain/chain.hpp"
#include "check/acceptance.hpp"
#include "check/scored_chain.hpp"
#include "core/stages.hpp"
#include "score/survey.hpp"

namespace scan39::testing {
namespace {

using namespace detail;
using scenes::Blemish;

/// The glances at every true place of a label.
Chain chain_of(Flattened& seen) {
  Chain chain;
  for (int index = 0; index < std::ssize(seen.scene.labels[0].text) + 2; ++index)
    chain.characters.push_back(glance_at({seen.strip, seen.scene.labels[0].inverted}, seen.place_of(index)));
  return chain;
}

Context context_of(Flattened& seen) { return detail::context_of(chain_of(seen)); }

Place moved(Place place, float start, float end) {
  return {place.start + start * place.width(), place.end + end * place.width()};
}

TEST(Scorer, KnowsEveryCharacterInBothPolarities) {
  for (const bool inverted : {false, true}) {
    const std::string text(scenes::kCode39Characters);
    Flattened seen({.text = text, .inverted = inverted}, {.defocus = 1.1F, .noise = 2});
    const Context context = context_of(seen);
    for (int index = 0; index < std::ssize(text); ++index) {
      const Score close = score({seen.strip, inverted}, seen.place_of(index + 1), context);
      EXPECT_EQ(kAlphabet[close.value], text[index]);
      EXPECT_GT(close.over_open.rival, 3 * kAcceptance.least_odds) << text[index];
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

TEST(Scorer, BlankPaperAndTheEdgeOfASymbolAreNoCharacter) {
  Flattened seen({.text = "GLANCE", .quiet_zone = 30});
  for (const float shift : {-1.2F, -0.5F})
    EXPECT_LT(glance_at({seen.strip}, moved(seen.place_of(0), shift, shift)).presence, 0) << shift;
}

TEST(Scorer, SeesWhereASymbolEnds) {
  Flattened seen({.text = "APA"});
  const Context context = context_of(seen);
  for (int index = 0; index < 5; ++index) {
    const Score close = score({seen.strip}, seen.place_of(index), context);
    EXPECT_EQ(close.ends[0] > 0, index == 0) << index;
    EXPECT_EQ(close.ends[1] > 0, index == 4) << index;
  }
}

TEST(Scorer, MeasuresRatioAndGrowth) {
  for (const auto& [ratio, growth] : {std::pair(2.0F, 0.3F), {3.0F, -0.3F}}) {
    Flattened seen({.text = "PRINT 39", .ratio = ratio, .growth = growth, .pose = {.narrow = 3}},
                   {.gamma = 1, .noise = 2});
    const Print print = context_of(seen).print;
    EXPECT_NEAR(print.ratio, ratio, 0.15F);
    EXPECT_NEAR(print.growth, growth, 0.2F);
  }
}

TEST(Scorer, SeesAStrapThatRunsOnBeyondTheBars) {
  const Blemish strap{.kind = Blemish::Kind::blot, .at = {0.5F, 0.5F}, .width = 4, .height = 300};
  Flattened seen({.text = "STRAP", .margin = 8, .blemishes = {strap}, .pose = {.narrow = 2.5F}});
  const Context context = context_of(seen);
  EXPECT_GT(score({seen.strip}, seen.place_of(3), context).cover, 0);
  EXPECT_LT(score({seen.strip}, seen.place_of(1), context).cover, 0);
}

TEST(Scorer, AnOverhangIsAMarkOnBothSidesOfTheBars) {
  const auto overhang_at = [](float down, float height, int character) {
    const Blemish mark{.kind = Blemish::Kind::cover, .at = {0.5F, down}, .width = 3, .height = height};
    Flattened seen({.text = "STRAP", .margin = 8, .blemishes = {mark}, .pose = {.narrow = 2.5F}});
    Overhang overhang;
    overhang.measure(seen.strip, chain_of(seen), context_of(seen).exposure);
    return overhang.at(character);
  };
  EXPECT_GT(overhang_at(0.5F, 300, 3), 3);
  EXPECT_LT(overhang_at(0.5F, 300, 1), 0.5F);
  EXPECT_LT(overhang_at(0, 20, 3), 0.5F);
}

TEST(Scorer, AReplicaVouchesForRightCharactersOnly) {
  Flattened seen({.text = "REPLICA", .ratio = 2.2F, .pose = {.narrow = 3}}, {.defocus = 1.5F, .noise = 2});
  Spelling spelling;
  ChainSpeller().spell(seen.strip, chain_of(seen), spelling);
  Replica replica;
  replica.fit(seen.strip.profile(), spelling);
  EXPECT_NEAR(replica.ratio(), 2.2F, 0.15F);
  EXPECT_GT(replica.lead(4), 2);
  EXPECT_LT(replica.misfit(4), 1);

  spelling.characters[4].winner.value = static_cast<int>(kAlphabet.find('M'));
  replica.fit(seen.strip.profile(), spelling);
  EXPECT_LT(replica.lead(4), 0);
  EXPECT_GT(replica.misfit(4), 2);
}

TEST(Scorer, ASurveyTellsBlurFromSmallness) {
  Flattened sharp({.text = "SURVEY 123"});
  Flattened blurred({.text = "SURVEY 123", .height = 40, .pose = {.narrow = 3}},
                    {.defocus = 4.5F, .noise = 1});
  Flattened small({.text = "SURVEY 123", .height = 60, .pose = {.narrow = 0.55F}},
                  {.defocus = 0.5F, .noise = 1});
  EXPECT_LT(survey(sharp.strip).merged, survey(blurred.strip).merged - 3);
  EXPECT_LT(survey(sharp.strip).merged, survey(small.strip).merged - 3);
  EXPECT_GT(survey(blurred.strip).blurred, 0);
  EXPECT_LT(survey(small.strip).blurred, 0);
}

}  // namespace
}  // namespace scan39::testing
