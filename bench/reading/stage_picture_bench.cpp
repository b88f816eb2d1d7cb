// Draws what each stage makes of one frame: stage_picture_bench OUT.jpg [PICTURE]

#include <algorithm>
#include <iostream>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "reader/search.hpp"
#include "scenes/scene.hpp"
#include "symbology/alphabet.hpp"

namespace scan39::bench {
namespace {

using detail::Candidate;

// Blue, green and red.
const cv::Scalar kBlue(255, 170, 40);
const cv::Scalar kAmber(0, 190, 255);
const cv::Scalar kMagenta(255, 60, 255);
const cv::Scalar kGreen(60, 230, 60);
const cv::Scalar kWhite(255, 255, 255);
const cv::Scalar kBackground(32, 32, 32);
constexpr int kTitleHeight = 30;
constexpr int kProfileHeight = 150;

/// A sharp label that the lines read, and a blurred, creased one that needs the matcher.
cv::Mat drawn_frame() {
  const scenes::Image image = scenes::render(
      {.width = 640,
       .height = 360,
       .ground = {.boxes = 4, .lettering = 3, .gratings = 1, .seed = 4},
       .labels = {{.text = "BIN-7",
                   .caption = true,
                   .pose = {.centre = {215, 95}, .narrow = 2.9F, .angle = -8}},
                  {.text = "A39X42",
                   .height = 34,
                   .pose = {.centre = {440, 255}, .narrow = 1.6F, .angle = 17, .yaw = 25, .creases = 1},
                   .seed = 2}},
       .camera = {.defocus = 1.1F, .noise = 3}});
  return cv::Mat(image.pixels, true).reshape(1, image.height);
}

cv::Point pixel_at(Point place) { return {cvRound(place.x), cvRound(place.y)}; }

void draw_line(cv::Mat& canvas, Point from, Point to, const cv::Scalar& colour) {
  cv::line(canvas, pixel_at(from), pixel_at(to), colour, 1, cv::LINE_AA);
}

void draw_outline(cv::Mat& canvas, const Corners& corners, const cv::Scalar& colour) {
  for (std::size_t i = 0; i < corners.size(); ++i)
    draw_line(canvas, corners[i], corners[(i + 1) % corners.size()], colour);
}

void write(cv::Mat& canvas, const std::string& text, cv::Point place, const cv::Scalar& colour) {
  cv::putText(canvas, text, place, cv::FONT_HERSHEY_SIMPLEX, 0.55, colour, 1, cv::LINE_AA);
}

cv::Mat with_title(const cv::Mat& panel, const std::string& title) {
  cv::Mat titled;
  cv::copyMakeBorder(panel, titled, kTitleHeight, 0, 2, 2, cv::BORDER_CONSTANT, kBackground);
  write(titled, title, {8, kTitleHeight - 9}, kWhite);
  return titled;
}

void draw_ribbon(cv::Mat& canvas, const detail::Ribbon& ribbon) {
  const std::vector<detail::Station>& stations = ribbon.stations;
  for (std::size_t i = 1; i < stations.size(); ++i) {
    draw_line(canvas, stations[i - 1].top(), stations[i].top(), kAmber);
    draw_line(canvas, stations[i - 1].bottom(), stations[i].bottom(), kAmber);
    if (i + 1 < stations.size()) draw_line(canvas, stations[i].top(), stations[i].bottom(), kAmber);
  }
}

/// The ribbon's profile with the scorer's winner at each place of the chain, and its lead.
cv::Mat draw_profile(const detail::Pyramid& pyramid, const Candidate& candidate, int width) {
  detail::Matcher matcher;
  detail::Verdict verdict;
  matcher.match(pyramid, candidate.ribbon, {}, detail::Framing::of({}), verdict);
  cv::Mat canvas(kProfileHeight, width, CV_8UC3, kBackground);
  if (!verdict.is_sure()) return canvas;

  const std::span<const float> greys = matcher.strip().profile();
  const auto [least, most] = std::ranges::minmax(greys);
  const float zoom = static_cast<float>(width) / static_cast<float>(greys.size());
  const auto point_at = [&, least = least, most = most](std::size_t column) {
    const float darkness = (most - greys[column]) / (most - least);
    return Point{zoom * static_cast<float>(column), 30 + darkness * (kProfileHeight - 36)};
  };
  for (std::size_t column = 1; column < greys.size(); ++column)
    draw_line(canvas, point_at(column - 1), point_at(column), kWhite);

  for (const detail::Spelling::Character& character : matcher.spelling().characters) {
    const float left = zoom * character.place.start;
    const float right = zoom * character.place.end;
    draw_outline(canvas, {{{left, 24}, {right, 24}, {right, kProfileHeight - 2}, {left, kProfileHeight - 2}}},
                 kGreen);
    const auto [value, lead] = character.winner;
    write(canvas,
          cv::format("%c  %.1f", detail::kAlphabet[verdict.backwards ? detail::kBackwards[value] : value],
                     lead),
          pixel_at({left + 4, 17}), kGreen);
  }
  return canvas;
}

cv::Mat draw_stages(const cv::Mat& grey) {
  detail::Workers workers(1);
  detail::Pyramid pyramid;
  pyramid.reset(detail::luma_of(FrameView(grey.data, grey.cols, grey.rows)));
  std::vector<detail::Region> regions;
  detail::Locator().locate(pyramid, workers, regions);

  std::array<cv::Mat, 4> panels;
  for (cv::Mat& panel : panels) cv::cvtColor(grey * 0.75, panel, cv::COLOR_GRAY2BGR);
  auto& [located, traced, scanned, checked] = panels;
  for (const detail::Region& region : regions) draw_outline(located, region.corners(), kBlue);

  detail::Search search({.trace = true}, workers);
  Trace trace;
  search.run(pyramid, regions, detail::Search::Scope::still, {}, trace);
  for (const auto& [from, to] : trace.scanlines) draw_line(scanned, from, to, kMagenta);
  const Candidate* hardest = nullptr;
  for (const auto& candidate : search.candidates()) {
    if (candidate->superseded) continue;
    draw_ribbon(traced, candidate->ribbon);
    const detail::Verdict& verdict = candidate->verdict;
    if (!verdict.is_sure()) continue;
    draw_outline(checked, verdict.corners(), kGreen);
    write(checked, verdict.raw, pixel_at(std::ranges::min(verdict.corners(), {}, &Point::y) - Point{20, 16}),
          kGreen);
    if (hardest == nullptr || verdict.confidence < hardest->verdict.confidence) hardest = candidate.get();
  }

  std::vector<cv::Mat> rows(2);
  cv::hconcat(with_title(located, "1. Locate: regions"),
              with_title(traced, "2. Trace: ribbons and their stations"), rows[0]);
  cv::hconcat(with_title(scanned, "3. Scan: lines, for sharp labels"),
              with_title(checked, "4. Check: symbols"), rows[1]);
  if (hardest != nullptr) {
    rows.push_back(with_title(draw_profile(pyramid, *hardest, rows[0].cols - 4),
                              "Match and check: the profile of " + hardest->verdict.raw +
                                  ", with each character's place and lead"));
  }
  cv::Mat picture;
  cv::vconcat(rows, picture);
  return picture;
}

}  // namespace
}  // namespace scan39::bench

int main(int argc, char** argv) {
  if (argc != 2 && argc != 3) {
    std::cerr << "usage: ./dev bench stage_picture OUT.jpg [PICTURE]\n";
    return 2;
  }
  try {
    const cv::Mat grey = argc == 3 ? cv::imread(argv[2], cv::IMREAD_GRAYSCALE) : scan39::bench::drawn_frame();
    if (grey.empty()) throw std::runtime_error(std::string("cannot read ") + argv[2]);
    if (!cv::imwrite(argv[1], scan39::bench::draw_stages(grey)))
      throw std::runtime_error(std::string("cannot write ") + argv[1]);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
