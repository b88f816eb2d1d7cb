#pragma once

#include <array>
#include <memory>
#include <span>
#include <string_view>

#include "capture/source.hpp"

// Frames as drivers and GStreamer lay them out.
namespace scan39::detail {

/// How the colour of a format is stored.
enum class Packing {
  plain,            ///< In the first plane, as its PixelFormat says, or not at all.
  swapped_pairs,    ///< Packed YUV with V before U.
  big_endian_grey,  ///< Its high bytes lie where yuyv has its luma.
  uv,               ///< A second plane of pairs.
  vu,
  u_v,  ///< A second and a third plane.
  v_u,
  rgb565,
  jpeg,
};

struct RawFormat {
  /// As V4L2 and as GStreamer name it. The second is empty where GStreamer lacks it or another row has it.
  std::string_view fourcc;
  std::string_view gstreamer;
  /// Of the first plane, and as a cv::Mat.
  PixelFormat format;
  int type;
  Packing packing = Packing::plain;
  /// How many pixels of a row, and how many rows, share a sample of a chroma plane.
  int across = 2;
  int down = 2;

  [[nodiscard]] int plane_count() const;
};

/// The best for reading first: most of them are read in place, and the last have to be decoded.
std::span<const RawFormat> raw_formats();
/// Null for one that cannot be read.
const RawFormat* find_raw_format(std::string_view fourcc);

struct Plane {
  std::span<const std::uint8_t> bytes{};
  std::size_t row_stride = 0;
};

/// How YUV stands for colours.
struct Colourimetry {
  enum class Matrix { bt601, bt709, bt2020 };
  Matrix matrix = Matrix::bt601;
  /// From 0 to 255, not from 16 to 235.
  bool full_range = false;

  bool operator==(const Colourimetry&) const = default;
};

struct RawFrame {
  const RawFormat* format = nullptr;
  cv::Size size;
  /// Planes that are left empty follow the one before without a gap.
  std::array<Plane, 3> planes{};
  Colourimetry colourimetry{};
};

/// As BGR with `colour`. Otherwise in place where that is possible: the matrix then keeps `owner`, or is a
/// copy if there is none. Nothing for a frame that is too short or damaged.
std::optional<SourceFrame> unpack(const RawFrame& raw, bool colour, std::shared_ptr<const void> owner);

/// Makes a matrix that points to foreign memory, and all copies of its header, keep that memory's owner.
cv::Mat owned_by(cv::Mat borrowed, std::shared_ptr<const void> owner);

}  // namespace scan39::detail
