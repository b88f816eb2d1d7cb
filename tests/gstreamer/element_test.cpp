#include <gtest/gtest.h>

#include "gstreamer/launch.hpp"

namespace scan39::gstreamer {
namespace {

using Texts = std::vector<std::string>;
using testing::IsSubstring;

/// The formats that the element's sink pad offers for a media type.
Texts formats_of(const char* media_type) {
  launch("scan39", {});
  g_autoptr(GstElement) element = gst_element_factory_make("scan39", nullptr);
  g_autoptr(GstCaps) caps = gst_pad_template_get_caps(gst_element_get_pad_template(element, "sink"));
  Texts names;
  for (guint i = 0; i < gst_caps_get_size(caps); ++i) {
    const GstStructure* structure = gst_caps_get_structure(caps, i);
    if (!gst_structure_has_name(structure, media_type)) continue;
    const GValue* list = gst_structure_get_value(structure, "format");
    for (guint j = 0; j < gst_value_list_get_size(list); ++j) {
      names.emplace_back(g_value_get_string(gst_value_list_get_value(list, j)));
    }
  }
  return names;
}

TEST(Element, PostsEachLabelOnceWithItsIdAndCorners) {
  const Outcome outcome = launch("scan39", clip({"BOX", "BOX"}));
  ASSERT_EQ(outcome.values(), (Texts{"BOX", "BOX"}));
  EXPECT_EQ(outcome.messages.size(), 2);
  EXPECT_EQ(outcome.values("label-id"), (Texts{"1", "2"}));
  EXPECT_EQ(outcome.values("timestamp"), (Texts{"40000000", "1200000000"}));
  const Corners truth = scenes::corners_of({.text = "BOX", .pose = {.centre = {200, 60}, .narrow = 2.5F}});
  const GValue* corners = gst_structure_get_value(outcome.messages[0].get(), "corners");
  ASSERT_EQ(gst_value_array_get_size(corners), 8);
  for (guint i = 0; i < 4; ++i) {
    EXPECT_NEAR(g_value_get_double(gst_value_array_get_value(corners, 2 * i)), truth[i].x, 4);
    EXPECT_NEAR(g_value_get_double(gst_value_array_get_value(corners, 2 * i + 1)), truth[i].y, 12);
  }
}

TEST(Element, AnswersEachTriggerOnce) {
  const auto trigger = [](GstElement* element, const GstStructure* message) {
    guint64 token = 0;
    if (gst_structure_get_uint64(message, "token", &token) != FALSE && token < 3)
      g_signal_emit_by_name(element, "trigger", token + 1);
  };
  const auto first_trigger = [](GstElement* element) {
    g_signal_emit_by_name(element, "trigger", guint64{0});
  };
  const Outcome outcome = launch("scan39 name=reader cycle=700 suppress=5000", clip({"BOX", "NEXT"}), trigger,
                                 "GRAY8", first_trigger);
  EXPECT_EQ(outcome.values("token", "scan39-cycle"), (Texts{"0", "1", "2", "3"}));
  EXPECT_EQ(outcome.values("end", "scan39-cycle"), (Texts{"count", "time_limit", "count", "stopped"}));
  EXPECT_EQ(outcome.values(), (Texts{"BOX", "NEXT"}));
}

TEST(Element, CanBePausedAndReset) {
  int messages = 0;
  const Outcome outcome =
      launch("scan39", clip({"BOX", "NEXT"}, 8), [&](GstElement* element, const GstStructure*) {
        g_signal_emit_by_name(element, ++messages == 1 ? "reset" : "pause");
      });
  EXPECT_EQ(outcome.values(), (Texts{"BOX", "BOX"}));
  EXPECT_PRED_FORMAT2(IsSubstring, "append-commands needs append",
                      launch("scan39 append-commands=true", {}).error);
}

TEST(Element, SaysWhereALabelLiesAndFollowsAChangeOfTheRegion) {
  const Outcome outcome = launch(
      "scan39", clip({"BOX", "NEXT"}),
      [](GstElement* element, const GstStructure*) { g_object_set(element, "roi", "0,0,60,120", nullptr); });
  ASSERT_EQ(outcome.values(), Texts{"BOX"});
  EXPECT_EQ(outcome.values("width"), Texts{std::to_string(kWidth)});
  EXPECT_NEAR(std::stod(outcome.values("centre-x")[0]), 200, 2);
  EXPECT_NEAR(std::stod(outcome.values("element-size")[0]), 2.5, 0.25);
}

TEST(Element, ReadsEveryFormatThatItOffers) {
  const Texts raw = formats_of("video/x-raw");
  const Texts bayer = formats_of("video/x-bayer");
  EXPECT_GT(raw.size(), 20);
  EXPECT_EQ(bayer.size(), 4);
  for (const std::string& format : raw) {
    const std::string elements = "videoconvert ! video/x-raw,format=" + format + " ! scan39";
    EXPECT_EQ(launch(elements, clip({"RAW"})).values(), Texts{"RAW"}) << format;
  }
  for (const std::string& format : bayer) {
    const std::string elements = "videoconvert ! rgb2bayer ! video/x-bayer,format=" + format + " ! scan39";
    EXPECT_EQ(launch(elements, clip({"MOSAIC"})).values(), Texts{"MOSAIC"}) << format;
  }
}

TEST(Element, ReadsBlackBarsOnATransparentGround) {
  const scenes::Image image = picture("CLEAR");
  std::vector<GstBuffer*> buffers(4);
  for (GstBuffer*& buffer : buffers) {
    std::vector<std::uint8_t> rgba(image.pixels.size() * 4);
    for (std::size_t index = 0; index < image.pixels.size(); ++index)
      rgba[4 * index + 3] = image.pixels[index] < 100 ? 255 : 0;
    buffer = gst_buffer_new_allocate(nullptr, rgba.size(), nullptr);
    gst_buffer_fill(buffer, 0, rgba.data(), rgba.size());
  }
  EXPECT_EQ(launch("scan39", buffers, {}, "RGBA").values(), Texts{"CLEAR"});
}

TEST(Element, PassesOverABufferThatIsMarkedAsCorrupted) {
  const std::vector<GstBuffer*> buffers = clip({"SPOILT", "SOUND"});
  for (int index = 0; index < 4; ++index) GST_BUFFER_FLAG_SET(buffers[index], GST_BUFFER_FLAG_CORRUPTED);
  EXPECT_EQ(launch("scan39", buffers).values(), Texts{"SOUND"});
}

TEST(Element, HonoursTheStrideAndOffsetOfAVideoMeta) {
  const scenes::Image image = picture("META");
  EXPECT_EQ(launch("scan39", {buffer_of(image, 517), buffer_of(image, 640)}).values(), Texts{"META"});
}

TEST(Element, ReadsAChannelOfEveryColourFormatOfEightBits) {
  // Only red shows the label, and green makes up for it in the luma.
  std::vector<std::uint8_t> rgbx;
  const scenes::Image red = picture("R");
  for (const std::uint8_t grey : red.pixels)
    rgbx.insert(rgbx.end(), {grey, static_cast<std::uint8_t>(192 - grey / 2), 128, 0});
  for (const std::string& format : formats_of("video/x-raw")) {
    if (format.starts_with("GRAY")) continue;
    const Outcome outcome = launch(
        "videoscale ! videoconvert ! video/x-raw,width=1206,format=" + format + " ! scan39 channel=red",
        {gst_buffer_new_memdup(rgbx.data(), rgbx.size())}, {}, "RGBx");
    if (format.ends_with("LE")) {
      EXPECT_PRED_FORMAT2(IsSubstring, "8 bits", outcome.error);
    } else {
      EXPECT_EQ(outcome.values(), Texts{"R"}) << format;
    }
  }
}

TEST(Element, ReadsOnlyThePartThatACropMetaNames) {
  const auto cropped = [](const std::string& sides) {
    // This sink accepts the meta, so that videocrop leaves the pixels where they are.
    return launch("videocrop " + sides + " ! scan39 ! fakevideosink", clip({"CROP"}));
  };
  EXPECT_EQ(cropped("top=100").values(), Texts{});
  EXPECT_EQ(cropped("left=300").values(), Texts{});
  const Outcome kept = cropped("left=50 top=10");
  ASSERT_EQ(kept.values(), Texts{"CROP"});
  const Corners truth = scenes::corners_of({.text = "CROP", .pose = {.centre = {150, 50}, .narrow = 2.5F}});
  const GValue* corners = gst_structure_get_value(kept.messages[0].get(), "corners");
  EXPECT_NEAR(g_value_get_double(gst_value_array_get_value(corners, 0)), truth[0].x, 4);
}

TEST(Element, PassesTheVeryBufferOn) {
  const std::vector<GstBuffer*> buffers = clip({"SAME"});
  const Outcome outcome = launch("scan39 attach-frame=true ! scan39 attach-frame=true", buffers);
  ASSERT_EQ(outcome.values(), (Texts{"SAME", "SAME"}));
  for (const Structure& message : outcome.messages) {
    GstSample* frame = gst_value_get_sample(gst_structure_get_value(message.get(), "frame"));
    EXPECT_EQ(gst_sample_get_buffer(frame), buffers[1]);
  }
}

TEST(Element, HasEveryFieldOfTheZbarElement) {
  const auto run = [](const std::string& element) {
    return launch("videoconvert ! video/x-raw,format=I420 ! " + element + " attach-frame=true message=true",
                  clip({"ZBAR"}, 2));
  };
  const Outcome theirs = run("zbar cache=false");
  const Outcome ours = run("scan39 cache=false confirm=1");
  ASSERT_EQ(theirs.values(), (Texts{"ZBAR", "ZBAR"}));
  ASSERT_EQ(ours.values(), theirs.values());
  const GstStructure* model = theirs.messages[0].get();
  for (int i = 0; i < gst_structure_n_fields(model); ++i) {
    const char* field = gst_structure_nth_field_name(model, i);
    EXPECT_EQ(gst_structure_get_field_type(ours.messages[0].get(), field),
              gst_structure_get_field_type(model, field))
        << field;
    if (field == std::string("quality") || field == std::string("frame")) continue;
    EXPECT_EQ(ours.values(field), theirs.values(field)) << field;
  }
}

TEST(Element, ReadsAStillPictureButNotOneFrameOfAVideo) {
  EXPECT_EQ(launch("videoconvert ! pngenc ! pngdec ! scan39", clip({"STILL"}, 1)).values(), Texts{"STILL"});
  EXPECT_EQ(launch("scan39", clip({"FLASH", ""}, 1)).values(), Texts{});
}

TEST(Element, TakesTheOptionsAsProperties) {
  EXPECT_EQ(launch("scan39 check=strip", clip({"12345F", "12345G"})).values(), Texts{"12345"});
  EXPECT_EQ(launch("scan39 data-check=mod11_2", clip({"079X", "0791"})).values(), Texts{"079X"});
  EXPECT_EQ(launch("scan39 charset=AB min-length=3", clip({"ABC", "AB", "ABA"})).values(), Texts{"ABA"});
  EXPECT_EQ(launch("scan39 forget=5000", clip({"BOX", "BOX"})).values(), Texts{"BOX"});
  EXPECT_EQ(launch("scan39 roi=0,0,60,120", clip({"BOX"})).values(), Texts{});
  EXPECT_EQ(launch("scan39 message=false", clip({"BOX"})).values(), Texts{});
  const Outcome pharmacy = launch("scan39 format=code32", clip({"3PRM8N"}));
  EXPECT_EQ(pharmacy.values(), Texts{"A123456788"});
  EXPECT_EQ(pharmacy.values("fields").size(), 1);
}

TEST(Element, DoesNotCutTextShortAtANul) {
  const Outcome outcome = launch("scan39 full-ascii=true", clip({"A%U+B"}));
  EXPECT_EQ(outcome.values(), Texts{"A\u2400b"});
  EXPECT_EQ(outcome.values("raw"), Texts{"A%U+B"});
}

TEST(Element, PostsALabelsLifeOnRequest) {
  EXPECT_EQ(launch("scan39 events=true", clip({"BOX"})).values("kind", "scan39"),
            (Texts{"confirmed", "lost"}));
}

TEST(Element, AppendsAndReportsWhatIsLeftOver) {
  const Outcome outcome = launch("scan39 append=true", clip({" AB", "CD", " EF"}));
  EXPECT_EQ(outcome.values(), Texts{"ABCD"});
  EXPECT_EQ(outcome.values("kind", "scan39"),
            (Texts{"segment_buffered", "segment_buffered", "segment_left_over"}));
}

TEST(Element, LetsABusHandlerInspectFlushAndClearTheBuffer) {
  const auto listener = [](GstElement* element, const GstStructure* message) {
    if (!gst_structure_has_name(message, "scan39")) return;
    g_autofree char* waiting = nullptr;
    g_object_get(element, "append-buffer", &waiting, nullptr);
    g_signal_emit_by_name(element, waiting == std::string("KEEP") ? "flush-append" : "clear-append");
  };
  EXPECT_EQ(launch("scan39 append=true", clip({" DROP", " KEEP"}), listener).values(), Texts{"KEEP"});
}

TEST(Element, NamesTheCauseOfAnError) {
  const auto error_of = [](const char* elements) { return launch(elements, clip({"BOX"})).error; };
  EXPECT_PRED_FORMAT2(IsSubstring, "min-length 9", error_of("scan39 min-length=9 max-length=3"));
  EXPECT_PRED_FORMAT2(IsSubstring, "confirm", error_of("scan39 confirm=0"));
  EXPECT_PRED_FORMAT2(IsSubstring, "roi '1,2,3' is not", error_of("scan39 roi=1,2,3"));
  EXPECT_PRED_FORMAT2(IsSubstring, "region of interest", error_of("scan39 roi=0,0,999,10"));
  EXPECT_PRED_FORMAT2(IsSubstring, "row stride 400", launch("scan39", {buffer_of(picture(""), 400)}).error);
  EXPECT_PRED_FORMAT2(IsSubstring, "data is null", launch("scan39", {gst_buffer_new()}).error);
  GstBuffer* cut = buffer_of(picture(""));
  gst_buffer_set_size(cut, 1000);
  EXPECT_PRED_FORMAT2(IsSubstring, "1000 bytes is too short", launch("scan39", {cut}).error);
}

}  // namespace
}  // namespace scan39::gstreamer
