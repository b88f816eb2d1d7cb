#include <string>

#include "scan39/error.hpp"
#include "scan39/names.hpp"
#include "scan39/options.hpp"
#include "symbology/alphabet.hpp"
#include "symbology/formats.hpp"
#include "symbology/full_ascii.hpp"
#include "symbology/refusal.hpp"

namespace scan39 {
namespace {

using detail::number_text;
using detail::refuse_argument;
using detail::require_range;

/// Ratios that may be asked for: well beyond the 1.8 to 3.4 of a scan, so that a misprint can be looked at.
constexpr double kLeastRatio = 1.5;
constexpr double kMostRatio = 5;
/// In narrow elements. A printed blank in place of a character is under 20.
constexpr double kMostGap = 100;

void require_count(const std::string& option, int value, int least, int limit) {
  const std::string given = option + " is " + std::to_string(value);
  if (value < least) refuse_argument(given + ", and must be at least " + std::to_string(least));
  if (value > limit)
    throw Error(ErrorCode::limit_exceeded, given + ", past the limit of " + std::to_string(limit));
}

void validate_lengths(const ReaderOptions& options) {
  require_count("min_length", options.min_length, 1, limits::kMaxSymbolLength);
  require_count("max_length", options.max_length, 1, limits::kMaxSymbolLength);
  const std::string least = "min_length " + std::to_string(options.min_length);
  const std::string most = "max_length " + std::to_string(options.max_length);
  if (options.min_length > options.max_length) refuse_argument(least + " is more than " + most);
  const auto require_room = [&](Format format, int shortest, int longest) {
    if (options.format != format || (options.min_length <= longest && options.max_length >= shortest)) return;
    refuse_argument((options.min_length > longest ? least : most) + " contradicts format " +
                    std::string(to_string(format)) + ", whose text has " +
                    (shortest < longest ? std::to_string(shortest) + " or " : "") + std::to_string(longest) +
                    " characters");
  };
  require_room(Format::code32, 10, 10);
  require_room(Format::pzn, 7, 8);
  require_room(Format::vin, 17, 17);
}

void validate_charset(const ReaderOptions& options) {
  for (const char character : options.charset) {
    if (options.full_ascii ? detail::is_ascii(character) : detail::value_of(character) >= 0) continue;
    refuse_argument("charset holds " + detail::in_quotes({&character, 1}) + ", which Code 39 does not have" +
                    (detail::is_ascii(character) ? " without full_ascii" : ""));
  }
}

void validate_geometry(const ReaderOptions& options) {
  require_range("min_ratio", options.min_ratio, kLeastRatio, kMostRatio);
  require_range("max_ratio", options.max_ratio, kLeastRatio, kMostRatio);
  if (options.min_ratio > options.max_ratio)
    refuse_argument("min_ratio " + number_text(options.min_ratio) + " is more than max_ratio " +
                    number_text(options.max_ratio));
  require_range("max_gap", options.max_gap, 1, kMostGap);
  if (!options.roi) return;
  require_count("roi x", options.roi->x, 0, limits::kMaxFrameSide);
  require_count("roi y", options.roi->y, 0, limits::kMaxFrameSide);
  require_count("roi width", options.roi->width, 1, limits::kMaxFrameSide);
  require_count("roi height", options.roi->height, 1, limits::kMaxFrameSide);
}

}  // namespace

void validate(const ReaderOptions& options) {
  const std::string check(to_string(options.check));
  detail::require_fit(options.format, options.check != Check::none, options.full_ascii, options.data_check);
  if (options.format == Format::hibc && options.check == Check::verify)
    refuse_argument("check " + check +
                    " contradicts format hibc, which always verifies and strips the check character");
  validate_lengths(options);
  validate_charset(options);
  validate_geometry(options);
  static_cast<void>(to_string(options.channel));  // It throws for a value that there is not.
  require_count("threads", options.threads, 0, limits::kMaxThreads);
}

}  // namespace scan39
