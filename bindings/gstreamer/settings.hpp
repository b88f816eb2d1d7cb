#pragma once

#include <gst/gst.h>

#include <optional>
#include <string>

#include "scan39/stream.hpp"

namespace scan39::gstreamer {

/// Which messages are posted.
struct Posting {
  bool message = true;
  bool attach_frame = false;
  bool cache = true;
  bool events = false;
};

/// The values of the element's writable properties.
struct Settings {
  Posting posting{};
  StreamOptions options{};
  /// "X,Y,W,H", or empty.
  std::string roi{};
};

/// Installs them, with ids from 1 up, and returns the next free id.
guint install_properties(GObjectClass* object_class);
void set_property(Settings& settings, guint id, const GValue* value);
void get_property(Settings& settings, guint id, GValue* value);

/// Both throw Error for a malformed `roi`.
std::optional<Rect> roi_of(const Settings& settings);
StreamOptions options_of(const Settings& settings);

/// "full_ascii" gives "full-ascii".
std::string property_name(std::string_view option);
/// What `error` says, with its options as properties.
std::string explain(const std::exception& error);

}  // namespace scan39::gstreamer
