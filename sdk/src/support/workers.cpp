#include "support/workers.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <vector>

#include "support/cpu_quota.hpp"

#ifdef SCAN39_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace scan39::detail {
namespace {

// ThreadSanitizer cannot see how TBB orders its threads, so it is told: what a thread did before it left a
// mark is visible to one that passes the mark later.
#ifdef SCAN39_THREAD_SANITIZER
void leave_mark(const void* mark) { __tsan_release(const_cast<void*>(mark)); }
void pass_mark(const void* mark) { __tsan_acquire(const_cast<void*>(mark)); }
#else
void leave_mark(const void* /*mark*/) {}
void pass_mark(const void* /*mark*/) {}
#endif

}  // namespace

struct Workers::Arena {
  explicit Arena(int threads) : arena(threads), slot_marks(threads) {}
  tbb::task_arena arena;
  std::vector<char> slot_marks;
};

Workers::Workers(int threads) {
  static const std::optional<int> kQuota = cpu_quota();
  slots_ = thread_count(threads, tbb::info::default_concurrency(), kQuota);
  if (slots_ > 1) arena_ = std::make_unique<Arena>(slots_);
}

Workers::~Workers() = default;

void Workers::enter(const void* job, void (*call)(const void*)) {
  if (!arena_) return call(job);
  leave_mark(job);
  arena_->arena.execute([&] {
    pass_mark(job);
    call(job);
    leave_mark(job);
  });
  pass_mark(job);
}

void Workers::spread(int count, const void* job, void (*call)(const void*, int, int)) {
  const auto task = [&](int index) {
    const int slot = tbb::this_task_arena::current_thread_index();
    pass_mark(job);
    pass_mark(&arena_->slot_marks[slot]);
    call(job, index, slot);
    leave_mark(&arena_->slot_marks[slot]);
  };
  leave_mark(job);
  arena_->arena.execute([&] {
    // Isolated, so that a thread which waits here does not take up another camera's whole frame.
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(0, count, task, tbb::simple_partitioner{}); });
  });
  for (const char& mark : arena_->slot_marks) pass_mark(&mark);
}

}  // namespace scan39::detail
