#include "kernels/parallel.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>

namespace ninefold::kernels {

int worker_count(const Context& context) {
  if (context.threads == 1) return 1;
  const int cores = tbb::info::default_concurrency();
  return context.threads > 0 ? std::min(context.threads, cores) : cores;
}

void parallel_for(const Context& context, std::size_t count, const std::function<void(std::size_t)>& body) {
  const int workers = count <= 1 ? 1 : static_cast<int>(std::min<std::size_t>(worker_count(context), count));
  if (context.backend == Backend::reference || workers <= 1) {
    for (std::size_t i = 0; i < count; ++i) body(i);
    return;
  }
  // Items differ widely in cost, so each worker draws the next one instead of owning a range.
  std::atomic<std::size_t> next = 0;
  const auto share_out = [&] {
    // A group of its own: bound to a caller's that is cancelled, the loop would return with nothing done.
    tbb::task_group_context group(tbb::task_group_context::isolated);
    const auto draw = [&](int /*worker*/) {
      for (std::size_t i = next++; i < count; i = next++) body(i);
    };
    tbb::parallel_for(0, workers, draw, group);
  };
  // A new arena costs more than a small batch, and is only needed to reach threads beyond the caller's.
  if (workers <= tbb::this_task_arena::max_concurrency()) return tbb::this_task_arena::isolate(share_out);
  tbb::task_arena(workers).execute(share_out);
}

}  // namespace ninefold::kernels
