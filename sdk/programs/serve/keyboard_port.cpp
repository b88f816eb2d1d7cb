#include "serve/keyboard_port.hpp"

#include <fcntl.h>
#include <linux/uinput.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <optional>

namespace scan39::program {
namespace {

using Clock = std::chrono::steady_clock;

/// A desktop needs this long to find a new keyboard, and would miss the keys before.
constexpr std::chrono::milliseconds kDiscoveryTime{500};
/// The kernel discards keys that their reader does not take in time.
constexpr std::chrono::milliseconds kKeyInterval{4};
constexpr std::size_t kMostWaitingLines = 256;

/// Keys whose codes follow each other, with their characters without and with Shift.
struct KeyRow {
  int first_code;
  std::string_view plain;
  std::string_view shifted;
};

constexpr auto kUsLayout = std::to_array<KeyRow>({
    {KEY_1, "1234567890-=", "!@#$%^&*()_+"},
    {KEY_Q, "qwertyuiop[]", "QWERTYUIOP{}"},
    {KEY_A, "asdfghjkl;'`", "ASDFGHJKL:\"~"},
    {KEY_BACKSLASH, "\\zxcvbnm,./", "|ZXCVBNM<>?"},
    {KEY_SPACE, " ", ""},
    {KEY_TAB, "\t", ""},
    {KEY_ENTER, "\n", ""},
    {KEY_ENTER, "\r", ""},
});

struct Key {
  int code = 0;
  bool shift = false;
};

std::optional<Key> key_for(char character) {
  for (const KeyRow& row : kUsLayout) {
    for (const bool shift : {false, true}) {
      const std::size_t index = (shift ? row.shifted : row.plain).find(character);
      if (index != std::string_view::npos) return Key{row.first_code + static_cast<int>(index), shift};
    }
  }
  return {};
}

void add_stroke(std::vector<input_event>& events, int code, bool down) {
  input_event& stroke = events.emplace_back();
  stroke.type = EV_KEY;
  stroke.code = code;
  stroke.value = down ? 1 : 0;
  events.emplace_back().type = EV_SYN;
}

}  // namespace

bool can_be_typed(std::string_view text) {
  return std::ranges::all_of(text, [](char character) { return key_for(character).has_value(); });
}

KeyboardPort::KeyboardPort(Counts& counts)
    : device_(open("/dev/uinput", O_RDWR | O_NONBLOCK | O_CLOEXEC)),
      counts_(counts),
      next_key_at_(Clock::now() + kDiscoveryTime) {
  if (!device_.is_open())
    fail_with_errno("--keyboard needs the kernel module uinput, and the right to write to /dev/uinput");
  const auto ask = [&](unsigned long request, auto argument) {
    if (ioctl(device_.get(), request, argument) != 0)
      fail_with_errno("cannot make a keyboard with /dev/uinput");
  };
  ask(UI_SET_EVBIT, EV_KEY);
  // udev takes a device for a keyboard only if it has the keys from Esc to S.
  for (int code = KEY_ESC; code <= KEY_SLASH; ++code) ask(UI_SET_KEYBIT, code);
  ask(UI_SET_KEYBIT, KEY_SPACE);
  // The lamp tells whether Caps Lock is on, which would change the case of every letter.
  ask(UI_SET_EVBIT, EV_LED);
  ask(UI_SET_LEDBIT, LED_CAPSL);
  uinput_setup setup{};
  setup.id.bustype = BUS_VIRTUAL;
  std::ranges::copy(std::string_view("scan39"), std::begin(setup.name));
  ask(UI_DEV_SETUP, &setup);
  ask(UI_DEV_CREATE, 0);
}

void KeyboardPort::add_waits(std::vector<pollfd>& waits, bool /*reads*/) const {
  waits.push_back({device_.get(), POLLIN, 0});
}

void KeyboardPort::work(CommandTaker& /*commands*/) {
  for (input_event event{}; read(device_.get(), &event, sizeof event) == sizeof event;) {
    if (event.type == EV_LED && event.code == LED_CAPSL) caps_lock_ = event.value != 0;
  }
  if (lines_.empty() || Clock::now() < next_key_at_) return;
  next_key_at_ = Clock::now() + kKeyInterval;
  const std::string& line = lines_.front();
  const bool is_typed = type(line[typed_]);
  typed_ += line.compare(typed_, 2, "\r\n") == 0 ? 2 : 1;
  if (is_typed && typed_ < line.size()) return;
  counts_.lost_results += is_typed ? 0 : 1;
  lines_.pop_front();
  typed_ = 0;
}

bool KeyboardPort::type(char character) {
  const std::optional<Key> key = key_for(character);
  if (!key) return false;
  const bool shift = key->shift != (caps_lock_ && std::isalpha(character) != 0);
  // In one write, so that no key stays down if the program is killed.
  std::vector<input_event> events;
  if (shift) add_stroke(events, KEY_LEFTSHIFT, true);
  add_stroke(events, key->code, true);
  add_stroke(events, key->code, false);
  if (shift) add_stroke(events, KEY_LEFTSHIFT, false);
  const std::size_t bytes = events.size() * sizeof(input_event);
  return std::cmp_equal(write(device_.get(), events.data(), bytes), bytes);
}

void KeyboardPort::send(const Line& line) {
  if (line.keys.empty()) return;
  if (lines_.size() < kMostWaitingLines) {
    lines_.push_back(line.keys);
  } else {
    ++counts_.lost_results;
  }
}

}  // namespace scan39::program
