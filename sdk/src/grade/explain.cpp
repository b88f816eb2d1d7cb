#include "grade/explain.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "grade/scales.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {
namespace {

/// Causes before their effects: a short quiet zone also fails the decode, and low contrast the edges.
constexpr std::array kBlameOrder = {
    Parameter::quiet_zone,      Parameter::decode,          Parameter::ratio,         Parameter::gap,
    Parameter::symbol_contrast, Parameter::min_reflectance, Parameter::edge_contrast, Parameter::modulation,
    Parameter::defects,         Parameter::decodability};

/// In Z. From here on, growth alone takes decodability below grade 4 at a ratio of 2.5.
constexpr double kTellingGrowth = 0.2;
/// Pixels in a narrow element. With fewer, a lens's blur of one pixel costs modulation.
constexpr double kFewPixels = 4;

/// The scans that a parameter holds down, and the worst of them.
struct Blame {
  Parameter parameter = Parameter::decode;
  double lost = 0;  ///< Grades, summed over the scans.
  int scans = 0;
  const Scan* worst = nullptr;
  double value = 0;  ///< In the worst.
};

Blame blame_for(Parameter parameter, std::span<const Scan> scans) {
  Blame blame{.parameter = parameter};
  for (const Scan& scan : scans) {
    const auto measured = std::ranges::find(scan.profile.measurements, parameter, &Measurement::parameter);
    if (measured == scan.profile.measurements.end() || measured->grade > scan.profile.grade ||
        measured->grade == kBestGrade)
      continue;
    blame.lost += kBestGrade - measured->grade;
    ++blame.scans;
    if (blame.worst != nullptr && blame.worst->profile.grade <= scan.profile.grade) continue;
    blame.worst = &scan;
    blame.value = measured->value;
  }
  return blame;
}

std::string growth_advice(const Grading& grading, const std::string& otherwise) {
  const double growth = grading.bar_growth.value_or(0);
  if (std::abs(growth) < kTellingGrowth) return otherwise;
  const std::string amount =
      "Bars are " + number_text(std::abs(growth) * 100, 0) + "% of a narrow element too ";
  return amount +
         (growth > 0
              ? "wide: print with less heat or ink, or with more bar reduction."
              : "thin: print with more heat or ink, or with less bar reduction; overexposure does the same.");
}

/// One bad element spoils its two edges. A camera or a printer's setting spoils them all along the symbol.
std::string local_advice(const Blame& blame, const std::string& otherwise) {
  const bool local = std::ranges::count(blame.worst->profile.flaws, blame.parameter, &Flaw::parameter) <= 2;
  return local ? "It is worst in one place, which the plot shows: look at the print there first." : otherwise;
}

std::string words_for(const Blame& blame, const Grading& grading) {
  const std::string where =
      " in " + std::to_string(blame.scans) + " of " + std::to_string(grading.scans.size()) + " scans";
  const auto value = [&](int decimals) { return number_text(blame.value, decimals); };
  const std::string focus = local_advice(blame, "Check the camera's focus and distance before the printer.");
  switch (blame.parameter) {
    case Parameter::decode:
      return "The reference decode fails" + where + ": " + blame.worst->decode_failure + ". " +
             growth_advice(grading,
                           "Look for damage to the label, and for blur or uneven light in the picture.");
    case Parameter::symbol_contrast:
      return "Symbol contrast is low" + where + ": " + value(0) +
             "%, where grade 4 needs 70%. Use darker ink or whiter stock, or check the exposure.";
    case Parameter::min_reflectance:
      return "The darkest part is too light" + where + ": its minimum reflectance of " + value(0) +
             "% is more than half the highest. Use darker ink, or avoid glare.";
    case Parameter::edge_contrast:
      return "Edge contrast is too low" + where + ": a bar and its neighbour differ by " + value(0) +
             "%, where 15% is needed. " + growth_advice(grading, focus);
    case Parameter::modulation:
      return "Modulation is low" + where + ": " + value(2) +
             ", where grade 4 needs 0.70, so some elements are fainter than the rest. " +
             growth_advice(grading, focus);
    case Parameter::defects:
      return "There are defects" + where + ": spots or voids reach " + value(2) +
             " of the contrast, where grade 4 allows 0.15. Clean the print head and the label; a noisy "
             "picture does the same.";
    case Parameter::decodability:
      return "Decodability is low" + where + ": " + value(2) +
             ", where grade 4 needs 0.62, so wide and narrow are hard to tell apart. " +
             growth_advice(grading,
                           local_advice(blame, "Print whole dots without scaling, or with a higher ratio."));
    case Parameter::ratio:
      return "The wide to narrow ratio is " + value(2) + where +
             ", outside 1.8 to 3.4. Print it from 2 to 3." +
             (blame.value < 2 ? " Blur lowers it too, so check the focus." : "");
    case Parameter::gap:
      return "A gap between characters is too wide" + where + ": " + value(1) +
             " narrow elements. Print it as wide as one.";
    case Parameter::quiet_zone:
      return "A quiet zone is too short" + where + ": " + value(1) +
             " narrow elements, where 10 are needed. " +
             (blame.worst->cut_off ? "The picture ends there: take it again with more margin."
                                   : "Keep other marks and the label's edge further from the bars.");
  }
  return {};
}

}  // namespace

void explain(Grading& grading, std::span<const Scan> scans, const GradeOptions& options, bool inverted) {
  Blame most;
  for (const Parameter parameter : kBlameOrder) {
    const Blame blame = blame_for(parameter, scans);
    if (blame.lost > most.lost) most = blame;
  }
  if (grading.grade < kBestGrade) grading.limiting = most.parameter;
  grading.explanation = grading.limiting ? words_for(most, grading) : "Nothing holds the grade down.";

  auto& notes = grading.notes;
  const Blame decode = blame_for(Parameter::decode, scans);
  if (decode.scans > 0 && most.parameter != Parameter::decode)
    notes.push_back("The reference decode fails in " + std::to_string(decode.scans) +
                    " of the scans: " + decode.worst->decode_failure + ".");
  if (!options.calibration)
    notes.emplace_back("An estimate: without a calibration, grey level 255 is taken as 100% reflectance.");
  if (options.dpi == 0)
    notes.emplace_back(
        "An estimate: without a scale, the aperture and the limit on gaps follow from the narrow element.");
  if (grading.limiting && grading.narrow < kFewPixels)
    notes.push_back("A narrow element has only " + number_text(grading.narrow, 1) +
                    " pixels, so the camera may cost more than the print does.");
  if (grading.aperture > grading.narrow)
    notes.emplace_back("The aperture is wider than a narrow element, which lowers modulation.");
  if (inverted)
    notes.emplace_back(
        "The bars are light on dark and are graded as such; many laser scanners cannot read that.");
}

}  // namespace scan39::detail
