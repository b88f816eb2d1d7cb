#include <numbers>

#include "scenes/film.hpp"
#include "studio.hpp"

namespace scan39::scenes {
namespace {

constexpr int kHeight = 96;
constexpr float kMiddleRow = kHeight / 2.0F;

Label long_label(Random& random) {
  return {.ratio = random.uniform(2.2F, 3),
          .gap = random.uniform(1, 1.5F),
          .growth = random.uniform(-0.15F, 0.15F),
          .height = random.uniform(16, 22),
          .pose = {.narrow = random.uniform(1.9F, 2.8F), .angle = random.chance(0.5F) ? 180.0F : 0}};
}

/// From one character to the next, in pixels.
float pitch_of(const Label& label) { return (6 + 3 * label.ratio + label.gap) * label.pose.narrow; }

Take plain_take(Random& random, float width) {
  Take take{
      .ground = {static_cast<int>(width), kHeight, {}},
      .camera = {.defocus = random.uniform(0.4F, 0.9F), .noise = random.uniform(1, 5), .seed = random.bits()},
      .shutter = random.uniform(0, 0.05F)};
  draw_ground(take.ground, {.reflectance = random.uniform(0.05F, 0.6F), .boxes = 2, .seed = random.bits()});
  return take;
}

/// A view of 7 to 10 of the label's characters.
Take narrow_take(Random& random, const Label& label) {
  return plain_take(random, random.uniform(7, 10) * pitch_of(label));
}

/// Takes the way through the places `turns`, at about `speed` pixels a frame, in a hand that trembles.
void sweep_through(const std::vector<float>& turns, float speed, bool jerky, Random& random, Way& way) {
  way.stops = {{0, {turns[0], kMiddleRow}}};
  float x = turns[0];
  for (const float turn : turns) {
    while (x != turn) {
      const float step = speed * (jerky ? random.uniform(0, 3) : random.uniform(0.9F, 1.1F));
      x = std::clamp(turn, x - step, x + step);
      way.go(1, {x, kMiddleRow + random.uniform(-1.5F, 1.5F)});
    }
  }
  way.rest(2);
}

/// The places at which a row, from 0 to `length`, has just begun to show and has nearly left. In either
/// order.
std::vector<float> ends_of_sweep(float length, const Take& take, Random& random) {
  const auto width = static_cast<float>(take.ground.width);
  std::vector<float> ends{0.5F * width, 0.5F * width - length};
  if (random.chance(0.5F)) std::swap(ends[0], ends[1]);
  return ends;
}

}  // namespace

Film swept_row(Random& random, const std::vector<std::string>& texts, Sweep sweep) {
  Label label = long_label(random);
  Take take = narrow_take(random, label);
  const float apart = random.uniform(2, 3) * label.quiet_zone * label.pose.narrow;
  float end = -apart;
  for (const std::string& text : texts) {
    label.text = text;
    const float length = length_of(label) * label.pose.narrow;
    label.pose.centre.x = end + apart + length / 2;
    end += apart + length;
    take.labels.push_back(label);
    take.labels.back().pose.angle += random.uniform(-2, 2);
  }
  std::vector<float> turns = ends_of_sweep(end, take, random);
  if (sweep == Sweep::back_and_forth) {
    const float way = turns[1] - turns[0];
    turns.insert(turns.begin() + 1,
                 {turns[0] + way * random.uniform(0.5F, 0.9F), turns[0] + way * random.uniform(0.1F, 0.4F)});
  }
  const float speed = random.uniform(0.3F, 1.1F) * pitch_of(label);
  sweep_through(turns, speed, sweep == Sweep::jerky, random, take.way);
  return film_of(std::move(take));
}

Film swept_pair(Random& random, const std::string& first, const std::string& second) {
  Label label = long_label(random);
  Take take = narrow_take(random, label);
  label.text = first;
  const float length = length_of(label) * label.pose.narrow;
  label.pose.centre.x = length / 2;
  take.labels = {label, label};
  take.labels[1].text = second;
  take.labels[1].pose.centre.y = kHeight;
  const std::vector<float> turns = ends_of_sweep(length, take, random);
  sweep_through(turns, random.uniform(0.3F, 1.1F) * pitch_of(label), false, random, take.way);
  // The jump takes several frames: in one, and by just the labels' distance, nothing could tell it.
  const float start = random.uniform(0.35F, 0.5F) * static_cast<float>(take.way.frames());
  const Way jump{{{start, {}}, {start + random.uniform(2.5F, 6), {0, -kHeight}}}};
  for (Way::Stop& stop : take.way.stops) stop.place.y += jump.at(stop.time).y;
  return film_of(std::move(take));
}

Film swept_stack(Random& random, const std::string& upper, const std::string& lower) {
  Label label = long_label(random);
  label.text = upper;
  label.margin = 0;
  label.height = random.uniform(34, 42) / label.pose.narrow;
  Take take = narrow_take(random, label);
  const float length = length_of(label) * label.pose.narrow;
  const float height = label.height * label.pose.narrow;
  label.pose.centre = {length / 2, -height / 2};
  take.labels = {label, label};
  take.labels[1].text = lower;
  take.labels[1].pose.centre.y = height / 2;
  const std::vector<float> turns = ends_of_sweep(length, take, random);
  sweep_through(turns, random.uniform(0.3F, 0.8F) * pitch_of(label), false, random, take.way);
  const auto frames = static_cast<float>(take.way.frames());
  const Way slant{{{0.15F * frames, {0, kMiddleRow - 2}}, {0.85F * frames, {0, 2 - kMiddleRow}}}};
  for (Way::Stop& stop : take.way.stops) stop.place.y += slant.at(stop.time).y;
  return film_of(std::move(take));
}

Film turning_tube(Random& random, const std::string& text, float turns) {
  constexpr double kFullTurn = 2 * std::numbers::pi;
  Label label = long_label(random);
  label.text = text;
  label.pose.narrow += 0.8F;
  const int around = static_cast<int>(length_of(label) * label.pose.narrow * random.uniform(1.35F, 1.7F));
  Canvas skin{around, kHeight, std::vector<float>(static_cast<std::size_t>(around) * kHeight, label.paper)};
  label.pose.centre = {static_cast<float>(around) / 2, kMiddleRow};
  draw_label(skin, label);

  constexpr int kBorder = 30;
  const int radius = static_cast<int>(around / kFullTurn);
  const Take take = plain_take(random, static_cast<float>(2 * (radius + kBorder)));
  // In pixels of the skin.
  const float speed = random.uniform(0.25F, 0.6F) * pitch_of(label);
  const float step = random.chance(0.5F) ? speed : -speed;
  const float start = random.uniform(0, static_cast<float>(around));
  const auto draw = [=](int frame) {
    constexpr int kSamples = 4;
    Canvas canvas = take.ground;
    for (int y = 0; y < kHeight; ++y) std::fill_n(canvas.row(y) + kBorder, 2 * radius, 0);
    for (int sample = 0; sample < 2 * radius * kSamples; ++sample) {
      const double sideways = (sample + 0.5) / (radius * kSamples) - 1;
      const double forwards = std::sqrt(1 - sideways * sideways);
      const double along =
          start + static_cast<double>(step) * frame + maths::angle_of(sideways, forwards) * radius;
      const int column = static_cast<int>(along - around * std::floor(along / around)) % around;
      const auto share = static_cast<float>(0.25 + 0.75 * forwards) / kSamples;
      for (int y = 0; y < kHeight; ++y)
        canvas.row(y)[kBorder + sample / kSamples] += share * skin.row(y)[column];
    }
    Camera camera = take.camera;
    camera.seed += frame;
    return photograph(std::move(canvas), camera);
  };
  return {
      .labels = {text}, .frames = static_cast<int>(turns * static_cast<float>(around) / speed), .draw = draw};
}

}  // namespace scan39::scenes
