#include <algorithm>
#include <set>

#include "capture/raw_frame.hpp"
#include "capture/v4l2/buffers.hpp"
#include "capture/v4l2/controls.hpp"
#include "capture/v4l2/modes.hpp"

namespace scan39::detail {
namespace {

using namespace std::chrono_literals;

/// How often a wait for a frame looks whether it is abandoned.
constexpr auto kGlance = 50ms;
/// A USB camera can take seconds to wake up and to agree on a mode.
constexpr auto kOpeningTime = 15s;
/// Damaged frames in a row after which the camera counts as failed.
constexpr int kMostDamagedFrames = 30;
/// A camera that has sent frames steadily for this long runs by itself, and not by a trigger.
constexpr auto kFreeRunningTime = 2s;
/// In dim light a webcam exposes for longer than its stated rate allows, up to this, but keeps an even pace.
constexpr auto kLongestEvenInterval = 1100ms;
constexpr std::string_view kMediaControllerAdvice =
    "it is set up through a media controller, as a Raspberry Pi's camera is: use the source 'libcamerasrc ! "
    "appsink'";
/// A driver's time that is further from the clock than this is counted from another start.
constexpr auto kLongestDelay = 60s;

/// The nodes of one device, such as a webcam's colour and infrared ones, share its name and port.
std::string node_of(const Device& device) {
  std::set<std::string> fourccs;
  for (const CameraFormat& format : list_formats(device)) fourccs.insert(format.fourcc);
  std::string node = device.index();
  for (const std::string& fourcc : fourccs) node += " " + fourcc;
  return node;
}

bool holds_at(const std::string& path, const auto& condition) {
  try {
    return condition(Device(path));
  } catch (const Error&) {
    return false;
  }
}

/// A camera that returns may get another number, since the old one is taken for as long as a frame is kept.
std::string path_of(const Request& request) {
  std::string given = request.name.find_first_not_of("0123456789") == std::string::npos
                          ? "/dev/video" + std::to_string(std::stoi(request.name))
                          : request.name;
  if (!request.camera) return given;
  const KnownCamera& known = *request.camera;
  const auto is_the_same = [&](const Device& device) {
    return device.is_camera() && device.name() == known.name && device.bus() == known.bus &&
           node_of(device) == known.node;
  };
  if (holds_at(given, is_the_same)) return given;
  for (const std::string& path : video_nodes()) {
    if (holds_at(path, is_the_same)) return path;
  }
  if (holds_at(given, [&](const Device& device) {
        return device.name() == known.name && node_of(device) != known.node;
      }))
    fail("another node of the camera has taken its number");
  return given;
}

/// A camera that returns has forgotten its mode, even one that another program had set.
Mode wish_of(const Request& request) {
  if (const auto& known = request.camera) return {known->fourcc, known->width, known->height, known->fps};
  return {request.options.fourcc, request.options.width, request.options.height, request.options.fps};
}

bool has_trigger_on(const Device& device) {
  return std::ranges::any_of(list_controls(device), [](const Control& control) {
    return control.name.ends_with("trigger_mode") && control.value != 0;
  });
}

class CameraSource : public Source {
 public:
  CameraSource(const std::string& path, const Request& request, Progress& progress)
      : progress_(progress), colour_(request.options.colour), device_(path) {
    if (!device_.is_camera()) fail("it captures no video ('scan39 cameras' lists the devices that do)");
    if (device_.needs_media_controller())
      progress.notices.push_back("if no frames come, " + std::string(kMediaControllerAdvice));
    node_ = node_of(device_);
    mode_keeper_.emplace(device_);
    const Mode wish = wish_of(request);
    layout_ = negotiate(device_, wish);
    if (!meets(layout_.mode, wish))
      progress.notices.push_back("asked for " + describe(wish) + ", got " + describe(layout_.mode));
    buffers_.emplace(device_, layout_.row_strides.size());
    // Only now, since the mode changes their ranges, and a camera that gives no buffers is someone else's.
    controls_.set(request.options, progress.notices);
    triggered_ = has_trigger_on(device_);
    buffers_->start_streaming();
    progress.may_idle = true;
  }

  [[nodiscard]] SourceFacts facts() const override {
    const Mode& mode = layout_.mode;
    return {
        true, mode.fps,
        KnownCamera{device_.name(), device_.bus(), node_, mode.fourcc, mode.width, mode.height, mode.fps}};
  }

  std::optional<SourceFrame> read() override {
    for (int damaged = 0; !progress_.abandoned;) {
      const std::optional<FilledBuffer> filled = buffers_->next(kGlance);
      if (!filled) continue;
      const std::chrono::nanoseconds time = time_of(*filled);
      count(filled->sequence, time);
      if (std::optional<SourceFrame> frame = frame_of(*filled)) {
        frame->time = time;
        return frame;
      }
      ++progress_.dropped;
      if (++damaged == kMostDamagedFrames)
        fail("its frames are damaged, or too short for " + describe(layout_.mode));
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] std::optional<SourceFrame> frame_of(const FilledBuffer& filled) const {
    if (filled.damaged) return std::nullopt;
    RawFrame raw{find_raw_format(layout_.mode.fourcc), {layout_.mode.width, layout_.mode.height}};
    raw.colourimetry = layout_.colourimetry;
    for (std::size_t plane = 0; plane < std::min(filled.planes.size(), raw.planes.size()); ++plane)
      raw.planes[plane] = {filled.planes[plane], layout_.row_strides[plane]};
    if (raw.planes[0].row_stride == 0)
      raw.planes[0].row_stride = static_cast<std::size_t>(raw.size.width) * CV_ELEM_SIZE(raw.format->type);
    return unpack(raw, colour_, filled.can_be_kept ? filled.lease : nullptr);
  }

  std::chrono::nanoseconds time_of(const FilledBuffer& filled) {
    const std::chrono::nanoseconds now = Clock::now().time_since_epoch();
    if (!filled.time || (filled.time == 0s && last_sequence_)) return now;
    if (std::chrono::abs(*filled.time + clock_offset_ - now) > kLongestDelay)
      clock_offset_ = now - *filled.time;
    return *filled.time + clock_offset_;
  }

  /// Counts the frames that were missed before this one, and tells from the pace what a silence would mean.
  void count(std::uint32_t sequence, std::chrono::nanoseconds time) {
    constexpr double kSlowestFreeFps = 5;
    // Signed, so that a count which wraps round goes on and one which starts again misses nothing.
    const std::int32_t steps =
        last_sequence_ ? std::max(1, static_cast<std::int32_t>(sequence - *last_sequence_)) : 1;
    progress_.dropped += steps - 1;
    const double fps = layout_.mode.fps > 0 ? layout_.mode.fps : kSlowestFreeFps;
    const std::chrono::nanoseconds interval = (time - last_time_) / steps;
    const bool is_even =
        interval < kLongestEvenInterval && std::chrono::abs(interval - last_interval_) < interval / 4;
    const bool in_step = last_sequence_ && (interval < std::chrono::duration<double>(2.5 / fps) || is_even);
    if (!in_step) steady_since_ = time;
    if (!triggered_ && time - steady_since_ >= kFreeRunningTime) progress_.may_idle = false;
    last_sequence_ = sequence;
    last_time_ = time;
    last_interval_ = interval;
  }

  Progress& progress_;
  bool colour_;
  Device device_;
  Layout layout_;
  bool triggered_ = false;
  std::string node_;
  /// These three go in the opposite order, which is the one that a driver accepts.
  std::optional<ModeKeeper> mode_keeper_;
  std::optional<Buffers> buffers_;
  ChangedControls controls_{device_};
  std::optional<std::uint32_t> last_sequence_;
  std::chrono::nanoseconds last_time_{};
  std::chrono::nanoseconds last_interval_{};
  std::chrono::nanoseconds steady_since_{};
  std::chrono::nanoseconds clock_offset_{};
};

}  // namespace

std::unique_ptr<Source> open_v4l2(const Request& request, Progress& progress) {
  progress.allow(kOpeningTime);
  const std::string path = path_of(request);
  try {
    return std::make_unique<CameraSource>(path, request, progress);
  } catch (const Error& error) {
    if (!holds_at(path, [](const Device& device) { return device.needs_media_controller(); })) throw;
    throw Error(error.code(), error.what() + ("; " + std::string(kMediaControllerAdvice)));
  }
}

}  // namespace scan39::detail
