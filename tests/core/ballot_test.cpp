#include "vote/ballot.hpp"

#include <gtest/gtest.h>

namespace scan39::detail {
namespace {

/// A look at `text` in which every character leads by `lead`; '?' could not be seen.
Evidence look(std::string_view text, float lead) {
  Evidence evidence(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '?') continue;
    evidence[i].fill(lead);
    evidence[i][kAlphabet.find(text[i])] = 0;
  }
  return evidence;
}

std::string decide(const std::vector<Evidence>& looks) {
  Ballot ballot;
  for (const Evidence& evidence : looks) ballot.add(evidence);
  std::string raw;
  ballot.decide(raw);
  return raw;
}

TEST(Ballot, JoinsLooksThatEachMissACharacter) {
  EXPECT_EQ(decide({look("A?C", 2)}), "");
  EXPECT_EQ(decide({look("A?C", 2), look("?BC", 2)}), "ABC");
}

TEST(Ballot, RepetitionHelpsAFairLeadAndNeverANearTie) {
  EXPECT_EQ(decide({look("AB", 0.8F)}), "");
  EXPECT_EQ(decide(std::vector(4, look("AB", 0.8F))), "AB");
  EXPECT_EQ(decide(std::vector(1000, look("AB", 0.4F))), "");
}

TEST(Ballot, NoMajorityOutvotesASureLook) {
  std::vector looks(20, look("AB", 3));
  looks.push_back(look("AC", 3));
  EXPECT_EQ(decide(looks), "");
}

TEST(Ballot, NeedsSupportAtEachPosition) {
  Ballot ballot;
  std::string raw;
  ballot.add(look("AB", 4), 0.5F);
  ballot.add(look("A?", 4), 0.5F);
  EXPECT_EQ(ballot.decide(raw), 0);
  ballot.add(look("?B", 4), 0.5F);
  ballot.decide(raw);
  EXPECT_EQ(raw, "AB");
}

TEST(Ballot, RefusesAStartCharacterAmongTheData) { EXPECT_EQ(decide({look("A*B", 3)}), ""); }

TEST(Ballot, TellsAnotherSymbolFromAHiddenCharacter) {
  Ballot ballot;
  ballot.add(look("AB?", 2));
  EXPECT_FALSE(ballot.contradicts(look("A?C", 2)));
  EXPECT_TRUE(ballot.contradicts(look("AX?", 2)));
  EXPECT_TRUE(ballot.contradicts(look("AB", 2)));
}

TEST(Ballot, ConfidenceIsAHalfAtTheLeastLead) {
  EXPECT_FLOAT_EQ(confidence_of(kAcceptedLead), 0.5F);
  EXPECT_FLOAT_EQ(confidence_of(3 * kAcceptedLead), 0.875F);
}

}  // namespace
}  // namespace scan39::detail
