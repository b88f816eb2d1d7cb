// Reads fresh scenes of every family through the public Reader, and counts right and wrong values.

#include <CLI/CLI.hpp>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iostream>

#include "common/families.hpp"
#include "common/peers.hpp"
#include "reading/tally.hpp"
#include "scan39/reader.hpp"

namespace scan39::bench {
namespace {

struct Settings {
  int count = 200;
  int trap_count = 0;
  std::uint64_t seed = 1;
  std::vector<std::string> only;
  bool peers = false;
  std::vector<int> size;
  std::string folder;
};

void save(const std::filesystem::path& file, const scenes::Image& image, std::string_view family,
          const std::string& truth) {
  std::filesystem::create_directories(file.parent_path());
  std::ofstream picture(file, std::ios::binary);
  picture << "P5 " << image.width << ' ' << image.height << " 255\n";
  picture.write(reinterpret_cast<const char*>(image.pixels.data()),
                static_cast<std::streamsize>(image.pixels.size()));
  std::ofstream list(file.parent_path() / "list.tsv", std::ios::app);
  list << file.filename().string() << '\t' << family << '\t' << truth << '\n';
  if (!picture.flush() || !list.flush()) throw std::runtime_error("cannot write " + file.string());
}

class Trial {
 public:
  explicit Trial(const Settings& settings) : settings_(settings) {}

  /// Returns whether scan39 made no mistake.
  bool run(const Family& family) {
    std::array<Tally, 3> tallies;
    const bool trap = family.goal != Family::Goal::read && settings_.trap_count > 0;
    for (int index = 0; index < (trap ? settings_.trap_count : settings_.count); ++index)
      read_one(family, index, tallies);
    std::cout << std::left << std::setw(12) << family.name << std::right << std::setw(8) << tallies[0].scenes;
    for (const Tally& tally : std::span(tallies).first(settings_.peers ? 3 : 1)) {
      std::cout << std::setw(12) << tally.read << std::setw(6) << tally.wrong << std::setw(6) << tally.twice;
    }
    std::cout << '\n' << std::flush;
    return tallies[0].wrong + tallies[0].twice == 0;
  }

 private:
  void read_one(const Family& family, int index, std::array<Tally, 3>& tallies) {
    const Shot shot = shot_of(family, (settings_.seed << 32U) + index);
    const scenes::Image image = scenes::render(
        settings_.size.empty() ? close_up(shot) : in_clutter(shot, settings_.size[0], settings_.size[1]));
    const std::string truth = family.goal == Family::Goal::nothing ? "" : shot.label.text;
    const std::string name = std::string(family.name) + "-" + std::to_string(index) + ".pgm";
    if (!settings_.folder.empty())
      save(std::filesystem::path(settings_.folder) / name, image, family.name, truth);

    std::vector<std::string> values;
    for (const Symbol& symbol : reader_.read(image.view())) values.push_back(symbol.raw);
    if (!tallies[0].add(values, truth))
      std::cerr << name << ": '" << values.back() << "' for '" << truth << "'\n";
    if (!settings_.peers) return;
    tallies[1].add(read_with_zxing(image), truth);
    tallies[2].add(read_with_zbar(image), truth);
  }

  const Settings& settings_;
  Reader reader_{{.threads = 1}};
};

int run(const Settings& settings) {
  std::vector<Family> chosen(families().begin(), families().end());
  if (!settings.only.empty()) chosen.clear();
  for (const std::string& name : settings.only) chosen.push_back(family_named(name));
  std::cout << "family        scenes scan39 read wrong twice"
            << (settings.peers ? "  zxing read wrong twice   ZBar read wrong twice\n" : "\n");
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
  app.add_flag("--peers", settings.peers, "Also read with zxing-cpp and ZBar");
  app.add_option("--size", settings.size, "Width and height of cluttered frames, in place of close-ups")
      ->expected(2);
  app.add_option("--save", settings.folder, "A folder for the pictures and list.tsv with their values");
  CLI11_PARSE(app, argc, argv);
  try {
    return scan39::bench::run(settings);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
