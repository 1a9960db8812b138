#include "engine/race/race.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <span>

namespace circuitlp {
namespace {

/// A turn is long enough to be worth warming the caches for, and otherwise this part of the work so
/// far, which is then the most that the length of turns can waste.
constexpr std::int64_t least_turn = 200'000;
constexpr std::int64_t least_passes = 10;
constexpr std::int64_t turns_per_doubling = 16;

/// See Race.
constexpr double doubt = 15;
/// A rival gets a thread that the favourite could use if its forecast is at most this much worse.
constexpr double fair_chance = 2;

/// Stops the routes on other threads.
class Recall final : public Observer {
 public:
  Control on_progress(const Progress& /*progress*/) override {
    return is_raised.load(std::memory_order_relaxed) ? Control::stop : Control::proceed;
  }
  std::atomic<bool> is_raised = false;
};

/// The first route runs on this thread, and any others on threads of their own. The first may use
/// the threads that are left over.
void run_together(std::span<Route* const> routes, std::int64_t work, int threads, Watch& watch) {
  const int spare = threads - static_cast<int>(routes.size());
  Recall recall;
  std::vector<std::future<std::int64_t>> others;  // whose destructors wait for the threads
  try {
    others.reserve(routes.size() - 1);
    for (Route* route : routes.subspan(1)) {
      const auto turn = [route, work, &recall, before = watch.progress] {
        Watch own(infinity, &recall);
        own.progress = before;
        route->run(work, 1, own);
        return own.progress.pivots - before.pivots;
      };
      // Where no thread is to be had, the turn is taken later on this one.
      others.push_back(std::async(std::launch::async | std::launch::deferred, turn));
    }
    routes.front()->run(work, 1 + spare, watch);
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
}

}  // namespace

Route* Race::run(Watch& watch) {
  do {
    best_.show(watch.progress);
    if (best_.is_within_gap()) watch.stop_within_gap();
  } while (winner() == nullptr && !watch.reason() && take_turn(watch));
  if (winner() == nullptr) take_offers(/*is_last=*/true);
  return winner();
}

std::vector<Race::Entrant*> Race::next_up() {
  std::vector<Entrant*> next;
  for (Entrant& entrant : entrants_) {
    if (entrant.route->has_ended()) continue;
    const Forecast& forecast = entrant.forecast = entrant.route->forecast();
    if (forecast.leads) return {&entrant};
    const auto work = static_cast<double>(entrant.route->work());
    entrant.total =
        work + std::clamp(forecast.likely, forecast.least, forecast.least + doubt * work);
    if (entrant.total < infinity) next.push_back(&entrant);
  }
  std::ranges::stable_sort(next, {}, &Entrant::total);
  std::size_t count = std::min<std::size_t>(next.size(), threads_);
  while (count > 1 && next[0]->forecast.can_share &&
         next[count - 1]->total > fair_chance * next[0]->total)
    --count;
  next.resize(count);
  return next;
}

/// Returns false if no route can go on.
bool Race::take_turn(Watch& watch) {
  std::int64_t turn = std::max({least_turn, least_passes * pass_, work_ / turns_per_doubling});
  std::vector<Route*> routes;
  for (Entrant* entrant : next_up()) {
    entrant->route->prepare(watch);
    routes.push_back(entrant->route.get());
    turn = std::max(turn, static_cast<std::int64_t>(entrant->forecast.grain));
  }
  if (routes.empty() || watch.reason()) return false;
  run_together(routes, turn, threads_, watch);
  work_ += turn;
  if (winner() == nullptr && !watch.reason()) take_offers(/*is_last=*/false);
  return true;
}

void Race::take_offers(bool is_last) {
  for (Entrant& entrant : entrants_) {
    const std::int64_t fresh = entrant.route->work() - entrant.work_at_offer;
    const bool is_due = is_last || entrant.route->has_ended() || entrant.route->has_news() ||
                        fresh >= best_.offer_interval();
    if (fresh == 0 || !is_due) continue;
    entrant.route->offer(best_);
    entrant.work_at_offer += fresh;
  }
}

std::vector<Phase> Race::phases() const {
  std::vector<Phase> phases;
  const Route* last = winner();
  for (const bool of_winner : {false, true}) {
    for (const Entrant& entrant : entrants_) {
      const Route& route = *entrant.route;
      if ((last != nullptr && route.name() == last->name()) != of_winner) continue;
      phases.insert(phases.end(), route.phases().begin(), route.phases().end());
    }
  }
  return phases;
}

Route* Race::winner() const {
  for (const Entrant& entrant : entrants_) {
    if (entrant.route->answer()) return entrant.route.get();
  }
  return nullptr;
}

}  // namespace circuitlp
