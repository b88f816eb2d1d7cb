#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/json.hpp"
#include "serve/counts.hpp"
#include "serve/framing.hpp"
#include "serve/port.hpp"

namespace scan39::program {

/// Words what serve has to say, as framed text or as JSON.
class Composer {
 public:
  /// `sources` are the cameras' names, without their passwords.
  Composer(Framing framing, bool json, std::vector<std::string> sources)
      : framing_(std::move(framing)), json_(json), sources_(std::move(sources)) {}

  /// Of a message or a no_read. `snapshot` is the name of its picture, or empty.
  Line result(const Event& event, const std::string& snapshot);
  Line result(const CycleResult& cycle, const std::string& snapshot);

  // These are empty without JSON.

  [[nodiscard]] Line source_news(int camera, bool is_lost) const;
  [[nodiscard]] Line heartbeat(const std::vector<bool>& lost_sources, const Counts& counts) const;

 private:
  Json result_json(const Event& event, const std::string& snapshot);
  [[nodiscard]] Line news(const Json& json) const { return {json_ ? json.text() + "\n" : "", "", false}; }
  [[nodiscard]] Line line_of(const Json& json, const std::string& framed) const;

  Framing framing_;
  bool json_;
  std::vector<std::string> sources_;
  std::int64_t results_ = 0;
};

}  // namespace scan39::program
