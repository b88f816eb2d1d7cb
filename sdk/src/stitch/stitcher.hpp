#pragma once

#include <cstdint>
#include <list>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "reader/frame_scanner.hpp"
#include "stitch/mosaic.hpp"

namespace scan39::detail {

/// Reads labels that no frame shows whole: it joins the pixels of their fragments, and hands the picture to a
/// FrameScanner, which decides as it does for any frame. Without a fragment in view it does nothing.
class Stitcher {
 public:
  /// `options` are valid. `confirm` frames must agree on each character, and two at the least.
  Stitcher(ReaderOptions options, int confirm, std::shared_ptr<Workers> workers);

  /// Takes a frame's sightings, and gives a value to those that are part of a label that it has read.
  /// `unchanged` are the bars that it did not look at. `now` is in seconds, and rises.
  void stitch(std::span<Sighting> sightings, std::span<const Corners> unchanged, const Pixels& pixels,
              double now);
  /// Drops the pieces that it has.
  void forget() { labels_.clear(); }

 private:
  struct Label {
    Mosaic mosaic;
    /// Empty until the mosaic has been read.
    std::string raw{};
    float confidence = 0;
    /// Whether the symbol runs against the mosaic.
    bool backwards = false;
    /// Whether the mosaic has changed since it was last scanned, and how often that was.
    bool changed = true;
    int scans = 0;
    /// Its fragments, and those that were curved.
    std::int64_t fragments = 0;
    std::int64_t curved = 0;
    double last_growth = 0;
    /// Frames in a row in which no fragment has joined it.
    int missed = 0;
  };

  void join(Sighting& sighting, const Pixels& pixels, double now);
  void extend(Label& label, const Fragment& fragment, int first, Sighting& sighting, const Pixels& pixels,
              double now);
  void read(Label& label);
  static void describe(const Label& label, Sighting& sighting);

  ReaderOptions options_;
  int frames_;
  std::shared_ptr<Workers> workers_;
  /// Made for the first mosaic that is complete.
  std::unique_ptr<FrameScanner> scanner_;
  std::list<Label> labels_;
  std::vector<std::uint8_t> picture_;
};

}  // namespace scan39::detail
