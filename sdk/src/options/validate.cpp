#include <chrono>
#include <cstdint>
#include <string>
#include <type_traits>

#include "scan39/error.hpp"
#include "scan39/names.hpp"
#include "scan39/option_list.hpp"
#include "symbology/alphabet.hpp"
#include "symbology/formats.hpp"
#include "symbology/full_ascii.hpp"
#include "symbology/pattern.hpp"
#include "symbology/refusal.hpp"

namespace scan39 {
namespace {

using detail::number_text;
using detail::refuse_argument;
using detail::require_range;

void require_count(const std::string& name, std::int64_t value, double least, double limit) {
  const std::string given = name + " is " + std::to_string(value);
  if (value < static_cast<std::int64_t>(least))
    refuse_argument(given + ", and must be at least " + number_text(least, 0));
  if (value > static_cast<std::int64_t>(limit))
    throw OptionError(ErrorCode::limit_exceeded, given + ", past the limit of " + number_text(limit, 0));
}

/// What an option must be by itself, whatever the others are.
constexpr auto kRequireRange = []<class Member>(const Option& option, const Member& member) {
  const std::string name = detail::marked(option.name);
  if constexpr (std::is_same_v<Member, int>) {
    require_count(name, member, option.least, option.most);
  } else if constexpr (std::is_same_v<Member, float>) {
    require_range(option.name, member, option.least, option.most);
  } else if constexpr (std::is_same_v<Member, std::chrono::milliseconds>) {
    // No time is too long: milliseconds::max() is how C++ says "never".
    if (member.count() < 0)
      refuse_argument(name + " is " + std::to_string(member.count()) + " ms, and must be at least 0");
  } else if constexpr (std::is_enum_v<Member>) {
    static_cast<void>(to_string(member));  // It throws for a value that there is not.
  } else if constexpr (std::is_same_v<Member, std::optional<Rect>>) {
    if (!member) return;
    require_count(name + " x", member->x, 0, limits::kMaxFrameSide);
    require_count(name + " y", member->y, 0, limits::kMaxFrameSide);
    require_count(name + " width", member->width, 1, limits::kMaxFrameSide);
    require_count(name + " height", member->height, 1, limits::kMaxFrameSide);
  }
};

void validate_lengths(const ReaderOptions& options) {
  const std::string least = "`min_length` " + std::to_string(options.min_length);
  const std::string most = "`max_length` " + std::to_string(options.max_length);
  if (options.min_length > options.max_length) refuse_argument(least + " is more than " + most);
  const auto require_room = [&](Format format, int shortest, int longest) {
    if (options.format != format || (options.min_length <= longest && options.max_length >= shortest)) return;
    refuse_argument((options.min_length > longest ? least : most) + " contradicts `format` " +
                    std::string(to_string(format)) + ", whose text has " +
                    (shortest < longest ? std::to_string(shortest) + " or " : "") + std::to_string(longest) +
                    " characters");
  };
  require_room(Format::code32, 10, 10);
  require_room(Format::pzn, 7, 8);
  require_room(Format::vin, 17, 17);
  require_room(Format::lto, 8, options.check == Check::verify ? 9 : 8);
}

void validate_charset(const ReaderOptions& options) {
  for (const char character : options.charset) {
    if (options.full_ascii ? detail::is_ascii(character) : detail::value_of(character) >= 0) continue;
    refuse_argument("`charset` holds " + detail::in_quotes({&character, 1}) +
                    ", which Code 39 does not have" +
                    (detail::is_ascii(character) ? " without `full_ascii`" : ""));
  }
}

}  // namespace

void validate(const ReaderOptions& options) {
  for_each_reader_option(kRequireRange, options);
  const std::string check(to_string(options.check));
  detail::require_fit(options.format, options.check != Check::none, options.full_ascii, options.data_check);
  if (options.format == Format::hibc && options.check == Check::verify)
    refuse_argument("`check` " + check +
                    " contradicts `format` hibc, which always verifies and strips the check character");
  validate_lengths(options);
  validate_charset(options);
  static_cast<void>(detail::Pattern(options.pattern));  // It throws for a malformed one.
  if (options.min_ratio > options.max_ratio)
    refuse_argument("`min_ratio` " + number_text(options.min_ratio) + " is more than `max_ratio` " +
                    number_text(options.max_ratio));
}

void validate(const StreamOptions& options) {
  validate(options.reader);
  for_each_stream_option(kRequireRange, options);
  if (options.append_commands && !options.append) refuse_argument("`append_commands` needs `append`");
  if (options.expect != 1 && options.cycle.count() == 0) refuse_argument("`expect` needs `cycle`");
  if (options.expect != 1 && options.once)
    refuse_argument("`once` contradicts `expect` " + std::to_string(options.expect));
}

std::optional<OptionError> warning_about(const ReaderOptions& options) {
  const std::string_view charset = options.charset;
  for (std::size_t i = 0; i + 3 <= charset.size(); ++i) {
    const std::string_view three = charset.substr(i, 3);
    const auto spans = [&](char least, char most) {
      return least <= three[0] && three[0] + 1 < three[2] && three[2] <= most;
    };
    if (three[1] != '-' || !(spans('0', '9') || spans('A', 'Z') || spans('a', 'z'))) continue;
    return OptionError(ErrorCode::invalid_argument, "`charset` takes " + detail::in_quotes(three) +
                                                        " as three characters; for a range use `pattern` '[" +
                                                        std::string(three) + "]+'");
  }
  return {};
}

}  // namespace scan39
