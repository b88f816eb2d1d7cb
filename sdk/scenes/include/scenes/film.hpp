#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "scenes/random.hpp"
#include "scenes/scene.hpp"

// Clips of what hands, belts and robots do with labels, for the stream's tests and benchmarks.
namespace scan39::scenes {

struct Film {
  /// One text for each time that a label comes into view.
  std::vector<std::string> labels{};
  int frames = 0;
  std::chrono::milliseconds step{33};
  /// Takes a frame's number.
  std::function<Image(int)> draw{};
  /// Further labels, which cannot be read.
  int unreadable = 0;
};

/// Ground with stripes that are no barcode.
enum class Texture { wood, carpet, book_spines };
inline constexpr Texture kTextures[] = {Texture::wood, Texture::carpet, Texture::book_spines};

inline Texture any_texture(Random& random) { return kTextures[random.integer(0, 2)]; }

/// No label at all, while the camera sways.
Film bare_ground(Random& random, Texture texture);

/// A robot with 5 frames a second starts abruptly along two rows of similar labels, is bumped, and stops.
Film shelf(Random& random, std::optional<Texture> texture);

// Each of these has one of the textures for its ground.

/// A label passes at an even speed.
Film steady_belt(Random& random, const std::string& text);
/// Three cartons with one number rest in view in turn. The moves between are too blurred to be read.
Film stop_and_go_belt(Random& random);
/// The same on a belt that is at full speed at once, and takes three or four frames for each move.
Film abrupt_belt(Random& random);
/// A hand throws a label to and fro, and rests in between.
Film jerking_hand(Random& random);
/// A label is read, waved about for a second so that it is a blur, and held still again.
Film waved_badge(Random& random);
/// A label stays in view while the lens is far out of focus for over a second.
Film hunting_lens(Random& random);
/// The bands of a dimmed lamp drift along an upright label, which may not be readable at all.
Film flickering_lamp(Random& random);

// Each of these has a plain ground.

/// The light jumps, and the frames are all white for most of a second, until the exposure has followed.
Film dazzled_camera(Random& random);
/// A finger passes slowly over a label in a swaying hand.
Film passing_finger(Random& random);

/// The reflection of a lamp wanders along a label at rest, and hides more than half of it on the way.
Film wandering_reflection(Random& random);

/// A robot bumps over a sill before two columns of three similar labels, which blur as they shake.
Film bumped_shelf(Random& random);
/// A camera sways along three rows of similar labels, which are sharp only when it is slow.
Film swaying_sweep(Random& random);

// In these a fixed camera sees labels change.

/// One digit of an upright label goes up by one, every eight frames.
Film counting_display(Random& random);
/// The same without any noise.
Film screen_capture(Random& random);
/// A label changes in the middle of a frame, and the camera sends that frame several times.
Film stalled_camera(Random& random);
/// A display is redrawn from one end, and the new number has the middle of the old. If that takes more than
/// eight frames, the redrawn part is greyer until the end.
Film redrawn_display(Random& random);
/// A torn label takes the place of a whole one. It differs in one digit, or in all.
Film damaged_successor(Random& random);
/// A Code 128 label takes the place of a label for over a second.
Film foreign_successor(Random& random);
/// A second label appears with the text of the first.
Film twin_display(Random& random);
/// Labels whose bars are 7 to 12 pixels high appear on wood or carpet, each four frames after the last.
Film slim_arrivals(Random& random);
/// A label vanishes from before lettering and gratings, and is back after 0.6 to 1 s.
Film badge_shown_again(Random& random);

// No frame of these shows a whole label.

enum class Sweep {
  even,
  jerky,           ///< It stalls and leaps, by up to several characters from frame to frame.
  back_and_forth,  ///< It goes more than half of the way, back by a part of that, and on to the end.
};

/// Labels of 10 characters or more, each longer than the view, pass in a row.
Film swept_row(Random& random, const std::vector<std::string>& texts, Sweep sweep);
/// Two such labels pass one above the other, and on the way the view jumps from the first to the second.
/// Neither is seen from end to end.
Film swept_pair(Random& random, const std::string& first, const std::string& second);
/// Two such labels whose bars touch pass at a slant: at first the upper one is in view, and at last the
/// lower.
Film swept_stack(Random& random, const std::string& upper, const std::string& lower);
/// A label of 6 characters or more goes round most of a tube, which turns so many times.
Film turning_tube(Random& random, const std::string& text, float turns);

}  // namespace scan39::scenes
