#include "capture/v4l2/buffers.hpp"

#include <poll.h>
#include <sys/mman.h>

#include <algorithm>
#include <cerrno>

namespace scan39::detail {
namespace {

/// A Pipeline holds two frames and the caller one, while the driver fills one and has the next at hand.
constexpr std::uint32_t kBufferCount = 6;
constexpr int kLeastQueued = 2;

/// What an ioctl takes to name a buffer, in either of V4L2's two forms.
struct Descriptor {
  Descriptor(const Device& device, std::size_t plane_count, std::uint32_t index) {
    buffer.type = device.buffer_type();
    buffer.memory = V4L2_MEMORY_MMAP;
    buffer.index = index;
    if (!device.multi_planar()) return;
    buffer.m.planes = planes.data();
    buffer.length = plane_count;
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  /// The driver's answer for one plane.
  [[nodiscard]] v4l2_plane plane(std::size_t index) const {
    if (buffer.type == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE) return planes[index];
    v4l2_plane only{};
    only.bytesused = buffer.bytesused;
    only.length = buffer.length;
    only.m.mem_offset = buffer.m.offset;
    return only;
  }

  v4l2_buffer buffer{};
  std::array<v4l2_plane, VIDEO_MAX_PLANES> planes{};
};

v4l2_requestbuffers request_for(const Device& device, std::uint32_t count) {
  v4l2_requestbuffers request{};
  request.count = count;
  request.type = device.buffer_type();
  request.memory = V4L2_MEMORY_MMAP;
  return request;
}

std::shared_ptr<const std::span<std::uint8_t>> map(const Device& device, const v4l2_plane& plane) {
  void* memory = mmap(nullptr, plane.length, PROT_READ | PROT_WRITE, MAP_SHARED, device.descriptor(),
                      plane.m.mem_offset);
  if (memory == MAP_FAILED) fail("its buffers cannot be mapped: " + system_cause());
  return {new std::span(static_cast<std::uint8_t*>(memory), plane.length),
          [](const std::span<std::uint8_t>* bytes) {
            munmap(bytes->data(), bytes->size());
            delete bytes;
          }};
}

}  // namespace

/// The way back to the driver, which leases keep.
struct Buffers::Queue {
  bool give(std::uint32_t index) {
    const std::scoped_lock lock(mutex);
    if (device == nullptr) return false;
    Descriptor descriptor(*device, plane_count, index);
    if (!device->ask(VIDIOC_QBUF, &descriptor.buffer)) return false;
    ++queued;
    return true;
  }

  std::mutex mutex;
  /// Null once streaming has stopped.
  const Device* device = nullptr;
  std::size_t plane_count = 1;
  std::atomic<int> queued = 0;
};

Buffers::Buffers(const Device& device, std::size_t plane_count)
    : device_(device), queue_(std::make_shared<Queue>()) {
  queue_->device = &device;
  queue_->plane_count = plane_count;
  try {
    claim();
  } catch (...) {
    stop();
    throw;
  }
}

Buffers::~Buffers() { stop(); }

void Buffers::claim() {
  v4l2_requestbuffers request = request_for(device_, kBufferCount);
  device_.require(VIDIOC_REQBUFS, &request, "it gives no buffers");
  for (std::uint32_t index = 0; index < request.count; ++index) {
    Descriptor descriptor(device_, queue_->plane_count, index);
    device_.require(VIDIOC_QUERYBUF, &descriptor.buffer, "it gives no buffers");
    std::vector<Mapping>& planes = mappings_.emplace_back();
    for (std::size_t plane = 0; plane < queue_->plane_count; ++plane)
      planes.push_back(map(device_, descriptor.plane(plane)));
    if (!queue_->give(index)) fail("it takes no buffers: " + system_cause());
  }
}

void Buffers::start_streaming() {
  int type = device_.buffer_type();
  device_.require(VIDIOC_STREAMON, &type, "it does not start");
}

void Buffers::stop() {
  const std::scoped_lock lock(queue_->mutex);
  queue_->device = nullptr;
  int type = device_.buffer_type();
  device_.ask(VIDIOC_STREAMOFF, &type);
  mappings_.clear();
  // A frame that is still kept holds the device open. This frees the camera for its next user all the same.
  v4l2_requestbuffers none = request_for(device_, 0);
  device_.ask(VIDIOC_REQBUFS, &none);
}

std::optional<FilledBuffer> Buffers::next(std::chrono::milliseconds time) {
  pollfd waiting{device_.descriptor(), POLLIN, 0};
  if (poll(&waiting, 1, static_cast<int>(time.count())) <= 0) return std::nullopt;
  Descriptor descriptor(device_, queue_->plane_count, 0);
  const v4l2_buffer& buffer = descriptor.buffer;
  if (!device_.ask(VIDIOC_DQBUF, &descriptor.buffer)) {
    if (errno != EAGAIN) fail(system_cause());
    if ((waiting.revents & (POLLERR | POLLHUP)) != 0) fail("its driver reports an error");
    return std::nullopt;
  }
  if (buffer.index >= mappings_.size()) fail("its driver names a buffer that there is not");
  const std::vector<Mapping>& planes = mappings_[buffer.index];
  FilledBuffer filled;
  filled.sequence = buffer.sequence;
  filled.damaged = (buffer.flags & V4L2_BUF_FLAG_ERROR) != 0;
  filled.can_be_kept = --queue_->queued >= kLeastQueued;
  filled.lease.reset(planes[0].get(), [queue = queue_, planes, index = buffer.index](const void* /*unused*/) {
    queue->give(index);
  });
  if ((buffer.flags & V4L2_BUF_FLAG_TIMESTAMP_MASK) == V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC)
    filled.time =
        std::chrono::seconds(buffer.timestamp.tv_sec) + std::chrono::microseconds(buffer.timestamp.tv_usec);
  for (std::size_t index = 0; index < planes.size(); ++index) {
    const v4l2_plane plane = descriptor.plane(index);
    const std::size_t end = std::min<std::size_t>(plane.bytesused, planes[index]->size());
    filled.planes.emplace_back(
        planes[index]->first(end).subspan(std::min<std::size_t>(plane.data_offset, end)));
  }
  return filled;
}

}  // namespace scan39::detail
