#include "engine/race/race.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>

namespace circuitlp {
namespace {

/// A turn is long enough to be worth warming the caches for, and otherwise this part of the work so
/// far, which is then the most that the length of turns can waste.
constexpr std::int64_t least_turn = 200'000;
constexpr std::int64_t least_passes = 10;
constexpr std::int64_t turns_per_doubling = 16;

/// Stops the routes on other threads.
class Recall final : public Observer {
 public:
  Control on_progress(const Progress& /*progress*/) override {
    return is_raised.load(std::memory_order_relaxed) ? Control::stop : Control::proceed;
  }
  std::atomic<bool> is_raised = false;
};

/// The first route runs on this thread, and any others on threads of their own. Each may use the
/// threads that are left over, since only the estimate can.
void run_together(std::span<Race::Entrant* const> entrants, std::int64_t work, int threads,
                  Watch& watch) {
  const int spare = threads - static_cast<int>(entrants.size());
  Recall recall;
  std::vector<std::future<std::int64_t>> others;  // whose destructors wait for the threads
  try {
    others.reserve(entrants.size() - 1);
    for (Race::Entrant* entrant : entrants.subspan(1)) {
      const auto turn = [entrant, work, spare, &recall, before = watch.progress] {
        Watch own(infinity, &recall);
        own.progress = before;
        entrant->route->run(work, 1 + spare, own);
        return own.progress.pivots - before.pivots;
      };
      // Where no thread is to be had, the turn is taken later on this one.
      others.push_back(std::async(std::launch::async | std::launch::deferred, turn));
    }
    entrants.front()->route->run(work, 1 + spare, watch);
    for (auto& other : others) {
      do {
        if (watch.should_stop()) recall.is_raised = true;
      } while (other.wait_for(std::chrono::milliseconds(2)) == std::future_status::timeout);
      watch.progress.pivots += other.get();
    }
  } catch (...) {
    recall.is_raised = true;
    throw;
  }
  for (Race::Entrant* entrant : entrants) entrant->route->report(watch.progress);
}

}  // namespace

std::vector<Race::Entrant*> Race::next_up() {
  std::vector<Entrant*> next;
  Entrant* waiting = nullptr;
  for (Entrant& entrant : entrants_) {
    if (!entrant.route || entrant.route->has_ended()) continue;
    entrant.due = std::max(entrant.due, now_);  // waiting earns no turns
    if (entrant.share > 0) next.push_back(&entrant);
    if (waiting == nullptr) waiting = &entrant;
  }
  if (next.empty() && waiting != nullptr) next.push_back(waiting);
  std::ranges::stable_sort(next, {}, &Entrant::due);
  next.resize(std::min<std::size_t>(next.size(), threads_));
  return next;
}

bool Race::take_turn(Watch& watch) {
  const std::vector<Entrant*> next = next_up();
  if (next.empty()) return false;
  now_ = next.front()->due;
  std::vector<std::int64_t> before;
  for (Entrant* entrant : next) {
    entrant->route->prepare(watch);
    before.push_back(entrant->route->work());
  }
  if (watch.reason()) return true;
  const std::int64_t turn =
      std::max({least_turn, least_passes * pass_, work_ / turns_per_doubling});
  run_together(next, turn, threads_, watch);
  work_ += turn;
  for (std::size_t k = 0; k < next.size(); ++k) {
    if (next[k]->share == 0) continue;
    next[k]->due += static_cast<double>(next[k]->route->work() - before[k]) / next[k]->share;
  }
  return true;
}

Route* Race::winner() const {
  for (const Entrant& entrant : entrants_) {
    if (entrant.route && entrant.route->answer()) return entrant.route.get();
  }
  return nullptr;
}

}  // namespace circuitlp
