#pragma once

#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "scan39/export.hpp"
#include "scan39/limits.hpp"
#include "scan39/options.hpp"
#include "scan39/stream.hpp"

// The one list of the options of a reader and a stream. The range checks, the program's flags, the GStreamer
// properties, the conversion of the C structs and the options of Python, ROS, C# and JavaScript come from it.
// A new option is a member of its struct, a line here and a member of the C struct; `./dev options` then
// rewrites the typed declarations. The validator and the other reader are functions, which each binding
// passes in its own way.
namespace scan39 {

/// What the list says about an option. Its type and its default are those of its member.
struct Option {
  const char* name = "";
  /// The heading under which the program's help shows it. Empty for one that only code has a use for.
  const char* group = "";
  const char* help = "";
  const char* unit = "";
  /// The range of a number.
  double least = 0;
  double most = std::numeric_limits<int>::max();
};

// Only a macro can spell a member's name.
#define SCAN39_OPTION(member, ...) visit(Option{#member, group, __VA_ARGS__}, options.member...)

/// Calls `visit(option, member...)` for each option of a reader, with its member in each of `options`.
template <class Visit, class... Options>
void for_each_reader_option(const Visit& visit, Options&... options) {
  const char* group = "What to accept";
  SCAN39_OPTION(check, "The modulo 43 character is data, required and kept, or required and removed");
  SCAN39_OPTION(full_ascii, "Expand shift pairs");
  SCAN39_OPTION(format, "Accept only this industry format, and interpret it");
  SCAN39_OPTION(min_length, "The fewest characters that are accepted", "", 1, limits::kMaxSymbolLength);
  SCAN39_OPTION(max_length, "The most characters that are accepted", "", 1, limits::kMaxSymbolLength);
  SCAN39_OPTION(charset, "Accept only text made of these characters; empty accepts all");
  SCAN39_OPTION(data_check, "Accept only text that ends in this check of ISO/IEC 7064, or Luhn's");
  SCAN39_OPTION(control_functions, "Treat two characters from $%+-./ as a control function");
  // Well beyond the standard's 1.8 to 3.4, so that a misprint can be looked at.
  SCAN39_OPTION(min_ratio, "The least wide to narrow ratio that is accepted", "", 1.5, 5);
  SCAN39_OPTION(max_ratio, "The greatest wide to narrow ratio that is accepted", "", 1.5, 5);
  // A printed blank in place of a character is under 20.
  SCAN39_OPTION(max_gap, "The widest gap between characters", "narrow elements", 1, 100);

  group = "Where and how";
  SCAN39_OPTION(roi, "Search only this part of the frame: x, y, width and height", "pixels");
  SCAN39_OPTION(channel, "What is read of a colour frame");
  SCAN39_OPTION(threads, "Threads for a frame; 0 is one for each usable core", "", 0, limits::kMaxThreads);

  group = "";
  SCAN39_OPTION(trace, "Record regions and scanlines in the trace");

  group = "What to accept";
  SCAN39_OPTION(pattern, "Accept only text that matches this regular expression as a whole");
  SCAN39_OPTION(ignore_others, "Give no no-read for a barcode of another symbology");
}

/// The same for the options that a stream has besides its reader's.
template <class Visit, class... Options>
void for_each_stream_option(const Visit& visit, Options&... options) {
  const char* group = "Stream";
  SCAN39_OPTION(confirm, "Frames that must agree on a label", "", 1);
  SCAN39_OPTION(forget, "How long a label must be gone to count as new", "ms");
  SCAN39_OPTION(no_read_after, "How long a label may stay unread before a no_read", "ms");
  SCAN39_OPTION(frame_budget, "Time on a frame after which costly matching waits; 0 is no limit", "ms");

  group = "Message append";
  SCAN39_OPTION(append, "Buffer labels that start with a space until one without");
  SCAN39_OPTION(append_commands, "A label of only + sends the buffer, and - clears it");
  SCAN39_OPTION(append_limit, "The longest joined message", "bytes", 1, limits::kMaxAppendBytes);
  SCAN39_OPTION(append_timeout, "How long the buffer is kept; 0 is for ever", "ms");
  SCAN39_OPTION(append_wait, "How long a label waits for an unread one before it", "ms");

  group = "Control of a scan";
  SCAN39_OPTION(pick, "Which of the labels in view to report");
  SCAN39_OPTION(suppress, "How long a text is not reported again, whichever label bears it", "ms");
  SCAN39_OPTION(once, "Stop reading after the first message");
  SCAN39_OPTION(run_for, "Stop reading after this much of the source's time; 0 is never", "ms");

  group = "Read cycles";
  SCAN39_OPTION(cycle, "Read only after a trigger, and for this long at most; 0 reads all the time", "ms");
  SCAN39_OPTION(expect, "Labels at which a cycle ends; 0 collects all", "", 0, limits::kMaxSymbolsPerFrame);
}

#undef SCAN39_OPTION

/// The names of all enumerators of the argument's type, in their order. They end in NUL and live for ever.
SCAN39_API std::span<const std::string_view> choices(Check any);
SCAN39_API std::span<const std::string_view> choices(Format any);
SCAN39_API std::span<const std::string_view> choices(DataCheck any);
SCAN39_API std::span<const std::string_view> choices(Channel any);
SCAN39_API std::span<const std::string_view> choices(Pick any);

/// An option's value where its type is known only at run time. Whole numbers and milliseconds are doubles
/// too, and an enumerator is its name.
using OptionValue = std::variant<bool, double, std::string, std::optional<Rect>>;

struct OptionDescription : Option {
  /// "bool", "int", "float", "text", "choice" or "rect".
  std::string_view type{};
  std::span<const std::string_view> choices{};
  /// The default.
  OptionValue preset{};
  /// Whether only a stream has it.
  bool stream = false;
};

/// The list, for those who cannot use the templates.
SCAN39_API std::vector<OptionDescription> describe_options();

/// Any value may be given as text: "2.5", "0,0,640,480", or for a switch true, on, yes, 1 and their
/// opposites. Throws Error for a name that there is not, or a value of the wrong type. validate() checks the
/// range.
SCAN39_API void set_option(ReaderOptions& options, std::string_view name, const OptionValue& value);
/// Also takes the options of the stream's reader.
SCAN39_API void set_option(StreamOptions& options, std::string_view name, const OptionValue& value);

/// "X,Y,W,H". Throws Error.
SCAN39_API Rect parse_rect(std::string_view text);

}  // namespace scan39
