#include "capture/source.hpp"

#include <filesystem>
#include <string_view>

#include "scan39/cameras.hpp"

namespace scan39::detail {
namespace {

bool contains(std::string_view text, std::string_view word) {
  return text.find(word) != std::string_view::npos;
}

}  // namespace

SourceKind kind_of(const std::string& name) {
  constexpr std::size_t kIndexDigits = 2;
  if (!name.empty() && name.size() <= kIndexDigits &&
      name.find_first_not_of("0123456789") == std::string::npos)
    return SourceKind::camera;
  std::error_code error;
  const auto status = std::filesystem::status(name, error);
  if (name == kStandardInput || std::filesystem::is_fifo(status)) return SourceKind::pipe;
  if (std::filesystem::is_directory(status)) fail("it is a directory");
  if (std::filesystem::is_character_file(status) || name.starts_with("/dev/video")) return SourceKind::camera;
  if (std::filesystem::exists(status)) return SourceKind::file;
  if (contains(name, "!") && contains(name, "appsink")) return SourceKind::gstreamer;
  if (contains(name, " ! ")) fail("a GStreamer pipeline must end in appsink");
  if (contains(name, "://")) return name.starts_with("file:") ? SourceKind::file : SourceKind::url;
  if (contains(name, "%")) return SourceKind::sequence;
  fail(error.message());
}

bool is_live_pipeline(const std::string& pipeline) {
  return !contains(pipeline, "filesrc") && !contains(pipeline, "file://") &&
         !contains(pipeline, "num-buffers");
}

std::unique_ptr<Source> open_source(const Request& request, Progress& progress) {
#ifndef _WIN32
  if (request.kind == SourceKind::pipe) return open_pipe(request, progress);
#endif
#ifdef SCAN39_HAS_V4L2
  if (request.kind == SourceKind::camera) return open_v4l2(request, progress);
#endif
#ifdef SCAN39_HAS_FFMPEG
  if (request.kind == SourceKind::file || request.kind == SourceKind::url)
    return open_ffmpeg(request, progress);
#endif
#ifdef SCAN39_HAS_GSTREAMER
  if (request.kind == SourceKind::gstreamer) return open_gstreamer(request, progress);
#endif
  return open_opencv(request, progress);
}

}  // namespace scan39::detail

bool scan39::is_recording(const std::string& source) {
  const bool is_playlist = source.ends_with(".m3u8") || source.ends_with(".mpd");
  std::error_code ignored;
  return std::filesystem::is_regular_file(source, ignored) &&
         detail::kind_of(source) == detail::SourceKind::file && !is_playlist &&
         !detail::is_description(source);
}

#ifndef SCAN39_HAS_V4L2
std::vector<scan39::CameraInfo> scan39::list_cameras() {
  detail::fail("cameras can be listed only with V4L2, which this build lacks");
}
#endif
