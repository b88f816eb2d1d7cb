#include "image/grey_filter.hpp"

#include <array>
#include <bit>
#include <string>

#include "image/row_kernels.hpp"
#include "image/transparency.hpp"
#include "scan39/error.hpp"

namespace scan39::detail {
namespace {

/// The most pixels that share a chroma sample along an axis.
constexpr int kMostShare = 4;

/// What U and V, less 128, add to the luma to give red, green and blue (BT.601), in 256ths. BT.709 and the
/// studio range differ by about a tenth, which changes a label's contrast and not its edges.
constexpr std::array<std::array<int, 2>, 3> kTints = {{{0, 359}, {-88, -183}, {454, 0}}};

Luma packed_in(std::vector<std::uint8_t>& pixels, int width, int height) {
  pixels.resize(static_cast<std::size_t>(width) * height);
  return {pixels.data(), width, height, width};
}

std::uint8_t* row_of(std::vector<std::uint8_t>& pixels, int width, int y) {
  return pixels.data() + std::ptrdiff_t{y} * width;
}

unsigned word_at(const std::uint8_t* bytes) {
  std::uint16_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

/// The bits that are set in any of `count` words.
unsigned bits_in(const std::uint8_t* first, std::ptrdiff_t stride, int count) {
  unsigned used = 0;
  if (stride == 2) {  // With a constant stride the compiler uses vectors.
    for (std::ptrdiff_t x = 0; x < count; ++x) used |= word_at(first + 2 * x);
  } else {
    for (std::ptrdiff_t x = 0; x < count; ++x) used |= word_at(first + stride * x);
  }
  return used;
}

/// Cameras put 10, 12 or 14 bits at the bottom of a word without saying so. This is the shift to 8 bits from
/// the fewest of 8, 10, 12, 14 and 16 that hold the brightest of the first `samples` words of each pixel.
int shift_for(const FrameView& frame, int samples) {
  // Odd, so that both rows of a mosaic are seen. A brighter pixel in between is only clipped.
  constexpr int kRowStep = 3;
  constexpr unsigned kNeedsAllBits = 1U << 14;
  unsigned used = 0;
  for (int y = 0; y < frame.height() && used < kNeedsAllBits; y += kRowStep) {
    for (std::ptrdiff_t sample = 0; sample < samples; ++sample)
      used |=
          bits_in(frame.data() + y * frame.row_stride() + 2 * sample, frame.pixel_stride(), frame.width());
  }
  return std::max(0, (static_cast<int>(std::bit_width(used)) + 1) / 2 * 2 - 8);
}

/// One of each pixel's samples, in place. `shift` is for 16-bit words.
Luma sample_of(const FrameView& frame, std::ptrdiff_t sample, int shift) {
  const bool deep = layout_of(frame.format()).deep;
  return {.data = frame.data() + sample * (deep ? 2 : 1),
          .width = frame.width(),
          .height = frame.height(),
          .row_stride = frame.row_stride(),
          .pixel_stride = frame.pixel_stride(),
          .kind = deep ? Luma::Kind::word : Luma::Kind::byte,
          .shift = shift};
}

/// The two neighbours of `at`, mirrored at the border, where the one on the other side has the same colour.
std::array<int, 2> around(int at, int size) {
  return {at > 0 ? at - 1 : std::min(1, size - 1), at + 1 < size ? at + 1 : std::max(size - 2, 0)};
}

/// Row `y` of one colour: each pixel is the mean of the nearest that have it. Bit n of `places` is set where
/// pixel n of each square has.
void interpolate_row(const Luma& mosaic, unsigned places, int y, std::uint8_t* grey) {
  const auto has_colour = [&](int column, int row) {
    return (places >> (column % 2 + row % 2 * 2) & 1U) != 0;
  };
  const auto [up, down] = around(y, mosaic.height);
  const std::uint8_t* above = mosaic.address(0, up);
  const std::uint8_t* here = mosaic.address(0, y);
  const std::uint8_t* below = mosaic.address(0, down);
  for (int first = 0; first < 2; ++first) {
    const bool own = has_colour(first, y);
    const bool beside = has_colour(first + 1, y);
    const bool over = has_colour(first, y + 1);
    for (int x = first; x < mosaic.width; x += 2) {
      const auto [left, right] = around(x, mosaic.width);
      const int across = here[left] + here[right];
      const int along = above[x] + below[x];
      int sum_of_four = 0;
      if (own) {
        sum_of_four = 4 * here[x];
      } else if (beside || over) {
        sum_of_four = (beside ? across : along) + (over ? along : across);
      } else {
        sum_of_four = above[left] + above[right] + below[left] + below[right];
      }
      grey[x] = static_cast<std::uint8_t>((sum_of_four + 2) / 4);
    }
  }
}

}  // namespace

Luma GreyFilter::apply(const FrameView& frame, const Rect& part) {
  const FrameView inside = frame.crop(part);
  const PixelLayout& layout = layout_of(frame.format());
  if (frame.format() == PixelFormat::grey16) return sample_of(inside, 0, shift_for(inside, 1));
  if (channel_ == Channel::luma && !layout.deep) return on_a_ground(inside, luma_of(inside), grey_);
  if (layout.family == Family::rgb) return on_a_ground(inside, filter_rgb(inside), grey_);
  if (layout.family == Family::mosaic) return filter_mosaic(inside);
  if (frame.chroma().u != nullptr) {
    // From a corner where a chroma sample begins, so that colour and luma stay in step.
    const int left = part.x % kMostShare;
    const int top = part.y % kMostShare;
    const Luma wider =
        filter_yuv(frame.crop({part.x - left, part.y - top, part.width + left, part.height + top}));
    return crop(wider, {left, top, part.width, part.height});
  }
  if (layout.family == Family::grey) return luma_of(inside);
  throw Error(ErrorCode::invalid_argument,
              "channel " + std::string(to_string(channel_)) + " needs the chroma of the " +
                  std::string(layout.name) +
                  " frame: give a buffer that holds all planes, or say where they lie with with_chroma()");
}

Luma GreyFilter::filter_rgb(const FrameView& frame) {
  const PixelLayout& layout = layout_of(frame.format());
  const int shift = layout.deep ? shift_for(frame, 3) : 0;
  const Luma red = sample_of(frame, layout.red, shift);
  const Luma green = sample_of(frame, (layout.red + layout.blue) / 2, shift);
  const Luma blue = sample_of(frame, layout.blue, shift);
  if (channel_ == Channel::red) return red;
  if (channel_ == Channel::green) return green;
  if (channel_ == Channel::blue) return blue;
  const Luma grey = packed_in(grey_, frame.width(), frame.height());
  for (int y = 0; y < grey.height; ++y) {
    std::uint8_t* row = row_of(grey_, grey.width, y);
    for (int x = 0; x < grey.width; ++x)
      row[x] = static_cast<std::uint8_t>(Luma::blend(red.at(x, y), green.at(x, y), blue.at(x, y)));
  }
  return grey;
}

Luma GreyFilter::filter_mosaic(const FrameView& frame) {
  const PixelLayout& layout = layout_of(frame.format());
  Luma mosaic = sample_of(frame, 0, layout.deep ? shift_for(frame, 1) : 0);
  if (!mosaic.packed()) {
    const Luma bytes = packed_in(mosaic_, mosaic.width, mosaic.height);
    for (int y = 0; y < mosaic.height; ++y) convert_row(mosaic, y, row_of(mosaic_, mosaic.width, y));
    mosaic = bytes;
  }
  if (channel_ == Channel::luma) {
    mosaic.kind = Luma::Kind::mosaic;
    return mosaic;
  }
  const unsigned red = 1U << layout.red;
  const unsigned blue = 1U << layout.blue;
  const unsigned green = 0b1111U - red - blue;
  const unsigned places = channel_ == Channel::green ? green : (channel_ == Channel::red ? red : blue);
  const Luma grey = packed_in(grey_, mosaic.width, mosaic.height);
  for (int y = 0; y < grey.height; ++y) interpolate_row(mosaic, places, y, row_of(grey_, grey.width, y));
  return grey;
}

Luma GreyFilter::filter_yuv(const FrameView& frame) {
  const Chroma chroma = frame.chroma();
  const auto [per_u, per_v] = kTints[static_cast<int>(channel_) - static_cast<int>(Channel::red)];
  const Luma luma = luma_of(frame);
  const int width = luma.width;
  const Luma grey = packed_in(grey_, width, luma.height);
  sample_tints_.resize(chroma.width);
  pixel_tints_.resize(width + 2);
  std::int16_t* const samples = sample_tints_.data();
  std::int16_t* const pixels = pixel_tints_.data();
  // Shared samples are interpolated: along each axis a pixel takes three parts of its own and one of the
  // nearer neighbour.
  const int side = chroma.across > 1 ? 1 : 0;
  const int column_shift = std::countr_zero(static_cast<unsigned>(chroma.across));
  for (int y = 0; y < luma.height; ++y) {
    const int neighbour = chroma.down == 1 ? y : y - 1 + y % 2 * 2;
    const std::ptrdiff_t own = std::min(y / chroma.down, chroma.height - 1) * chroma.row_stride;
    const std::ptrdiff_t other =
        std::clamp(neighbour / chroma.down, 0, chroma.height - 1) * chroma.row_stride;
    for (int x = 0; x < chroma.width; ++x) {
      const std::ptrdiff_t at = x * chroma.sample_stride;
      const int u = 3 * chroma.u[own + at] + chroma.u[other + at] - 4 * 128;
      const int v = 3 * chroma.v[own + at] + chroma.v[other + at] - 4 * 128;
      samples[x] = static_cast<std::int16_t>((per_u * u + per_v * v) >> 8);  // In quarters of a grey level.
    }
    for (int x = 0; x <= width; ++x) pixels[x + 1] = samples[std::min(x >> column_shift, chroma.width - 1)];
    pixels[0] = pixels[1];
    std::uint8_t* row = row_of(grey_, width, y);
    convert_row(luma, y, row);
    for (int x = 0; x < width; ++x) {
      const int tint = (pixels[x + 1 - side] + 2 * pixels[x + 1] + pixels[x + 1 + side] + 8) >> 4;
      row[x] = static_cast<std::uint8_t>(std::clamp(row[x] + tint, 0, 255));
    }
  }
  return grey;
}

}  // namespace scan39::detail
