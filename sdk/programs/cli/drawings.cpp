#include "cli/drawings.hpp"

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <random>
#include <system_error>

#include "scan39/error.hpp"

namespace scan39::program {
namespace {

namespace fs = std::filesystem;

std::error_code write_file(const fs::path& path, std::string_view bytes) {
  std::FILE* file = std::fopen(path.string().c_str(), "wb");
  if (file == nullptr) return {errno, std::generic_category()};
  int cause = std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size() ? 0 : errno;
  if (std::fclose(file) != 0 && cause == 0) cause = errno;
  return {cause, std::generic_category()};
}

std::error_code replace_file(const fs::path& path, std::string_view bytes) {
  const fs::path draft = path.parent_path() / (".scan39-" + std::to_string(std::random_device()()));
  std::error_code error = write_file(draft, bytes);
  if (!error) fs::rename(draft, path, error);
  std::error_code ignored;
  if (error) fs::remove(draft, ignored);
  return error;
}

}  // namespace

DrawingType parse_drawing_type(std::string name) {
  std::ranges::transform(name, name.begin(),
                         [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); });
  if (name == "png") return DrawingType::png;
  if (name == "svg") return DrawingType::svg;
  throw Error(ErrorCode::invalid_argument, "cannot write pictures of type '" + name + "': use png or svg");
}

DrawingType drawing_type_of(const std::string& path) {
  const std::string extension = fs::path(path).extension().string();
  if (extension.empty())
    throw Error(ErrorCode::invalid_argument, path + ": the name must end in .png or .svg");
  return parse_drawing_type(extension.substr(1));
}

std::string numbered(const std::string& path, std::size_t number, std::size_t largest) {
  std::string digits = std::to_string(number);
  digits.insert(0, std::to_string(std::max(number, largest)).size() - digits.size(), '0');
  fs::path name = path;
  return name.replace_filename(name.stem().string() + "-" + digits + name.extension().string()).string();
}

void save(const std::string& path, std::string_view bytes) {
  std::error_code error;
  const fs::file_status status = fs::symlink_status(path, error);
  // A printer's device, a pipe or a link is written through, not replaced.
  error = fs::exists(status) && !fs::is_regular_file(status) ? write_file(path, bytes)
                                                             : replace_file(path, bytes);
  if (error) throw Error(ErrorCode::io, "cannot write " + path + ": " + error.message());
}

}  // namespace scan39::program
