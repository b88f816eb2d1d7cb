#include "serve/snapshot_folder.hpp"

#include <algorithm>
#include <opencv2/core.hpp>

#include "cli/drawings.hpp"
#include "common/output.hpp"
#include "scan39/names.hpp"
#include "serve/descriptor.hpp"
#include "serve/wall_time.hpp"

#ifdef SCAN39_HAS_PNG
#include <png.h>
#endif

namespace scan39::program {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kNameStart = "no-read-";
constexpr std::size_t kMostWaiting = 16;

#ifdef SCAN39_HAS_PNG
constexpr std::string_view kExtension = ".png";

std::string encode(const cv::Mat& picture) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = picture.cols;
  image.height = picture.rows;
  image.format = picture.channels() == 1 ? PNG_FORMAT_GRAY : PNG_FORMAT_RGB;
  image.flags = PNG_IMAGE_FLAG_FAST;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, picture.data, 0, nullptr) == 0)
    throw Error(ErrorCode::io, static_cast<const char*>(image.message));
  bytes.resize(size);
  return bytes;
}
#else
constexpr std::string_view kExtension = ".pnm";

std::string encode(const cv::Mat& picture) {
  return cv::format("P%d %d %d 255\n", picture.channels() == 1 ? 5 : 6, picture.cols, picture.rows) +
         std::string(picture.datastart, picture.dataend);
}
#endif

/// Such as no-read-20260131T120000.000Z-000007-blurred.png. No label has a say in it.
std::string name_for(std::int64_t number, Hint hint) {
  std::string time = wall_time();
  std::erase_if(time, [](char letter) { return letter == '-' || letter == ':'; });
  return std::string(kNameStart) + time + cv::format("-%06lld-", static_cast<long long>(number)) +
         std::string(to_string(hint)) + std::string(kExtension);
}

bool is_snapshot(const std::string& name) {
  constexpr std::size_t kTimeLength = 19;
  return name.starts_with(kNameStart) && name.ends_with(kExtension) &&
         name.find("Z-") == kNameStart.size() + kTimeLength;
}

}  // namespace

SnapshotFolder::SnapshotFolder(fs::path folder, std::uintmax_t most_bytes, Counts& counts)
    : folder_(std::move(folder)), most_bytes_(most_bytes), counts_(counts) {
  const std::string failure = "cannot keep snapshots in " + folder_.string();
  try {
    fs::create_directories(folder_);
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
      const std::string name = entry.path().filename();
      if (is_snapshot(name) && entry.is_regular_file())
        bytes_ += files_.emplace_back(File{name, entry.file_size()}).bytes;
    }
  } catch (const fs::filesystem_error& error) {
    throw Error(ErrorCode::io, failure + ": " + error.code().message());
  }
  if (access(folder_.c_str(), W_OK) != 0) fail_with_errno(failure);
  std::ranges::sort(files_, {}, &File::name);
  writer_ = std::thread([this] { write_all(); });
}

SnapshotFolder::~SnapshotFolder() {
  {
    const std::scoped_lock lock(mutex_);
    closing_ = true;
  }
  changed_.notify_one();
  writer_.join();
}

std::string SnapshotFolder::add(cv::Mat picture, Hint hint) {
  const std::scoped_lock lock(mutex_);
  if (waiting_.size() >= kMostWaiting) {
    ++counts_.lost_snapshots;
    return {};
  }
  waiting_.push_back({name_for(++added_, hint), std::move(picture)});
  changed_.notify_one();
  return waiting_.back().name;
}

void SnapshotFolder::write_all() {
  for (;;) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return closing_ || !waiting_.empty(); });
    if (waiting_.empty()) return;
    const Waiting snapshot = std::move(waiting_.front());
    waiting_.pop_front();
    lock.unlock();
    try {
      write(snapshot);
      last_fault_.clear();
    } catch (const std::exception& error) {
      ++counts_.lost_snapshots;
      // A full disk is told once.
      if (std::exchange(last_fault_, error.what()).empty()) report("a snapshot is lost: " + last_fault_);
    }
  }
}

void SnapshotFolder::write(const Waiting& snapshot) {
  const std::string bytes = encode(snapshot.picture);
  if (bytes.size() > most_bytes_)
    throw Error(ErrorCode::limit_exceeded, "it is larger than --snapshot-limit");
  make_room(bytes.size());
  save(folder_ / snapshot.name, bytes);
  files_.push_back({snapshot.name, bytes.size()});
  bytes_ += bytes.size();
}

void SnapshotFolder::make_room(std::uintmax_t bytes) {
  for (; bytes_ + bytes > most_bytes_; files_.pop_front()) {
    fs::remove(folder_ / files_.front().name);
    bytes_ -= files_.front().bytes;
  }
}

}  // namespace scan39::program
