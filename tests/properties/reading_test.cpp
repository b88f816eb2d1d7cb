#include <gtest/gtest.h>

#include <fstream>

#include "scan39/scan39.hpp"
#include "scenes/pack.hpp"
#include "scenes/random.hpp"
#include "support/property.hpp"
#include "support/scenes.hpp"

namespace scan39::testing {
namespace {

scenes::Image last_drawn;

scenes::Image draw(const scenes::Scene& scene) {
  for (const scenes::Label& label : scene.labels) {
    RC_LOG() << "'" << label.text << "' at " << label.pose.narrow << " px and " << label.pose.angle
             << " degrees\n";
  }
  return last_drawn = scenes::render(scene);
}

/// Leaves the picture of the smallest failing case in a file.
template <class Property>
bool holds_for_pictures(const Property& property) {
  const std::string name = ::testing::UnitTest::GetInstance()->current_test_info()->name();
  return holds([&] {
    try {
      property();
    } catch (const rc::detail::CaseResult& result) {
      if (result.type == rc::detail::CaseResult::Type::Failure) {
        const std::string path = ::testing::TempDir() + name + ".pgm";
        std::ofstream(path, std::ios::binary) << as_pgm(last_drawn);
        RC_LOG() << "The picture is in " << path << '\n';
      }
      throw;
    }
  });
}

bool sometimes(int odds = 2) { return pick(1, odds) == odds; }

/// It shrinks to `first`.
float between(float first, float last) {
  return first + (last - first) * static_cast<float>(pick(0, 100)) / 100;
}

float either_way(float most) { return between(0, sometimes() ? -most : most); }

std::string any_text(int longest, std::string_view characters = scenes::kCode39Characters) {
  std::string text(pick(1, longest), ' ');
  for (char& letter : text) letter = characters[pick(0, static_cast<int>(characters.size()) - 1)];
  return text;
}

/// Any angle, tilt, bend and polarity that leaves the narrowest element over 1.8 pixels wide.
scenes::Label sharp_label(std::string text) {
  scenes::Label label{.text = std::move(text),
                      .ratio = between(3, 2),
                      .gap = between(1, 3),
                      .growth = either_way(0.15F),
                      .height = between(30, 15),
                      .inverted = sometimes(4),
                      .pose = {.narrow = between(2.6F, 3.6F), .angle = between(0, 360)}};
  if (sometimes(3)) {
    label.pose.yaw = either_way(25);
    label.pose.pitch = either_way(25);
  } else if (sometimes(3)) {
    label.pose.bend = between(0, 70);
  }
  return label;
}

scenes::Image photograph(const scenes::Label& label) {
  scenes::Scene scene = scenes::scene_around(label, pick(4, 20));
  scene.camera = {.shadow = between(0, 0.5F),
                  .defocus = between(0.3F, 0.7F),
                  .noise = between(0, 4),
                  .seed = 1U + pick(0, 999)};
  return draw(scene);
}

/// Sharp or not, with clutter, and perhaps on top of each other.
scenes::Image any_scene() {
  scenes::Scene scene{pick(200, 480),
                      pick(120, 320),
                      {between(0.3F, 0), pick(0, 3), pick(0, 2), pick(0, 1), 1U + pick(0, 999)}};
  for (int count = pick(1, 3); count > 0; --count) {
    scenes::Label& label = scene.labels.emplace_back(sharp_label(any_text(4)));
    label.pose.narrow = between(2.5F, 0.9F);
    label.pose.centre = {static_cast<float>(scene.width) * between(0.25F, 0.75F),
                         static_cast<float>(scene.height) * between(0.2F, 0.8F)};
  }
  scene.camera = {.defocus = between(0.3F, 1.3F), .noise = between(0, 6)};
  return draw(scene);
}

/// The same texts, and corners that agree within `tolerance` pixels.
void require_alike(const std::vector<Symbol>& found, const std::vector<Symbol>& expected, float tolerance) {
  RC_ASSERT(texts_of(found) == texts_of(expected));
  for (std::size_t i = 0; i < found.size(); ++i)
    RC_ASSERT(largest_distance(found[i].corners, expected[i].corners) <= tolerance);
}

TEST(Property, WhatIsWrittenIsReadUnderAnyOptionAndPose) {
  std::string ascii(128, ' ');
  for (int code = 0; code < 128; ++code) ascii[code] = static_cast<char>(code);
  EXPECT_TRUE(holds_for_pictures([&] {
    WriterOptions written{.check = sometimes(),
                          .full_ascii = sometimes(),
                          .unit = Unit::px,
                          .narrow = 10,
                          .ratio = between(3, 2),
                          .gap = static_cast<double>(pick(10, 53))};
    written.data_check = sometimes(4) ? static_cast<DataCheck>(pick(1, static_cast<int>(DataCheck::mod37_36)))
                                      : DataCheck::none;
    const bool letters_only =
        written.data_check == DataCheck::mod661_26 || written.data_check == DataCheck::mod27_26;
    std::string_view characters = written.full_ascii ? ascii : scenes::kCode39Characters;
    if (written.data_check != DataCheck::none) characters = letters_only ? "ABCXYZ" : "0123456789";
    const std::string text = any_text(written.full_ascii ? 5 : 10, characters);
    Artwork artwork;
    try {
      artwork = make(text, written);
    } catch (const Error& error) {
      // Two of the data checks can come out as *, which only Full ASCII has.
      RC_ASSERT(written.data_check == DataCheck::mod37_2 && !written.full_ascii);
      RC_DISCARD(error.what());
    }
    scenes::Label label = sharp_label("");
    for (const int dots : artwork.elements) label.elements.push_back(static_cast<float>(dots) / 10);

    Reader reader({.check = written.check ? Check::strip : Check::none,
                   .full_ascii = written.full_ascii,
                   .data_check = written.data_check});
    const std::vector<Symbol> symbols = reader.read(photograph(label).view());
    RC_ASSERT(symbols.size() == 1U);
    RC_ASSERT(symbols[0].raw == artwork.raw);
    RC_ASSERT((written.data_check == DataCheck::none ? symbols[0].text
                                                     : symbols[0].text.substr(0, text.size())) == text);
  }));
}

TEST(Property, CornersFollowTheSymbolAtAnyAngle) {
  EXPECT_TRUE(holds_for_pictures([] {
    scenes::Label label = sharp_label(any_text(8));
    label.pose.bend = 0;
    const scenes::Scene scene = scenes::scene_around(label);
    const Symbol drawn{.text = label.text, .corners = scenes::corners_of(scene.labels[0])};
    require_alike(Reader().read(draw(scene).view()), {drawn}, 5 * label.pose.narrow);
  }));
}

TEST(Property, ASpoiltLabelGivesItsOwnTextOrNothing) {
  EXPECT_TRUE(holds_for_pictures([] {
    scenes::Label label = sharp_label(any_text(8));
    label.pose.narrow = between(2.5F, 0.6F);
    label.pose.creases = sometimes(3) ? between(0, 3) : 0;
    label.torn_stop = sometimes(4) ? between(0, 0.6F) : 0;
    for (int count = pick(0, 2); count > 0; --count) {
      label.blemishes.push_back({static_cast<scenes::Blemish::Kind>(pick(0, 3)),
                                 {between(0, 1), between(0, 1)},
                                 between(2, 20),
                                 between(2, 60)});
    }
    scenes::Scene scene = scenes::scene_around(label);
    scene.camera = {.defocus = between(0.3F, 2.2F),
                    .smear = {sometimes(3) ? between(0, 8) : 0, 0},
                    .noise = between(0, 15)};
    const Texts texts = texts_of(Reader().read(draw(scene).view()));
    RC_ASSERT(texts.empty() || texts == Texts{label.text});
  }));
}

TEST(Property, EveryPixelFormatAndStrideGivesTheSameSymbols) {
  const std::vector<PixelFormat> formats = scenes::all_pixel_formats();
  int found = 0;
  EXPECT_TRUE(holds_for_pictures([&] {
    const PixelFormat format = *rc::gen::elementOf(formats);
    // A mosaic is read through a slight blur, so it is only alike, and only for a label that can bear that.
    const scenes::Image image = scenes::is_bayer(format) ? photograph(sharp_label(any_text(6))) : any_scene();
    const scenes::Layout layout{pick(0, 70), sometimes(4) ? pick(1, 3) : 0, sometimes(4), sometimes(4)};
    Reader reader;
    const std::vector<Symbol> grey = reader.read(image.view());
    const std::vector<Symbol> packed = reader.read(scenes::pack(image, format, layout).view());
    require_alike(packed, grey, 15);
    RC_ASSERT(scenes::is_bayer(format) || packed == grey);
    found += static_cast<int>(grey.size());
  }));
  EXPECT_GT(found, 0);
}

TEST(Property, TheThreadCountChangesNothing) {
  int found = 0;
  EXPECT_TRUE(holds_for_pictures([&] {
    const scenes::Image image = any_scene();
    const std::vector<Symbol> alone = Reader({.threads = 1}).read(image.view());
    RC_ASSERT(Reader({.threads = pick(2, 8)}).read(image.view()) == alone);
    found += static_cast<int>(alone.size());
  }));
  EXPECT_GT(found, 0);
}

TEST(Property, AReaderRemembersNothingOfTheFrameBefore) {
  Reader used;
  EXPECT_TRUE(holds_for_pictures([&] {
    const scenes::Image image = any_scene();
    RC_ASSERT(used.read(image.view()) == Reader().read(image.view()));
  }));
}

TEST(Property, EveryVectorTargetReadsTheSame) {
  EXPECT_TRUE(holds_for_pictures([] {
    const scenes::Label label = sharp_label(any_text(8));
    const scenes::Image image = photograph(label);
    const std::vector<Symbol> best = Reader().read(image.view());
    RC_ASSERT(texts_of(best) == Texts{label.text});
    // Sums of floats round by the order in which the lanes are added.
    for_each_vector_target([&] { require_alike(Reader().read(image.view()), best, 2 * label.pose.narrow); });
  }));
}

}  // namespace
}  // namespace scan39::testing
