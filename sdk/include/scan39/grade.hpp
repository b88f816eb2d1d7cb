#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "scan39/export.hpp"
#include "scan39/frame.hpp"
#include "scan39/options.hpp"
#include "scan39/symbol.hpp"

// The reference decode algorithm and the verifier. They keep no state, so any thread may call them.
namespace scan39 {

/// What the reference decode algorithm makes of one scan.
struct ReferenceDecode {
  /// Every character between start and stop. Empty when it failed.
  std::string raw{};
  /// Why it failed, in plain words. Empty when it did not.
  std::string failure{};
  /// Whether the scan met the stop character first.
  bool reversed = false;
};

/// The algorithm of ISO/IEC 16388, 4.5. `widths` are in any one unit: the leading quiet zone, bars and
/// spaces in turn, and the trailing quiet zone. Throws Error for a width that is negative or not finite.
[[nodiscard]] SCAN39_API ReferenceDecode reference_decode(std::span<const double> widths);

/// Two patches of known reflectance, taken under the same light and exposure as the symbol. Levels are
/// grey from 0 to 255, reflectances are per cent, and all between is taken as a straight line.
struct Calibration {
  double dark_level = 0;
  double dark_reflectance = 0;
  double light_level = 255;
  double light_reflectance = 100;
};

/// How the picture was taken. Without `calibration` and `dpi` a grade is an estimate.
struct GradeOptions {
  /// Without one, grey level 255 is 100% reflectance.
  std::optional<Calibration> calibration{};
  /// The scale: pixels per inch of the label, or 0 when it is not known.
  double dpi = 0;
  /// The aperture's diameter in millimetres, which needs `dpi`. 0 picks one from the narrow element.
  double aperture = 0;
  /// The light's peak in nanometres, or 0 when it is not known. It is reported, and changes no figure.
  int wavelength = 0;
};

/// What is graded, with the unit of its value. Z is the measured narrow element.
enum class Parameter {
  decode,           ///< 1 when the reference algorithm reads the symbol, else 0. Pass or fail.
  symbol_contrast,  ///< Per cent reflectance.
  min_reflectance,  ///< Per cent reflectance. Pass or fail.
  edge_contrast,    ///< Per cent reflectance, the least between neighbouring elements. Pass or fail.
  modulation,       ///< Edge contrast over symbol contrast.
  defects,          ///< The worst unevenness within an element, over symbol contrast.
  decodability,     ///< The part of the tolerance on widths that is left.
  ratio,            ///< Wide to narrow. Pass or fail.
  gap,              ///< The widest gap between characters, in Z. Pass or fail.
  quiet_zone,       ///< The narrower quiet zone, in Z, followed for at most 15 Z. Pass or fail.
};

struct Measurement {
  Parameter parameter = Parameter::decode;
  double value = 0;
  /// From 0 to 4, to one decimal. Pass is 4 and fail is 0.
  double grade = 0;
};

/// A stretch of a profile that gave the scan its grade.
struct Flaw {
  Parameter parameter = Parameter::decode;
  double begin = 0;  ///< Samples from the start of the profile.
  double end = 0;
};

/// One of the ten scans, from the start character's quiet zone to the stop character's.
struct ScanProfile {
  /// The lowest grade of its measurements.
  double grade = 0;
  /// In the order of Parameter. The last four are left out when the scan has the wrong number of elements.
  std::vector<Measurement> measurements{};
  /// Per cent, through the aperture.
  std::vector<double> reflectance{};
  /// Per cent reflectance: what lies below is a bar, or a space when the bars are light.
  double threshold = 0;
  /// Where bars begin and end, in samples from the start of the profile.
  std::vector<double> edges{};
  std::vector<Flaw> flaws{};
};

/// The print quality of one symbol.
struct Grading {
  Symbol symbol{};
  /// The mean of the scans' grades, from 0 to 4, to one decimal.
  double grade = 0;
  /// Grade, aperture in thousandths of an inch and wavelength, as "1.5/10/660". Empty without `dpi` and
  /// `wavelength`.
  std::string formal_grade{};
  /// True without `calibration` or `dpi`.
  bool estimate = true;
  /// What holds the grade down; nothing at grade 4.
  std::optional<Parameter> limiting{};
  /// The same in plain words, with what to look at.
  std::string explanation{};
  /// What else bears on the grade, such as why it is an estimate. One sentence each.
  std::vector<std::string> notes{};
  /// Each parameter's mean over the scans that have it, in the order of Parameter.
  std::vector<Measurement> measurements{};
  /// Z in pixels.
  double narrow = 0;
  /// The aperture's diameter in pixels.
  double aperture = 0;
  /// How much wider than nominal a bar is, in Z; negative when it is thinner. It is not graded.
  std::optional<double> bar_growth{};
  /// From the top of the bars to their bottom.
  std::vector<ScanProfile> scans{};
};

/// Throws Error, naming the option, when one is out of range.
SCAN39_API void validate(const GradeOptions& options);

/// Grades every symbol that a Reader with `reader_options` finds in the frame, in its order, and then those
/// that it finds only with wider limits on ratio and gap.
[[nodiscard]] SCAN39_API std::vector<Grading> grade(const FrameView& frame, const GradeOptions& options = {},
                                                    const ReaderOptions& reader_options = {});

/// Grades a symbol that is already known. Only its `raw` and `corners` are used; the corners may be two
/// narrow elements off. Throws Error when they are not of a symbol in this frame.
[[nodiscard]] SCAN39_API Grading grade_symbol(const FrameView& frame, const Symbol& symbol,
                                              const GradeOptions& options = {});

/// Draws the worst scan's profile with its threshold and flaws, as the bytes of a PNG file or as an SVG
/// document. They throw Error for a grading without scans.
[[nodiscard]] SCAN39_API std::vector<std::uint8_t> plot_png(const Grading& grading);
[[nodiscard]] SCAN39_API std::string plot_svg(const Grading& grading);

}  // namespace scan39
