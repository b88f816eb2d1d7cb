// What the core needs and WebAssembly with Debian's libc++ lacks: exceptions and threads.
#include <array>
#include <cstddef>
#include <exception>
#include <string>

#include "host.hpp"
#include "scan39/error.hpp"
#include "support/workers.hpp"

#ifdef __wasm__
// A throw goes straight to JavaScript, and runs no destructor on its way. The core checks its arguments
// before it changes anything, so a reader stays usable; only the temporary strings of the message are lost.
extern "C" void* __cxa_allocate_exception(std::size_t size) noexcept {
  alignas(std::max_align_t) static std::array<std::byte, 256> room;
  if (size > room.size()) __builtin_trap();
  return room.data();
}

extern "C" [[noreturn]] void __cxa_throw(void* thrown, void* /*type*/, void* (* /*destroy*/)(void*)) {
  static std::string message;
  auto* error = static_cast<std::exception*>(thrown);  // The core throws nothing else.
  const auto* about_options = dynamic_cast<const scan39::OptionError*>(error);
  message = about_options != nullptr ? about_options->spelt(scan39::web::camel_case) : error->what();
  error->~exception();
  scan39::web::fail(message.c_str());
}
#endif

namespace scan39::detail {

struct Workers::Arena {};

Workers::Workers(int /*threads*/) {}

Workers::~Workers() = default;

void Workers::enter(const void* job, void (*call)(const void*)) { call(job); }

void Workers::spread(int count, const void* job, void (*call)(const void*, int, int)) {
  for (int index = 0; index < count; ++index) call(job, index, 0);
}

}  // namespace scan39::detail
