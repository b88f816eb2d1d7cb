#include <string>
#include <utility>

#include "scan39/error.hpp"
#include "scan39/limits.hpp"
#include "scan39/stream.hpp"

namespace scan39 {

void validate(const StreamOptions& options) {
  const auto require = [](bool holds, const std::string& cause) {
    if (!holds) throw Error(ErrorCode::invalid_argument, cause);
  };
  validate(options.reader);
  require(options.confirm >= 1, "confirm is " + std::to_string(options.confirm) + " and must be at least 1");
  for (const auto& [name, time] : {std::pair{"forget", options.forget},
                                   {"no_read_after", options.no_read_after},
                                   {"frame_budget", options.frame_budget},
                                   {"append_timeout", options.append_timeout},
                                   {"append_wait", options.append_wait}}) {
    require(time.count() >= 0,
            std::string(name) + " is " + std::to_string(time.count()) + " ms and must not be negative");
  }
  const std::string limit = "append_limit is " + std::to_string(options.append_limit);
  require(options.append_limit >= 1, limit + " and must be at least 1");
  if (options.append_limit > limits::kMaxAppendBytes) {
    throw Error(ErrorCode::limit_exceeded,
                limit + ", past the limit of " + std::to_string(limits::kMaxAppendBytes) + " bytes");
  }
  require(options.append || !options.append_commands, "append_commands needs append");
}

}  // namespace scan39
