#include "support/workers.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace scan39::detail {

struct Workers::Arena {
  explicit Arena(int threads) : arena(threads) {}
  tbb::task_arena arena;
};

Workers::Workers(int threads) {
  const int cores = tbb::info::default_concurrency();
  slots_ = threads == 0 ? cores : std::min(threads, cores);
  if (slots_ > 1) arena_ = std::make_unique<Arena>(slots_);
}

Workers::~Workers() = default;

void Workers::enter(const void* job, void (*call)(const void*)) {
  if (!arena_) return call(job);
  arena_->arena.execute([&] { call(job); });
}

void Workers::spread(int count, const void* job, void (*call)(const void*, int, int)) {
  arena_->arena.execute([&] {
    // Isolated, so that a thread which waits here does not take up another camera's whole frame.
    tbb::this_task_arena::isolate([&] {
      tbb::parallel_for(
          0, count, [&](int index) { call(job, index, tbb::this_task_arena::current_thread_index()); },
          tbb::simple_partitioner{});
    });
  });
}

}  // namespace scan39::detail
