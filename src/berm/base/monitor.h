#pragma once

#include <atomic>
#include <functional>
#include <stdexcept>
#include <string_view>
#include <thread>
#include <utility>

namespace berm {

class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("interrupted") {}
};

// Lets a caller watch long work and stop it.
class Monitor {
 public:
  // Receives the stage and its fraction done, on the thread that made the monitor. It may call Cancel.
  using Listener = std::function<void(Monitor& monitor, std::string_view stage, double fraction)>;

  explicit Monitor(Listener listener = {}) : listener_(std::move(listener)) {}

  // Safe from any thread and from a signal handler.
  void Cancel() { cancelled_ = true; }

  // Throws Cancelled once Cancel has been called.
  void Report(std::string_view stage, double fraction) {
    if (listener_ && std::this_thread::get_id() == owner_) {
      const double rows = rows_done_;
      listener_(*this, rows < 0 ? stage : "rows", rows < 0 ? fraction : rows);
    }
    if (cancelled_) throw Cancelled();
  }

  // While this is not negative, it is reported in place of the stages within each row of a table.
  void SetRowsDone(double fraction) { rows_done_ = fraction; }

 private:
  Listener listener_;
  std::thread::id owner_ = std::this_thread::get_id();
  std::atomic<bool> cancelled_ = false;
  std::atomic<double> rows_done_ = -1;
};

inline void Checkpoint(Monitor* monitor, std::string_view stage, double fraction) {
  if (monitor != nullptr) monitor->Report(stage, fraction);
}

}  // namespace berm
