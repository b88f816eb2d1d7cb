// The options of a reader and a stream, between C and C++, member by member as option_list.hpp names them.
#include <climits>
#include <functional>
#include <type_traits>

#include "arguments.hpp"
#include "boundary.hpp"
#include "scan39/option_list.hpp"

namespace scan39::c {
namespace {

using std::chrono::milliseconds;

template <class Member, class CMember>
void load(const Option& option, Member& member, const CMember& given) {
  if constexpr (std::is_enum_v<Member>) {
    member = enumerator<Member>(given);
  } else if constexpr (std::is_same_v<Member, std::string>) {
    member = text_of(given, option.name);
  } else if constexpr (std::is_same_v<Member, std::optional<Rect>>) {
    if (given != nullptr) member = Rect{given->x, given->y, given->width, given->height};
  } else if constexpr (std::is_same_v<CMember, std::size_t>) {
    member = static_cast<int>(std::min<std::size_t>(given, INT_MAX));
  } else {
    member = Member{given};
  }
}

/// Text points into `member`, and a rectangle is kept in `room`.
template <class Member, class CMember>
void store(const Member& member, CMember& target, scan39_rect& room) {
  if constexpr (std::is_same_v<Member, milliseconds>) {
    target = member.count();
  } else if constexpr (std::is_same_v<Member, std::string>) {
    target = {member.empty() ? nullptr : member.data(), member.size()};
  } else if constexpr (std::is_same_v<Member, std::optional<Rect>>) {
    if (member) room = {member->x, member->y, member->width, member->height};
    target = member ? &room : nullptr;
  } else if constexpr (std::is_same_v<CMember, std::size_t>) {
    target = static_cast<std::size_t>(std::max(member, 0));
  } else {
    target = static_cast<CMember>(member);
  }
}

/// The same options in both languages.
struct Twins {
  Twins() { update_c(); }
  Twins(const Twins&) = delete;
  Twins& operator=(const Twins&) = delete;

  void update_c() {
    const auto visit = [this](const Option&, const auto& member, auto& target) {
      store(member, target, roi);
    };
    for_each_reader_option(visit, core.reader, reader);
    for_each_stream_option(visit, core, stream);
  }

  StreamOptions core{};
  scan39_rect roi{};
  scan39_reader_options reader{};
  scan39_stream_options stream{};
};

constexpr auto kLoad = [](const Option& option, auto& member, const auto& given) {
  load(option, member, given);
};

std::optional<OtherSymbol> ask(scan39_other_reader other_reader, void* user_data, const FrameView& crop) {
  constexpr std::size_t kRoom = 4096;
  scan39_frame_view frame;
  scan39_frame_view_init(&frame, sizeof frame);
  frame.data = crop.data();
  frame.size = crop.row_stride() * crop.height();
  frame.width = crop.width();
  frame.height = crop.height();
  frame.row_stride = static_cast<std::int32_t>(crop.row_stride());
  std::string text(kRoom, '\0');
  scan39_other_symbol found{text.data(), kRoom, 0, {}};
  if (!other_reader(&frame, &found, user_data)) return {};
  if (found.size > kRoom) refuse("other_reader gave a size past its capacity");
  const auto& identifier = found.symbology_id;
  return OtherSymbol{text.substr(0, found.size),
                     {std::begin(identifier), std::ranges::find(identifier, '\0')}};
}

}  // namespace

ReaderOptions from_c(const scan39_reader_options* given) {
  const auto adopted = adopt(given, Twins().reader, "scan39_reader_options");
  ReaderOptions options;
  for_each_reader_option(kLoad, options, adopted);
  if (adopted.validator != nullptr) {
    options.validator = [accepts = adopted.validator, user_data = adopted.user_data](std::string_view text) {
      return accepts(std::string(text).c_str(), text.size(), user_data);
    };
  }
  if (adopted.other_reader != nullptr)
    options.other_reader = std::bind_front(ask, adopted.other_reader, adopted.other_reader_data);
  return options;
}

StreamOptions from_c(const scan39_stream_options* given) {
  const auto adopted = adopt(given, Twins().stream, "scan39_stream_options");
  StreamOptions options{.reader = from_c(adopted.reader)};
  for_each_stream_option(kLoad, options, adopted);
  return options;
}

}  // namespace scan39::c

using scan39::c::guard, scan39::c::initialise, scan39::c::produce, scan39::c::required, scan39::c::Twins;

void scan39_reader_options_init(scan39_reader_options* options, size_t struct_size) {
  initialise(options, struct_size, Twins().reader);
}

bool scan39_reader_options_warning(const scan39_reader_options* options, scan39_error* warning) {
  const auto throw_warning = [&] {
    if (const auto found = scan39::warning_about(scan39::c::from_c(options)))
      scan39::c::refuse(found->what());
  };
  return guard(warning, throw_warning) != SCAN39_STATUS_OK;
}

void scan39_stream_options_init(scan39_stream_options* options, size_t struct_size) {
  initialise(options, struct_size, Twins().stream);
}

struct scan39_settings : Twins {
  scan39_settings() {
    reader.struct_size = sizeof reader;
    stream.struct_size = sizeof stream;
    stream.reader = &reader;
  }

  void set(const char* name, const scan39::OptionValue& value) {
    scan39::set_option(core, &required(name, "name"), value);
    update_c();
  }
};

scan39_status scan39_settings_create(scan39_settings** settings, scan39_error* error) {
  return produce(settings, error, [] { return new scan39_settings; });
}

void scan39_settings_destroy(scan39_settings* settings) { delete settings; }

scan39_status scan39_settings_set_bool(scan39_settings* settings, const char* name, bool value,
                                       scan39_error* error) {
  return guard(error, [&] { required(settings, "settings").set(name, value); });
}

scan39_status scan39_settings_set_number(scan39_settings* settings, const char* name, double value,
                                         scan39_error* error) {
  return guard(error, [&] { required(settings, "settings").set(name, value); });
}

scan39_status scan39_settings_set_text(scan39_settings* settings, const char* name, const char* text,
                                       size_t size, scan39_error* error) {
  return guard(error, [&] {
    required(settings, "settings").set(name, scan39::c::text_of({text, size}, "text"));
  });
}

scan39_status scan39_settings_set_rect(scan39_settings* settings, const char* name, const scan39_rect* rect,
                                       scan39_error* error) {
  return guard(error, [&] {
    std::optional<scan39::Rect> value;
    scan39::c::load({}, value, rect);
    required(settings, "settings").set(name, value);
  });
}

scan39_status scan39_settings_set_other_reader(scan39_settings* settings, scan39_other_reader other_reader,
                                               void* user_data, scan39_error* error) {
  return guard(error, [&] {
    required(settings, "settings").reader.other_reader = other_reader;
    settings->reader.other_reader_data = user_data;
  });
}

const scan39_reader_options* scan39_settings_reader(const scan39_settings* settings) {
  return settings == nullptr ? nullptr : &settings->reader;
}

const scan39_stream_options* scan39_settings_stream(const scan39_settings* settings) {
  return settings == nullptr ? nullptr : &settings->stream;
}
