#include "scenes/film.hpp"

#include "studio.hpp"
#include "texture.hpp"

namespace scan39::scenes {
namespace {

constexpr int kWidth = 480;
constexpr int kHeight = 180;
/// From one column of labels to the next.
constexpr float kShelfPitch = 230;
constexpr Point kMiddle{kWidth / 2.0F, kHeight / 2.0F};

/// Starts in the middle of the frame.
Take textured_take(Random& random, Texture texture) {
  return {.ground = draw_texture(kWidth, kHeight, texture, random),
          .way = {{{0, kMiddle}}},
          .camera = {.noise = 2, .seed = random.bits()}};
}

Take textured_take(Random& random) { return textured_take(random, any_texture(random)); }

Label small_label(Random& random, const std::string& text) {
  return {.text = text,
          .ratio = random.uniform(2.2F, 3),
          .height = 20,
          .caption = true,
          .pose = {.narrow = 1.7F, .angle = random.uniform(-6, 6) + (random.chance(0.5F) ? 180.0F : 0)}};
}

std::string number(Random& random) { return random.text(random.integer(3, 6), "0123456789"); }

/// One label in the middle of an even, dark ground.
Take plain_take(Random& random) {
  Take take{.ground = {kWidth, kHeight, {}},
            .labels = {small_label(random, number(random))},
            .way = {{{0, kMiddle}}},
            .camera = {.gain = 0.7F, .noise = 2, .seed = random.bits()}};
  draw_ground(take.ground, {.reflectance = 0.15F});
  return take;
}

/// Columns of three labels with numbers in a row, of which the first two columns are in view.
Take shelf_take(Random& random, int columns) {
  constexpr int kRows = 280;
  Take take{.ground = {kWidth, kRows, {}},
            .way = {{{0, {kMiddle.x, kRows / 2.0F}}}},
            .camera = {.noise = 2, .seed = random.bits()}};
  draw_ground(take.ground, {.boxes = 4, .seed = random.bits()});
  const int first = random.integer(100, 800);
  for (int column = 0; column < columns; ++column) {
    for (int row = 0; row < 3; ++row) {
      const Point centre{kShelfPitch * (static_cast<float>(column) - 0.5F), 58 * static_cast<float>(row - 1)};
      take.labels.push_back({.text = "L-" + std::to_string(first + 3 * column + row),
                             .height = 18,
                             .pose = {centre, 1.6F, random.uniform(-2, 2)}});
    }
  }
  return take;
}

/// Goes on by `drift` in each frame, and round an ellipse with the radii `reach` once in `period` frames.
void shake(Way& way, int frames, Point drift, Point reach, float period) {
  const Point start = way.stops.back().place;
  for (int frame = 1; frame <= frames; ++frame) {
    const auto time = static_cast<float>(frame);
    const double angle = 360 * maths::kRadiansPerDegree * time / period;
    const float share = maths::smooth_step(time / 3);
    way.go(1, {start.x + drift.x * time + share * reach.x * static_cast<float>(maths::sine(angle)),
               start.y + drift.y * time + share * reach.y * static_cast<float>(maths::cosine(angle))});
  }
  way.is_abrupt = true;
}

}  // namespace

Film bare_ground(Random& random, Texture texture) {
  constexpr int kSway = 20;
  const auto draw = [ground = draw_texture(kWidth + kSway, kHeight, texture, random),
                     seed = random.bits()](int frame) {
    Canvas canvas{kWidth, kHeight, {}};
    const int left = std::abs(frame % (2 * kSway) - kSway);
    for (int y = 0; y < kHeight; ++y)
      canvas.light.insert(canvas.light.end(), ground.row(y) + left, ground.row(y) + left + kWidth);
    return photograph(std::move(canvas), {.defocus = 0.7F, .noise = 2, .seed = seed + frame});
  };
  return {.frames = 2 * kSway, .draw = draw};
}

Film steady_belt(Random& random, const std::string& text) {
  Take take = textured_take(random);
  take.labels = {small_label(random, text)};
  const float reach = length_of(take.labels[0]) * take.labels[0].pose.narrow / 2;
  const float speed = random.uniform(15, 45);
  take.way.stops[0].place.x = -reach;
  for (Point place = take.way.stops[0].place; place.x < kWidth + reach;) {
    place.x += speed;
    take.way.go(1, place);
  }
  return film_of(std::move(take));
}

Film stop_and_go_belt(Random& random) {
  Take take = textured_take(random);
  take.shutter = 0.45F;
  const float pitch = random.uniform(0.65F, 1) * kWidth;
  const float frames = random.uniform(8, 14);
  Label label = small_label(random, number(random));
  for (const float carton : {0.0F, 1.0F, 2.0F}) {
    label.pose.centre = {-carton * pitch, random.uniform(-8, 8)};
    take.labels.push_back(label);
    if (carton > 0) take.way.go(frames, {kMiddle.x + carton * pitch, kMiddle.y});
    take.way.rest(random.uniform(5, 12));
  }
  return film_of(std::move(take));
}

Film abrupt_belt(Random& random) {
  Take take = textured_take(random);
  take.shutter = random.uniform(0.05F, 0.7F);
  const int frames = random.integer(3, 4);
  Label label = small_label(random, random.text(6, "0123456789"));
  const float step = random.uniform(330, 440) / static_cast<float>(frames);
  Point place = kMiddle;
  for (int carton = 0; carton < 3; ++carton) {
    for (int frame = 0; frame < frames && carton > 0; ++frame) {
      place.x += step;
      take.way.go(1, place);
    }
    label.pose.centre = {kMiddle.x - place.x, random.uniform(-8, 8)};
    take.labels.push_back(label);
    take.way.rest(random.uniform(8, 12));
  }
  take.way.is_abrupt = true;
  return film_of(std::move(take));
}

Film waved_badge(Random& random) {
  Take take = textured_take(random);
  take.shutter = random.uniform(0.3F, 0.7F);
  take.labels = {small_label(random, number(random))};
  take.way.rest(5);
  const Point reach{random.uniform(40, 120), random.uniform(20, 45)};
  shake(take.way, 32, {}, reach, random.uniform(8, 14));
  take.way.go(3, kMiddle);
  take.way.rest(5);
  return film_of(std::move(take));
}

Film bumped_shelf(Random& random) {
  Take take = shelf_take(random, 2);
  take.shutter = random.uniform(0.2F, 0.4F);
  take.way.rest(5);
  shake(take.way, random.integer(10, 25), {}, {10, random.uniform(20, 45)}, random.uniform(4.5F, 8));
  take.way.go(2, take.way.stops.front().place);
  take.way.rest(5);
  return film_of(std::move(take));
}

Film swaying_sweep(Random& random) {
  constexpr int kColumns = 5;
  constexpr float kSpeed = 12;
  Take take = shelf_take(random, kColumns);
  take.shutter = random.uniform(0.15F, 0.3F);
  take.way.rest(3);
  // It all but stops once in each period.
  const float period = random.uniform(12, 18);
  shake(take.way, static_cast<int>((kColumns - 2) * kShelfPitch / kSpeed), {-kSpeed, 0},
        {0.14F * kSpeed * period, 14}, period);
  take.way.go(3, {kMiddle.x - (kColumns - 2) * kShelfPitch, take.way.stops.front().place.y});
  take.way.rest(4);
  return film_of(std::move(take));
}

Film jerking_hand(Random& random) {
  Take take = textured_take(random);
  take.shutter = 0.6F;
  take.labels = {small_label(random, number(random))};
  take.way.rest(5);
  for (const float side : {1.0F, -1.0F, 1.0F, -1.0F}) {
    const Point place{kMiddle.x + side * random.uniform(40, 100), kMiddle.y + random.uniform(-50, 50)};
    take.way.go(random.uniform(2, 5), place);
    take.way.rest(random.uniform(3, 8));
  }
  return film_of(std::move(take));
}

Film hunting_lens(Random& random) {
  Take take = textured_take(random);
  take.labels = {small_label(random, number(random))};
  take.way.go(55, {kMiddle.x + random.uniform(-40, 40), kMiddle.y + random.uniform(-20, 20)});
  const float worst = random.uniform(3, 6);
  const Way focus{{{5, {0.4F, 0}}, {10, {worst, 0}}, {45, {worst, 0}}, {50, {0.4F, 0}}}};
  Film film = film_of(take);
  film.draw = [take, focus](int frame) {
    Take now = take;
    now.camera.defocus = focus.at(static_cast<float>(frame)).x;
    return now(frame);
  };
  return film;
}

Film flickering_lamp(Random& random) {
  constexpr int kRows = 2 * kHeight;
  Take take{.ground = draw_texture(kHeight, kRows, any_texture(random), random),
            .labels = {small_label(random, number(random))},
            .way = {{{0, {kHeight / 2.0F, kRows / 2.0F}}}},
            .camera = {.defocus = random.uniform(0.6F, 1.6F), .noise = 3, .seed = random.bits()}};
  take.camera.flicker = random.uniform(0.6F, 0.95F);
  take.camera.flicker_period = random.uniform(20, 120);
  take.labels[0].pose.angle += 90;
  take.way.go(40, {kHeight / 2.0F + 10, kRows / 2.0F + random.uniform(-30, 30)});
  return film_of(std::move(take));
}

Film dazzled_camera(Random& random) {
  Take take = plain_take(random);
  take.way.go(45, {kMiddle.x + random.uniform(-40, 40), kMiddle.y + random.uniform(-20, 20)});
  const Way exposure{{{5, {1, 0}}, {6, {60, 0}}, {random.uniform(25, 32), {60, 0}}, {38, {1, 0}}}};
  Film film = film_of(take);
  film.draw = [take, exposure](int frame) {
    Take now = take;
    now.camera.gain = exposure.at(static_cast<float>(frame)).x;
    return now(frame);
  };
  return film;
}

Film passing_finger(Random& random) {
  constexpr int kFrames = 70;
  Take take = textured_take(random);
  take.labels = {small_label(random, number(random))};
  take.way.rest(3);
  shake(take.way, kFrames, {}, {random.uniform(5, 25), 8}, random.uniform(30, 60));
  const float half_width =
      random.uniform(0.12F, 0.22F) * length_of(take.labels[0]) * take.labels[0].pose.narrow;
  const float slant = random.uniform(-0.4F, 0.4F);
  const float way = random.chance(0.5F) ? 0.8F * kWidth : -0.8F * kWidth;
  Film film = film_of(take);
  film.draw = [=](int frame) {
    Image image = take(frame);
    const float centre = kMiddle.x + way * (static_cast<float>(frame) / kFrames - 0.5F);
    for (int y = 0; y < kHeight; ++y) {
      for (int x = 0; x < kWidth; ++x) {
        const float away =
            (static_cast<float>(x) - centre - slant * (static_cast<float>(y) - kMiddle.y)) / half_width;
        if (std::abs(away) < 1)
          image.pixels[static_cast<std::size_t>(y) * kWidth + x] =
              static_cast<std::uint8_t>(170 - 70 * away * away);
      }
    }
    return image;
  };
  return film;
}

Film wandering_reflection(Random& random) {
  constexpr int kFrames = 60;
  Take take = plain_take(random);
  take.labels[0].height = 40;
  const float side = random.chance(0.5F) ? 1 : -1;
  take.way.go(kFrames, {kMiddle.x + side * random.uniform(0, 40), kMiddle.y});
  const float radius = random.uniform(0.25F, 0.4F) * length_of(take.labels[0]) * take.labels[0].pose.narrow;
  Film film = film_of(take);
  film.draw = [take, side, radius](int frame) {
    Image image = take(frame);
    const float centre = kMiddle.x + side * kWidth * (static_cast<float>(frame) / kFrames - 0.5F);
    for (int y = 0; y < kHeight; ++y) {
      for (int x = 0; x < kWidth; ++x) {
        const Point away{(static_cast<float>(x) - centre) / radius,
                         (static_cast<float>(y) - kMiddle.y) / (2 * radius)};
        // A bell whose top is twice as bright as white.
        const float fall = 1 + (away.x * away.x + away.y * away.y) / 4;
        const float shine = 500 / (fall * fall * fall * fall);
        std::uint8_t& grey = image.pixels[static_cast<std::size_t>(y) * kWidth + x];
        grey = static_cast<std::uint8_t>(std::min(static_cast<float>(grey) + shine, 255.0F));
      }
    }
    return image;
  };
  return film;
}

Film shelf(Random& random, std::optional<Texture> texture) {
  constexpr int kColumns = 4;
  Take take = textured_take(random, texture.value_or(Texture::carpet));
  if (!texture) draw_ground(take.ground, {.boxes = 4, .seed = random.bits()});
  const int first = random.integer(10, 90);
  for (int column = 0; column < kColumns; ++column) {
    for (const int row : {0, 1}) {
      const Point centre{kShelfPitch * (static_cast<float>(column) - 0.5F), row == 0 ? -35.0F : 35.0F};
      take.labels.push_back({.text = "L-" + std::to_string(first + 2 * column + row),
                             .height = 18,
                             .pose = {centre, 1.7F, random.uniform(-2, 2)}});
    }
  }
  const float speed = random.uniform(55, 85);
  const float end = kMiddle.x - (kColumns - 2) * kShelfPitch;
  const int bump = random.integer(2, 4);
  take.way.rest(3);
  Point place = kMiddle;
  for (int frame = 0; place.x > end; ++frame) {
    place = {std::max(place.x - speed, end), kMiddle.y + (frame == bump ? 32.0F : 0)};
    take.way.go(1, place);
  }
  take.way.rest(3);
  Film film = film_of(std::move(take));
  film.step = std::chrono::milliseconds(200);
  return film;
}

}  // namespace scan39::scenes
