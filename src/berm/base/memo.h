#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <utility>

#include "berm/base/parallel.h"

namespace berm {

// Remembers the last few results of a slow step, so that the rows of a table need not repeat it. Safe across threads.
template <class Key, class Value>
class Memo {
 public:
  template <class Compute>
  std::shared_ptr<const Value> Get(const Key& key, const Compute& compute) {
    constexpr size_t kKept = 32;
    const std::scoped_lock lock(mutex_);
    for (const auto& entry : entries_) {
      if (entry.first == key) return entry.second;
    }
    if (entries_.size() == kKept) entries_.pop_front();
    Isolated([&] { entries_.emplace_back(key, std::make_shared<const Value>(compute())); });
    return entries_.back().second;
  }

 private:
  std::mutex mutex_;
  std::deque<std::pair<Key, std::shared_ptr<const Value>>> entries_;
};

}  // namespace berm
