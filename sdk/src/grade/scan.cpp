#include "grade/scan.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "grade/characters.hpp"
#include "grade/elements.hpp"
#include "grade/scales.hpp"
#include "grade/widths.hpp"
#include "symbology/dimensions.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {
namespace {

/// One value of a parameter and the stretch that it was measured on.
struct Reading {
  Flaw place{};
  double value = 0;
};

/// In Z. The picture's border is no mark, so a quiet zone that ends there is taken to the nearest narrow
/// element: a label cut out at exactly 10 X then survives a little growth or blur.
constexpr double kBorderAllowance = 0.5;

/// The grade comes first, since the border's allowance can pass the narrower of two quiet zones.
bool is_worse(const Measurement& one, const Measurement& other) {
  if (one.grade != other.grade) return one.grade < other.grade;
  const bool more_is_worse = one.parameter == Parameter::defects || one.parameter == Parameter::gap;
  return more_is_worse ? one.value > other.value : one.value < other.value;
}

/// Takes readings wherever a parameter can be measured. The worst of each is the scan's measurement.
class Survey {
 public:
  Survey(const Profile& profile, std::string_view characters)
      : profile_(profile),
        characters_(characters),
        division_(divide(profile, characters)),
        widths_(measure_widths(division_, characters)) {}

  Scan run(double dpi) {
    Scan scan{.decode_failure = decode_failure()};
    conditions_.lightest = division_.lightest;
    read_decode(scan.decode_failure.empty());
    read_reflectance();
    if (widths_) {
      scan.narrow = widths_->narrow * profile_.step;
      scan.bar_growth = widths_->bar_growth;
      if (dpi > 0) conditions_.narrow_mm = *scan.narrow * kMmPerInch / dpi;
      read_decodability(*widths_);
      read_dimensions(*widths_);
      scan.cut_off = std::ranges::any_of(
          readings_, [&](const Reading& reading) { return meets_border(reading) && grade(reading) == 0; });
    }
    scan.profile = summary();
    return scan;
  }

 private:
  [[nodiscard]] std::string decode_failure() const {
    if (!widths_) {
      return "the threshold finds " + std::to_string(division_.elements.size() / 2) +
             " bars where the symbol has " + std::to_string(characters_.size() * kPitch / 2);
    }
    const ReferenceDecode decoded = reference_decode(widths_->all);
    if (!decoded.failure.empty()) return decoded.failure;
    return '*' + decoded.raw + '*' == characters_ ? "" : "it reads " + in_quotes(decoded.raw) + " instead";
  }

  void add(Parameter parameter, double value, std::size_t first, std::size_t last) {
    const auto& elements = division_.elements;
    readings_.push_back({{parameter, elements[first].begin, elements[last].end}, value});
  }

  void add_for_symbol(Parameter parameter, double value) {
    readings_.push_back({{parameter, profile_.begin, profile_.end}, value});
  }

  /// A failure lies between the characters that decode from the one end and those from the other.
  void read_decode(bool decoded) {
    const std::vector<double> widths = division_.widths();
    const auto holds = [&](std::size_t first, char character) {
      const auto value = reference_character(character_at(widths, first));
      return value && kAlphabet[*value] == character;
    };
    if (decoded || widths.size() <= kPitch) return add_for_symbol(Parameter::decode, decoded ? 1 : 0);
    std::size_t first = 1;
    std::size_t past = widths.size() - 1;
    std::string_view rest = characters_;
    for (; !rest.empty() && first + kElements <= past && holds(first, rest.front()); first += kPitch)
      rest.remove_prefix(1);
    for (; !rest.empty() && first + kElements <= past && holds(past - kElements, rest.back()); past -= kPitch)
      rest.remove_suffix(1);
    if (first < past) return add(Parameter::decode, 0, first, past - 1);
    // Every character holds, so a quiet zone is at fault; where that is measured, it marks the place.
    if (widths_) return readings_.push_back({{Parameter::decode, 0, 0}, 0});
    add_for_symbol(Parameter::decode, 0);
  }

  void read_reflectance() {
    const double contrast = division_.lightest - division_.darkest;
    const auto& elements = division_.elements;
    add_for_symbol(Parameter::symbol_contrast, contrast);
    add_for_symbol(Parameter::min_reflectance, division_.darkest);
    if (elements.empty() || contrast == 0) {
      for (const Parameter parameter : {Parameter::edge_contrast, Parameter::modulation, Parameter::defects})
        add_for_symbol(parameter, 0);
      return;
    }
    for (std::size_t i = 0; i < elements.size(); ++i) {
      add(Parameter::defects, elements[i].unevenness / contrast, i, i);
      if (i == 0 || elements[i - 1].begin == elements[i - 1].end || elements[i].begin == elements[i].end)
        continue;
      const double edge_contrast = std::abs(elements[i].level - elements[i - 1].level);
      add(Parameter::edge_contrast, edge_contrast, i - 1, i);
      add(Parameter::modulation, edge_contrast / contrast, i - 1, i);
    }
  }

  /// How much of the way from the threshold to its mean width each element keeps.
  void read_decodability(const Widths& widths) {
    for (std::size_t i = 0; i < widths.all.size(); ++i) {
      if (is_between_characters(i)) continue;
      const double threshold = wide_threshold(character_at(widths.all, i - i % kPitch + 1));
      const bool wide = meant_wide(characters_, i);
      const double kept = wide ? widths.all[i] - threshold : threshold - widths.all[i];
      const double room = wide ? widths.wide - threshold : threshold - widths.narrow;
      add(Parameter::decodability, room > 0 ? std::clamp(kept / room, 0.0, 1.0) : 0, i, i);
    }
  }

  void read_dimensions(const Widths& widths) {
    add_for_symbol(Parameter::ratio, widths.wide / widths.narrow);
    for (std::size_t i = 0; i < widths.all.size(); i += kPitch) {
      const double width = widths.all[i] / widths.narrow;
      const bool outer = i == 0 || i + 1 == widths.all.size();
      add(outer ? Parameter::quiet_zone : Parameter::gap, outer ? std::min(width, kQuietZoneReach) : width, i,
          i);
    }
  }

  [[nodiscard]] double grade(const Reading& reading) const {
    return grade_of(reading.place.parameter, reading.value + (meets_border(reading) ? kBorderAllowance : 0),
                    conditions_);
  }

  [[nodiscard]] bool meets_border(const Reading& reading) const {
    const Flaw& place = reading.place;
    return place.parameter == Parameter::quiet_zone && (place.begin == 0 || place.end == profile_.last());
  }

  [[nodiscard]] ScanProfile summary() const {
    ScanProfile scan{.grade = kBestGrade, .threshold = division_.threshold()};
    auto& measurements = scan.measurements;
    for (const Reading& reading : readings_) {
      const Parameter parameter = reading.place.parameter;
      const Measurement measured{parameter, reading.value, grade(reading)};
      const auto known = std::ranges::lower_bound(measurements, parameter, {}, &Measurement::parameter);
      if (known == measurements.end() || known->parameter != parameter) {
        measurements.insert(known, measured);
      } else if (is_worse(measured, *known)) {
        *known = measured;
      }
      scan.grade = std::min(scan.grade, measured.grade);
    }
    for (const Reading& reading : readings_) {
      const bool as_bad = grade(reading) < std::min(kBestGrade, scan.grade + kFlawMargin);
      if (as_bad && reading.place.begin < reading.place.end) scan.flaws.push_back(reading.place);
    }
    for (std::size_t i = 1; i < division_.elements.size(); ++i)
      scan.edges.push_back(division_.elements[i].begin);
    return scan;
  }

  /// Grades. A stretch this near to the worst would hold the scan down as soon as the worst was mended.
  static constexpr double kFlawMargin = 0.25;

  const Profile& profile_;
  std::string_view characters_;
  Division division_;
  std::optional<Widths> widths_;
  Conditions conditions_;
  std::vector<Reading> readings_;
};

}  // namespace

Scan grade_scan(Profile profile, std::string_view characters, double dpi) {
  Scan scan = Survey(profile, characters).run(dpi);
  scan.profile.reflectance = std::move(profile.reflectance);
  return scan;
}

}  // namespace scan39::detail
