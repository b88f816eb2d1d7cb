#include "settings.hpp"

#include <algorithm>
#include <type_traits>
#include <vector>

#include "scan39/error.hpp"
#include "scan39/option_list.hpp"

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

  const auto visit_option = [&]<class Member>(const Option& option, Member& member) {
    if (*option.group == '\0') return;
    const std::string name = property_name(option.name);
    const std::string help =
        option.help + (*option.unit == '\0' ? "" : " (" + std::string(option.unit) + ")");
    if constexpr (std::is_same_v<Member, std::optional<Rect>>) {
      visit(name.c_str(), settings.roi, (help + ", as X,Y,W,H").c_str());
    } else {
      visit(name.c_str(), member, help.c_str());
    }
  };
  for_each_reader_option(visit_option, settings.options.reader);
  for_each_stream_option(visit_option, settings.options);
}

template <class Visit>
void with_property(Settings& settings, guint wanted, const Visit& visit) {
  guint id = 0;
  for_each_property(settings, [&](const char* /*name*/, auto& member, const char* /*description*/) {
    if (++id == wanted) visit(member);
  });
}

/// The type of the property "data-check" is called GstScan39DataCheck.
template <class Enum>
GType register_enum(std::string_view property) {
  static std::vector<GEnumValue> values;  // GLib keeps the pointer.
  for (const std::string_view name : choices(Enum{})) {
    const char* kept = g_intern_string(std::string(name).c_str());
    values.push_back({static_cast<int>(values.size()), kept, kept});
  }
  values.emplace_back();
  std::string type_name = "GstScan39";
  for (std::size_t i = 0; i < property.size(); ++i) {
    const bool starts_word = i == 0 || property[i - 1] == '-';
    if (property[i] != '-') type_name += starts_word ? g_ascii_toupper(property[i]) : property[i];
  }
  return g_enum_register_static(type_name.c_str(), values.data());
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
    return g_param_spec_enum(name, name, description, register_enum<Value>(name), static_cast<int>(preset),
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

}  // namespace

std::string property_name(std::string_view option) {
  std::string name(option);
  std::ranges::replace(name, '_', '-');
  return name;
}

std::string explain(const std::exception& error) {
  const auto* about_options = dynamic_cast<const OptionError*>(&error);
  return about_options != nullptr ? about_options->spelt(property_name) : error.what();
}

guint install_properties(GObjectClass* object_class) {
  constexpr guint kPostingProperties = 4;
  Settings presets;
  guint id = 1;
  for_each_property(presets, [&](const char* name, const auto& preset, const char* description) {
    const bool is_live = id <= kPostingProperties || std::string_view(name) == "roi";
    const int when = is_live ? GST_PARAM_MUTABLE_PLAYING : GST_PARAM_MUTABLE_READY;
    const auto flags = static_cast<GParamFlags>(G_PARAM_READWRITE | when);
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

std::optional<Rect> roi_of(const Settings& settings) {
  try {
    return settings.roi.empty() ? std::nullopt : std::optional(parse_rect(settings.roi));
  } catch (const Error& error) {
    throw Error(error.code(), std::string("roi ") + error.what());
  }
}

StreamOptions options_of(const Settings& settings) {
  StreamOptions options = settings.options;
  options.reader.roi = roi_of(settings);
  return options;
}

}  // namespace scan39::gstreamer
