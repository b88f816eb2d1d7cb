#include "c/fixture.hpp"
#include "scan39/scan39.hpp"

namespace {

using CPrint = CApi;

std::string content(const scan39_bytes* file) {
  return str({reinterpret_cast<const char*>(file->data), file->size});
}

std::string content(const std::vector<std::uint8_t>& file) { return {file.begin(), file.end()}; }

TEST_F(CPrint, WritesWhatCppWrites) {
  EXPECT_EQ(content(get(scan39_to_svg, get(scan39_make, "A", 1, nullptr))), to_svg(scan39::make("A")));

  auto options = initialised(scan39_writer_options_init);
  options.check = true;
  options.narrow = 0.254;
  options.ratio = 2.5;
  options.gap = 0.508;
  options.height = 12;
  options.quiet_zone = 4;
  options.bar_reduction = 0.05;
  options.dpi = 400;
  const scan39_artwork* artwork = get(scan39_make, "CODE 39", 7, &options);
  const scan39::Artwork expected = scan39::make("CODE 39", {.check = true,
                                                            .narrow = 0.254,
                                                            .ratio = 2.5,
                                                            .gap = 0.508,
                                                            .height = 12,
                                                            .quiet_zone = 4,
                                                            .bar_reduction = 0.05,
                                                            .dpi = 400});
  EXPECT_EQ(str(artwork->raw), "CODE 39R");
  EXPECT_EQ(std::vector(artwork->elements, artwork->elements + artwork->element_count), expected.elements);
  EXPECT_EQ(artwork->width, expected.width);
  EXPECT_EQ(content(get(scan39_to_png, artwork)), content(to_png(expected)));
}

TEST_F(CPrint, SplitsAMessage) {
  const scan39_artworks* artworks = get(scan39_make_segments, "ABCDE", 5, 4, nullptr);
  ASSERT_EQ(artworks->count, 2);
  EXPECT_EQ(str(artworks->items[0]->raw), " ABC");
  EXPECT_EQ(content(get(scan39_to_svg, artworks->items[1])), to_svg(scan39::make_segments("ABCDE", 4)[1]));
}

TEST_F(CPrint, NamesWhatCannotBeWritten) {
  const scan39_artwork* artwork = nullptr;
  EXPECT_MENTIONS(failure(scan39_make("ABc", 3, nullptr, &artwork, &error)), "'c'");
  EXPECT_MENTIONS(failure(scan39_make(nullptr, 3, nullptr, &artwork, &error)), "text is null");
  const scan39_artwork home_made{};
  const scan39_bytes* png = nullptr;
  EXPECT_MENTIONS(failure(scan39_to_png(&home_made, &png, &error)), "not from scan39_make()");
}

TEST_F(CPrint, DecodesWidthsByTheReferenceAlgorithm) {
  const scan39_artwork* artwork = get(scan39_make, "REF", 3, nullptr);
  std::vector<double> widths(artwork->element_count + 2, artwork->quiet_zone);
  std::copy_n(artwork->elements, artwork->element_count, widths.rbegin() + 1);
  const auto* result = get(scan39_reference_decode, widths.data(), widths.size());
  EXPECT_EQ(str(result->raw), "REF");
  EXPECT_TRUE(result->reversed);
  EXPECT_NE(str(get(scan39_reference_decode, widths.data(), 20)->failure), "");
}

TEST_F(CPrint, GradesAndPlotsWhatCppDoes) {
  const scan39_frame_view* frame = picture("GRADE");
  const scan39_calibration faint{0, 10, 255, 40};
  auto options = initialised(scan39_grade_options_init);
  options.calibration = &faint;
  options.dpi = 150;
  options.aperture = 0.127;
  options.wavelength = 660;
  const scan39_gradings* gradings = get(scan39_grade, frame, &options, nullptr);
  ASSERT_EQ(gradings->count, 1);
  const scan39_grading* grading = get(scan39_grade_symbol, frame, gradings->items[0]->symbol, &options);
  EXPECT_EQ(str(grading->formal_grade), "1.5/05/660");
  EXPECT_EQ(grading->limiting, SCAN39_PARAMETER_SYMBOL_CONTRAST);
  EXPECT_FALSE(grading->estimate);
  EXPECT_NEAR(grading->measurements[SCAN39_PARAMETER_SYMBOL_CONTRAST]->value, 30, 0.5);

  const scan39::Grading expected =
      scan39::grade({frame->data, frame->width, frame->height}, {{{0, 10, 255, 40}}, 150, 0.127, 660}).at(0);
  ASSERT_EQ(grading->scan_count, 10);
  const scan39_scan_profile& scan = *grading->scans[9];
  EXPECT_EQ(std::vector(scan.edges, scan.edges + scan.edge_count), expected.scans[9].edges);
  EXPECT_EQ(str(grading->explanation), expected.explanation);
  EXPECT_EQ(content(get(scan39_plot_svg, gradings->items[0])), plot_svg(expected));
  EXPECT_EQ(content(get(scan39_plot_png, gradings->items[0])), content(plot_png(expected)));
}

}  // namespace
