#pragma once

#include <nanobind/nanobind.h>

#include <atomic>
#include <chrono>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <thread>
#include <utility>

// No lock of the core or of this module is ever waited for with the GIL held, so the core may take the GIL
// at any time to call back.
namespace scan39::python {

namespace nb = nanobind;

/// Gives up the GIL for a while. Python ends a daemon thread that asks for it back during shutdown by
/// unwinding its stack, which would abort the process in a destructor. Such a thread sleeps instead.
class GilReleased {
 public:
  GilReleased() = default;
  ~GilReleased() {
    try {
      PyEval_RestoreThread(state_);
    } catch (...) {
      while (true) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  }
  GilReleased(const GilReleased&) = delete;
  GilReleased& operator=(const GilReleased&) = delete;

 private:
  PyThreadState* state_ = PyEval_SaveThread();
};

template <class Work>
auto without_gil(const Work& work) {
  const GilReleased released;
  return work();
}

/// Holds the GIL while the core calls back.
class InPython {
 public:
  InPython() { ++depth(); }
  ~InPython() { --depth(); }
  InPython(const InPython&) = delete;
  InPython& operator=(const InPython&) = delete;

  /// Whether this thread is inside such a call.
  static bool active() { return depth() > 0; }

 private:
  static int& depth() {
    thread_local int calls = 0;
    return calls;
  }
  nb::gil_scoped_acquire gil_;
};

/// A reference that may be copied and dropped without the GIL.
inline std::shared_ptr<const nb::object> share(nb::handle object) {
  return {new nb::object(nb::borrow(object)), [](const nb::object* reference) {
            const InPython in_python;
            delete reference;
          }};
}

/// An object for one thread at a time, on which Python's threads take turns.
template <class Object>
class Exclusive {
 public:
  explicit Exclusive(Object object) : object_(std::move(object)) {}

  /// Returns `work(object)`, which runs without the GIL.
  template <class Work>
  auto use(const Work& work) {
    if (user_ == std::this_thread::get_id()) {
      throw std::runtime_error("a validator must not use the reader or decoder that called it");
    }
    return without_gil([&] {
      const std::scoped_lock lock(mutex_);
      const Turn turn(user_);
      return work(object_);
    });
  }

 private:
  class Turn {
   public:
    explicit Turn(std::atomic<std::thread::id>& user) : user_(user) { user_ = std::this_thread::get_id(); }
    ~Turn() { user_ = std::thread::id(); }
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;

   private:
    std::atomic<std::thread::id>& user_;
  };

  Object object_;
  std::mutex mutex_;
  std::atomic<std::thread::id> user_;
};

}  // namespace scan39::python
