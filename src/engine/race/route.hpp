#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "base/proof/best.hpp"
#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

inline constexpr std::int64_t endless_work = std::int64_t{1} << 60;

/// What a route expects of itself, in work still to be done. The race goes by nothing else.
struct Forecast {
  /// Without this much it can do nothing of use. It is infinite while the route waits for another.
  double least = 0;
  double likely = infinity;
  /// It is so likely to be quick that no other route need be set up. It must not say so for long.
  bool leads = false;
  /// What it must do in one piece.
  double grain = 0;
  /// Whether further threads can take part in most of its work.
  bool can_share = false;
};

/// One way to the optimum. It runs for an amount of counted work, and can then be resumed. What it
/// does depends on nothing but those amounts, so routes can take turns, or run side by side.
///
/// run() may be called on any thread. No route is running while another function is called.
class Route {
 public:
  /// The model and the name must outlive the route.
  Route(const Model& model, std::string_view name) : model_(model), name_(name) {}
  Route(const Route&) = delete;
  Route& operator=(const Route&) = delete;
  virtual ~Route() = default;

  [[nodiscard]] virtual Forecast forecast() const = 0;
  /// Before each turn: takes what it needs from other routes, or sets up what it shares with them.
  virtual void prepare(Watch& /*watch*/) {}
  /// Goes on until it has done this much more work, or has ended, or the watch says to stop.
  /// It may use this many threads, its caller's among them.
  void run(std::int64_t work, int threads, Watch& watch);
  /// Offers its latest point and prices, if they may be of use.
  virtual void offer(Best& /*best*/) {}
  /// Whether it has something to offer that should not wait until an offer is due.
  [[nodiscard]] virtual bool has_news() const { return false; }

  [[nodiscard]] std::string_view name() const { return name_; }
  [[nodiscard]] bool has_ended() const { return has_ended_; }
  /// What it has proved, if it has ended so.
  [[nodiscard]] std::optional<Result>& answer() { return answer_; }

  [[nodiscard]] std::int64_t pivots() const { return pivots_; }
  [[nodiscard]] std::int64_t work() const { return work_; }
  [[nodiscard]] const std::vector<Phase>& phases() const { return phases_; }

 protected:
  /// Works until should_pause(), or until it has called end().
  virtual void advance() = 0;

  /// Says what has been done since the last call, and returns whether the turn is over. Pivots on
  /// an `lp` count by cost_of_pivots().
  [[nodiscard]] bool should_pause(std::int64_t pivots, std::int64_t work,
                                  const Model* lp = nullptr);
  void begin_phase(std::string_view name);
  void end_turn() { limit_ = work_; }
  void end(std::optional<Result> answer = std::nullopt);

  [[nodiscard]] const Model& model() const { return model_; }
  /// That of the current turn.
  [[nodiscard]] Watch& watch() const { return *watch_; }
  /// What pivots on this LP cost if they touch `work` nonzeros. That grows with the LP, whose
  /// arrays then miss the caches, but only up to a few times that work.
  [[nodiscard]] static double cost_of_pivots(const Model& lp, double pivots, double work);
  /// The forecast of a route that is of use only on a hard model, and cannot tell how long it
  /// needs. That is one which an estimate might solve sooner than the dual method.
  [[nodiscard]] Forecast in_reserve() const;
  [[nodiscard]] int threads() const { return threads_; }
  [[nodiscard]] std::int64_t work_left() const { return limit_ - work_; }

 private:
  void settle_phase();

  const Model& model_;
  std::string_view name_;
  Watch* watch_ = nullptr;
  int threads_ = 1;
  Stopwatch clock_;  ///< since the last phase was settled
  std::int64_t limit_ = 0;
  std::int64_t pivots_ = 0;
  std::int64_t work_ = 0;
  std::vector<Phase> phases_;
  bool has_ended_ = false;
  std::optional<Result> answer_;
};

}  // namespace circuitlp
