#include "capture/v4l2/controls.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <optional>

namespace scan39::detail {
namespace {

/// V4L2 counts an exposure in 100 microseconds.
constexpr double kExposureStepsInMs = 10;
/// Against a driver that answers for ever.
constexpr int kMostMenuItems = 256;

[[noreturn]] void refuse(const std::string& cause) { throw Error(ErrorCode::invalid_argument, cause); }

/// "White Balance, Automatic" gives "white_balance_automatic".
std::string as_identifier(std::string_view words) {
  std::string identifier;
  bool after_gap = false;
  for (const unsigned char letter : words) {
    const bool kept = std::isalnum(letter) != 0;
    if (kept && after_gap && !identifier.empty()) identifier += '_';
    if (kept) identifier += static_cast<char>(std::tolower(letter));
    after_gap = !kept;
  }
  return identifier;
}

std::vector<CameraControl::Item> items_of(const Device& device, const v4l2_queryctrl& query) {
  std::vector<CameraControl::Item> items;
  if (query.type != V4L2_CTRL_TYPE_MENU && query.type != V4L2_CTRL_TYPE_INTEGER_MENU) return items;
  for (int index = std::max(query.minimum, 0); index <= std::min(query.maximum, kMostMenuItems); ++index) {
    v4l2_querymenu item{};
    item.id = query.id;
    item.index = index;
    if (!device.ask(VIDIOC_QUERYMENU, &item)) continue;
    items.push_back({index, query.type == V4L2_CTRL_TYPE_MENU ? as_identifier(text_of(item.name))
                                                              : std::to_string(std::int64_t{item.value})});
  }
  return items;
}

std::optional<int> value_of(const Device& device, std::uint32_t id) {
  v4l2_control control{id, 0};
  return device.ask(VIDIOC_G_CTRL, &control) ? std::optional(control.value) : std::nullopt;
}

int parse_value(const Control& control, const std::string& text) {
  int number = 0;
  const char* const end = text.data() + text.size();
  if (const auto [after, fault] = std::from_chars(text.data(), end, number);
      fault == std::errc() && after == end)
    return number;
  const std::string word = as_identifier(text);
  std::string choices;
  for (const CameraControl::Item& item : control.items) {
    if (item.name == word) return item.value;
    choices += (choices.empty() ? " or one of " : ", ") + item.name;
  }
  if (control.items.empty() && control.minimum == 0 && control.maximum == 1) {
    if (word == "on" || word == "true") return 1;
    if (word == "off" || word == "false") return 0;
    choices = ", on or off";
  }
  refuse(control.name + " takes a whole number" + choices + ", not '" + text + "'");
}

class Setter {
 public:
  Setter(const Device& device, std::vector<v4l2_control>& earlier, std::vector<std::string>& notices)
      : device_(device), earlier_(earlier), notices_(notices), controls_(list_controls(device)) {}

  void set_exposure(double ms) {
    const Control& control = first_of({V4L2_CID_EXPOSURE_ABSOLUTE}, "an exposure in milliseconds");
    const auto steps = static_cast<int>(std::lround(ms * kExposureStepsInMs));
    if (steps < control.minimum || steps > control.maximum) {
      refuse(cv::format("its exposure goes from %g to %g ms, not to %g", control.minimum / kExposureStepsInMs,
                        control.maximum / kExposureStepsInMs, ms));
    }
    make_manual(V4L2_CID_EXPOSURE_AUTO, V4L2_EXPOSURE_MANUAL);
    // V4L2 defines this one as "automatic gain/exposure", and some drivers have no other.
    if (!has(V4L2_CID_EXPOSURE_AUTO)) make_manual(V4L2_CID_AUTOGAIN, 0);
    set(control, steps);
  }

  void set_gain(int gain) {
    const Control& control = first_of({V4L2_CID_GAIN, V4L2_CID_ANALOGUE_GAIN}, "the gain");
    make_manual(V4L2_CID_AUTOGAIN, 0);
    set(control, gain);
    // The class of USB cameras has no automatic gain of its own: it is part of the automatic exposure.
    if (!has(V4L2_CID_AUTOGAIN) &&
        value_of(device_, V4L2_CID_EXPOSURE_AUTO).value_or(V4L2_EXPOSURE_MANUAL) != V4L2_EXPOSURE_MANUAL)
      notices_.emplace_back("its automatic exposure may overrule the gain: set the exposure too");
  }

  void set_focus(int focus) {
    const Control& control = first_of({V4L2_CID_FOCUS_ABSOLUTE}, "the focus");
    make_manual(V4L2_CID_FOCUS_AUTO, 0);
    set(control, focus);
  }

  void set(const ControlSetting& setting) {
    const auto found = std::ranges::find(controls_, as_identifier(setting.name), &Control::name);
    if (found == controls_.end()) refuse_missing("named '" + setting.name + "'");
    set(*found, parse_value(*found, setting.value));
  }

 private:
  [[noreturn]] static void refuse_missing(const std::string& which) {
    refuse("it has no control " + which + " ('scan39 cameras' lists those that it has)");
  }

  [[nodiscard]] const Control& first_of(std::initializer_list<std::uint32_t> ids,
                                        const std::string& purpose) const {
    for (const std::uint32_t id : ids) {
      if (const auto found = std::ranges::find(controls_, id, &Control::id); found != controls_.end())
        return *found;
    }
    refuse_missing("for " + purpose);
  }

  [[nodiscard]] bool has(std::uint32_t id) const {
    return std::ranges::count(controls_, id, &Control::id) > 0;
  }

  void make_manual(std::uint32_t automatic, int manual) {
    const auto found = std::ranges::find(controls_, automatic, &Control::id);
    if (found != controls_.end() && value_of(device_, automatic) != manual) set(*found, manual);
  }

  void set(const Control& control, int value) {
    const std::string given = std::to_string(value);
    if (control.read_only) refuse(control.name + " can only be read");
    // A button has no range, and takes any value.
    if (control.minimum < control.maximum && (value < control.minimum || value > control.maximum)) {
      refuse(control.name + " goes from " + std::to_string(control.minimum) + " to " +
             std::to_string(control.maximum) + ", not to " + given);
    }
    const std::optional<int> before = value_of(device_, control.id);
    v4l2_control request{control.id, value};
    if (!device_.ask(VIDIOC_S_CTRL, &request)) {
      // Drivers say that access is denied, or that they are busy, while an automatic is in charge.
      const bool overruled = errno == EACCES || errno == EBUSY;
      const std::string cause = overruled ? "switch off the automatic that governs it first" : system_cause();
      fail("it refuses " + control.name + "=" + given + ": " + cause);
    }
    // A button or a relative move has no value to go back to.
    if (before && *before != value) earlier_.push_back({control.id, *before});
    if (const int granted = value_of(device_, control.id).value_or(value); granted != value)
      notices_.push_back("asked for " + control.name + "=" + given + ", got " + std::to_string(granted));
  }

  const Device& device_;
  std::vector<v4l2_control>& earlier_;
  std::vector<std::string>& notices_;
  std::vector<Control> controls_;
};

}  // namespace

std::vector<Control> list_controls(const Device& device) {
  std::vector<Control> controls;
  for (std::uint32_t last = 0;;) {
    v4l2_queryctrl query{};
    query.id = last | V4L2_CTRL_FLAG_NEXT_CTRL;
    if (!device.ask(VIDIOC_QUERYCTRL, &query) || query.id <= last) return controls;
    last = query.id;
    const bool is_number = query.type <= V4L2_CTRL_TYPE_BUTTON || query.type == V4L2_CTRL_TYPE_BITMASK ||
                           query.type == V4L2_CTRL_TYPE_INTEGER_MENU;
    if (!is_number || (query.flags & (V4L2_CTRL_FLAG_DISABLED | V4L2_CTRL_FLAG_HAS_PAYLOAD)) != 0) continue;
    controls.push_back({{.name = as_identifier(text_of(query.name)),
                         .minimum = query.minimum,
                         .maximum = query.maximum,
                         .step = query.step,
                         .default_value = query.default_value,
                         .value = value_of(device, query.id).value_or(query.default_value),
                         .read_only = (query.flags & V4L2_CTRL_FLAG_READ_ONLY) != 0,
                         .items = items_of(device, query)},
                        query.id});
  }
}

ChangedControls::~ChangedControls() {
  for (; !earlier_.empty(); earlier_.pop_back()) device_.ask(VIDIOC_S_CTRL, &earlier_.back());
}

void ChangedControls::set(const CaptureOptions& options, std::vector<std::string>& notices) {
  Setter setter(device_, earlier_, notices);
  if (options.exposure) setter.set_exposure(*options.exposure);
  if (options.gain) setter.set_gain(*options.gain);
  if (options.focus) setter.set_focus(*options.focus);
  for (const ControlSetting& setting : options.controls) setter.set(setting);
}

}  // namespace scan39::detail
