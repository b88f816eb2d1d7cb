#pragma once

#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>
#include <utility>

#include "scan39/error.hpp"

namespace scan39::program {

/// Owns a file descriptor, or none where that is negative.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (is_open()) close(number_);
  }

  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  [[nodiscard]] int get() const { return number_; }

 private:
  int number_;
};

/// Throws Error with `what` and the cause in errno.
[[noreturn]] inline void fail_with_errno(const std::string& what) {
  throw Error(ErrorCode::io, what + ": " + std::generic_category().message(errno));
}

}  // namespace scan39::program
