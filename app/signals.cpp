#include "signals.hpp"

#include <gmp.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <ctime>
#include <string_view>

#include "commands.hpp"

namespace circuitlp::app {
namespace {

/// Tools such as timeout(1) send one request as two signals, which must not count as impatience.
constexpr std::int64_t patience_milliseconds = 1000;

std::atomic<bool> deferring = false;
std::atomic<std::int64_t> requested_at = -1;  // in milliseconds

void on_interrupt(int /*signal*/) {
  timespec now{};
  ::clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t milliseconds = std::int64_t{1000} * now.tv_sec + now.tv_nsec / 1'000'000;
  if (requested_at < 0) requested_at = milliseconds;
  if (deferring && milliseconds - requested_at <= patience_milliseconds) return;
  constexpr std::string_view message = "\ncircuitlp: interrupted\n";
  [[maybe_unused]] const ssize_t ignored = ::write(STDERR_FILENO, message.data(), message.size());
  ::_exit(static_cast<int>(Exit::stopped));
}

void* unless_exhausted(void* memory) {
  if (memory != nullptr) return memory;
  constexpr std::string_view message = "circuitlp: error: out of memory\n";
  [[maybe_unused]] const ssize_t ignored = ::write(STDERR_FILENO, message.data(), message.size());
  ::_exit(static_cast<int>(Exit::bad_input));
}

}  // namespace

void handle_exhausted_gmp() {
  mp_set_memory_functions([](std::size_t size) { return unless_exhausted(std::malloc(size)); },
                          [](void* old, std::size_t, std::size_t size) {
                            return unless_exhausted(std::realloc(old, size));
                          },
                          nullptr);
}

void handle_signals() {
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  ::sigaction(SIGINT, &action, nullptr);
  ::sigaction(SIGTERM, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void defer_interrupts() { deferring = true; }

bool stop_requested() { return requested_at >= 0; }

}  // namespace circuitlp::app
