#pragma once

#include <chrono>
#include <string_view>

#include "berm/base/monitor.h"

namespace berm::cli {

// Shows progress on standard error if that is a terminal, and turns Ctrl-C into a cancellation, while it lives.
class Console {
 public:
  Console();
  ~Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  Monitor* monitor() { return &monitor_; }
  void ClearProgress();

 private:
  void ShowProgress(std::string_view stage, double fraction);

  Monitor monitor_;
  bool terminal_;
  bool showing_ = false;
  std::chrono::steady_clock::time_point next_update_;
  void (*previous_handler_)(int);
};

}  // namespace berm::cli
