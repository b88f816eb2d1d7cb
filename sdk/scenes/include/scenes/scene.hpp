#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "scan39/frame.hpp"
#include "scan39/geometry.hpp"

// Draws labels as a camera sees them. Equal scenes give equal pixels on every platform.
// X is the narrow element. Angles are degrees, clockwise. Reflectances run from 0 to 1, in linear light.
namespace scan39::scenes {

/// Where and how a label lies.
struct Pose {
  /// Of the bars, in pixels.
  Point centre{};
  /// X in pixels, before foreshortening.
  float narrow = 2;
  float angle = 0;
  /// How far the stop character's end, and the top edge, are turned away from the camera. Below 70.
  float yaw = 0;
  float pitch = 0;
  /// The arc that the bars cover on a cylinder whose axis runs along them. Below 150.
  float bend = 0;
  /// How far folds in the paper push the bars about, in X. Up to 3.
  float creases = 0;
};

/// An ellipse on a label.
struct Blemish {
  enum class Kind {
    blot,   ///< Ink.
    scuff,  ///< Bare paper.
    cover,  ///< Something grey in front, such as a finger.
    glare,  ///< Light that saturates the camera, with a soft edge.
  };
  Kind kind = Kind::blot;
  /// (0, 0) is the top of the start character, (1, 1) the bottom of the stop character.
  Point at{0.5F, 0.5F};
  /// In X.
  float width = 10;
  float height = 10;
  /// How far its top leans towards the stop character.
  float slant = 0;
  /// The width of its edge, in X.
  float softness = 0;
  /// Of a cover.
  float reflectance = 0.25F;
};

/// A fold across a label, which tucks some of it away.
struct Pleat {
  /// As a share of the bars' width.
  float at = 0;
  /// In X: what is hidden, and how much lower the rest lies.
  float hidden = 0;
  float step = 0;
};

struct Label {
  /// The characters between start and stop.
  std::string text{};
  float ratio = 2.5F;
  /// Between characters, in X.
  float gap = 1;
  /// When given, they are drawn in place of `text`: widths in X of bars and spaces in turn.
  std::vector<float> elements{};
  /// Added to every bar and taken from every space, in X.
  float growth = 0;
  /// In X: the bars, the paper at either end, and the paper above and below.
  float height = 25;
  float quiet_zone = 12;
  float margin = 4;
  /// Print `text` under the bars, on more paper.
  bool caption = false;
  float ink = 0.03F;
  float paper = 0.8F;
  /// Swaps ink and paper.
  bool inverted = false;
  /// The share of the bars' width that is torn off with its paper, at the start and at the stop.
  float torn_start = 0;
  float torn_stop = 0;
  std::vector<Blemish> blemishes{};
  Pose pose{};
  /// Shapes the creases, the tears and uneven bars.
  std::uint64_t seed = 0;
  /// Where a printhead has a dead dot, as shares of the bars' width, and how wide its dots are in X.
  std::vector<float> dead_dots{};
  float dot_width = 0.5F;
  /// The most by which each bar is heavier or lighter than the others, in X, as on a thermal receipt.
  float unevenness = 0;
  /// When given, the bars are round dots, one column for each X and this many X apart down the bars.
  float dot_pitch = 0;
  /// How far the bars lean towards the stop character, as they seem to on a sticker seen from a corner.
  float shear = 0;
  /// How far the caption is printed too high, and so over the bars, in X.
  float caption_rise = 0;
  Pleat pleat{};
};

/// What lies behind the labels. The counts are of things strewn over it.
struct Ground {
  float reflectance = 0.3F;
  int boxes = 0;
  /// Blocks of text.
  int lettering = 0;
  /// Evenly spaced bars.
  int gratings = 0;
  std::uint64_t seed = 0;
};

/// How a scanner or a program reduces a picture to black and white.
enum class Bilevel {
  none,
  threshold,  ///< Without blur or noise, this moves each edge to a whole pixel.
  ordered,    ///< A dither of 4 by 4 pixels.
  random,
};

/// Up to `seed`, in the order in which they act.
struct Camera {
  /// The share of the light that a soft-edged shadow takes from one side of the frame.
  float shadow = 0;
  /// The lens's blur, as a Gaussian's sigma in pixels.
  float defocus = 0.4F;
  /// How far the scene moves during the exposure, in pixels.
  Point smear{};
  /// Light times gain is clipped at 1.
  float gain = 1;
  float gamma = 2.2F;
  /// The standard deviation, in grey levels.
  float noise = 0;
  /// Of the noise and the shadow's place.
  std::uint64_t seed = 0;

  // These act on the light, before the others.

  /// When given, the scene is on a display whose own pixels are this many pixels apart.
  float screen_pitch = 0;
  /// The share by which a wide lens draws the frame's corners towards its middle. Up to 0.3.
  float fisheye = 0;
  /// The share of the light that a flickering lamp takes from bands of rows, and their period in rows.
  float flicker = 0;
  float flicker_period = 100;

  // These act on the grey levels, after the others.

  /// How many times the detail that is finer than 1.5 pixels is added again.
  float sharpening = 0;
  /// How far the odd rows are moved to the right, in pixels, as in an interlaced frame of a moving label.
  int field_shift = 0;
  Bilevel bilevel = Bilevel::none;

  /// When given, a depth camera's projector lights a dot in each square of so many pixels, from 3 up.
  int speckle_pitch = 0;
};

struct Scene {
  int width = 640;
  int height = 240;
  Ground ground{};
  /// Later ones lie on top.
  std::vector<Label> labels{};
  Camera camera{};
};

/// Grey pixels, row by row without padding.
struct Image {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> pixels{};

  [[nodiscard]] FrameView view() const { return {pixels.data(), width, height}; }
};

/// The widths in X of `text` between start and stop characters. Throws std::invalid_argument for a
/// character that Code 39 does not have.
std::vector<float> code39_elements(std::string_view text, float ratio = 2.5F, float gap = 1);

/// The true corners of the bars, torn ones included.
Corners corners_of(const Label& label);

/// The smallest scene that holds the label's paper and `border` pixels of ground around it.
Scene scene_around(Label label, int border = 16);

Image render(const Scene& scene);

/// Draws the frames of a clip, and their ground only once.
class Backdrop {
 public:
  Backdrop(int width, int height, const Ground& ground);
  [[nodiscard]] Image render(const std::vector<Label>& labels, const Camera& camera) const;

 private:
  int width_;
  int height_;
  std::vector<float> light_;
};

}  // namespace scan39::scenes
