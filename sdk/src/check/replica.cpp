#include "check/replica.hpp"

#include <algorithm>
#include <cmath>

#include "check/least_squares.hpp"
#include "scan39/limits.hpp"
#include "support/median.hpp"
#include "support/resample_kernels.hpp"

namespace scan39::detail {
namespace {

constexpr float kSamplesPerCharacter = 40;
constexpr float kSideSamples = 4;
constexpr int kRounds = 3;
/// The characters that the print and the lens are fitted to, at most.
constexpr int kMostFitted = 8;
/// The blur of a halo or a veil, in narrow elements.
constexpr float kHaloBlur = 1.6F;
/// No replica is truer than this share of the contrast, sample by sample.
constexpr float kLeastError = 0.004F;

/// Close to the integral of a Gaussian of sigma 1.
float soft_step(float z) {
  // A clamp without branches, which the compiler turns into vectors.
  const float x = (std::abs(z + 2.7F) - std::abs(z - 2.7F)) * (0.5F / 2.7F);
  return 0.5F + x * (35 + x * x * (-35 + x * x * (21 - 5 * x * x))) / 32;
}

template <std::size_t kCount>
float dot(const std::array<float, kCount>& a, const std::array<float, kCount>& b) {
  std::array<float, 8> sums{};
  for (std::size_t i = 0; i < kCount; i += 8) {
    for (std::size_t lane = 0; lane < 8; ++lane) sums[lane] += a[i + lane] * b[i + lane];
  }
  return ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7]));
}

/// Takes most of the slow changes out, which light and reflections make.
template <std::size_t kCount>
std::array<float, kCount> without_light(const std::array<float, kCount>& greys, float share) {
  constexpr int kReach = 4;
  std::array<float, kCount + std::size_t{2} * kReach> padded;
  std::fill_n(padded.begin(), kReach, greys.front());
  std::fill_n(std::ranges::copy(greys, padded.begin() + kReach).out, kReach, greys.back());
  std::array<float, kCount> rest = greys;
  for (int offset = 0; offset <= 2 * kReach; ++offset) {
    for (std::size_t i = 0; i < kCount; ++i) rest[i] -= share / (2 * kReach + 1) * padded[i + offset];
  }
  return rest;
}

/// What differs from character to character: the paper's grey, the contrast, each edge's place in samples,
/// and the blur, which perspective changes.
constexpr int kLocal = 5;

/// Explains `seen` by a drawing, and by `changes` of it.
template <std::size_t kCount, std::size_t kChanges>
auto equations_of(const std::array<float, kCount>& drawn,
                  const std::array<std::array<float, kCount>, kChanges>& changes,
                  const std::array<float, kCount>& seen) {
  constexpr int kSize = kLocal + kChanges + 1;
  std::array<std::array<float, kCount>, kSize> vectors{};
  vectors[0].fill(1);
  const float drawn_mean = dot(vectors[0], drawn) / kCount;
  for (std::size_t i = 0; i < kCount; ++i) vectors[1][i] = drawn[i] - drawn_mean;
  for (std::size_t i = 1; i + 1 < kCount; ++i) {
    const float slope = (drawn[i - 1] - drawn[i + 1]) / 2;
    vectors[3][i] =
        slope * (static_cast<float>(static_cast<int>(i)) + 0.5F - kSideSamples) / kSamplesPerCharacter;
    vectors[2][i] = slope - vectors[3][i];
    vectors[4][i] = drawn[i - 1] - 2 * drawn[i] + drawn[i + 1];
  }
  std::ranges::copy(changes, vectors.begin() + kLocal);
  const float mean = dot(vectors[0], seen) / kCount;
  for (std::size_t i = 0; i < kCount; ++i) vectors.back()[i] = seen[i] - mean;
  NormalEquations<kSize> equations;
  for (int row = 0; row < kSize; ++row) {
    for (int column = row; column < kSize; ++column)
      equations.at(row, column) = dot(vectors[row], vectors[column]);
  }
  equations.eliminate(kLocal);
  return equations;
}

struct LocalFit {
  float contrast;
  std::array<float, 2> moves;
  /// Squared, in grey levels.
  float error;
};

template <std::size_t kCount>
LocalFit fit_locally(const std::array<float, kCount>& drawn, const std::array<float, kCount>& seen) {
  const auto equations = equations_of<kCount, 0>(drawn, {}, seen);
  std::array<float, kLocal> found{};
  equations.solve(kLocal, found);
  const float contrast = std::copysign(std::max(1.0F, std::abs(found[1])), found[1]);
  return {contrast, {found[2] / contrast, found[3] / contrast}, std::max(0.0F, equations.at(kLocal, kLocal))};
}

}  // namespace

Replica::Lens::Lens(const Unknowns& unknowns) {
  const float narrows_per_sample = (6 + 3 * unknowns[kRatio]) / kSamplesPerCharacter;
  for (int phase = 0; phase <= kPhases; ++phase) {
    float* const edge = edges_[phase].data() + kMiddle - kReach;
    std::fill(edge + 2 * kReach, edge + kMiddle + kReach, 1.0F);
    const float first = (0.5F - kReach - static_cast<float>(phase) / kPhases) * narrows_per_sample;
    const auto add = [&](float shift, float blur, float weight) {
      const float from = (first + shift) / blur;
      const float step = narrows_per_sample / blur;
      for (int i = 0; i < 2 * kReach; ++i) edge[i] += weight * soft_step(from + static_cast<float>(i) * step);
    };
    for (const float share : {-0.4F, -0.2F, 0.0F, 0.2F, 0.4F})
      add(share * unknowns[kSmear], unknowns[kBell], (1 - unknowns[kHalo]) / 5);
    add(0, kHaloBlur, unknowns[kHalo]);
  }
}

void Replica::Lens::add_edge(float place, float sign, Samples& ink) const {
  const float at = kPhases * std::clamp(kReach + place, 0.0F, kMiddle + kReach - 0.01F);
  const auto steps = static_cast<int>(at);
  const float later = sign * (at - static_cast<float>(steps));
  const int first = kMiddle + kReach - steps / kPhases;
  const float* before = edges_[steps % kPhases].data() + first;
  const float* after = edges_[steps % kPhases + 1].data() + first;
  Samples sum;
  for (int i = 0; i < kSamples; ++i) sum[i] = ink[i] + (sign - later) * before[i] + later * after[i];
  ink = sum;
}

/// Its place is in widths of the character in the middle, and its elements grow by the share `widening` from
/// its start to its end.
void Replica::Pen::draw(int value, Place place, float widening, Samples& ink) const {
  const float narrow = 1 / (6 + 3 * unknowns[kRatio]);
  float even = 0;
  for (int index = 0; index < kEdges; ++index) {
    const float sign = index % 2 == 0 ? 1 : -1;
    const float grown = even - sign * narrow * unknowns[kGrowth] / 2;
    const float share = place.start + place.width() * (grown - widening / 2 * grown * (1 - grown));
    lens.add_edge(kSideSamples + share * kSamplesPerCharacter, sign, ink);
    if (index < kElements) even += narrow * (is_wide(value, index) ? unknowns[kRatio] : 1);
  }
}

/// On a tube it is the same from the character before and to the next. At a crease it is not, and counts as
/// none.
float Replica::widening_at(int character) const {
  const int middle = std::clamp(character, 1, spelling_->count() - 2);
  const auto change_to = [&](int index) {
    const float before = places_[index - 1].width();
    return 2 * (places_[index].width() - before) / (places_[index].width() + before);
  };
  const float before = change_to(middle);
  const float after = change_to(middle + 1);
  if (before * after <= 0) return 0;
  return std::lerp(before, after, 0.5F + static_cast<float>(character - middle));
}

Replica::Samples Replica::observe(int character) const {
  const float step = places_[character].width() / kSamplesPerCharacter;
  Samples seen;
  resample(profile_.data(), static_cast<int>(profile_.size()),
           places_[character].start + (0.5F - kSideSamples) * step, step, kSamples, seen.data());
  return without_light(seen, light_share_);
}

Replica::Samples Replica::draw_neighbours(int character) const {
  const Place own = places_[character];
  Samples ink{};
  for (const int other : {character - 1, character + 1}) {
    if (other < 0 || other == spelling_->count()) continue;
    const Place place{(places_[other].start - own.start) / own.width(),
                      (places_[other].end - own.start) / own.width()};
    pen().draw(value_at(other), place, widening_at(other), ink);
  }
  return ink;
}

/// The greys of a value in the place of a character, between the `ink` of its neighbours.
Replica::Samples Replica::draw(const Pen& pen, int value, int character, Samples ink) const {
  pen.draw(value, {0, 1}, widening_at(character), ink);
  for (float& share : ink) share += pen.unknowns[kTone] * 4 * share * (1 - share);
  return without_light(ink, light_share_);
}

void Replica::improve_places() {
  lens_ = Lens(unknowns_);
  errors_.clear();
  for (int character = 0; character < spelling_->count(); ++character) {
    const LocalFit fit = fit_locally(draw(pen(), value_at(character), character, draw_neighbours(character)),
                                     observe(character));
    errors_.push_back(fit.error / (fit.contrast * fit.contrast) + kSamples * kLeastError * kLeastError);
    const float sample = places_[character].width() / kSamplesPerCharacter;
    places_[character].start += sample * std::clamp(fit.moves[0], -1.5F, 1.5F);
    places_[character].end += sample * std::clamp(fit.moves[1], -1.5F, 1.5F);
  }
}

/// One step of Gauss and Newton, in which a character that fits badly counts less.
void Replica::improve_unknowns() {
  constexpr float kNudge = 0.03F;
  constexpr float kDamping = 0.2F;
  // Blur leaves some of them next to unknown, and those must not run away.
  constexpr Unknowns kUsualStep = {0.15F, 0.6F, 0.2F, 0.6F, 0.2F, 0.08F};
  constexpr Unknowns kLeast = {0.12F, 0.3F, -1, 1.3F, -0.9F, -0.25F};
  constexpr Unknowns kMost = {2, 5, 0.7F, 4.2F, 1, 0.25F};
  std::array<Unknowns, kUnknowns> nudged;
  for (int unknown = 0; unknown < kUnknowns; ++unknown) (nudged[unknown] = unknowns_)[unknown] += kNudge;
  const std::array lenses = {Lens(nudged[kBell]), Lens(nudged[kSmear]), Lens(nudged[kHalo])};
  NormalEquations<kUnknowns + 1> shared;
  for (int character = 0; character < spelling_->count();
       character += 1 + (spelling_->count() - 1) / int(kMostFitted)) {
    const Samples around = draw_neighbours(character);
    const Samples drawn = draw(pen(), value_at(character), character, around);
    Samples seen = observe(character);
    const float contrast = fit_locally(drawn, seen).contrast;
    for (float& grey : seen) grey /= contrast;
    std::array<Samples, kUnknowns> changes;
    for (int unknown = 0; unknown < kUnknowns; ++unknown) {
      const Pen changed{nudged[unknown], unknown < std::ssize(lenses) ? lenses[unknown] : lens_};
      changes[unknown] = draw(changed, value_at(character), character, around);
      for (int i = 0; i < kSamples; ++i) changes[unknown][i] = (changes[unknown][i] - drawn[i]) / kNudge;
    }
    const auto own = equations_of(drawn, changes, seen);
    for (int row = 0; row <= kUnknowns; ++row) {
      for (int column = row; column <= kUnknowns; ++column)
        shared.at(row, column) += own.at(kLocal + row, kLocal + column) / errors_[character];
    }
  }
  for (int unknown = 0; unknown < kUnknowns; ++unknown)
    shared.at(unknown, unknown) += kDamping / (kUsualStep[unknown] * kUsualStep[unknown]);
  shared.eliminate(kUnknowns);
  Unknowns step{};
  shared.solve(kUnknowns, step);
  for (int unknown = 0; unknown < kUnknowns; ++unknown)
    unknowns_[unknown] = std::clamp(unknowns_[unknown] + step[unknown], kLeast[unknown], kMost[unknown]);
}

void Replica::fit(std::span<const float> profile, const Spelling& spelling) {
  profile_ = profile;
  spelling_ = &spelling;
  places_.clear();
  for (const Spelling::Character& character : spelling.characters) places_.push_back(character.place);
  // Half of the blur's variance goes to a smear, from where it can go either way.
  const float blur = std::max(0.25F, spelling.print.blur);
  unknowns_ = {0.7F * blur, 2.5F * blur, 0, std::max(1.3F, spelling.print.ratio), spelling.print.growth, 0};
  // Towards a blur of 1 X the slow changes are all that is left of the bars.
  light_share_ = std::clamp(3 * (1 - blur), 0.0F, 0.85F);
  improve_places();
  for (int round = 0; round < kRounds; ++round) {
    improve_unknowns();
    improve_places();
  }
  std::array<float, limits::kMaxSymbolLength + 3> sorted;
  std::ranges::copy(errors_, sorted.begin());
  usual_error_ = median_of(std::span(sorted).first(errors_.size()));
}

float Replica::misfit(int character) const { return std::log(errors_[character] / usual_error_); }

float Replica::lead(int character) const {
  const Samples seen = observe(character);
  const Samples around = draw_neighbours(character);
  const LocalFit own = fit_locally(draw(pen(), value_at(character), character, around), seen);
  float least = std::numeric_limits<float>::max();
  for (int value = 0; value < kPatternCount; ++value) {
    if (value == value_at(character)) continue;
    const LocalFit rival = fit_locally(draw(pen(), value, character, around), seen);
    if (rival.contrast * own.contrast > 0) least = std::min(least, rival.error);
  }
  return std::log(least / (own.contrast * own.contrast) / std::max(errors_[character], usual_error_) + 1e-3F);
}

}  // namespace scan39::detail
