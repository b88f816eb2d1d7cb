// What stands in for the functions that are in modules. The definitions are weak, so that in its own module
// each gives way to the real one.

#include <dlfcn.h>

#include <filesystem>

#include "capture/source.hpp"
#include "picture/decoders.hpp"

namespace scan39::detail {
namespace {

std::filesystem::path own_folder() noexcept {
  Dl_info library{};
  std::error_code ignored;
  if (dladdr(reinterpret_cast<void*>(&own_folder), &library) == 0) return {};
  return std::filesystem::weakly_canonical(std::filesystem::absolute(library.dli_fname, ignored), ignored)
      .parent_path();
}

/// Found at start-up, since the library's path may be relative and the program may change its directory.
const std::filesystem::path kFolder = own_folder();

/// A module is never unloaded: frames that it has made may outlive everything else.
void* load(const std::string& module, const char* symbol) {
  const std::filesystem::path file = kFolder / ("scan39-" + module + SCAN39_MODULE_SUFFIX);
  void* const handle = dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* const found = handle == nullptr ? nullptr : dlsym(handle, symbol);
  if (found == nullptr)
    throw Error(ErrorCode::io, "scan39 cannot load its module '" + module + "': " + dlerror());
  return found;
}

template <auto* kFunction>
auto* loaded(const char* module, const char* symbol) {
  static auto* const function = *static_cast<const decltype(kFunction)*>(load(module, symbol));
  return function;
}

}  // namespace

#define SCAN39_LOADED(module, function) loaded<&(function)>(module, "scan39_module_" #function)

[[gnu::weak]] std::unique_ptr<Source> open_opencv(const Request& request, Progress& progress) {
  return SCAN39_LOADED("videoio", open_opencv)(request, progress);
}

[[gnu::weak]] cv::Mat decode_with_opencv(const Bytes& file, Colours colours) {
  return SCAN39_LOADED("imgcodecs", decode_with_opencv)(file, colours);
}

#ifdef SCAN39_HAS_FFMPEG
[[gnu::weak]] std::unique_ptr<Source> open_ffmpeg(const Request& request, Progress& progress) {
  return SCAN39_LOADED("ffmpeg", open_ffmpeg)(request, progress);
}
#endif

#ifdef SCAN39_HAS_GSTREAMER
[[gnu::weak]] std::unique_ptr<Source> open_gstreamer(const Request& request, Progress& progress) {
  return SCAN39_LOADED("gstreamer", open_gstreamer)(request, progress);
}
#endif

#ifdef SCAN39_HAS_TIFF
[[gnu::weak]] cv::Mat decode_tiff(const Bytes& file) { return SCAN39_LOADED("tiff", decode_tiff)(file); }
#endif

#ifdef SCAN39_HAS_GIF
[[gnu::weak]] cv::Mat decode_gif(const Bytes& file) { return SCAN39_LOADED("gif", decode_gif)(file); }
#endif

#ifdef SCAN39_HAS_WEBP
[[gnu::weak]] cv::Mat decode_webp_animation(const Bytes& file) {
  return SCAN39_LOADED("webp", decode_webp_animation)(file);
}
#endif

#ifdef SCAN39_HAS_SVG
[[gnu::weak]] PageHeader read_svg_header(const Bytes& file) {
  return SCAN39_LOADED("svg", read_svg_header)(file);
}

[[gnu::weak]] cv::Mat decode_svg(const Bytes& file, const PageHeader& header) {
  return SCAN39_LOADED("svg", decode_svg)(file, header);
}
#endif

#ifdef SCAN39_HAS_HEIF
[[gnu::weak]] PageHeader read_heif_header(const Bytes& file) {
  return SCAN39_LOADED("heif", read_heif_header)(file);
}

[[gnu::weak]] cv::Mat decode_heif(const Bytes& file) { return SCAN39_LOADED("heif", decode_heif)(file); }
#endif

}  // namespace scan39::detail
