#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/methods/presolve/presolve.hpp"
#include "engine/methods/simplex/model_simplex.hpp"
#include "engine/race/route.hpp"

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
    Guess from;  ///< in terms of the whole model
    /// Where the routes share their presolve, if this one is to use it.
    std::optional<Presolved>* presolved = nullptr;
    /// Those of a model with the same matrix. They keep their basis, unless `from` has one.
    std::unique_ptr<ModelSimplex> factors = nullptr;
    bool to_vertex = true;      ///< otherwise a nonbasic variable moves only if that gains
    std::size_t tightness = 0;  ///< where to begin in tolerance::simplex_zero
  };

  SimplexRoute(const Model& model, std::string_view name, Plan plan);

  void prepare(Watch& watch) override;
  [[nodiscard]] std::optional<std::vector<double>> point() const override;

  /// Whether its pivots have lately been dear, or have become far too many.
  [[nodiscard]] bool is_slow() const { return is_slow_; }
  /// Of its work until it ends: what it has done, and a few of its latest pivots for each bound
  /// that is still violated.
  [[nodiscard]] double forecast() const;
  [[nodiscard]] bool has_many_pivots() const { return pivots() > 3 * lp().rows() + 1000; }
  /// Null unless they are those of the whole model.
  [[nodiscard]] std::unique_ptr<ModelSimplex> release_factors();

 protected:
  void advance() override;
  /// That of the plan, in terms of lp(). Presolve carries its point alone.
  [[nodiscard]] Guess take_guess();
  /// Begins at a guess that is in terms of lp().
  void load(const Guess& guess);
  /// Runs the simplex methods until the route's work is this, or its turn is over.
  void pivot_until(std::int64_t work);
  /// The reduced cost that counts as none at present.
  [[nodiscard]] double zero() const;
  [[nodiscard]] bool is_presolved() const { return presolved_ != nullptr; }
  [[nodiscard]] const Model& lp() const {
    return presolved_ != nullptr && *presolved_ ? (*presolved_)->model : model();
  }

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
  std::optional<Presolved>* presolved_;
  std::unique_ptr<ModelSimplex> simplex_;
  bool to_vertex_;
  std::size_t first_tightness_;
  std::size_t tightness_;
  ShouldStop should_stop_;
  Stage stage_ = Stage::unloaded;
  bool is_relaxed_ = false;
  std::int64_t until_ = 0;
  std::optional<double> offset_;  ///< of the reduced model's objective from the whole one's
  Count counted_;                 ///< of the simplex, at the last poll
  Count judged_;                  ///< the same, when is_slow() was last decided
  double pivot_work_ = 0;         ///< lately
  bool is_slow_ = false;
};

}  // namespace circuitlp
