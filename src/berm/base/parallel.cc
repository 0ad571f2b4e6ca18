#include "berm/base/parallel.h"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace berm {

void WithThreads(int threads, const std::function<void()>& work) {
  if (threads <= 0) return work();
  tbb::task_arena(std::min(threads, tbb::info::default_concurrency())).execute(work);
}

void ParallelRanges(size_t count, size_t grain, const std::function<void(size_t, size_t)>& work) {
  if (count <= grain || tbb::this_task_arena::max_concurrency() == 1) return work(0, count);
  // Its own context keeps a failure in an outer loop from ending this one early and quietly.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::parallel_for(
      tbb::blocked_range<size_t>(0, count, grain),
      [&](const tbb::blocked_range<size_t>& range) { work(range.begin(), range.end()); }, context);
}

void Isolated(const std::function<void()>& work) { tbb::this_task_arena::isolate(work); }

void ParallelFor(size_t count, const std::function<void(size_t)>& work) {
  ParallelRanges(count, 1, [&](size_t begin, size_t end) {
    for (size_t index = begin; index < end; ++index) work(index);
  });
}

}  // namespace berm
