#pragma once

#include <atomic>
#include <system_error>
#include <thread>
#include <vector>

namespace circuitlp {

/// One of some threads that do the same work on parts of the data, in step with each other.
struct CrewMember {
  int number;
  int size;
  std::atomic<int>& arrivals;

  /// Returns once each member has called it as often. The wait is expected to be microseconds.
  void wait_for_all() const {
    if (size == 1) return;
    const int goal = (arrivals.fetch_add(1, std::memory_order_acq_rel) / size + 1) * size;
    for (int looks = 0; arrivals.load(std::memory_order_acquire) < goal; ++looks) {
      if (looks > 2000) std::this_thread::yield();
    }
  }
};

/// Calls work(member), which must not throw, on this thread and on others: as many in all as were
/// asked for, or as are to be had.
template <class Work>
void run_crew(int wanted, const Work& work) {
  std::atomic<int> arrivals = 0;
  std::atomic<int> size = 0;
  std::vector<std::jthread> others;
  try {
    for (int number = 1; number < wanted; ++number) {
      others.emplace_back([&, number] {
        size.wait(0);
        work(CrewMember{number, size, arrivals});
      });
    }
  } catch (const std::exception&) {  // the crew is then smaller
  }
  size = static_cast<int>(others.size()) + 1;
  size.notify_all();
  work(CrewMember{0, size, arrivals});
}

}  // namespace circuitlp
