// What the scanlines pass on to the scorer when they read nothing.

#include "core/stages.hpp"
#include "scan/line_scanner.hpp"

namespace scan39::testing {
namespace {

using namespace detail;

Attempt scan(const scenes::Label& label, const scenes::Camera& camera) {
  const Traced seen(scene_of(label, camera));
  Workers workers(1);
  Verdict verdict;
  return LineScanner().scan(seen.pyramid, seen.ribbons.at(0), Framing::of({}), workers, verdict, nullptr);
}

Attempt scan(const std::vector<float>& elements) {
  return scan({.elements = elements, .pose = {.narrow = 3}}, {.noise = 2});
}

/// A symbol in whose characters from `first` to before `end` a wide space is inked over, as by a caption.
std::vector<float> garbled(int first, int end) {
  std::vector<float> elements;
  const std::vector<float> clean = scenes::code39_elements("1A2K3U4L");
  for (int i = 0; i < std::ssize(clean); ++i) {
    const bool is_inked = i % 2 == 1 && clean[i] > 1 && i / 10 >= first && i / 10 < end;
    if (is_inked) {
      elements.back() += clean[i] + clean[i + 1];
      ++i;
    } else {
      elements.push_back(clean[i]);
    }
  }
  return elements;
}

TEST(Lines, PassOnGarbledBarsThatHaveACleanEnd) {
  EXPECT_FALSE(scan(garbled(1, 10)).exhausted);
  EXPECT_FALSE(scan(garbled(0, 9)).exhausted);
}

TEST(Lines, EndTheWorkOnClearBarsWithoutAnyCharacter) {
  std::vector<float> ean8;
  for (const char width : std::string_view("1112221212214111132111111231111413121213111"))
    ean8.push_back(static_cast<float>(width - '0'));
  const Attempt attempt = scan(ean8);
  EXPECT_FALSE(attempt.familiar);
  EXPECT_TRUE(attempt.exhausted);
}

TEST(Lines, ASurveyTellsBlurFromSmallness) {
  const Survey sharp = scan({.text = "SURVEY 123", .torn_stop = 0.2F}, {.noise = 2}).survey;
  const Survey blurred =
      scan({.text = "SURVEY 123", .height = 40, .pose = {.narrow = 3}}, {.defocus = 4.5F, .noise = 1}).survey;
  const Survey small =
      scan({.text = "SURVEY 123", .height = 60, .pose = {.narrow = 0.55F}}, {.defocus = 0.5F, .noise = 1})
          .survey;
  EXPECT_LT(sharp.merged, blurred.merged - 3);
  EXPECT_LT(sharp.merged, small.merged - 3);
  EXPECT_GT(blurred.blurred, 0);
  EXPECT_LT(small.blurred, 0);
}

}  // namespace
}  // namespace scan39::testing
