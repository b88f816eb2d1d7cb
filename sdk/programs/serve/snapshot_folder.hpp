#pragma once

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <mutex>
#include <opencv2/core/mat.hpp>
#include <string>
#include <thread>

#include "scan39/symbol.hpp"
#include "serve/counts.hpp"

namespace scan39::program {

/// Writes pictures on a thread of its own, and deletes the oldest to stay within a size. It touches only
/// files that are named as it names them.
class SnapshotFolder {
 public:
  /// Makes the folder if need be. Throws Error unless it can be written to.
  SnapshotFolder(std::filesystem::path folder, std::uintmax_t most_bytes, Counts& counts);
  SnapshotFolder(const SnapshotFolder&) = delete;
  SnapshotFolder& operator=(const SnapshotFolder&) = delete;
  /// Writes those that wait.
  ~SnapshotFolder();

  /// Takes a grey or RGB picture that nobody changes any more, and returns the file's name. Where too many
  /// wait for the disk, the name is empty.
  std::string add(cv::Mat picture, Hint hint);

 private:
  struct File {
    std::string name;
    std::uintmax_t bytes = 0;
  };
  struct Waiting {
    std::string name;
    cv::Mat picture;
  };

  void write_all();
  void write(const Waiting& snapshot);
  void make_room(std::uintmax_t bytes);

  std::filesystem::path folder_;
  std::uintmax_t most_bytes_;
  Counts& counts_;
  /// The oldest first.
  std::deque<File> files_;
  std::uintmax_t bytes_ = 0;
  std::string last_fault_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Waiting> waiting_;
  std::int64_t added_ = 0;
  bool closing_ = false;
  std::thread writer_;
};

}  // namespace scan39::program
