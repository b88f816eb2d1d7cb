#include "capture/pipe/pipe.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "capture/connection.hpp"

namespace scan39::detail {
namespace {

/// What a pipe holds on Linux.
constexpr std::size_t kPieceBytes = 1 << 16;

[[noreturn]] void fail_with_errno() { fail(std::generic_category().message(errno)); }

}  // namespace

Pipe::Pipe(const Request& request, Progress& progress)
    : progress_(progress),
      descriptor_(request.name == kStandardInput
                      ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                      : open(request.name.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {
  if (descriptor_ < 0) fail_with_errno();
}

Pipe::~Pipe() { close(descriptor_); }

bool Pipe::await(std::uint64_t count) {
  while (ahead().size() < count) {
    if (progress_.abandoned) return false;
    pollfd waiting{descriptor_, POLLIN, 0};
    if (poll(&waiting, 1, static_cast<int>(kCancelInterval.count())) <= 0) continue;
    buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<std::ptrdiff_t>(skipped_));
    skipped_ = 0;
    const std::size_t before = buffer_.size();
    buffer_.resize(before + kPieceBytes);
    const ssize_t got = ::read(descriptor_, &buffer_[before], kPieceBytes);
    buffer_.resize(before + std::max<ssize_t>(got, 0));
    if (got == 0) return false;
    if (got < 0 && errno != EAGAIN && errno != EINTR) fail_with_errno();
    progress_.renew();
  }
  return true;
}

std::size_t Pipe::read(std::span<std::uint8_t> room) {
  if (!await(1)) return 0;
  const std::size_t count = std::min<std::size_t>(room.size(), ahead().size());
  std::copy_n(ahead().data(), count, room.data());
  skip(count);
  return count;
}

bool Pipe::is_regular_file() const {
  struct stat status {};
  return fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
}

}  // namespace scan39::detail
