#pragma once

#include <memory>

namespace scan39::detail {

/// The threads that the host allows: a TBB arena, or the caller alone. Several threads may use it at once.
class Workers {
 public:
  /// 0 is one for each core.
  explicit Workers(int threads);
  ~Workers();
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  /// Slots are numbered from 0 to below this.
  [[nodiscard]] int slots() const { return slots_; }

  /// Calls `job(index, slot)` for each index below `count`, and waits. No two calls of one for_each that
  /// run at the same time have the same slot, so the slot can pick scratch memory.
  template <class Job>
  void for_each(int count, const Job& job) {
    if (slots_ == 1 || count <= 1) {
      for (int index = 0; index < count; ++index) job(index, 0);
      return;
    }
    spread(count, &job,
           [](const void* erased, int index, int slot) { (*static_cast<const Job*>(erased))(index, slot); });
  }

  /// Calls `job()` as one of the threads, waiting for room, so that many callers together use no more.
  template <class Job>
  void run(const Job& job) {
    enter(&job, [](const void* erased) { (*static_cast<const Job*>(erased))(); });
  }

 private:
  void enter(const void* job, void (*call)(const void*));
  void spread(int count, const void* job, void (*call)(const void*, int, int));

  struct Arena;
  std::unique_ptr<Arena> arena_;
  int slots_ = 1;
};

}  // namespace scan39::detail
