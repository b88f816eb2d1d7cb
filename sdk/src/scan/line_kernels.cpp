#include "scan/line_kernels.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "symbology/alphabet.hpp"

#include "support/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scan/line_kernels.cpp"
#include <hwy/foreach_target.h>

#include "support/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace scan39::detail::HWY_NAMESPACE {
#if SCAN39_HAS_VECTORS

// About 10 operations a sample, most of them to pack the edges together without a branch, which bounds it.
int find_edges(const float* samples, int count, float least, float* places, float* strengths) {
  const Floats d;
  int found = 0;
  for (int i = 0; i < count; i += kLanes) {
    const auto at = [&](int offset) HWY_ATTR { return hn::LoadU(d, samples + i + offset); };
    const auto slope = hn::Sub(at(1), at(-1));
    const auto sign = hn::And(slope, hn::SignBit(d));
    const auto peak = hn::Abs(slope);
    const auto rise = hn::Sub(peak, hn::Xor(hn::Sub(at(0), at(-2)), sign));
    const auto fall = hn::Sub(peak, hn::Xor(hn::Sub(at(2), at(0)), sign));
    const auto is_edge =
        hn::And(hn::And(hn::Gt(rise, hn::Zero(d)), hn::Ge(fall, hn::Zero(d))),
                hn::And(hn::Ge(peak, hn::Set(d, least)), hn::FirstN(d, std::min(count - i, kLanes))));
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(d, is_edge, bits.data());
    auto light = at(0);
    for (const int offset : kLightOffsets) light = hn::Max(light, hn::Max(at(-offset), at(offset)));
    const auto offset = hn::Div(hn::Sub(rise, fall), hn::Add(rise, fall));
    const auto place =
        hn::MulAdd(offset, hn::Set(d, 0.5F),
                   hn::Add(hn::LoadU(d, kLaneNumbers.data()), hn::Set(d, static_cast<float>(i))));
    // Highway's CompressStore copies its table on every call, and is several times slower than this.
    std::array<float, kLanes> lane_places;
    std::array<float, kLanes> lane_strengths;
    hn::StoreU(place, d, lane_places.data());
    hn::StoreU(hn::Div(slope, hn::Add(light, hn::Set(d, kDarkness))), d, lane_strengths.data());
    for (int lane = 0; lane < kLanes; ++lane) {
      places[found] = lane_places[lane];
      strengths[found] = lane_strengths[lane];
      found += bits[0] >> lane & 1;
    }
  }
  return found;
}

void classify_widths(const float* widths, int count, std::int32_t* patterns) {
  const Floats d;
  const Ints di;
  for (int i = 0; i < count; i += kLanes) {
    const auto wide_among = [&](int first, hn::Vec<Ints>& wides) HWY_ATTR {
      auto least = hn::LoadU(d, widths + i + first);
      auto most = least;
      for (int element = first + 2; element < kElements; element += 2) {
        least = hn::Min(least, hn::LoadU(d, widths + i + element));
        most = hn::Max(most, hn::LoadU(d, widths + i + element));
      }
      const auto middle = hn::Mul(hn::Add(least, most), hn::Set(d, 0.5F));
      auto bits = hn::Zero(di);
      for (int element = first; element < kElements; element += 2) {
        const auto wide =
            hn::VecFromMask(di, hn::RebindMask(di, hn::Gt(hn::LoadU(d, widths + i + element), middle)));
        bits = hn::Or(bits, hn::And(wide, hn::Set(di, 1 << (kElements - 1 - element))));
        wides = hn::Sub(wides, wide);
      }
      return bits;
    };
    auto wide_spaces = hn::Zero(di);
    auto wide_bars = hn::Zero(di);
    const auto spaces = wide_among(1, wide_spaces);
    const auto bars = wide_among(0, wide_bars);
    hn::StoreU(hn::Or(spaces, hn::IfThenZeroElse(hn::Eq(wide_spaces, hn::Set(di, 3)), bars)), di,
               patterns + i);
  }
}

#else
using plain::find_edges, plain::classify_widths;
#endif
}  // namespace scan39::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scan39::detail {

int plain::find_edges(const float* samples, int count, float least, float* places, float* strengths) {
  int found = 0;
  for (int i = 0; i < count; ++i) {
    const float* at = samples + i;
    const float slope = at[1] - at[-1];
    const float sign = slope < 0 ? -1 : 1;
    const float rise = sign * (slope - (at[0] - at[-2]));
    const float fall = sign * (slope - (at[2] - at[0]));
    if (rise <= 0 || fall < 0 || std::abs(slope) < least) continue;
    float light = at[0];
    for (const int offset : kLightOffsets) light = std::max({light, at[-offset], at[offset]});
    // The top of a parabola through the three slopes.
    places[found] = static_cast<float>(i) + 0.5F * (rise - fall) / (rise + fall);
    strengths[found++] = slope / (light + kDarkness);
  }
  return found;
}

void plain::classify_widths(const float* widths, int count, std::int32_t* patterns) {
  for (int i = 0; i < count; ++i, ++widths) {
    const auto wide_among = [&](int first) {
      float least = widths[first];
      float most = least;
      for (int element = first; element < kElements; element += 2) {
        least = std::min(least, widths[element]);
        most = std::max(most, widths[element]);
      }
      unsigned bits = 0;
      for (int element = first; element < kElements; element += 2) {
        if (widths[element] > (least + most) * 0.5F) bits |= 1U << (kElements - 1 - element);
      }
      return bits;
    };
    // A character with three wide spaces has no wide bar.
    const unsigned spaces = wide_among(1);
    patterns[i] = static_cast<std::int32_t>(std::popcount(spaces) == 3 ? spaces : spaces | wide_among(0));
  }
}

SCAN39_DEFINE_KERNEL(find_edges);
SCAN39_DEFINE_KERNEL(classify_widths);

}  // namespace scan39::detail
#endif
