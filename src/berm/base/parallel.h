#pragma once

#include <cstddef>
#include <functional>

namespace berm {

// Runs `work` with at most that many threads; 0 means one a core.
void WithThreads(int threads, const std::function<void()>& work);

// Covers [0, count) with ranges of about `grain` items or more. How it splits varies, so results must be kept by index.
void ParallelRanges(size_t count, size_t grain, const std::function<void(size_t begin, size_t end)>& work);

// For parallel work under a lock: while it waits, the thread takes up no outer task that might want the same lock.
void Isolated(const std::function<void()>& work);

void ParallelFor(size_t count, const std::function<void(size_t index)>& work);

}  // namespace berm
