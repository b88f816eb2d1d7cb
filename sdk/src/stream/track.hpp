#pragma once

#include <cstdint>
#include <optional>

#include "scan39/symbol.hpp"
#include "stream/clock.hpp"
#include "stream/impression.hpp"
#include "stream/motion.hpp"
#include "stream/tally.hpp"
#include "stream/thumbnail.hpp"

namespace scan39::detail {

/// Whether both ends of the symbol were seen.
inline bool is_whole(const Sighting& sighting) { return !sighting.raw.empty() || !sighting.evidence.empty(); }

/// One label, followed from frame to frame. Times are StreamClock::now().
struct Track {
  std::int64_t id = 0;
  Motion motion;
  Tally tally{};
  Impression impression{};
  Thumbnail thumbnail{};
  /// The tally's value is final, and each further sighting is only checked against it.
  bool settled = false;
  /// Whether any frame has read it, though the tally may have started over since.
  bool was_read = false;
  /// To be removed: it is gone, or has turned out to be another track's label.
  bool ended = false;

  Duration last_seen{};
  /// When it was first and last seen from end to end.
  Duration first_whole{};
  Duration last_whole{};
  /// When at least half of it was last seen.
  Duration last_mostly_seen{};
  /// Whether it showed less than that while it was all in the frame, and has not had its full size since.
  bool mostly_hidden = false;
  /// The height in pixels of the bars that last showed at least half of it. The outline keeps the size that
  /// it had when it was last whole.
  float bars_height = 0;
  /// What lightest_grey_at() gave when it was last read, and whether a reflection now lies on it.
  int lightest_grey = 255;
  bool under_glare = false;
  /// When it was last known to be where the track is: read, or followed from there without a doubtful step.
  Duration last_anchored{};
  /// Whether there has been such a step since it was last seen from end to end.
  bool astray = false;
  /// When it was last found by its thumbnail, and whether that is so in the frame at hand.
  Duration last_recognised{};
  bool recognised = false;
  /// Whether its last sighting was a piece of a label that the stitcher is reading, or has read.
  bool stitched = false;
  /// For a label that turns in one place: how long it may take to come round again.
  Duration turn_time{};
  /// Whether it was last seen where such a label turns, so that it is most likely a piece of that one.
  bool on_known_tube = false;
  /// Frames that were searched from its first sighting to its last, and since then.
  std::int64_t frames_spanned = 0;
  std::int64_t frames_missed = 0;
  /// Those that showed it from end to end, or at the size that it had before.
  std::int64_t steady_frames = 0;
  /// Whether the frame at hand shows it.
  bool in_view = false;
  /// Its sightings since the last that had a value.
  std::int64_t unread_sightings = 0;
  /// Expectation::waited.
  int waited = 0;
  /// The track that contradicted this settled one and stands in its place, or 0.
  std::int64_t successor = 0;

  /// The last that was known, and the last from a frame in which the label was not cut off.
  Hint hint = Hint::unknown;
  std::optional<Hint> uncut_hint{};

  // What has been reported of it.

  /// What the options made of its value. The corners are those of the last event.
  std::optional<Symbol> symbol{};
  bool refused = false;
  Duration unread_since{};
  /// A message went out without waiting for it any longer, so its no_read is due at once.
  bool overdue = false;
  bool no_read_reported = false;

  [[nodiscard]] bool has_value() const { return !tally.raw().empty(); }

  /// Whether it is worth a no_read: it has been read, has shown characters, or both looks and behaves like a
  /// barcode. Print and texture in the background flicker, and change their size.
  [[nodiscard]] bool is_label() const {
    constexpr int kLeastFrames = 3;
    constexpr double kLeastShare = 0.7;
    const bool steady =
        steady_frames >= kLeastFrames &&
        static_cast<double>(steady_frames) >= kLeastShare * static_cast<double>(frames_spanned);
    if (on_known_tube) return has_value();
    return has_value() || impression.is_code39() || (impression.is_barcode() && steady);
  }

  /// `likeliest`, unless it is another symbology.
  [[nodiscard]] Hint reason(Hint likeliest) const {
    return impression.is_other_symbology() && !has_value() ? Hint::other_symbology : likeliest;
  }
};

}  // namespace scan39::detail
