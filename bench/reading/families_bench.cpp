// Reads fresh scenes of every family through the public Reader, and counts right and wrong values.

#include <CLI/CLI.hpp>
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iostream>

#include "common/families.hpp"
#include "scan39/reader.hpp"

namespace scan39::bench {
namespace {

constexpr std::string_view kManifest = "manifest.jsonl";

struct Settings {
  int count = 200;
  int trap_count = 0;
  std::uint64_t seed = 1;
  std::vector<std::string> only;
  std::vector<int> size;
  std::filesystem::path folder;
};

using Values = std::vector<std::string>;

/// Adds a picture to a folder that `./dev score` and `./dev compare` take.
void save(const std::filesystem::path& file, const scenes::Image& image, std::string_view family,
          const Values& truths) {
  std::ofstream picture(file, std::ios::binary);
  picture << "P5 " << image.width << ' ' << image.height << " 255\n";
  picture.write(reinterpret_cast<const char*>(image.pixels.data()),
                static_cast<std::streamsize>(image.pixels.size()));
  // No character of Code 39 needs an escape in JSON.
  std::ofstream manifest(file.parent_path() / kManifest, std::ios::app);
  manifest << R"({"file": ")" << file.filename().string() << R"(", "family": ")" << family
           << R"(", "symbols": [)";
  for (const std::string& truth : truths)
    manifest << (&truth == truths.data() ? "" : ", ") << R"({"raw": ")" << truth << R"("})";
  manifest << "]}\n";
  if (!picture.flush() || !manifest.flush()) throw std::runtime_error("cannot write " + file.string());
}

class Trial {
 public:
  explicit Trial(const Settings& settings) : settings_(settings) {}

  /// Returns whether scan39 made no mistake.
  bool run(const Family& family) {
    const bool trap = family.goal != Family::Goal::read && settings_.trap_count > 0;
    const int scenes = trap ? settings_.trap_count : settings_.count;
    Counts counts;
    for (int index = 0; index < scenes; ++index) read_one(family, index, counts);
    std::cout << std::left << std::setw(12) << family.name << std::right;
    for (const int count : {scenes, counts.symbols, counts.read, counts.wrong})
      std::cout << std::setw(8) << count;
    std::cout << '\n' << std::flush;
    return counts.wrong == 0;
  }

 private:
  struct Counts {
    int symbols = 0;
    int read = 0;
    /// A symbol that is reported twice is wrong the second time.
    int wrong = 0;
  };

  void read_one(const Family& family, int index, Counts& counts) {
    const Shot shot = shot_of(family, (settings_.seed << 32U) + index);
    const scenes::Image image = scenes::render(
        settings_.size.empty() ? close_up(shot) : in_clutter(shot, settings_.size[0], settings_.size[1]));
    Values unread = shot.stacked;
    if (family.goal != Family::Goal::nothing) unread.push_back(shot.label.text);
    const std::string name = std::string(family.name) + "-" + std::to_string(index) + ".pgm";
    if (!settings_.folder.empty()) save(settings_.folder / name, image, family.name, unread);

    counts.symbols += static_cast<int>(unread.size());
    for (const Symbol& symbol : reader_.read(image.view())) {
      if (const auto truth = std::ranges::find(unread, symbol.raw); truth != unread.end()) {
        unread.erase(truth);
        ++counts.read;
      } else {
        std::cerr << name << ": '" << symbol.raw << "' for '" << shot.label.text << "'\n";
        ++counts.wrong;
      }
    }
  }

  const Settings& settings_;
  Reader reader_{{.threads = 1}};
};

int run(const Settings& settings) {
  std::vector<Family> chosen(families().begin(), families().end());
  if (!settings.only.empty()) chosen.clear();
  for (const std::string& name : settings.only) chosen.push_back(family_named(name));
  if (!settings.folder.empty()) {
    if (std::filesystem::exists(settings.folder / kManifest))
      throw std::runtime_error(settings.folder.string() + " already holds pictures: name a new folder");
    std::filesystem::create_directories(settings.folder);
  }
  std::cout << "family        scenes symbols    read   wrong\n";
  Trial trial(settings);
  bool faultless = true;
  for (const Family& family : chosen) faultless &= trial.run(family);
  return faultless ? 0 : 1;
}

}  // namespace
}  // namespace scan39::bench

int main(int argc, char** argv) {
  scan39::bench::Settings settings;
  CLI::App app("Reads generated scenes. Exits with 1 if scan39 gives a wrong value, or one twice.");
  app.add_option("--count", settings.count, "Scenes of each family")->capture_default_str();
  app.add_option("--trap-count", settings.trap_count,
                 "Scenes of each family that need not be read, if different");
  app.add_option("--seed", settings.seed)->capture_default_str();
  app.add_option("--only", settings.only, "Families");
  app.add_option("--size", settings.size, "Width and height of cluttered frames, in place of close-ups")
      ->expected(2);
  app.add_option("--save", settings.folder, "A folder for the pictures and manifest.jsonl with their values");
  CLI11_PARSE(app, argc, argv);
  try {
    return scan39::bench::run(settings);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
