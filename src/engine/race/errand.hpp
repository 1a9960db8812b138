#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <future>
#include <utility>

#include "base/support/watch.hpp"

namespace circuitlp {

/// Work on another thread, with a watch of its own. Where no thread is to be had, it is done when
/// it is waited for. One that is dropped is stopped first.
class Errand {
 public:
  /// Calls work(watch), whose progress begins as `before`.
  template <class Work>
  Errand(const Progress& before, Work work)
      : pivots_(std::async(std::launch::async | std::launch::deferred, [=, this] {
          Watch own(infinity, &recall_);
          own.progress = before;
          work(own);
          return own.progress.pivots - before.pivots;
        })) {}
  Errand(const Errand&) = delete;
  Errand& operator=(const Errand&) = delete;
  ~Errand() { recall_.is_raised = true; }

  /// Once only. The work is cut short if this watch says to stop, and it is told of the pivots.
  void wait(Watch& watch) {
    do {
      if (watch.should_stop()) recall_.is_raised = true;
    } while (pivots_.wait_for(std::chrono::milliseconds(2)) == std::future_status::timeout);
    watch.progress.pivots += pivots_.get();
  }

 private:
  struct Recall final : Observer {
    Control on_progress(const Progress& /*progress*/) override {
      return is_raised.load(std::memory_order_relaxed) ? Control::stop : Control::proceed;
    }
    std::atomic<bool> is_raised = false;
  };

  Recall recall_;
  std::future<std::int64_t> pivots_;  ///< whose destructor waits for the thread
};

}  // namespace circuitlp
