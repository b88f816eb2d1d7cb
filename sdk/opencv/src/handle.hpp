#pragma once

#include <memory>
#include <type_traits>

namespace scan39::detail {

/// Calls a C library's function that frees an object, whether it takes the pointer or the pointer's address.
template <auto kRelease>
struct Releaser {
  template <class Object>
  void operator()(Object* object) const {
    if constexpr (std::is_invocable_v<decltype(kRelease), Object*>) {
      kRelease(object);
    } else {
      kRelease(&object);
    }
  }
};

template <class Object, auto kRelease>
using Handle = std::unique_ptr<Object, Releaser<kRelease>>;

}  // namespace scan39::detail
