#include "engine/race/race.hpp"

#include <algorithm>
#include <list>
#include <span>

#include "engine/race/errand.hpp"

namespace circuitlp {
namespace {

/// A turn is long enough to be worth warming the caches for, and otherwise this part of the work so
/// far, which is then the most that the length of turns can waste.
constexpr std::int64_t least_turn = 200'000;
constexpr std::int64_t least_passes = 10;
constexpr std::int64_t turns_per_doubling = 16;

/// A route cannot pause while it sets itself up. The others in that turn get about as long.
constexpr std::int64_t set_up_passes = 200;

/// See Race.
constexpr double doubt = 15;
/// A rival whose forecast is more than this much worse gets no thread that the favourite could use.
/// On any other thread it gets half a turn, so that the favourite seldom waits for it.
constexpr double fair_chance = 2;

}  // namespace

Route* Race::run(Watch& watch) {
  do {
    best_.show(watch.progress);
    if (best_.is_within_gap()) watch.stop_within_gap();
  } while (winner() == nullptr && !watch.reason() && take_turn(watch));
  if (winner() == nullptr) take_offers(/*is_last=*/true);
  return winner();
}

bool Race::has_fair_chance(const Entrant& rival, const Entrant& favourite) {
  return rival.total <= fair_chance * favourite.total;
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
  while (count > 1 && next[0]->forecast.can_share && !has_fair_chance(*next[count - 1], *next[0]))
    --count;
  next.resize(count);
  return next;
}

/// Returns false if no route can go on. The favourite runs on this thread, and may use those that
/// its rivals leave over.
bool Race::take_turn(Watch& watch) {
  std::int64_t turn = std::max({least_turn, least_passes * pass_, work_ / turns_per_doubling});
  const std::vector<Entrant*> next = next_up();
  for (Entrant* entrant : next) {
    entrant->route->prepare(watch);
    turn = std::max(turn, static_cast<std::int64_t>(entrant->forecast.grain));
    if (next.size() > 1 && entrant->route->work() == 0)
      turn = std::max(turn, set_up_passes * pass_);
  }
  if (next.empty() || watch.reason()) return false;
  std::list<Errand> rivals;
  for (const Entrant* rival : std::span(next).subspan(1)) {
    const std::int64_t work = has_fair_chance(*rival, *next[0]) ? turn : turn / 2;
    rivals.emplace_back(watch.progress, [=](Watch& own) { rival->route->run(work, 1, own); });
  }
  next[0]->route->run(turn, threads_ - static_cast<int>(rivals.size()), watch);
  for (Errand& rival : rivals) rival.wait(watch);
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
