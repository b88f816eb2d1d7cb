#include "picture/tiff.hpp"

#include <algorithm>
#include <optional>
#include <set>

namespace scan39::detail {
namespace {

enum class Tag {
  subfile_type = 254,
  width = 256,
  height = 257,
  bits = 258,
  photometric = 262,
  strip_offsets = 273,
  orientation = 274,
  samples = 277,
  strip_sizes = 279,
  planar = 284,
  tile_width = 322,
  tile_height = 323,
  tile_offsets = 324,
  tile_sizes = 325,
  extra_samples = 338,
};

/// Where the whole numbers of a tag lie.
struct Values {
  std::uint64_t at = 0;
  std::uint64_t count = 0;
  int bytes_each = 0;
};

/// TIFF numbers its types; each size of whole number has an unsigned and a signed one.
int bytes_of_type(std::uint64_t type) {
  if (type == 3 || type == 8) return 2;
  if (type == 4 || type == 9) return 4;
  return type == 16 || type == 17 ? 8 : 1;
}

/// A directory, which describes one page, is named by its offset in the file.
class Tiff {
 public:
  explicit Tiff(const Bytes& file) : file_(file), little_endian_(file.has(0, "II")) {
    constexpr int kBigTiff = 43;
    if (number(2, 2) == kBigTiff) offset_bytes_ = count_bytes_ = 8;
  }

  [[nodiscard]] std::uint64_t first_directory() const { return number(offset_bytes_, offset_bytes_); }

  [[nodiscard]] std::uint64_t next_directory(std::uint64_t directory) const {
    return number(entry_at(directory, entry_count(directory)), offset_bytes_);
  }

  [[nodiscard]] std::uint64_t directory_bytes(std::uint64_t directory) const {
    return entry_at(0, entry_count(directory));
  }

  [[nodiscard]] std::optional<Values> find(std::uint64_t directory, Tag tag) const {
    for (std::uint64_t i = 0; i < entry_count(directory); ++i) {
      const std::uint64_t entry = entry_at(directory, i);
      if (number(entry, 2) != static_cast<std::uint64_t>(tag)) continue;
      Values values{entry + 4 + offset_bytes_, number(entry + 4, offset_bytes_),
                    bytes_of_type(number(entry + 2, 2))};
      const std::uint64_t most_in_place = offset_bytes_ / values.bytes_each;
      if (values.count > most_in_place) values.at = number(values.at, offset_bytes_);
      return values;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::uint64_t value(const Values& values, std::uint64_t index) const {
    return number(values.at + index * values.bytes_each, values.bytes_each);
  }

  [[nodiscard]] std::uint64_t value_or(std::uint64_t directory, Tag tag, std::uint64_t otherwise) const {
    const auto values = find(directory, tag);
    return values ? value(*values, 0) : otherwise;
  }

  [[nodiscard]] int orientation(std::uint64_t directory) const {
    const std::uint64_t stated = value_or(directory, Tag::orientation, 1);
    return stated >= 1 && stated <= 8 ? static_cast<int>(stated) : 1;
  }

  /// Writers lay strips and tiles out in order, so a cut file lacks the last one.
  void require_last_piece(std::uint64_t directory, Tag offsets_tag, Tag sizes_tag) const {
    const auto offsets = find(directory, offsets_tag);
    const auto sizes = find(directory, sizes_tag);
    if (!offsets || !sizes || offsets->count == 0 || offsets->count != sizes->count) return;
    file_.require(value(*offsets, offsets->count - 1), value(*sizes, sizes->count - 1));
  }

  [[nodiscard]] Patch make_first(std::uint64_t directory) const {
    return patch(offset_bytes_, offset_bytes_, directory);
  }

  [[nodiscard]] Patch patch(std::uint64_t at, int count, std::uint64_t value) const {
    Patch made{.at = at};
    for (int i = 0; i < count; ++i) made.bytes.push_back(static_cast<std::uint8_t>(value >> (8 * i)));
    if (!little_endian_) std::reverse(made.bytes.begin(), made.bytes.end());
    return made;
  }

 private:
  [[nodiscard]] std::uint64_t number(std::uint64_t at, int count) const {
    return little_endian_ ? file_.little_endian(at, count) : file_.big_endian(at, count);
  }

  [[nodiscard]] std::uint64_t entry_count(std::uint64_t directory) const {
    // The most that libtiff takes.
    constexpr std::uint64_t kMaxEntries = 4096;
    const std::uint64_t count = number(directory, count_bytes_);
    if (count > kMaxEntries) refuse_file("the TIFF file is damaged");
    return count;
  }

  [[nodiscard]] std::uint64_t entry_at(std::uint64_t directory, std::uint64_t index) const {
    return directory + count_bytes_ + index * (4 + 2 * offset_bytes_);
  }

  Bytes file_;
  bool little_endian_;
  int offset_bytes_ = 4;
  int count_bytes_ = 2;
};

Decoder decoder_for(const Tiff& tiff, std::uint64_t directory) {
  constexpr std::uint64_t kPalette = 3;
  constexpr std::uint64_t kSeparated = 5;
  constexpr std::uint64_t kUnspecified = 0;
  const std::uint64_t bits = tiff.value_or(directory, Tag::bits, 1);
  const std::uint64_t samples = tiff.value_or(directory, Tag::samples, 1);
  const bool coloured_bits = bits == 1 && tiff.value_or(directory, Tag::photometric, 0) == kPalette;
  const bool deep_planes = bits > 8 && samples > 1 && tiff.value_or(directory, Tag::planar, 1) == 2;
  const bool is_cmyk = tiff.value_or(directory, Tag::photometric, 0) == kSeparated;
  // OpenCV takes any fourth sample for alpha, and knows no fifth.
  const bool spare_samples = samples > 4 || tiff.value_or(directory, Tag::extra_samples, 1) == kUnspecified;
  const bool opencv_fails = bits == 2 || bits == 4 || coloured_bits || samples == 2 || deep_planes ||
                            spare_samples || (is_cmyk && bits > 8);
  return opencv_fails ? Decoder::tiff : Decoder::opencv;
}

PageHeader read_page(const Tiff& tiff, std::uint64_t directory) {
  PageHeader page{.width = tiff.value_or(directory, Tag::width, 0),
                  .height = tiff.value_or(directory, Tag::height, 0),
                  .orientation = tiff.orientation(directory),
                  .patches = {tiff.make_first(directory)},
                  .decoder = decoder_for(tiff, directory)};
  if (const auto orientation = tiff.find(directory, Tag::orientation);
      orientation && orientation->count == 1) {
    page.patches.push_back(tiff.patch(orientation->at, orientation->bytes_each, 1));
  }
  require_size_within_limits(tiff.value_or(directory, Tag::tile_width, 1),
                             tiff.value_or(directory, Tag::tile_height, 1));
  tiff.require_last_piece(directory, Tag::strip_offsets, Tag::strip_sizes);
  tiff.require_last_piece(directory, Tag::tile_offsets, Tag::tile_sizes);
  return page;
}

}  // namespace

std::vector<PageHeader> read_tiff_headers(const Bytes& file) {
  constexpr std::uint64_t kThumbnailOrMask = 0b101;
  const Tiff tiff(file);
  std::vector<PageHeader> pages;
  std::set<std::uint64_t> seen;
  std::uint64_t walked_bytes = 0;
  for (std::uint64_t directory = tiff.first_directory(); directory != 0 && seen.insert(directory).second;
       directory = tiff.next_directory(directory)) {
    // Directories that overlap would let a small file take any time.
    walked_bytes += tiff.directory_bytes(directory);
    file.require(0, walked_bytes);
    if (pages.empty() || (tiff.value_or(directory, Tag::subfile_type, 0) & kThumbnailOrMask) == 0) {
      pages.push_back(read_page(tiff, directory));
    }
  }
  if (pages.empty()) refuse_file("the TIFF file has no page");
  return pages;
}

int exif_orientation(const Bytes& exif) {
  constexpr std::string_view kPrefix("Exif\0\0", 6);
  const std::uint64_t start = exif.has(0, kPrefix) ? kPrefix.size() : 0;
  try {
    const Tiff tiff(exif.part(start, exif.size() - start));
    return tiff.orientation(tiff.first_directory());
  } catch (const Error&) {
    return 1;
  }
}

}  // namespace scan39::detail
