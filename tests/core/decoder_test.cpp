// The chains that the decoder proposes, before any check.

#include "chain/decoder.hpp"

#include <set>

#include "core/stages.hpp"

namespace scan39::testing {
namespace {

using namespace detail;
using scenes::Blemish;

std::vector<Chain> closed_chains(Flattened& seen) {
  Decoder decoder;
  decoder.turn_to(seen.strip, kMaxGap);
  std::vector<Chain> chains;
  while (const Chain* chain = decoder.next()) {
    if (chain->closed) chains.push_back(*chain);
  }
  return chains;
}

/// Of the first closed chain, in the strip's order.
std::string characters_of(const scenes::Label& label, const scenes::Camera& camera = {.noise = 2}) {
  Flattened seen(label, camera);
  const std::vector<Chain> chains = closed_chains(seen);
  std::string text;
  for (const Glance& glance : chains.empty() ? std::vector<Glance>() : chains[0].characters)
    text += kAlphabet[glance.value];
  return text;
}

TEST(Decoder, TilesASymbolWithAnyGap) {
  for (const float gap : {1.0F, 3.0F, 5.3F}) {
    Flattened seen({.text = "CHAIN 39", .gap = gap}, {.defocus = 1.2F, .noise = 2});
    const std::vector<Glance> characters = closed_chains(seen).at(0).characters;
    ASSERT_EQ(characters.size(), 10U) << gap;
    for (int index = 0; index < 10; ++index) {
      const Place truth = seen.place_of(index);
      EXPECT_NEAR(characters[index].place.start, truth.start, 0.04F * truth.width()) << gap << ", " << index;
      EXPECT_NEAR(characters[index].place.end, truth.end, 0.04F * truth.width()) << gap << ", " << index;
    }
  }
}

TEST(Decoder, GivesTheCharactersOfAnUpturnedSymbolBackwards) {
  EXPECT_EQ(characters_of({.text = "1K"}), "*1K*");
  const std::string backwards = {'P', kAlphabet[kBackwards[kAlphabet.find('K')]],
                                 kAlphabet[kBackwards[kAlphabet.find('1')]], 'P'};
  EXPECT_EQ(characters_of({.text = "1K", .pose = {.angle = 180}}), backwards);
}

TEST(Decoder, FindsLightBars) {
  Flattened seen({.text = "LIGHT", .inverted = true});
  EXPECT_TRUE(closed_chains(seen).at(0).light_bars);
}

TEST(Decoder, FollowsWidthsThatGrowAndShrinkRoundATube) {
  EXPECT_EQ(characters_of({.text = "TUBE42", .pose = {.narrow = 4, .bend = 120}}), "*TUBE42*");
}

TEST(Decoder, BridgesAHiddenCharacter) {
  const Blemish strap{.kind = Blemish::Kind::cover, .at = {0.5F, 0.5F}, .width = 12, .height = 300};
  std::string text = characters_of({.text = "ABCDEFG", .blemishes = {strap}});
  ASSERT_EQ(text.size(), 9U);
  text[4] = '?';
  EXPECT_EQ(text, "*ABC?EFG*");
}

TEST(Decoder, GivesAChainOnceThoughBothEndsLeadToIt) {
  Flattened seen({.text = "ONCE"});
  EXPECT_EQ(closed_chains(seen).size(), 1U);
}

TEST(Decoder, StartsFromAClueWithoutASearch) {
  Flattened seen({.text = "CLUE"});
  const auto point_at = [&](float column) { return seen.strip.path().station_at(column).centre; };
  Decoder decoder;
  decoder.turn_to(seen.strip, kMaxGap,
                  Clue{point_at(seen.place_of(0).start), point_at(seen.place_of(0).end)});
  const Chain* chain = decoder.next();
  ASSERT_NE(chain, nullptr);
  EXPECT_TRUE(chain->closed);
  const Effort with_clue = decoder.effort();
  decoder.turn_to(seen.strip, kMaxGap);
  decoder.next();
  EXPECT_LT(with_clue, decoder.effort());
}

TEST(Decoder, GoesOnPastAStopThatIsInDoubt) {
  // The lengths of the chains in *AB*CD*, with a gap after the second *.
  const auto lengths_with = [](float gap) {
    std::vector<float> elements = scenes::code39_elements("AB", 2.5F, 3);
    const std::vector<float> rest = scenes::code39_elements("CD", 2.5F, 3);
    elements.push_back(gap);
    elements.insert(elements.end(), rest.begin() + 10, rest.end());
    Flattened seen({.elements = elements});
    std::set<std::size_t> lengths;
    for (const Chain& chain : closed_chains(seen)) lengths.insert(chain.characters.size());
    return lengths;
  };
  int both = 0;
  for (int halves = 6; halves <= 14; ++halves) {
    const std::set lengths = lengths_with(static_cast<float>(halves) / 2);
    both += lengths.contains(4) && lengths.contains(7) ? 1 : 0;
  }
  EXPECT_GT(both, 0);
  EXPECT_FALSE(lengths_with(12).contains(7));
}

TEST(Decoder, ClosesNoChainWithoutAStopCharacter) {
  EXPECT_EQ(characters_of({.text = "TORN OFF"}), "*TORN OFF*");
  EXPECT_EQ(characters_of({.text = "TORN OFF", .torn_stop = 0.2F}), "");
}

}  // namespace
}  // namespace scan39::testing
