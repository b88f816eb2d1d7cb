#include "stream/guard.hpp"

#include <utility>

#include "reader/handover.hpp"
#include "scan39/error.hpp"

namespace scan39::detail {

void throw_misused_validator() {
  throw Error(
      ErrorCode::invalid_argument,
      "a validator must not push, finish, flush or clear the stream that calls it, or control it otherwise");
}

template <class Call>
auto Guard::guarded(const Call& call) {
  decltype(call()) answer{};
  calling_ = true;
  try {
    answer = call();
  } catch (...) {
    if (!deferred_) deferred_ = std::current_exception();
  }
  calling_ = false;
  return answer;
}

Guard::Guard(const StreamOptions& options) : guarded_(options) {
  const ReaderOptions& given = options.reader;
  if (given.validator) {
    guarded_.reader.validator = [this, &given](std::string_view text) {
      return guarded([&] { return given.validator(text); });
    };
  }
  if (given.other_reader) {
    guarded_.reader.other_reader = [this, &given](const FrameView& crop) {
      return guarded([&] {
        const std::optional<OtherSymbol> found = given.other_reader(crop);
        return found ? std::optional(with_valid_identifier(*found)) : std::nullopt;
      });
    };
  }
}

void Guard::refuse_reentry() const {
  if (calling_) throw_misused_validator();
}

void Guard::throw_deferred() {
  if (deferred_) std::rethrow_exception(std::exchange(deferred_, nullptr));
}

}  // namespace scan39::detail
