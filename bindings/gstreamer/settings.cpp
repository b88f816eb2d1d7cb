#include "settings.hpp"

#include <charconv>
#include <type_traits>
#include <vector>

#include "scan39/error.hpp"
#include "scan39/names.hpp"

namespace scan39::gstreamer {
namespace {

using std::chrono::milliseconds;

/// Calls `visit(name, member, description)` for each property, in the order of their ids.
template <class Visit>
void for_each_property(Settings& settings, const Visit& visit) {
  Posting& posting = settings.posting;
  visit("message", posting.message, "Post messages on the bus");
  visit("attach-frame", posting.attach_frame, "Attach the frame to each message");
  visit("cache", posting.cache, "Post a label once while it is in view, not for every frame");
  visit("events", posting.events, "Also post confirmed, moved, lost and no_read events");

  ReaderOptions& reader = settings.options.reader;
  visit("check", reader.check, "What to do with the modulo 43 check character");
  visit("full-ascii", reader.full_ascii, "Expand shift pairs");
  visit("format", reader.format, "Accept only this industry format, and interpret it");
  visit("min-length", reader.min_length, "The shortest text that is accepted");
  visit("max-length", reader.max_length, "The longest text that is accepted");
  visit("charset", reader.charset, "The characters that are accepted; empty accepts all");
  visit("data-check", reader.data_check, "An ISO/IEC 7064 check at the end of the text");
  visit("control-functions", reader.control_functions,
        "Post two characters from $%+-./ as a control function");
  visit("min-ratio", reader.min_ratio, "The least wide to narrow ratio that is accepted");
  visit("max-ratio", reader.max_ratio, "The greatest wide to narrow ratio that is accepted");
  visit("max-gap", reader.max_gap, "The widest gap between characters, in narrow elements");
  visit("roi", settings.roi, "The part of the frame to search, as X,Y,W,H; empty is all of it");
  visit("channel", reader.channel, "What is read of a colour frame");
  visit("threads", reader.threads, "Threads that work on a frame; 0 is one for each core");

  StreamOptions& stream = settings.options;
  visit("confirm", stream.confirm, "Frames that must agree on a label");
  visit("forget", stream.forget, "Milliseconds that a label must be gone before it counts as new");
  visit("no-read-after", stream.no_read_after, "Milliseconds that a label may stay unread before a no_read");
  visit("frame-budget", stream.frame_budget,
        "Milliseconds a frame, after which matching waits; 0 is no limit");
  visit("append", stream.append, "Join labels that start with a space to the next one that does not");
  visit("append-commands", stream.append_commands, "A label of only + sends the buffer, and - clears it");
  visit("append-limit", stream.append_limit, "The longest joined message, in bytes");
  visit("append-timeout", stream.append_timeout, "Milliseconds that the buffer is kept; 0 is for ever");
  visit("append-wait", stream.append_wait, "Milliseconds that a label waits for an unread one before it");
}

template <class Visit>
void with_property(Settings& settings, guint wanted, const Visit& visit) {
  guint id = 0;
  for_each_property(settings, [&](const char* /*name*/, auto& member, const char* /*description*/) {
    if (++id == wanted) visit(member);
  });
}

template <class Enum>
GType register_enum(const char* type_name, Enum last) {
  static std::vector<GEnumValue> values;  // GLib keeps the pointer.
  for (int value = 0; value <= static_cast<int>(last); ++value) {
    const char* name = to_string(static_cast<Enum>(value)).data();
    values.push_back({value, name, name});
  }
  values.emplace_back();
  return g_enum_register_static(type_name, values.data());
}

GType register_type_of(Check /*value*/) { return register_enum("GstScan39Check", Check::strip); }
GType register_type_of(Channel /*value*/) { return register_enum("GstScan39Channel", Channel::blue); }
GType register_type_of(Format /*value*/) { return register_enum("GstScan39Format", Format::logmars); }
GType register_type_of(DataCheck /*value*/) {
  return register_enum("GstScan39DataCheck", DataCheck::mod37_36);
}

/// Numbers take any value: GObject would only warn of one out of range, where validate() refuses to start.
template <class Value>
GParamSpec* describe(const char* name, const Value& preset, const char* description, GParamFlags flags) {
  if constexpr (std::is_same_v<Value, bool>) {
    return g_param_spec_boolean(name, name, description, preset, flags);
  } else if constexpr (std::is_same_v<Value, int>) {
    return g_param_spec_int(name, name, description, G_MININT, G_MAXINT, preset, flags);
  } else if constexpr (std::is_same_v<Value, milliseconds>) {
    return describe(name, static_cast<int>(preset.count()), description, flags);
  } else if constexpr (std::is_same_v<Value, float>) {
    return g_param_spec_float(name, name, description, -G_MAXFLOAT, G_MAXFLOAT, preset, flags);
  } else if constexpr (std::is_same_v<Value, std::string>) {
    return g_param_spec_string(name, name, description, preset.c_str(), flags);
  } else {
    return g_param_spec_enum(name, name, description, register_type_of(preset), static_cast<int>(preset),
                             flags);
  }
}

void load(const GValue* value, bool& member) { member = g_value_get_boolean(value) != FALSE; }
void load(const GValue* value, int& member) { member = g_value_get_int(value); }
void load(const GValue* value, milliseconds& member) { member = milliseconds(g_value_get_int(value)); }
void load(const GValue* value, float& member) { member = g_value_get_float(value); }
void load(const GValue* value, std::string& member) {
  const char* text = g_value_get_string(value);
  member = text == nullptr ? "" : text;
}
template <class Enum>
void load(const GValue* value, Enum& member) {
  member = static_cast<Enum>(g_value_get_enum(value));
}

void store(GValue* value, bool member) { g_value_set_boolean(value, member); }
void store(GValue* value, int member) { g_value_set_int(value, member); }
void store(GValue* value, milliseconds member) { g_value_set_int(value, static_cast<int>(member.count())); }
void store(GValue* value, float member) { g_value_set_float(value, member); }
void store(GValue* value, const std::string& member) { g_value_set_string(value, member.c_str()); }
template <class Enum>
void store(GValue* value, Enum member) {
  g_value_set_enum(value, static_cast<int>(member));
}

Rect parse_roi(const std::string& text) {
  Rect roi;
  const char* next = text.data();
  const char* const end = next + text.size();
  for (int* number : {&roi.x, &roi.y, &roi.width, &roi.height}) {
    const auto [after, fault] = std::from_chars(next, end, *number);
    if (fault != std::errc() || *after != (number == &roi.height ? '\0' : ',')) {
      throw Error(ErrorCode::invalid_argument, "roi '" + text + "' is not X,Y,W,H");
    }
    next = after + 1;
  }
  return roi;
}

}  // namespace

guint install_properties(GObjectClass* object_class) {
  constexpr guint kPostingProperties = 4;
  Settings presets;
  guint id = 1;
  for_each_property(presets, [&](const char* name, const auto& preset, const char* description) {
    const int when = id <= kPostingProperties ? GST_PARAM_MUTABLE_PLAYING : GST_PARAM_MUTABLE_READY;
    const auto flags = static_cast<GParamFlags>(G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | when);
    g_object_class_install_property(object_class, id++, describe(name, preset, description, flags));
  });
  return id;
}

void set_property(Settings& settings, guint id, const GValue* value) {
  with_property(settings, id, [&](auto& member) { load(value, member); });
}

void get_property(Settings& settings, guint id, GValue* value) {
  with_property(settings, id, [&](const auto& member) { store(value, member); });
}

StreamOptions options_of(const Settings& settings) {
  StreamOptions options = settings.options;
  if (!settings.roi.empty()) options.reader.roi = parse_roi(settings.roi);
  return options;
}

}  // namespace scan39::gstreamer
