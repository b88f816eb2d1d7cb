// Each stage alone on an ordinary frame, with vectors and with plain loops.

#include <benchmark/benchmark.h>

#include <stdexcept>

#include "common/families.hpp"
#include "locate/locator.hpp"
#include "reader/matcher.hpp"
#include "ribbon/tracer.hpp"
#include "scan/line_scanner.hpp"
#include "scan39/system.hpp"
#include "speed/cases.hpp"

namespace scan39::bench {
namespace {

/// A frame taken as far as its label's ribbon, so that any stage can be repeated.
struct Stages {
  Stages() {
    locate();
    nothing_taken.reset(image.width, image.height);
    for (const detail::Region& candidate : regions) {
      region = candidate;
      if (!trace()) continue;
      scan();
      if (verdict.is_sure()) return;
    }
    throw std::runtime_error("the label of the ordinary frame was not read");
  }

  void locate() {
    pyramid.reset(detail::luma_of(image.view()));
    regions.clear();
    locator.locate(pyramid, workers, regions);
  }
  bool trace() { return tracer.trace(pyramid, region, nothing_taken, detail::Tracer::kFullReach, ribbon); }
  void scan() {
    verdict.clear();
    lines.scan(pyramid, ribbon, framing, workers, verdict, nullptr);
  }
  void match() {
    verdict.clear();
    matcher.match(pyramid, ribbon, {}, framing, verdict);
  }

  const scenes::Image& image = ordinary_frames()().front();
  detail::Framing framing = detail::Framing::of({});
  detail::Workers workers{1};
  detail::Pyramid pyramid;
  detail::Locator locator;
  std::vector<detail::Region> regions;
  detail::Region region;
  detail::Coverage nothing_taken;
  detail::Tracer tracer{ReaderOptions{}.max_gap};
  detail::Ribbon ribbon;
  detail::LineScanner lines;
  detail::Matcher matcher;
  detail::Verdict verdict;
};

template <class Stage>
void add_stage(const std::string& name, Stage stage) {
  for (const bool scalar : {true, false}) {
    add_case(name + (scalar ? "/scalar" : "/vector"), scalar ? "" : name + "/scalar", [=]() -> Work {
      if (scalar) use_vector_target("scalar");
      return [stage, stages = std::make_shared<Stages>()] { ((*stages).*stage)(); };
    });
  }
}

}  // namespace

void add_stage_cases() {
  add_stage("stage/locate", &Stages::locate);
  add_stage("stage/trace", &Stages::trace);
  add_stage("stage/scan_and_check", &Stages::scan);
  add_stage("stage/match_and_check", &Stages::match);
}

}  // namespace scan39::bench
