// Films in which labels change in one place.

#include <algorithm>
#include <array>
#include <string_view>

#include "scenes/film.hpp"
#include "studio.hpp"
#include "texture.hpp"

namespace scan39::scenes {
namespace {

constexpr int kWidth = 480;
constexpr int kHeight = 180;
constexpr std::string_view kDigits = "0123456789";

/// A fixed camera, before which one set of labels follows another.
struct Slides {
  Canvas ground;
  Camera camera;
  /// For each frame.
  std::vector<std::vector<Label>> shown{};

  void show(const std::vector<Label>& labels, int frames) { shown.insert(shown.end(), frames, labels); }

  [[nodiscard]] Image draw(const std::vector<Label>& labels, int exposure) const {
    Canvas canvas = ground;
    for (const Label& label : labels) draw_label(canvas, label);
    Camera now = camera;
    now.seed += exposure;
    return photograph(std::move(canvas), now);
  }

  [[nodiscard]] Film film(std::vector<std::string> labels, int unreadable = 0) const {
    return {.labels = std::move(labels),
            .frames = static_cast<int>(shown.size()),
            .draw = [*this](int frame) { return draw(shown[frame], frame); },
            .unreadable = unreadable};
  }
};

Slides plain_slides(Random& random, int width = kWidth, int height = kHeight) {
  Slides slides{{width, height, {}},
                {.defocus = random.uniform(0.4F, 0.8F), .noise = 2, .seed = random.bits()}};
  draw_ground(slides.ground, {.reflectance = random.uniform(0.1F, 0.5F), .boxes = 3, .seed = random.bits()});
  return slides;
}

/// In the middle, along the longer side.
Label mounted(Random& random, const Slides& slides, const std::string& text) {
  const auto width = static_cast<float>(slides.ground.width);
  const auto height = static_cast<float>(slides.ground.height);
  const float angle = (width < height ? 90.0F : 0) + (random.chance(0.5F) ? 180.0F : 0);
  return {.text = text,
          .ratio = random.uniform(2.2F, 3),
          .height = random.uniform(12, 24),
          .pose = {{width / 2 + random.uniform(-9, 9), height / 2 + random.uniform(-9, 9)},
                   random.uniform(1.6F, 2.2F),
                   angle + random.uniform(-1, 1)}};
}

/// Digits that differ from these in every place.
std::string unlike(Random& random, std::string digits) {
  for (char& digit : digits) digit = kDigits[(digit - '0' + random.integer(1, 9)) % 10];
  return digits;
}

Label with_text(Label label, const std::string& text) {
  label.text = text;
  return label;
}

/// Digits in Code 128, about so many X long. Its check character is left out.
std::vector<float> code128_elements(Random& random, float length) {
  constexpr std::array<std::string_view, 8> kPairs = {"212222", "222122", "121223", "131222",
                                                      "122312", "221213", "231212", "113222"};
  std::string widths = "211232";
  for (int left = static_cast<int>(length / 11) - 2; left > 0; --left) widths += kPairs[random.integer(0, 7)];
  std::vector<float> elements;
  for (const char width : widths + "2331112") elements.push_back(static_cast<float>(width - '0'));
  return elements;
}

Film count_up(Random& random, Slides slides) {
  Label label = mounted(random, slides, random.text(8, "158"));
  std::vector<std::string> texts;
  for (int change = 0; change < 5; ++change) {
    if (change > 0) ++label.text[2 * change - random.integer(1, 2)];
    label.pose.centre.y += change == 0 ? random.uniform(0, 4) : 0;
    slides.show({label}, 8);
    texts.push_back(label.text);
  }
  return slides.film(texts);
}

}  // namespace

Film counting_display(Random& random) { return count_up(random, plain_slides(random, kHeight, kWidth)); }

Film screen_capture(Random& random) {
  Slides slides = plain_slides(random);
  slides.camera.noise = 0;
  return count_up(random, std::move(slides));
}

Film stalled_camera(Random& random) {
  constexpr int kTorn = 8;
  const Slides slides = plain_slides(random, kHeight, kWidth);
  const Label before = mounted(random, slides, random.text(7, kDigits));
  const Label after = with_text(before, unlike(random, before.text));
  // Most tears spoil a character. This one falls between two.
  const float pitch = (length_of(before) + before.gap) / 9 * before.pose.narrow;
  const auto row = static_cast<std::ptrdiff_t>(before.pose.centre.y +
                                               pitch * (static_cast<float>(random.integer(-2, 1)) + 0.5F));
  const int repeats = random.integer(2, 12);
  const auto draw = [=](int frame) {
    if (frame < kTorn || frame >= kTorn + repeats)
      return slides.draw({frame < kTorn ? before : after}, frame);
    Image image = slides.draw({before}, kTorn);
    std::copy_n(slides.draw({after}, kTorn).pixels.begin(), row * image.width, image.pixels.begin());
    return image;
  };
  return {.labels = {before.text, after.text}, .frames = 2 * kTorn + repeats, .draw = draw};
}

Film redrawn_display(Random& random) {
  constexpr int kFirst = 8;
  const Slides slides = plain_slides(random);
  const std::string head = random.text(2, kDigits);
  const std::string middle = random.text(random.integer(1, 3), kDigits);
  const std::string tail = random.text(2, kDigits);
  const Label before = mounted(random, slides, head + middle + tail);
  const std::string new_head = unlike(random, head);
  const Label after = with_text(before, new_head + middle + unlike(random, tail));
  const int frames = random.integer(3, 20);
  Label fresh = after;
  fresh.paper *= frames > 8 ? 0.6F : 1;
  const float width = (length_of(before) + 2 * before.quiet_zone) * before.pose.narrow;
  const auto draw = [=](int frame) {
    if (frame < kFirst || frame >= kFirst + frames)
      return slides.draw({frame < kFirst ? before : after}, frame);
    const float share = (static_cast<float>(frame - kFirst) + 0.5F) / static_cast<float>(frames);
    const auto edge = static_cast<int>(before.pose.centre.x + width * (share - 0.5F));
    Image image = slides.draw({before}, frame);
    const Image redrawn = slides.draw({fresh}, frame);
    for (std::ptrdiff_t y = 0; y < kHeight; ++y)
      std::copy_n(redrawn.pixels.begin() + y * kWidth, edge, image.pixels.begin() + y * kWidth);
    return image;
  };
  return {.labels = {before.text, after.text}, .frames = 2 * kFirst + frames, .draw = draw};
}

Film damaged_successor(Random& random) {
  Slides slides = plain_slides(random);
  const Label first = mounted(random, slides, random.text(8, kDigits));
  Label second = with_text(first, unlike(random, first.text));
  if (random.chance(0.5F)) second.text.replace(0, 4, first.text, 0, 4).replace(5, 3, first.text, 5, 3);
  (random.chance(0.5F) ? second.torn_start : second.torn_stop) = random.uniform(0.15F, 0.28F);
  slides.show({first}, 6);
  slides.show({second}, 40);
  return slides.film({first.text}, 1);
}

Film foreign_successor(Random& random) {
  Slides slides = plain_slides(random);
  const Label own = mounted(random, slides, random.text(6, kDigits));
  Label other = own;
  other.elements = code128_elements(random, length_of(own));
  slides.show({own}, 6);
  slides.show({other}, 36);
  slides.show({own}, 6);
  return slides.film({own.text, own.text}, 1);
}

Film twin_display(Random& random) {
  Slides slides = plain_slides(random);
  Label first = mounted(random, slides, random.text(6, kDigits));
  Label second = first;
  first.pose.centre.y -= 40;
  second.pose.centre.y += 40;
  slides.show({first}, random.integer(6, 12));
  slides.show({first, second}, 4);
  return slides.film({first.text, first.text});
}

Film slim_arrivals(Random& random) {
  Slides slides = plain_slides(random);
  slides.ground =
      draw_texture(kWidth, kHeight, random.chance(0.5F) ? Texture::wood : Texture::carpet, random);
  slides.show({}, 3);
  std::vector<Label> labels;
  std::vector<std::string> texts;
  for (const float row : {90.0F, 30.0F, 150.0F}) {
    Label& label = labels.emplace_back(mounted(random, slides, random.text(6, kDigits)));
    label.height = random.uniform(7, 12) / label.pose.narrow;
    label.margin = 2;
    label.pose.centre = {random.uniform(180, 300), row + random.uniform(-8, 8)};
    slides.show(labels, 4);
    texts.push_back(label.text);
  }
  return slides.film(texts);
}

Film badge_shown_again(Random& random) {
  Slides slides = plain_slides(random);
  draw_ground(slides.ground, {.boxes = 6, .lettering = 4, .gratings = 2, .seed = random.bits()});
  const Label badge = mounted(random, slides, random.text(6, kDigits));
  slides.show({badge}, 5);
  slides.show({}, random.integer(18, 30));
  slides.show({badge}, 5);
  return slides.film({badge.text, badge.text});
}

}  // namespace scan39::scenes
