#include "symbology/pattern_parser.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include "scan39/error.hpp"
#include "scan39/limits.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {
namespace {

using Bytes = std::bitset<256>;
using Kind = Pattern::Step::Kind;
using Steps = Pattern::Steps;

/// Groups within groups. Each takes room on the stack.
constexpr int kDeepestGroup = 32;

/// `ranges` holds the first and the last byte of each.
Bytes bytes_in(std::string_view ranges) {
  Bytes bytes;
  for (std::size_t i = 0; i < ranges.size(); i += 2) {
    for (int byte = static_cast<unsigned char>(ranges[i]); byte <= static_cast<unsigned char>(ranges[i + 1]);
         ++byte)
      bytes.set(byte);
  }
  return bytes;
}

constexpr std::string_view kAlphanumerics = "09AZaz";
constexpr std::string_view kSpaces = "\t\r  ";

constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kNamedClasses{{
    {"[:alnum:]", kAlphanumerics},
    {"[:alpha:]", "AZaz"},
    {"[:digit:]", "09"},
    {"[:lower:]", "az"},
    {"[:space:]", kSpaces},
    {"[:upper:]", "AZ"},
    {"[:xdigit:]", "09AFaf"},
}};

int size_of(const Steps& steps) { return static_cast<int>(steps.size()); }

void require_room(std::size_t steps) {
  if (steps <= limits::kMaxPatternSteps) return;
  throw OptionError(ErrorCode::limit_exceeded, "`pattern` is past the limit of " +
                                                   std::to_string(limits::kMaxPatternSteps) +
                                                   " steps, with its repeats written out");
}

void append(Steps& steps, const Steps& more) {
  require_room(steps.size() + more.size());
  steps.insert(steps.end(), more.begin(), more.end());
}

/// Without `most`, any number of times from `least` up.
Steps repeated(const Steps& part, int least, std::optional<int> most) {
  Steps steps;
  for (int i = 0; i < most.value_or(least + 1); ++i) {
    if (i >= least) append(steps, {{Kind::fork, size_of(part) + (most ? 1 : 2)}});
    append(steps, part);
  }
  if (!most) append(steps, {{Kind::jump, -size_of(part) - 1}});
  return steps;
}

class Parser {
 public:
  explicit Parser(std::string_view expression) : expression_(expression) {}

  Steps parse() {
    Steps steps = alternatives(0);
    if (!at_end()) refuse("this ) has no ( before it", at_);
    return steps;
  }

 private:
  [[nodiscard]] bool at_end() const { return at_ == expression_.size(); }
  [[nodiscard]] bool sees(std::string_view word) const { return expression_.substr(at_).starts_with(word); }
  bool skips(std::string_view word) {
    if (!sees(word)) return false;
    at_ += word.size();
    return true;
  }

  [[noreturn]] void refuse(const std::string& cause, std::size_t place) const {
    refuse_argument("`pattern` " + in_quotes(expression_) + ", at position " + std::to_string(place + 1) +
                    ": " + cause);
  }

  // NOLINTBEGIN(misc-no-recursion): kDeepestGroup bounds it.
  Steps alternatives(int depth) {
    Steps steps = sequence(depth);
    while (skips("|")) {
      const Steps other = sequence(depth);
      Steps either{{Kind::fork, size_of(steps) + 2}};
      append(either, steps);
      append(either, {{Kind::jump, size_of(other) + 1}});
      append(either, other);
      steps = std::move(either);
    }
    return steps;
  }

  Steps sequence(int depth) {
    Steps steps;
    while (!at_end() && !sees("|") && !sees(")")) append(steps, with_repeat(atom(depth)));
    return steps;
  }

  Steps atom(int depth) {
    const std::size_t place = at_;
    if (skips("^")) return {{Kind::start}};
    if (skips("$")) return {{Kind::end}};
    if (skips(".")) return {{Kind::take, 0, Bytes().set()}};
    if (skips("[")) return {{Kind::take, 0, bracket()}};
    if (sees("*") || sees("+") || sees("?") || sees("{"))
      refuse("there is nothing to repeat; a backslash before it means the character itself", place);
    if (!skips("(")) return {{Kind::take, 0, character().bytes}};
    if (!skips("?:") && sees("?")) refuse("only plain groups and (?: ) are supported", place);
    if (depth == kDeepestGroup)
      refuse("groups lie more than " + std::to_string(kDeepestGroup) + " deep", place);
    Steps steps = alternatives(depth + 1);
    if (!skips(")")) refuse("this ( is never closed", place);
    return steps;
  }
  // NOLINTEND(misc-no-recursion)

  Steps with_repeat(const Steps& part) {
    const std::size_t place = at_;
    int least = 0;
    std::optional<int> most;
    if (skips("+")) {
      least = 1;
    } else if (skips("?")) {
      most = 1;
    } else if (skips("{")) {
      const std::optional<int> first = count();
      most = skips(",") ? count() : first;
      least = first.value_or(0);
      if (!skips("}") || (!first && !most) || least > most.value_or(least))
        refuse("a count is {N}, {MIN,} or {MIN,MAX}", place);
    } else if (!skips("*")) {
      return part;
    }
    skips("?");  // For a match of the whole text, a lazy repeat is like any other.
    return repeated(part, least, most);
  }

  std::optional<int> count() {
    std::optional<int> number;
    for (; !at_end() && expression_[at_] >= '0' && expression_[at_] <= '9'; ++at_) {
      number = 10 * number.value_or(0) + (expression_[at_] - '0');
      require_room(*number);
    }
    return number;
  }

  /// What follows a [.
  Bytes bracket() {
    const std::size_t place = at_ - 1;
    const bool negated = skips("^");
    Bytes bytes;
    do {
      if (at_end()) refuse("this [ is never closed", place);
      bytes |= sees("[:") ? named_class() : range();
    } while (!skips("]"));
    return negated ? ~bytes : bytes;
  }

  Bytes named_class() {
    for (const auto& [name, ranges] : kNamedClasses) {
      if (skips(name)) return bytes_in(ranges);
    }
    refuse("there is no such class", at_);
  }

  /// A character, or an escape that stands for several.
  struct Character {
    Bytes bytes;
    std::optional<char> only{};
  };

  static Character single(char byte) { return {Bytes().set(static_cast<unsigned char>(byte)), byte}; }

  Bytes range() {
    const std::size_t place = at_;
    const Character first = character();
    if (!first.only || sees("-]") || at_ + 1 >= expression_.size() || !skips("-")) return first.bytes;
    const Character last = character();
    const Bytes bytes = last.only ? bytes_in(std::string{*first.only, *last.only}) : Bytes();
    if (bytes.none()) refuse("a range goes from one character up to another", place);
    return bytes;
  }

  Character character() {
    const std::size_t place = at_;
    if (!skips("\\")) return single(expression_[at_++]);
    if (at_end()) refuse("a backslash has nothing after it", place);
    const char letter = expression_[at_++];
    if (const std::size_t kind = std::string_view("dswDSW").find(letter); kind != std::string_view::npos) {
      constexpr std::array<std::string_view, 3> kRanges{"09", kSpaces, "09AZaz__"};
      const Bytes bytes = bytes_in(kRanges[kind % kRanges.size()]);
      return {kind < kRanges.size() ? bytes : ~bytes};
    }
    if (const std::size_t control = std::string_view("tnr").find(letter); control != std::string_view::npos)
      return single(std::string_view("\t\n\r")[control]);
    if (letter == 'x') return single(hexadecimal(place));
    if (bytes_in(kAlphanumerics)[static_cast<unsigned char>(letter)])
      refuse(std::string{'\\', letter} + " is not supported", place);
    return single(letter);
  }

  char hexadecimal(std::size_t place) {
    const std::string_view digits = expression_.substr(at_, 2);
    unsigned byte = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr - digits.data() != 2)
      refuse("\\x takes two hexadecimal digits", place);
    at_ += 2;
    return static_cast<char>(byte);
  }

  std::string_view expression_;
  std::size_t at_ = 0;
};

}  // namespace

Steps parse_pattern(std::string_view expression) { return Parser(expression).parse(); }

}  // namespace scan39::detail
