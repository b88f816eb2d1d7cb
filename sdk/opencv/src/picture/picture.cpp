#include "scan39/picture.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <opencv2/imgproc.hpp>
#include <system_error>
#include <utility>

#include "depth.hpp"
#include "orientation.hpp"
#include "picture/decoders.hpp"
#include "picture/header.hpp"
#include "scan39/limits.hpp"

namespace scan39 {
namespace {

using detail::Colours;
using detail::Decoder;
using detail::PageHeader;
using detail::refuse_file;
using detail::to_8_bit;

void require_file_within_limits(std::size_t bytes) {
  if (bytes <= limits::kMaxFrameBytes) return;
  throw Error(ErrorCode::limit_exceeded,
              "the file is past the limit of " + std::to_string(limits::kMaxFrameBytes) + " bytes");
}

std::FILE* open_to_read(const std::filesystem::path& path) {
#ifdef _WIN32
  return _wfopen(path.c_str(), L"rb");
#else
  return std::fopen(path.c_str(), "rb");
#endif
}

/// Reads in pieces, since a pipe has no size, and no further than the signature of what is no picture.
std::vector<std::uint8_t> read_file(const std::filesystem::path& path) {
  constexpr std::size_t kPieceBytes = 1 << 20;
  const auto refuse_errno = [](const std::string& what) {
    refuse_file(what + ": " + std::generic_category().message(errno));
  };
  const auto close = [](std::FILE* open) { static_cast<void>(std::fclose(open)); };
  const std::unique_ptr<std::FILE, decltype(close)> file(open_to_read(path), close);
  if (!file) refuse_errno("cannot open the file");
  std::vector<std::uint8_t> bytes;
  const auto read_piece = [&](std::size_t count) {
    const std::size_t before = bytes.size();
    bytes.resize(before + count);
    bytes.resize(before + std::fread(&bytes[before], 1, count, file.get()));
    if (std::ferror(file.get()) != 0) refuse_errno("cannot read the file");
    require_file_within_limits(bytes.size());
  };
  read_piece(detail::kSignatureBytes);
  detail::require_known_kind(detail::Bytes(bytes));
  while (std::feof(file.get()) == 0) read_piece(kPieceBytes);
  return bytes;
}

/// Puts white behind what is transparent, or black where all that is drawn is light.
void fill_transparency(cv::Mat& grey, const cv::Mat& alpha) {
  constexpr int kMidGrey = 128;
  double most_opaque = 0;
  cv::minMaxLoc(alpha, nullptr, &most_opaque);
  // Some writers leave the fourth channel at zero.
  if (most_opaque == 0) return;
  double darkest = 0;
  cv::minMaxLoc(grey, &darkest, nullptr, nullptr, nullptr, alpha == most_opaque);
  const bool on_white = darkest < kMidGrey;
  if (on_white) cv::bitwise_not(grey, grey);
  cv::multiply(grey, alpha, grey, 1.0 / 255);
  if (on_white) cv::bitwise_not(grey, grey);
}

cv::Mat to_grey(cv::Mat decoded, Channel channel) {
  const int channels = decoded.channels();
  if (channels == 1) return to_8_bit(decoded);
  if (decoded.depth() != CV_8U && decoded.depth() != CV_16U) decoded.convertTo(decoded, CV_32F);
  cv::Mat grey;
  if (channels == 2) {
    cv::extractChannel(decoded, grey, 0);
  } else if (channel != Channel::luma) {
    cv::extractChannel(decoded, grey, static_cast<int>(Channel::blue) - static_cast<int>(channel));
  } else {
    cv::cvtColor(decoded, grey, cv::COLOR_BGR2GRAY);
  }
  grey = to_8_bit(grey);
  if (channels != 3) {
    cv::Mat alpha;
    cv::extractChannel(decoded, alpha, channels - 1);
    fill_transparency(grey, to_8_bit(alpha));
  }
  return grey;
}

cv::Mat require_pixels(cv::Mat decoded) {
  if (decoded.empty()) refuse_file("the file is damaged, or uses an encoding that OpenCV cannot decode");
  return decoded;
}

cv::Mat decode_page(const std::vector<std::uint8_t>& bytes, const PageHeader& header, int page,
                    Channel channel) {
  const detail::Bytes file(bytes);
  const Colours colours = header.opaque_8_bit && channel == Channel::luma ? Colours::grey : Colours::stored;
  switch (header.decoder) {
    case Decoder::png:
      return require_pixels(detail::decode_png(file));
    case Decoder::jpeg:
      return require_pixels(detail::decode_jpeg(file, colours));
    case Decoder::tiff:
      return detail::decode_tiff(file);
    case Decoder::gif:
      return detail::decode_gif(file);
    case Decoder::webp_animation:
      return detail::decode_webp_animation(file);
    case Decoder::heif:
      return detail::decode_heif(file);
    case Decoder::svg:
      return detail::decode_svg(file, header);
    case Decoder::pdf: {
      const std::vector<std::uint8_t> drawn =
          detail::render_pdf_page(file, page, header, channel != Channel::luma);
      return require_pixels(detail::decode_with_opencv(detail::Bytes(drawn), Colours::stored));
    }
    default:
      return require_pixels(detail::decode_with_opencv(file, colours));
  }
}

}  // namespace

struct Picture::State {
  PageHeader& header_of(int page) {
    if (page < 0 || page >= std::ssize(pages)) {
      throw Error(ErrorCode::invalid_argument,
                  "page " + std::to_string(page) + " is not from 0 to " + std::to_string(pages.size() - 1));
    }
    PageHeader& header = pages[page];
    if (header.decoder == Decoder::pdf && !detail::is_within_limits(header.width, header.height))
      header = detail::fit_pdf_page(detail::Bytes(bytes), page, header);
    return header;
  }

  std::vector<std::uint8_t> bytes;
  std::vector<PageHeader> pages;
};

Picture::Picture(const std::filesystem::path& path) : Picture(read_file(path)) {}

Picture::Picture(std::vector<std::uint8_t> bytes) : state_(std::make_unique<State>()) {
  require_file_within_limits(bytes.size());
  state_->pages = detail::read_headers(detail::Bytes(bytes));
  const PageHeader first = state_->pages.front();
  if (first.decoder == Decoder::heif) state_->pages = {detail::read_heif_header(detail::Bytes(bytes))};
  if (first.decoder == Decoder::svg) state_->pages = {detail::read_svg_header(detail::Bytes(bytes))};
  if (first.decoder == Decoder::pdf) state_->pages = detail::read_pdf_headers(detail::Bytes(bytes));
  if (first.lacks_end_marker) {
    bytes.insert(bytes.end(), {0xFF, 0xD9});
    if (!detail::jpeg_is_whole(detail::Bytes(bytes))) refuse_file("the file is truncated");
  }
  state_->bytes = std::move(bytes);
}

Picture::Picture(Picture&& other) noexcept = default;
Picture& Picture::operator=(Picture&& other) noexcept = default;
Picture::~Picture() = default;

int Picture::page_count() const noexcept { return static_cast<int>(state_->pages.size()); }

double Picture::dpi(int page) { return state_->header_of(page).dpi; }

bool Picture::refine(int page) {
  PageHeader& header = state_->header_of(page);
  if (header.decoder != Decoder::pdf) return false;
  const std::optional<PageHeader> finer = detail::refine_pdf_page(detail::Bytes(state_->bytes), page, header);
  if (finer) header = *finer;
  return finer.has_value();
}

cv::Mat Picture::decode(int page) { return decode(page, Channel::luma); }

cv::Mat Picture::decode(int page, Channel channel) {
  static_cast<void>(to_string(channel));  // It throws for a value that there is not.
  const PageHeader& header = state_->header_of(page);
  detail::require_size_within_limits(header.width, header.height);
  for (const detail::Patch& patch : header.patches) std::ranges::copy(patch.bytes, &state_->bytes[patch.at]);
  try {
    return detail::upright(to_grey(decode_page(state_->bytes, header, page, channel), channel),
                           header.orientation);
  } catch (const cv::Exception& error) {
    refuse_file("the file cannot be decoded: " + error.err);
  }
}

}  // namespace scan39
