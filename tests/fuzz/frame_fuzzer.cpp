// Frames of raw bytes and of drawn scenes, in every format and layout, under any options; alone or as a
// stream.

#include <fuzzer/FuzzedDataProvider.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <vector>

#include "require.hpp"
#include "scan39/scan39.hpp"
#include "scenes/pack.hpp"
#include "scenes/random.hpp"
#include "scenes/scenery.hpp"

namespace scan39 {
namespace {

/// In pixels. Larger frames take more time and reach no more code.
constexpr int kLongestSide = 420;

/// Deals in single bytes, so that one mutation changes one parameter. Once the bytes are used up, each value
/// is the first of its range.
class Input : public FuzzedDataProvider {
 public:
  using FuzzedDataProvider::FuzzedDataProvider;

  std::uint8_t byte() { return ConsumeIntegral<std::uint8_t>(); }
  bool one_in(int odds) { return byte() % odds == odds - 1; }
  int integer(int low, int high) { return ConsumeIntegralInRange(low, high); }
  float real(float first, float last) { return first + (last - first) * static_cast<float>(byte()) / 255; }

  std::string text(int longest, std::string_view characters) {
    std::string made(integer(0, longest), ' ');
    for (char& letter : made) letter = characters[byte() % characters.size()];
    return made;
  }
};

ReaderOptions any_options(Input& input, int width, int height) {
  ReaderOptions options{.threads = input.one_in(8) ? 2 : 1, .trace = input.one_in(2)};
  if (input.one_in(4)) {
    options.roi = Rect{input.integer(-1, width / 2), input.integer(-1, height / 2), input.integer(0, width),
                       input.integer(0, height)};
  }
  if (input.one_in(4)) {
    options.min_ratio = input.real(1.4F, 3);
    options.max_ratio = input.real(2, 4.5F);
    options.max_gap = input.real(0, 30);
  }
  if (input.one_in(4)) {
    options.check = static_cast<Check>(input.integer(0, static_cast<int>(Check::strip)));
    options.full_ascii = input.one_in(2);
    options.control_functions = input.one_in(4);
    options.min_length = input.integer(0, 4);
    options.max_length = input.integer(0, 20);
    if (input.one_in(4)) options.charset = input.text(40, scenes::kCode39Characters);
    if (input.one_in(4))
      options.format = static_cast<Format>(input.integer(0, static_cast<int>(Format::logmars)));
    if (input.one_in(4)) {
      options.data_check = static_cast<DataCheck>(input.integer(0, static_cast<int>(DataCheck::mod37_36)));
    }
  }
  return options;
}

scenes::Pose any_pose(Input& input, const scenes::Scene& scene) {
  scenes::Pose pose{
      .centre = {static_cast<float>(scene.width) * input.real(0.5F, 1),
                 static_cast<float>(scene.height) * input.real(0.5F, -0.1F)},
      .narrow = input.one_in(8) ? input.real(3, 12) : input.real(2.5F, 0.5F),
      .angle = input.one_in(2) ? input.real(0, 360) : 90.0F * static_cast<float>(input.integer(0, 3))};
  if (input.one_in(2))
    pose.centre = {static_cast<float>(scene.width) / 2, static_cast<float>(scene.height) / 2};
  if (input.one_in(3)) {
    pose.yaw = input.real(-65, 65);
    pose.pitch = input.real(-65, 65);
  }
  if (input.one_in(4)) pose.bend = input.real(0, 145);
  if (input.one_in(4)) pose.creases = input.real(0, 3);
  return pose;
}

void add_damage(Input& input, scenes::Label& label) {
  if (input.one_in(8)) label.torn_start = input.real(0, 0.5F);
  if (input.one_in(8)) label.torn_stop = input.real(0, 0.5F);
  while (label.blemishes.size() < 4 && input.one_in(4)) {
    label.blemishes.push_back({static_cast<scenes::Blemish::Kind>(input.integer(0, 3)),
                               {input.real(0, 1), input.real(0, 1)},
                               input.real(1, 30),
                               input.real(1, 40)});
  }
  if (input.one_in(8)) {
    label.elements = scenes::code39_elements(label.text, label.ratio, label.gap);
    for (int left = input.integer(1, 8); left > 0; --left) {
      const int which = input.integer(0, static_cast<int>(label.elements.size()) - 1);
      label.elements[which] = input.real(0.1F, 8);
    }
  }
}

scenes::Label any_label(Input& input, const scenes::Scene& scene) {
  scenes::Label label{
      .text = input.text(input.one_in(8) ? 40 : 6, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%*"),
      .ratio = input.real(3.6F, 1.6F),
      .gap = input.one_in(4) ? input.real(0.5F, 9) : 1,
      .growth = input.one_in(2) ? input.real(-0.9F, 0.9F) : 0,
      .height = input.real(40, 1),
      .quiet_zone = input.real(14, 0),
      .caption = input.one_in(4),
      .ink = input.real(0, 0.6F),
      .inverted = input.one_in(4),
      .pose = any_pose(input, scene),
      .seed = input.byte()};
  add_damage(input, label);
  return label;
}

scenes::Image any_scene(Input& input) {
  scenes::Scene scene{.width = kLongestSide - input.integer(0, kLongestSide - 1), .height = 1 + input.byte()};
  if (input.one_in(4)) {
    scene.ground = {input.real(0, 1), input.integer(0, 3), input.integer(0, 2), input.integer(0, 2),
                    input.byte()};
  }
  do {
    scene.labels.push_back(any_label(input, scene));
  } while (scene.labels.size() < 3 && input.one_in(4));
  if (input.one_in(2)) {
    scene.camera = {.shadow = input.real(0, 0.9F),
                    .defocus = input.real(0, 2.5F),
                    .smear = input.one_in(2) ? Point{input.real(-6, 6), input.real(-6, 6)} : Point{},
                    .gain = input.one_in(2) ? input.real(0.01F, 5) : 1,
                    .noise = input.one_in(2) ? input.real(0, 25) : 0,
                    .seed = input.byte()};
  }
  return scenes::render(scene);
}

scenes::PackedFrame any_packing(Input& input, const scenes::Image& image) {
  const std::vector<PixelFormat> formats = scenes::all_pixel_formats();
  const PixelFormat format = formats[input.byte() % formats.size()];
  return scenes::pack(
      image, format,
      {input.integer(0, 5), input.one_in(8) ? input.integer(1, 3) : 0, input.one_in(8), input.one_in(8)});
}

/// The rest of the input, repeated as every row or as one run through the frame.
void fill_with_rest(Input& input, scenes::PackedFrame& frame) {
  const std::size_t period =
      input.one_in(2) ? std::abs(frame.row_stride) + input.integer(0, 2) : frame.bytes.size();
  const auto rest = input.ConsumeRemainingBytes<std::uint8_t>();
  for (std::size_t i = 0; i < frame.bytes.size() && !rest.empty(); ++i)
    frame.bytes[i] = rest[i % period % rest.size()];
}

void check_symbol(const Symbol& symbol) {
  require(!symbol.raw.empty() && std::ssize(symbol.raw) <= limits::kMaxSymbolLength);
  require(symbol.raw.find_first_not_of(scenes::kCode39Characters) == std::string::npos);
  require(symbol.confidence >= 0.5F && symbol.confidence <= 1);
  for (const Point& corner : symbol.corners) {
    require(std::abs(corner.x) < 4 * kLongestSide && std::abs(corner.y) < 4 * kLongestSide);
  }
}

/// A view that drifts and jerks over a scene, which brings in the lookout, thumbnails and the stitcher.
void watch_any_film(Input& input) {
  constexpr int kMostFrames = 16;
  const scenes::Image scene = any_scene(input);
  Rect view{0, 0, scene.width - input.integer(0, scene.width / 2),
            scene.height - input.integer(0, scene.height / 4)};
  const int drift = input.integer(0, 30);
  const float noise = input.real(0, 6);
  scenes::Random random(1);
  StreamDecoder decoder({.reader = {.threads = 1}, .confirm = input.integer(1, 2)});
  std::chrono::microseconds time{};
  for (int frame = input.integer(3, kMostFrames); frame > 0; --frame) {
    const bool jerks = input.one_in(4);
    view.x = std::clamp(view.x + (jerks ? input.integer(-60, 60) : drift), 0, scene.width - view.width);
    view.y = std::clamp(view.y + (jerks ? input.integer(-20, 20) : 0), 0, scene.height - view.height);
    time += std::chrono::microseconds(input.one_in(8) ? input.integer(0, 600'000) : 33'000);
    const scenes::PackedFrame packed = any_packing(input, frame_of(scene, view, noise, random));
    const Rect part{0, 0, input.integer(1, view.width), view.height};
    const FrameView shown = input.one_in(16) ? packed.view().with_roi(part) : packed.view();
    for (const Event& event : decoder.push(shown, time).events) {
      if (event.kind == EventKind::message) check_symbol(event);
    }
  }
}

void read_any_frame(Input& input) {
  const bool raw = input.one_in(4);
  scenes::Image image =
      raw ? scenes::Image{input.integer(1, kLongestSide), input.integer(1, 80)} : any_scene(input);
  image.pixels.resize(static_cast<std::size_t>(image.width) * image.height);
  const ReaderOptions options = any_options(input, image.width, image.height);
  scenes::PackedFrame frame = any_packing(input, image);
  if (raw) fill_with_rest(input, frame);
  try {
    Reader reader(options);
    const std::vector<Symbol> symbols = reader.read(frame.view());
    for (const Symbol& symbol : symbols) check_symbol(symbol);
    // A reader remembers nothing of a frame.
    if (!symbols.empty()) require(reader.read(frame.view()) == symbols);
  } catch (const Error& error) {
    require(error.code() == ErrorCode::invalid_argument);
  }
}

}  // namespace
}  // namespace scan39

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  scan39::Input input(data, size);
  const std::vector<std::string> targets = scan39::vector_targets();
  scan39::use_vector_target(targets[input.byte() % targets.size()]);
  if (input.one_in(3)) {
    scan39::watch_any_film(input);
  } else {
    scan39::read_any_frame(input);
  }
  return 0;
}
