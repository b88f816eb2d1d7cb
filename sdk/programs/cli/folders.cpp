#include "cli/folders.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>
#include <string_view>

namespace scan39::program {
namespace {

namespace fs = std::filesystem;

constexpr auto kEndings = std::to_array<std::string_view>(
    {".avif", ".bmp", ".dib", ".gif", ".heic", ".heif", ".hif", ".j2k", ".jfif", ".jp2",  ".jpe", ".jpeg",
     ".jpg",  ".pbm", ".pdf", ".pgm", ".png",  ".pnm",  ".ppm", ".svg", ".tif",  ".tiff", ".webp"});

bool is_named_as_a_picture(const fs::path& path) {
  std::string ending = path.extension().string();
  for (char& letter : ending) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return std::ranges::find(kEndings, ending) != kEndings.end();
}

void collect(const fs::path& folder, std::vector<std::string>& found) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    if (entry->path().filename().string().starts_with('.')) continue;
    std::error_code ignored;
    if (fs::is_directory(entry->symlink_status(ignored))) {
      collect(entry->path(), found);
    } else if (entry->is_regular_file(ignored) && is_named_as_a_picture(entry->path())) {
      found.push_back(entry->path().string());
    }
  }
  if (error) found.push_back(folder.string());
}

}  // namespace

std::vector<std::string> pictures_under(const std::string& folder) {
  std::vector<std::string> found;
  collect(folder, found);
  std::ranges::sort(found);
  return found;
}

}  // namespace scan39::program
