#include "serve/composer.hpp"

#include "scan39/names.hpp"
#include "serve/wall_time.hpp"

namespace scan39::program {
namespace {

Json start_line(std::string_view event) {
  return Json::object().add("event", event).add("wall_time", wall_time());
}

}  // namespace

Json Composer::result_json(const Event& event, const std::string& snapshot) {
  Json json = start_line(to_string(event.kind)).add("sequence", ++results_);
  if (event.label_id == 0) {
    json.add("hint", to_string(event.hint));
  } else {
    add_event(json.add("source", sources_[event.camera]), event);
  }
  return snapshot.empty() ? json : json.add("snapshot", snapshot);
}

Line Composer::line_of(const Json& json, const std::string& framed) const {
  return {json_ ? json.text() + "\n" : framed, framed};
}

Line Composer::result(const Event& event, const std::string& snapshot) {
  const bool is_message = event.kind == EventKind::message;
  // No trigger waits for this one, so it can be left out.
  const bool is_silent = !is_message && framing_.no_read.empty();
  return line_of(result_json(event, snapshot),
                 is_silent ? "" : framing_.line_for({&event, is_message ? 1U : 0U}));
}

Line Composer::result(const CycleResult& cycle, const std::string& snapshot) {
  Json json = result_json(cycle.no_read ? *cycle.no_read : cycle.messages.front(), snapshot);
  std::vector<Json> labels;
  for (const Event& message : cycle.messages)
    add_event(labels.emplace_back(Json::object()).add("source", sources_[message.camera]), message);
  json.add("token", cycle.token).add("end", to_string(cycle.end)).add("frames", cycle.frames);
  return line_of(json.add("labels", Json::array(labels)), framing_.line_for(cycle.messages));
}

Line Composer::source_news(int camera, bool is_lost) const {
  return news(start_line(is_lost ? "source_lost" : "source_restored").add("source", sources_[camera]));
}

Line Composer::heartbeat(const std::vector<bool>& lost_sources, const Counts& counts) const {
  std::vector<Json> lost;
  for (std::size_t camera = 0; camera < sources_.size(); ++camera) {
    if (lost_sources[camera]) lost.emplace_back(sources_[camera]);
  }
  Json json = start_line("heartbeat").add("results", results_).add("lost_sources", Json::array(lost));
  for (const auto& [name, count] : counts.named()) json.add(name, count);
  return news(json);
}

}  // namespace scan39::program
