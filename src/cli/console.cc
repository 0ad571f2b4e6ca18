#include "cli/console.h"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <cstdio>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace berm::cli {
namespace {

constexpr auto kQuietStart = std::chrono::milliseconds(400);
constexpr auto kUpdateInterval = std::chrono::milliseconds(100);
constexpr int kStandardError = 2;

std::atomic<Monitor*> interruptible = nullptr;

// A second Ctrl-C ends the program at once.
void OnInterrupt(int /*signal*/) {
  if (Monitor* monitor = interruptible) monitor->Cancel();
  std::signal(SIGINT, SIG_DFL);
}

}  // namespace

Console::Console()
    : monitor_([this](Monitor&, std::string_view stage, double fraction) { ShowProgress(stage, fraction); }),
      terminal_(isatty(kStandardError) != 0),
      next_update_(std::chrono::steady_clock::now() + kQuietStart),
      previous_handler_(std::signal(SIGINT, OnInterrupt)) {
  interruptible = &monitor_;
}

Console::~Console() {
  std::signal(SIGINT, previous_handler_);
  interruptible = nullptr;
  ClearProgress();
}

void Console::ShowProgress(std::string_view stage, double fraction) {
  if (!terminal_ || std::chrono::steady_clock::now() < next_update_) return;
  next_update_ = std::chrono::steady_clock::now() + kUpdateInterval;
  showing_ = true;
  fmt::print(stderr, "\r{:<60}",
             fmt::format("{} {:.0f} %  (Ctrl-C stops)", stage, 100 * std::clamp(fraction, 0.0, 1.0)));
}

void Console::ClearProgress() {
  if (showing_) fmt::print(stderr, "\r{:60}\r", "");
  showing_ = false;
}

}  // namespace berm::cli
