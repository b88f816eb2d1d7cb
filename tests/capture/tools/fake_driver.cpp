// It stands in for open() and ioctl(). The device is a file in memory, so that mmap() and poll() work on it.

#undef _FORTIFY_SOURCE  // It would define open() itself.

#include "fake_driver.hpp"

#include <fcntl.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cstdarg>
#include <cstring>
#include <deque>
#include <fstream>
#include <mutex>
#include <set>
#include <sstream>
#include <utility>

namespace scan39::testing {
namespace {

constexpr std::size_t kPlaneBytes = 8 << 20;
constexpr std::size_t kMostPlanes = 3;
constexpr std::size_t kMostBuffers = 8;

struct FakeControl {
  std::string name;
  std::uint32_t type;
  int minimum;
  int maximum;
  int step;
  int value;
};

template <std::size_t kSize>
void write_text(std::uint8_t (&letters)[kSize], const std::string& text) {
  text.copy(reinterpret_cast<char*>(letters), kSize - 1);
}

std::uint32_t code_of(const FakeMode& mode) {
  return v4l2_fourcc(mode.fourcc[0], mode.fourcc[1], mode.fourcc[2], mode.fourcc[3]);
}

/// One camera from plugging to unplugging. Each handler returns 0 or an errno.
class Driver {
 public:
  explicit Driver(FakeCamera given) : camera(std::move(given)), mode(camera.modes[0]), fps(mode.rates[0]) {
    if (!camera.has_autogain) return;
    controls.erase(V4L2_CID_EXPOSURE_AUTO);
    controls[V4L2_CID_AUTOGAIN] = {"Gain, Automatic", V4L2_CTRL_TYPE_BOOLEAN, 0, 1, 1, 1};
  }

  int handle(int file, unsigned long request, void* argument) {
    const auto call = [&]<class Argument>(int (Driver::*handler)(Argument&)) {
      return (this->*handler)(*static_cast<Argument*>(argument));
    };
    file_ = file;
    switch (static_cast<unsigned>(request)) {
      case VIDIOC_QUERYCAP:
        return call(&Driver::describe);
      case VIDIOC_ENUM_FMT:
        return call(&Driver::list_format);
      case VIDIOC_ENUM_FRAMESIZES:
        return call(&Driver::list_size);
      case VIDIOC_ENUM_FRAMEINTERVALS:
        return call(&Driver::list_rate);
      case VIDIOC_G_FMT:
        return call(&Driver::get_format);
      case VIDIOC_S_FMT:
        return call(&Driver::set_format);
      case VIDIOC_G_PARM:
        return call(&Driver::get_rate);
      case VIDIOC_S_PARM:
        return call(&Driver::set_rate);
      case VIDIOC_QUERYCTRL:
        return call(&Driver::list_control);
      case VIDIOC_QUERYMENU:
        return call(&Driver::list_item);
      case VIDIOC_G_CTRL:
        return call(&Driver::get_control);
      case VIDIOC_S_CTRL:
        return call(&Driver::set_control);
      case VIDIOC_REQBUFS:
        return call(&Driver::claim);
      case VIDIOC_QUERYBUF:
        return call(&Driver::locate);
      case VIDIOC_QBUF:
        return call(&Driver::enqueue);
      case VIDIOC_DQBUF:
        return call(&Driver::dequeue);
      case VIDIOC_STREAMON:
        return stream(true);
      case VIDIOC_STREAMOFF:
        return stream(false);
      default:
        return ENOTTY;
    }
  }

  FakeCamera camera;
  FakeMode mode;
  int fps;
  std::map<std::uint32_t, FakeControl> controls{
      {V4L2_CID_GAIN, {"Gain", V4L2_CTRL_TYPE_INTEGER, 0, 100, 1, 32}},
      {V4L2_CID_POWER_LINE_FREQUENCY, {"Power Line Frequency", V4L2_CTRL_TYPE_MENU, 0, 2, 1, 0}},
      {V4L2_CID_EXPOSURE_AUTO, {"Auto Exposure", V4L2_CTRL_TYPE_INTEGER, 0, 3, 1, 3}},
      {V4L2_CID_EXPOSURE_ABSOLUTE, {"Exposure Time, Absolute", V4L2_CTRL_TYPE_INTEGER, 1, 5000, 1, 300}},
      {V4L2_CID_FOCUS_ABSOLUTE, {"Focus, Absolute", V4L2_CTRL_TYPE_INTEGER, 0, 250, 5, 0}},
      {V4L2_CID_FOCUS_AUTO, {"Focus, Automatic Continuous", V4L2_CTRL_TYPE_BOOLEAN, 0, 1, 1, 1}}};
  std::deque<FakeShot> shots;
  bool repeats = false;
  std::deque<std::uint32_t> queue;
  bool streaming = false;
  /// The inodes of the files that were opened on it.
  std::set<ino_t> files;

 private:
  [[nodiscard]] bool is_wrong(std::uint32_t type) const {
    return type != (camera.planes > 0 ? V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE : V4L2_BUF_TYPE_VIDEO_CAPTURE);
  }

  const FakeMode* find(std::uint32_t code, std::uint32_t width, std::uint32_t height) {
    for (const FakeMode& offered : camera.modes) {
      if (code_of(offered) == code && std::cmp_equal(offered.width, width) &&
          std::cmp_equal(offered.height, height))
        return &offered;
    }
    return nullptr;
  }

  int describe(v4l2_capability& answer) {
    write_text(answer.card, "Fake \x1B camera");
    write_text(answer.driver, "fake");
    write_text(answer.bus_info, "usb-1");
    answer.capabilities =
        V4L2_CAP_STREAMING | (camera.planes > 0 ? V4L2_CAP_VIDEO_CAPTURE_MPLANE : V4L2_CAP_VIDEO_CAPTURE);
    if (camera.needs_media_controller) answer.capabilities |= V4L2_CAP_IO_MC;
    return 0;
  }

  int list_format(v4l2_fmtdesc& entry) {
    std::vector<std::uint32_t> codes;
    for (const FakeMode& offered : camera.modes) {
      if (codes.empty() || codes.back() != code_of(offered)) codes.push_back(code_of(offered));
    }
    if (is_wrong(entry.type) || entry.index >= codes.size()) return EINVAL;
    entry.pixelformat = codes[entry.index];
    return 0;
  }

  int list_size(v4l2_frmsizeenum& entry) {
    std::uint32_t index = 0;
    for (const FakeMode& offered : camera.modes) {
      if (code_of(offered) != entry.pixel_format || index++ != entry.index) continue;
      entry.type = V4L2_FRMSIZE_TYPE_DISCRETE;
      entry.discrete.width = offered.width;
      entry.discrete.height = offered.height;
      return 0;
    }
    return EINVAL;
  }

  int list_rate(v4l2_frmivalenum& entry) {
    const FakeMode* offered = find(entry.pixel_format, entry.width, entry.height);
    if (offered == nullptr || entry.index >= offered->rates.size()) return EINVAL;
    entry.type = V4L2_FRMIVAL_TYPE_DISCRETE;
    entry.discrete = {1, static_cast<std::uint32_t>(offered->rates[entry.index])};
    return 0;
  }

  int get_format(v4l2_format& format) {
    if (is_wrong(format.type)) return EINVAL;
    // Both forms begin with these three.
    format.fmt.pix.width = mode.width;
    format.fmt.pix.height = mode.height;
    format.fmt.pix.pixelformat = code_of(mode);
    if (camera.planes == 0) format.fmt.pix.bytesperline = camera.row_stride;
    if (camera.full_709) {
      format.fmt.pix.colorspace = V4L2_COLORSPACE_REC709;
      format.fmt.pix.quantization = V4L2_QUANTIZATION_FULL_RANGE;
    }
    if (camera.planes > 0) format.fmt.pix_mp.num_planes = camera.planes;
    for (int plane = 0; plane < camera.planes; ++plane)
      format.fmt.pix_mp.plane_fmt[plane].bytesperline = camera.row_stride;
    return 0;
  }

  int set_format(v4l2_format& format) {
    if (owner_ >= 0) return EBUSY;
    const FakeMode* offered = find(format.fmt.pix.pixelformat, format.fmt.pix.width, format.fmt.pix.height);
    mode = offered != nullptr ? *offered : camera.modes[0];
    fps = mode.rates.back();
    return get_format(format);
  }

  int get_rate(v4l2_streamparm& parameters) {
    parameters.parm.capture.timeperframe = {1, static_cast<std::uint32_t>(fps)};
    return 0;
  }

  int set_rate(v4l2_streamparm& parameters) {
    const v4l2_fract interval = parameters.parm.capture.timeperframe;
    const auto wanted = static_cast<int>(interval.denominator / interval.numerator);
    if (std::ranges::count(mode.rates, wanted) > 0) fps = wanted;
    return get_rate(parameters);
  }

  int list_control(v4l2_queryctrl& query) {
    const auto next = controls.upper_bound(query.id & ~V4L2_CTRL_FLAG_NEXT_CTRL);
    if (next == controls.end()) return EINVAL;
    const auto& [id, control] = *next;
    query = {id, control.type, {}, control.minimum, control.maximum, control.step, control.minimum, 0, {}};
    write_text(query.name, control.name);
    return 0;
  }

  int list_item(v4l2_querymenu& item) {
    const std::string name = item.index == 0 ? "Disabled" : std::to_string(40 + 10 * item.index) + " Hz";
    name.copy(reinterpret_cast<char*>(item.name), sizeof item.name - 1);
    return 0;
  }

  int get_control(v4l2_control& control) {
    if (!controls.contains(control.id)) return EINVAL;
    control.value = controls.at(control.id).value;
    return 0;
  }

  int set_control(v4l2_control& control) {
    const bool exposes_itself = camera.has_autogain ? controls.at(V4L2_CID_AUTOGAIN).value != 0
                                                    : controls.at(V4L2_CID_EXPOSURE_AUTO).value != 1;
    if (control.id == V4L2_CID_EXPOSURE_ABSOLUTE && exposes_itself) return EACCES;
    if (control.id == V4L2_CID_FOCUS_ABSOLUTE && controls.at(V4L2_CID_FOCUS_AUTO).value != 0) return EACCES;
    FakeControl& kept = controls.at(control.id);
    kept.value = control.value / kept.step * kept.step;
    return 0;
  }

  int claim(v4l2_requestbuffers& request) {
    if (is_wrong(request.type)) return EINVAL;
    if (owner_ >= 0 && owner_ != file_) return EBUSY;
    request.count = std::min<std::uint32_t>(request.count, kMostBuffers);
    owner_ = request.count > 0 ? file_ : -1;
    return 0;
  }

  static std::uint32_t offset_of(const v4l2_buffer& buffer, std::size_t plane) {
    return (buffer.index * kMostPlanes + plane) * kPlaneBytes;
  }

  int locate(v4l2_buffer& buffer) {
    for (int plane = 0; plane < camera.planes; ++plane) {
      buffer.m.planes[plane].length = kPlaneBytes;
      buffer.m.planes[plane].m.mem_offset = offset_of(buffer, plane);
    }
    if (camera.planes > 0) return 0;
    buffer.length = kPlaneBytes;
    buffer.m.offset = offset_of(buffer, 0);
    return 0;
  }

  int enqueue(v4l2_buffer& buffer) {
    if (is_wrong(buffer.type) || std::ranges::count(queue, buffer.index) > 0) return EINVAL;
    queue.push_back(buffer.index);
    return 0;
  }

  int dequeue(v4l2_buffer& buffer) {
    if (!streaming) return EINVAL;
    if (shots.empty() || queue.empty()) return EAGAIN;
    const FakeShot shot = shots.front();
    if (!repeats) shots.pop_front();
    buffer.index = queue.front();
    queue.pop_front();
    locate(buffer);
    for (std::size_t plane = 0; plane < shot.bytes.size(); ++plane) {
      (camera.planes > 0 ? buffer.m.planes[plane].bytesused : buffer.bytesused) =
          pwrite(file_, shot.bytes[plane].data(), shot.bytes[plane].size(), offset_of(buffer, plane));
    }
    buffer.sequence = sequence_ + shot.missed;
    sequence_ = buffer.sequence + 1;
    buffer.flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC | (shot.damaged ? V4L2_BUF_FLAG_ERROR : 0);
    const auto time = shot.time.value_or(std::chrono::steady_clock::now()).time_since_epoch() /
                      std::chrono::microseconds(1);
    buffer.timestamp = {time / 1'000'000, time % 1'000'000};
    return 0;
  }

  int stream(bool on) {
    if (owner_ != file_) return EBUSY;
    if (on && camera.needs_media_controller) return EPIPE;
    streaming = on;
    if (!on) queue.clear();
    return 0;
  }

  int file_ = -1;
  int owner_ = -1;
  std::uint32_t sequence_ = 0;
};

struct Bus {
  std::mutex mutex;
  std::optional<Driver> driver;
};

Bus& bus() {
  static auto* const kBus = new Bus;
  return *kBus;
}

/// 0 for any file but a device, which is known by its size.
ino_t inode_of(int file) {
  struct stat status {};
  const bool is_device =
      fstat(file, &status) == 0 && status.st_size == kMostBuffers * kMostPlanes * kPlaneBytes;
  return is_device ? status.st_ino : 0;
}

int open_device(const std::string& path) {
  const std::scoped_lock lock(bus().mutex);
  errno = ENOENT;
  if (!bus().driver || path != "/dev/video" + std::to_string(bus().driver->camera.number)) return -1;
  const int file = memfd_create("camera", MFD_CLOEXEC);
  if (ftruncate(file, kMostBuffers * kMostPlanes * kPlaneBytes) != 0) return -1;
  bus().driver->files.insert(inode_of(file));
  return file;
}

int control_device(int file, unsigned long request, void* argument) {
  // poll() always finds a file ready, so the waiting is done here.
  if (static_cast<unsigned>(request) == VIDIOC_DQBUF) usleep(2000);
  const std::scoped_lock lock(bus().mutex);
  const bool present = bus().driver && bus().driver->files.contains(inode_of(file));
  errno = present ? bus().driver->handle(file, request, argument) : ENODEV;
  return errno == 0 ? 0 : -1;
}

const bool kPreloaded = [] {
  const char* frame = std::getenv("FAKE_CAMERA_FRAME");
  if (frame == nullptr) return false;
  std::ostringstream bytes;
  bytes << std::ifstream(frame, std::ios::binary).rdbuf();
  plug_in({});
  shoot({.bytes = {bytes.str()}, .missed = 1});
  return bus().driver->repeats = true;
}();

}  // namespace

void plug_in(const FakeCamera& camera) {
  const std::scoped_lock lock(bus().mutex);
  bus().driver.emplace(camera);
}

void unplug() {
  const std::scoped_lock lock(bus().mutex);
  bus().driver.reset();
}

void shoot(const FakeShot& shot) {
  const std::scoped_lock lock(bus().mutex);
  bus().driver.value().shots.push_back(shot);
}

FakeState fake_state() {
  const std::scoped_lock lock(bus().mutex);
  const Driver& driver = bus().driver.value();
  std::ostringstream mode;
  mode << driver.mode.fourcc << " " << driver.mode.width << "x" << driver.mode.height << " " << driver.fps;
  FakeState state{mode.str(), {}, static_cast<int>(driver.queue.size()), driver.streaming};
  for (const auto& [id, control] : driver.controls) state.controls[control.name] = control.value;
  return state;
}

}  // namespace scan39::testing

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's names are reserved.
extern "C" int open(const char* path, int flags, ...) {
  if (std::string_view(path).starts_with("/dev/video")) return scan39::testing::open_device(path);
  va_list rest;
  va_start(rest, flags);
  const mode_t mode = va_arg(rest, mode_t);
  va_end(rest);
  return static_cast<int>(syscall(SYS_openat, AT_FDCWD, path, flags, mode));
}

extern "C" int ioctl(int file, unsigned long request, ...) noexcept {
  va_list rest;
  va_start(rest, request);
  void* argument = va_arg(rest, void*);
  va_end(rest);
  if (scan39::testing::inode_of(file) != 0) return scan39::testing::control_device(file, request, argument);
  return static_cast<int>(syscall(SYS_ioctl, file, request, argument));
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
