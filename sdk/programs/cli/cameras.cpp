#include "scan39/cameras.hpp"

#include <algorithm>
#include <opencv2/core.hpp>

#include "cli/commands.hpp"
#include "common/json.hpp"
#include "common/output.hpp"

namespace scan39::program {
namespace {

template <class Item, class ToJson>
Json array_of(const std::vector<Item>& items, const ToJson& to_json) {
  std::vector<Json> values;
  values.reserve(items.size());
  for (const Item& item : items) values.emplace_back(to_json(item));
  return Json::array(values);
}

Json size_json(const CameraSize& size) {
  Json json = Json::object().add("width", size.width).add("height", size.height);
  return json.add("rates", array_of(size.rates, std::identity())).add("rate_range", size.rate_range);
}

Json format_json(const CameraFormat& format) {
  Json json = Json::object().add("fourcc", format.fourcc).add("description", format.description);
  json.add("readable", format.readable).add("sizes", array_of(format.sizes, size_json));
  return json.add("size_range", format.size_range);
}

Json control_json(const CameraControl& control) {
  Json json = Json::object().add("name", control.name).add("value", control.value);
  json.add("minimum", control.minimum).add("maximum", control.maximum).add("step", control.step);
  json.add("default", control.default_value).add("read_only", control.read_only);
  if (control.items.empty()) return json;
  return json.add("items", array_of(control.items, [](const CameraControl::Item& item) {
                    return Json::object().add("value", item.value).add("name", item.name);
                  }));
}

Json camera_json(const CameraInfo& camera) {
  Json json = Json::object().add("device", camera.device);
  if (!camera.error.empty()) return json.add("error", camera.error);
  json.add("name", camera.name).add("driver", camera.driver).add("bus", camera.bus);
  json.add("fourcc", camera.fourcc)
      .add("width", camera.width)
      .add("height", camera.height)
      .add("fps", camera.fps);
  return json.add("formats", array_of(camera.formats, format_json))
      .add("controls", array_of(camera.controls, control_json));
}

std::string describe(const CameraSize& size) {
  std::string words = cv::format("%dx%d", size.width, size.height);
  const char* separator = " at ";
  for (const double rate : size.rates) {
    words += separator + cv::format("%.4g", rate);
    separator = size.rate_range ? " down to " : ", ";
  }
  return size.rates.empty() ? words : words + " fps";
}

std::string describe(const CameraControl& control) {
  std::string choices;
  for (const CameraControl::Item& item : control.items)
    choices += std::to_string(item.value) + " " + item.name + ", ";
  if (choices.empty()) choices = cv::format("%d to %d, ", control.minimum, control.maximum);
  if (control.step > 1) choices += cv::format("in steps of %d, ", control.step);
  return control.name + "=" + std::to_string(control.value) + " (" + choices +
         (control.read_only ? "read only" : "default " + std::to_string(control.default_value)) + ")";
}

/// A camera supplies its own names, so they are untrusted.
void print_in_words(const CameraInfo& camera) {
  const auto print = [](const std::string& line) { print_line(escape_controls(line)); };
  print(camera.device + ": " + camera.name + " (" + camera.driver + ", " + camera.bus + ")");
  const CameraSize now{camera.width, camera.height, std::vector(camera.fps > 0 ? 1 : 0, camera.fps)};
  print("  Now: " + camera.fourcc + " " + describe(now));
  for (const CameraFormat& format : camera.formats) {
    print("  Format " + format.fourcc + ": " + format.description +
          (format.readable ? "" : " (cannot be read)"));
    if (format.size_range) {
      print("    " + describe(format.sizes.front()) + " up to " + describe(format.sizes.back()));
    } else {
      for (const CameraSize& size : format.sizes) print("    " + describe(size));
    }
  }
  if (!camera.controls.empty()) print("  Controls:");
  for (const CameraControl& control : camera.controls) print("    " + describe(control));
}

class Cameras : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.flag("--json", json_, "Print a line of JSON for each camera");
    arguments.footer("Exit status: 0 found, 1 no camera, 2 error.");
  }

  Status run() override {
    const std::vector<CameraInfo> cameras = list_cameras();
    Status status = cameras.empty() ? Status::nothing_found : Status::found;
    if (cameras.empty()) report("there is no camera");
    for (const CameraInfo& camera : cameras) {
      if (json_) print_line(camera_json(camera).text());
      if (!camera.error.empty()) {
        report(camera.device + ": " + camera.error);
        status = Status::error;
      } else if (!json_) {
        print_in_words(camera);
      }
    }
    return status;
  }

 private:
  bool json_ = false;
};

}  // namespace

NamedCommand cameras_command() {
  return {"cameras", "List the cameras with their formats, sizes, rates and controls",
          std::make_shared<Cameras>()};
}

}  // namespace scan39::program
