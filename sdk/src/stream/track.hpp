#pragma once

#include <cstdint>
#include <optional>

#include "change/fingerprint.hpp"
#include "scan39/symbol.hpp"
#include "stream/appearance.hpp"
#include "stream/clock.hpp"
#include "stream/impression.hpp"
#include "stream/motion.hpp"
#include "stream/tally.hpp"
#include "stream/testimony.hpp"
#include "symbology/interpret.hpp"

namespace scan39::detail {

struct Presence;

/// The frame at hand.
struct Moment {
  Duration now{};
  /// Of the last frame that the tracks took in.
  Duration before{};
  /// Null where there are only sightings.
  const Pixels* pixels = nullptr;
};

/// One label, followed from frame to frame. Times are StreamClock::now().
struct Track {
  /// docs/streams.md has the diagram. From `supported` on, the tally's value is confirmed and final.
  enum class State : std::uint8_t {
    unread,     ///< Bars without a value.
    pending,    ///< Read, and not yet confirmed.
    supported,  ///< The frame shows its characters.
    obscured,   ///< The frame shows something of its shape, or glare, and no character.
    missing,    ///< The frame shows nothing of it.
    replaced,   ///< Sharp bars in its place say something else.
    merged,     ///< It has turned out to be another track's label, and goes without an event.
  };

  /// The Lookout's part.
  struct Watch {
    Fingerprint fingerprint{};
    Fingerprint::Change change = Fingerprint::Change::whole;
    /// Frames since its pixels changed or it got nearer to a value.
    std::int64_t idle_frames = 0;
    /// How far it has moved with the scene, if it needs no look in the frame at hand.
    std::optional<Point> carried{};
    /// Expectation::waited.
    int waited = 0;
  };

  /// When and where it was seen from end to end.
  struct Mark {
    Duration time{};
    Point centre{};
  };

  /// What has been reported of it.
  struct Report {
    /// What the options made of its value. The corners are those of the last event.
    std::optional<Symbol> symbol{};
    bool has_told_value = false;
    bool has_told_message = false;
    bool has_told_no_read = false;
    bool was_picked = false;
    Duration unread_since{};
  };

  std::int64_t id = 0;
  State state = State::unread;
  /// Whether the frame at hand shows its bars.
  bool in_view = false;
  Motion motion;
  /// Where it was, while one faint likeness is all that says that it has gone on.
  std::optional<Corners> fallback{};
  Tally tally{};
  Impression impression{};
  Appearance appearance{};
  Watch watch{};
  Report report{};

  std::optional<Mark> first_whole{};
  Mark last_whole{};
  /// When anything last showed it to be there, and when it was last plain: by its characters, or half of its
  /// bars.
  Duration last_seen{};
  Duration last_plain{};
  /// Rises with each frame that contradicts its value, and falls with each that supports it.
  int doubt = 0;
  /// For a label that turns in one place: how long it may take to come round again.
  Duration turn_time{};

  // Each frame brings one of these, or nothing while it has not been reported.

  /// Its pixels are as before, so what the last frame showed of it still holds.
  void carry_over(Point shift, const Moment& moment);
  /// If its value is confirmed, the sighting speaks for that. `certain` is as Assignment has it.
  void observe(const Sighting& sighting, bool certain, const Moment& moment);
  /// It got no sighting. `testimony` is that of the bars in its place.
  void coast(const Presence& presence, Testimony testimony, const Moment& moment);

  [[nodiscard]] bool is_confirmed() const { return state >= State::supported && state != State::merged; }
  [[nodiscard]] bool is_refused() const { return report.has_told_value && !report.symbol; }
  /// Whether the doubt is too great for one frame's error, so that only its characters can bring it back.
  [[nodiscard]] bool is_refuted() const;
  /// Whether the motion's corners are those of the symbol, in its own order.
  [[nodiscard]] bool is_whole() const { return first_whole.has_value(); }
  [[nodiscard]] bool may_be_barcode() const { return state != State::unread || impression.may_be_barcode(); }

  /// `likeliest`, unless it is another symbology.
  [[nodiscard]] Hint reason(Hint likeliest) const {
    const bool is_other =
        state == State::unread ? impression.is_other_symbology() : is_other_raw(tally.raw());
    return is_other ? Hint::other_symbology : likeliest;
  }
};

}  // namespace scan39::detail
