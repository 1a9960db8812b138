#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/methods/simplex/model_simplex.hpp"
#include "engine/race/route.hpp"
#include "engine/routes/shared_presolve.hpp"

namespace circuitlp {

/// Takes a model to a certified answer by the simplex methods.
///
/// From nothing it runs the dual method. From a basis that is feasible it runs the primal one. From
/// any other, it moves the violated bounds out of the way, lets the primal method find the prices,
/// and puts the bounds back for the dual one. If the certificate then fails, the primal method goes
/// on with a tighter tolerance, and at last on the model without presolve.
class SimplexRoute : public Route {
 public:
  struct Plan {
    Guess from = {};                     ///< in terms of the whole model
    SharedPresolve* presolve = nullptr;  ///< if this route is to use it
    /// Those of a model with the same matrix. They keep their basis, unless `from` has one.
    std::unique_ptr<ModelSimplex> factors = nullptr;
    double lead = 0;            ///< the work for which it leads
    bool is_reserve = false;    ///< another route is likely to do the same work sooner
    bool to_vertex = true;      ///< otherwise a nonbasic variable moves only if that gains
    std::size_t tightness = 0;  ///< where to begin in tolerance::simplex_zero
  };

  SimplexRoute(const Model& model, std::string_view name, Plan plan);

  /// The dual method expects a few of its latest pivots for each bound that is still violated, and
  /// ever more besides as the model proves hard. Otherwise it goes by the work so far.
  [[nodiscard]] Forecast forecast() const override;
  void prepare(Watch& watch) override;
  void offer(Best& best) override;
  /// Null unless they are those of the whole model.
  [[nodiscard]] std::unique_ptr<ModelSimplex> release_factors();

 protected:
  void advance() override;
  /// Whether its pivots have lately been dear, or have become far too many.
  [[nodiscard]] bool is_slow() const { return is_slow_; }
  /// In place of those of the plan, before the first turn.
  void begin_at(Guess from, std::unique_ptr<ModelSimplex> factors);
  /// A point of the whole model, which may need its rounding error removed.
  void offer_point(Best& best, std::vector<double> x) const;
  /// That of the plan, in terms of lp(). Presolve carries its point alone.
  [[nodiscard]] Guess take_guess();
  /// Begins at a guess that is in terms of lp(). If it `is_rough`, its basis only says which bounds
  /// are tight, and is first fitted to its point and its prices.
  void load(const Guess& guess, bool is_rough = false);
  /// Runs the simplex methods until the route's work is this, or its turn is over.
  void pivot_until(std::int64_t work);
  /// Whether the primal method is at work on bounds that have been moved.
  [[nodiscard]] bool is_seeking_prices() const { return is_relaxed_ && stage_ == Stage::primal; }
  /// Ends that, and leaves the rest to the dual method.
  void put_bounds_back();
  /// The reduced cost that counts as none at present.
  [[nodiscard]] double zero() const;
  [[nodiscard]] bool is_presolved() const { return presolve_ != nullptr; }
  [[nodiscard]] const SharedPresolve& presolve() const { return *presolve_; }
  [[nodiscard]] const Model& lp() const { return is_presolved() ? presolve_->lp() : model(); }

 private:
  enum class Stage : std::uint8_t { unloaded, push, vertex, primal, dual };
  struct Count {
    std::int64_t pivots = 0;
    std::int64_t work = 0;
  };

  void choose_method();
  [[nodiscard]] SimplexOutcome iterate();
  [[nodiscard]] bool poll();
  void follow(SimplexOutcome outcome);
  [[nodiscard]] Solution solution() const;
  [[nodiscard]] std::optional<Result> certified(SimplexOutcome outcome) const;

  Guess from_;
  SharedPresolve* presolve_;
  std::unique_ptr<ModelSimplex> simplex_;
  double lead_;
  bool is_reserve_;
  bool to_vertex_;
  std::size_t first_tightness_;
  std::size_t tightness_;
  ShouldStop should_stop_;
  Stage stage_ = Stage::unloaded;
  bool is_relaxed_ = false;
  std::int64_t until_ = 0;
  Count counted_;          ///< of the simplex, at the last poll
  Count judged_;           ///< the same, when is_slow() was last decided
  double pivot_work_ = 0;  ///< lately
  bool is_slow_ = false;
};

}  // namespace circuitlp
