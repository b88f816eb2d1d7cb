#include "cli/commands.hpp"
#include "cli/pictures.hpp"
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
    return examine_pictures(paths_, json_, options_.channel, [&](const FrameView& frame) {
      std::vector<Finding> findings;
      for (const Symbol& symbol : reader.read(frame)) findings.push_back(to_finding(symbol));
      return findings;
    });
  }

 private:
  std::vector<std::string> paths_;
  bool json_ = false;
  ReaderOptions options_;
};

}  // namespace

NamedCommand read_command() { return {"read", "Read the symbols in pictures", std::make_shared<Read>()}; }

}  // namespace scan39::program
