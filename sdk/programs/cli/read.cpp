#include "cli/commands.hpp"
#include "cli/pictures.hpp"
#include "common/event_printer.hpp"
#include "common/output.hpp"
#include "common/reader_flags.hpp"
#include "scan39/reader.hpp"

namespace scan39::program {
namespace {

Finding to_finding(const Symbol& symbol) {
  Finding finding{.text = plain_text(symbol)};
  add_symbol(finding.json, symbol);
  return finding;
}

std::string reason_for(const UnreadLabel& label) {
  switch (label.hint) {
    case Hint::too_small:
      return "bars found, but too small";
    case Hint::blurred:
      return "bars found, but blurred";
    case Hint::too_dark:
      return "bars found, but too dark";
    case Hint::cut_off:
      return "bars found, but cut off by the edge";
    case Hint::covered:
      return "bars found, but something lies across them";
    case Hint::refused:
      return "read, but " + refusal_in_words(label.rule, label.text);
    case Hint::other_symbology:
      return "a barcode found, but not Code 39";
    case Hint::no_quiet_zone:
      return "bars found, but without a quiet zone";
    case Hint::too_long:
      return "bars found, but more than the limit of " + std::to_string(limits::kMaxSymbolLength) +
             " characters";
    case Hint::conflicting:
      return "bars found, but they read as two different values";
    case Hint::passed_over:
      return "bars found, but the limit on work for one picture was reached first";
    case Hint::unknown:
    case Hint::no_barcode:
    case Hint::no_frames:
    case Hint::suppressed:
      break;
  }
  return "bars found, but not read";
}

Finding to_finding(const UnreadLabel& label) {
  Finding finding{reason_for(label)};
  add_unread(finding.json, label);
  return finding;
}

class Read : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.positional("IMAGE", paths_, "Picture files, PDF files or folders of them; - is standard input");
    arguments.required();
    arguments.flag("--json", json_, "Print a line of JSON for each file");
    declare_reader_flags(arguments, options_);
    arguments.footer("Exit status: 0 found, 1 nothing found, 2 error.");
  }

  Status run() override {
    Reader reader(options_);
    warn_about(options_);
    const auto read = [&](const FrameView& frame) {
      std::vector<Finding> findings;
      for (const Symbol& symbol : reader.read(frame)) findings.push_back(to_finding(symbol));
      return findings;
    };
    const auto unread = [&] {
      std::vector<Finding> labels;
      for (const UnreadLabel& label : reader.unread()) labels.push_back(to_finding(label));
      return labels;
    };
    return examine_pictures(paths_, json_, {options_.channel, read, unread, !options_.roi});
  }

 private:
  std::vector<std::string> paths_;
  bool json_ = false;
  ReaderOptions options_;
};

}  // namespace

NamedCommand read_command() { return {"read", "Read the symbols in pictures", std::make_shared<Read>()}; }

}  // namespace scan39::program
