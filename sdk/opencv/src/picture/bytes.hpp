#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "scan39/error.hpp"

namespace scan39::detail {

[[noreturn]] inline void refuse_file(const std::string& cause) { throw Error(ErrorCode::io, cause); }

/// A file's bytes. Whatever is asked for past their end shows that the file is truncated, and throws.
class Bytes {
 public:
  explicit Bytes(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  [[nodiscard]] const std::uint8_t* data() const { return bytes_.data(); }
  [[nodiscard]] std::uint64_t size() const { return bytes_.size(); }

  [[nodiscard]] std::string_view text() const {
    return {reinterpret_cast<const char*>(bytes_.data()), bytes_.size()};
  }

  [[nodiscard]] bool has(std::uint64_t at, std::string_view expected) const {
    return at <= size() && text().substr(at).starts_with(expected);
  }

  void require(std::uint64_t at, std::uint64_t count) const {
    if (at > size() || count > size() - at) refuse_file("the file is truncated");
  }

  [[nodiscard]] Bytes part(std::uint64_t at, std::uint64_t count) const {
    require(at, count);
    return Bytes(bytes_.subspan(at, count));
  }

  [[nodiscard]] std::uint64_t big_endian(std::uint64_t at, int count) const {
    std::uint64_t value = 0;
    for (const std::uint8_t byte : part(at, count).bytes_) value = value << 8 | byte;
    return value;
  }

  [[nodiscard]] std::uint64_t little_endian(std::uint64_t at, int count) const {
    require(at, count);
    std::uint64_t value = 0;
    for (int i = count - 1; i >= 0; --i) value = value << 8 | bytes_[at + i];
    return value;
  }

 private:
  std::span<const std::uint8_t> bytes_;
};

}  // namespace scan39::detail
