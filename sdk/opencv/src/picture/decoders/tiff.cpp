#include <tiffio.h>

#include <algorithm>
#include <cstdio>
#include <opencv2/imgproc.hpp>

#include "handle.hpp"
#include "modules.hpp"
#include "picture/decoders.hpp"
#include "scan39/limits.hpp"

namespace scan39::detail {
namespace {

void require(bool holds) {
  if (!holds) refuse_file("the TIFF file is damaged, or uses an encoding that cannot be decoded");
}

/// A file in memory, as libtiff reads it.
struct Cursor {
  static Cursor& of(thandle_t handle) { return *static_cast<Cursor*>(handle); }

  static tmsize_t read(thandle_t handle, void* bytes, tmsize_t wanted) {
    Cursor& cursor = of(handle);
    const std::size_t count =
        cursor.file.copy(static_cast<char*>(bytes), wanted, std::min<toff_t>(cursor.at, cursor.file.size()));
    cursor.at += count;
    return static_cast<tmsize_t>(count);
  }

  static toff_t seek(thandle_t handle, toff_t offset, int from) {
    Cursor& cursor = of(handle);
    return cursor.at = offset + (from == SEEK_CUR ? cursor.at : (from == SEEK_END ? cursor.file.size() : 0));
  }

  TIFF* open() {
    const auto size = [](thandle_t handle) -> toff_t { return of(handle).file.size(); };
    const auto write = [](thandle_t /*handle*/, void* /*bytes*/, tmsize_t /*count*/) -> tmsize_t {
      return -1;
    };
    const auto close = [](thandle_t /*handle*/) { return 0; };
#if TIFFLIB_VERSION >= 20221213
    const Handle<TIFFOpenOptions, TIFFOpenOptionsFree> options(TIFFOpenOptionsAlloc());
    const auto keep_quiet = [](TIFF*, void*, const char*, const char*, va_list) { return 1; };
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keep_quiet, nullptr);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), keep_quiet, nullptr);
    return TIFFClientOpenExt("picture", "rm", this, read, write, seek, close, size, nullptr, nullptr,
                             options.get());
#else
    return TIFFClientOpen("picture", "rm", this, read, write, seek, close, size, nullptr, nullptr);
#endif
  }

  std::string_view file;
  toff_t at = 0;
};

template <class Number>
int field(TIFF* tiff, std::uint32_t tag) {
  Number value = 0;
  TIFFGetFieldDefaulted(tiff, tag, &value);
  return static_cast<int>(std::min<std::uint32_t>(value, INT_MAX));
}

/// All strips or tiles of one plane, as they are stored.
cv::Mat read_plane(TIFF* tiff, cv::Size size, int type, int plane) {
  const bool tiled = TIFFIsTiled(tiff) != 0;
  const cv::Size piece_size =
      tiled ? cv::Size(field<std::uint32_t>(tiff, TIFFTAG_TILEWIDTH),
                       field<std::uint32_t>(tiff, TIFFTAG_TILELENGTH))
            : cv::Size(size.width, std::min(size.height, field<std::uint32_t>(tiff, TIFFTAG_ROWSPERSTRIP)));
  require_size_within_limits(piece_size.width, piece_size.height);
  cv::Mat samples(size, type);
  cv::Mat piece = cv::Mat::zeros(piece_size, type);
  const auto bytes = static_cast<tmsize_t>(piece.total() * piece.elemSize());
  for (int y = 0; y < size.height; y += piece.rows) {
    for (int x = 0; x < size.width; x += piece.cols) {
      require((tiled ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, x, y, 0, plane), piece.data, bytes)
                     : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, y, plane), piece.data, bytes)) > 0);
      const cv::Rect place = cv::Rect({x, y}, piece_size) & cv::Rect({}, size);
      piece(cv::Rect({}, place.size())).copyTo(samples(place));
    }
  }
  return samples;
}

/// The place of the alpha among the samples that follow the colours. Others there may mean anything.
std::optional<int> alpha_among_extras(TIFF* tiff) {
  std::uint16_t count = 0;
  std::uint16_t* meanings = nullptr;
  TIFFGetFieldDefaulted(tiff, TIFFTAG_EXTRASAMPLES, &count, &meanings);
  for (int index = 0; index < count; ++index) {
    if (meanings[index] != EXTRASAMPLE_UNSPECIFIED) return index;
  }
  return std::nullopt;
}

/// Grey, RGB or CMYK, each with or without alpha, in their own depth.
cv::Mat read_samples(TIFF* tiff, cv::Size size, int depth, int photometric) {
  const int count = field<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL);
  const int colours = photometric == PHOTOMETRIC_SEPARATED ? 4 : (photometric == PHOTOMETRIC_RGB ? 3 : 1);
  require(count >= colours && count <= CV_CN_MAX);
  const std::int64_t piece_pixels = TIFFIsTiled(tiff) != 0
                                        ? std::int64_t{field<std::uint32_t>(tiff, TIFFTAG_TILEWIDTH)} *
                                              field<std::uint32_t>(tiff, TIFFTAG_TILELENGTH)
                                        : 0;
  require(std::max<std::int64_t>(size.area(), piece_pixels) <= 4 * limits::kMaxFramePixels / count);
  std::vector<cv::Mat> planes;
  if (field<std::uint16_t>(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE) {
    for (int plane = 0; plane < count; ++plane) planes.push_back(read_plane(tiff, size, depth, plane));
  } else {
    cv::split(read_plane(tiff, size, CV_MAKETYPE(depth, count), 0), planes);
  }
  const double white = depth == CV_8U ? 255 : (depth == CV_16U ? 65'535 : 1);
  std::vector<cv::Mat> kept(planes.begin(), planes.begin() + std::min(colours, 3));
  std::ranges::reverse(kept);
  for (cv::Mat& plane : kept) {
    if (photometric == PHOTOMETRIC_MINISWHITE) plane = white - plane;
    if (photometric == PHOTOMETRIC_SEPARATED)
      cv::multiply(white - plane, white - planes[3], plane, 1 / white);
  }
  if (const auto alpha = alpha_among_extras(tiff); alpha && colours + *alpha < count)
    kept.push_back(planes[colours + *alpha]);
  cv::Mat picture;
  cv::merge(kept, picture);
  return picture;
}

/// libtiff's own conversion knows palettes and few bits, but drops the alpha of grey and the low bytes of
/// words.
cv::Mat read_converted(TIFF* tiff, cv::Size size) {
  cv::Mat pixels(size, CV_8UC4);
  require(TIFFReadRGBAImageOriented(tiff, size.width, size.height, pixels.ptr<std::uint32_t>(),
                                    ORIENTATION_TOPLEFT, 1) != 0);
  cv::cvtColor(pixels, pixels, cv::COLOR_RGBA2BGRA);
  return pixels;
}

}  // namespace

cv::Mat decode_tiff(const Bytes& file) {
  Cursor cursor{file.text()};
  const Handle<TIFF, TIFFClose> handle(cursor.open());
  TIFF* const tiff = handle.get();
  require(tiff != nullptr);
  const cv::Size size(field<std::uint32_t>(tiff, TIFFTAG_IMAGEWIDTH),
                      field<std::uint32_t>(tiff, TIFFTAG_IMAGELENGTH));
  require_size_within_limits(size.width, size.height);
  const int bits = field<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE);
  const int photometric = field<std::uint16_t>(tiff, TIFFTAG_PHOTOMETRIC);
  const bool is_float = field<std::uint16_t>(tiff, TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP;
  if ((photometric > PHOTOMETRIC_RGB && photometric != PHOTOMETRIC_SEPARATED) ||
      (is_float ? bits != 32 : bits != 8 && bits != 16))
    return read_converted(tiff, size);
  return read_samples(tiff, size, is_float ? CV_32F : (bits == 8 ? CV_8U : CV_16U), photometric);
}

SCAN39_OFFER(decode_tiff);

}  // namespace scan39::detail
