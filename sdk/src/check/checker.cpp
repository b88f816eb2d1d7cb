#include "check/checker.hpp"

#include <algorithm>

#include "check/gaps.hpp"
#include "check/quiet_zones.hpp"
#include "support/smooth.hpp"

namespace scan39::detail {
namespace {

/// Halved pixels are used while an element still spans this many.
constexpr float kPixelsPerElement = 3.5F;

/// Blur that is added before fitting, in narrow elements. Finer detail is mostly noise and ragged print.
constexpr float kSmoothing = 0.22F;

/// In narrow elements. With more blur than this, the peaks between the bars no longer show the light.
constexpr float kMostMeteredBlur = 0.75F;

/// In pixels: the Rhythm::spacing beyond which snapped edges are no more than an uneven print, and the blur
/// that sampling gives to them.
constexpr float kMostSnappedSpacing = 5;
constexpr float kBlurOfPixels = 0.55F;

constexpr Effort kEffortPerColumn = 0.06F;
constexpr Effort kEffortPerSnappedEdge = 1;

bool is_sure(const Winner& winner) { return winner.lead >= kAcceptedLead; }

/// Ranks evidence that is not sure throughout.
float merit_of(const Evidence& evidence) {
  float merit = 0;
  for (const Winner& winner : evidence) merit += std::min(winner.lead, 2 * kAcceptedLead);
  return merit;
}

}  // namespace

void Checker::turn_to(const Pyramid& pyramid, const Ribbon& ribbon, const Framing& framing) {
  pyramid_ = &pyramid;
  ribbon_ = &ribbon;
  framing_ = framing;
  sampled_ = metered_ = false;
  effort_ = 0;
}

void Checker::sample() {
  if (sampled_) return;
  sampled_ = true;
  const float spacing = ribbon_->rhythm.spacing;
  path_.lay(*pyramid_, *ribbon_, spacing / kProfileColumnsPerElement, spacing / kPixelsPerElement);
  strip_.flatten(path_, *ribbon_, framing_.accepts_cropped, grey_);
  effort_ += kEffortPerColumn * static_cast<float>(path_.columns());
}

const Profile& Checker::grey() {
  sample();
  return grey_;
}

const Path& Checker::path() {
  sample();
  return path_;
}

float Checker::column_at(float pixels, float height) {
  sample();
  return strip_.aligned_column(pixels / path_.step(), height);
}

bool Checker::is_plausible() const {
  return fit().usual_misfit <= kAcceptance.most_usual_misfit &&
         framing_.allows_ratio(fit().appearance.ratio) &&
         fit().blur(fit().count() / 2) <= kAcceptance.most_blur;
}

bool Checker::has_sure_ends() const {
  const auto is_sure_end = [](const Outcome& end) {
    return end.winner.lead >= (end.covered ? kAcceptedLead : kAcceptance.end_lead);
  };
  const int value = outcomes_.front().winner.value;
  return is_sure_end(outcomes_.front()) && is_sure_end(outcomes_.back()) &&
         value == outcomes_.back().winner.value && (value == kStartStop || value == kBackwards[kStartStop]);
}

bool Checker::hold_contests(const Orientation& orientation) {
  exhibits_.gather(strip_, orientation, fit());
  outcomes_.resize(fit().count());
  Contest contest(fit(), fitter_.leeway(), exhibits_);
  const auto hold = [&](int index) {
    outcomes_[index] = contest.hold(index);
    effort_ += outcomes_[index].effort;
  };
  hold(0);
  hold(fit().count() - 1);
  if (!has_sure_ends()) return false;
  // The weakest first: once one has failed, only further frames have a use for the others.
  const auto margin_of = [&](int index) { return winner_of(fit().characters[index].misfits).lead; };
  order_.clear();
  for (int index = 1; index + 1 < fit().count(); ++index) order_.emplace_back(margin_of(index), index);
  std::ranges::sort(order_);
  const Outcome* failure = nullptr;
  for (const auto& [margin, index] : order_) {
    if (failure != nullptr && !framing_.keeps_evidence) {
      outcomes_[index] = {{fit().characters[index].place.value, 0}, failure->covered};
    } else {
      hold(index);
      if (!is_sure(outcomes_[index].winner)) failure = &outcomes_[index];
    }
  }
  if (fit().blur(fit().count() / 2) > kAcceptance.overhang_blur) refuse_crossed_characters(orientation);
  return true;
}

void Checker::refuse_crossed_characters(const Orientation& orientation) {
  overhang_.measure(path_, fit(), orientation.mirrored);
  for (int index = 1; index + 1 < fit().count(); ++index) {
    if (overhang_.crosses(index)) outcomes_[index] = {{outcomes_[index].winner.value, 0}, true};
  }
}

bool Checker::is_framed(const Profile& ink, const SymbolFit& fit) {
  const std::optional<float> widest_gap = check_gaps(ink, fit, framing_, outcomes_);
  return widest_gap && has_sure_ends() && has_quiet_zones(ink, fit, *widest_gap, framing_.accepts_cropped);
}

void Checker::record(const Path& path, const SymbolFit& fit, bool mirrored, Verdict& verdict) {
  const bool backwards = outcomes_.front().winner.value != kStartStop;
  evidence_.clear();
  bool covered = false;
  for (const Outcome& outcome : std::span(outcomes_).subspan(1, outcomes_.size() - 2)) {
    const int value = backwards ? kBackwards[outcome.winner.value] : outcome.winner.value;
    evidence_.push_back({value, value == kStartStop ? 0 : outcome.winner.lead});
    covered |= outcome.covered && !is_sure(evidence_.back());
  }
  if (backwards) std::ranges::reverse(evidence_);
  const float weakest = std::ranges::min(evidence_, {}, &Winner::lead).lead;
  if (weakest < kAcceptedLead && verdict.is_framed() && merit_of(evidence_) <= merit_of(verdict.evidence))
    return;

  verdict.evidence = evidence_;
  verdict.covered = covered;
  verdict.backwards = backwards != mirrored;
  const auto station_at = [&](float outward) {
    return path.station_at(mirrored ? static_cast<float>(path.columns() - 1) - fit.outer_edge(-outward)
                                    : fit.outer_edge(outward));
  };
  verdict.first = station_at(-1);
  verdict.last = station_at(1);
  verdict.elements = fit.length_in_elements();
  if (weakest < kAcceptedLead) return;
  for (const Winner& winner : evidence_) verdict.raw.push_back(kAlphabet[winner.value]);
  verdict.confidence = confidence_of(weakest);
}

Orientation Checker::fit_to_profile(const Proposal& proposal, Fitter::Values values) {
  const float narrow =
      proposal.characters[proposal.characters.size() / 2].width / proposal.appearance.character_width();
  const Orientation orientation{proposal.mirrored, proposal.light_bars, kSmoothing * narrow};
  ink_.orient(grey(), proposal.mirrored, proposal.light_bars);
  smooth(ink_.values, orientation.smoothing * orientation.smoothing);
  effort_ += fitter_.run(ink_, proposal.characters, proposal.appearance, values);
  return orientation;
}

void Checker::fit_and_judge(const Proposal& proposal, Verdict& verdict) {
  const Orientation orientation = fit_to_profile(proposal, Fitter::Values::free);
  if (proposal.closed && is_plausible() && hold_contests(orientation) && is_framed(ink_, fit()))
    record(path_, fit(), proposal.mirrored, verdict);
}

bool Checker::check_whole_pixels(Verdict& verdict) {
  if (ribbon_->rhythm.spacing > kMostSnappedSpacing || !pixels_.cut(pyramid_->frame(), *ribbon_))
    return false;
  const bool too_coarse = pixels_.spacing() < kAcceptance.least_snapped_spacing;
  if (pixels_.edges().empty()) return too_coarse;
  effort_ += kEffortPerSnappedEdge * static_cast<float>(pixels_.edges().size());
  if (!lattice_.fit(pixels_.edges())) return too_coarse;

  const Lattice& lattice = lattice_.lattice();
  const float ratio = 1 + lattice.extra / lattice.narrow;
  if (!framing_.allows_ratio(ratio)) return true;
  snapped_.clear();
  outcomes_.clear();
  for (const Winner& character : lattice_.characters()) {
    const float centre =
        lattice.origin + lattice.pitch * static_cast<float>(snapped_.size()) + lattice.character_width() / 2;
    snapped_.push_back({path().column_of(pixels_.place_of(centre)), lattice.character_width() / path_.step(),
                        character.value});
    outcomes_.push_back({character});
  }
  if (!has_sure_ends()) return too_coarse;
  // The gaps and the quiet zones are judged as those of any other symbol are.
  const Appearance appearance{ratio, lattice.growth / lattice.narrow, kBlurOfPixels / path_.step()};
  fit_to_profile({.characters = snapped_, .appearance = appearance, .light_bars = pixels_.light_bars()},
                 Fitter::Values::fixed);
  if (is_framed(ink_, fit())) record(path_, fit(), false, verdict);
  return too_coarse;
}

void Checker::check_sharp(const Path& path, const SharpLine& upper, const SharpLine& lower,
                          Verdict& verdict) {
  const std::span characters = upper.proposal.characters;
  if (!std::ranges::equal(characters, lower.proposal.characters, {}, &Placement::value, &Placement::value) ||
      std::abs(characters[0].centre - lower.proposal.characters[0].centre) > characters[0].width / 2)
    return;
  outcomes_.clear();
  for (const Placement& character : characters)
    outcomes_.push_back({{character.value, std::numeric_limits<float>::max()}});
  for (const SharpLine* line : {&upper, &lower}) {
    if (!framing_.allows_ratio(line->proposal.appearance.ratio) ||
        !check_widths(*line, path.step(), outcomes_))
      return;
  }
  for (const SharpLine* line : {&upper, &lower}) {
    describe(*line, line_ink_, line_fit_);
    if (!is_framed(line_ink_, line_fit_)) return;
  }
  // The outline runs midway between the two lines.
  for (int index = 0; index < line_fit_.count(); ++index) {
    float& centre = line_fit_.characters[index].place.centre;
    centre = (centre + characters[index].centre) / 2;
  }
  if (std::ranges::all_of(outcomes_, is_sure, &Outcome::winner)) record(path, line_fit_, false, verdict);
}

void Checker::check(const Proposal& proposal, Verdict& verdict) {
  fit_and_judge(proposal, verdict);
  if (verdict.is_sure() || metered_ || proposal.light_bars ||
      fit().blur(fit().count() / 2) > kMostMeteredBlur)
    return;
  metered_ = true;
  const auto margin = static_cast<int>(path_.margin());
  if (!light_.even_out(strip_, {margin, path_.columns() - margin})) return;
  strip_.average(grey_.values);
  fit_and_judge(proposal, verdict);
}

}  // namespace scan39::detail
