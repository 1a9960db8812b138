#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "engine/methods/feasibility/correction.hpp"
#include "engine/methods/feasibility/margin_proof.hpp"
#include "engine/methods/presolve/presolve.hpp"
#include "engine/methods/sifting/sifter.hpp"
#include "engine/methods/simplex/model_simplex.hpp"
#include "engine/race/route.hpp"

namespace circuitlp {

/// A feasible point to walk from, or the status with which the solve ends for want of one.
struct Start {
  std::optional<Status> ending = {};  ///< infeasible (proved), a limit, or numerical_failure
  std::vector<double> x = {};         ///< checked to be feasible, unless there is an ending
  std::vector<double> farkas = {};    ///< checked; empty for crossed bounds, which a warning names
  std::vector<int> basis = {};  ///< of the search, if any: column j as j, row i as columns + i
  std::vector<std::string> warnings = {};
};

/// The search for any feasible point. The objective counts only for where it begins on a wide
/// model. The simplex methods' claims only steer it: each point and each proof is checked on the
/// model as it was given.
///
/// It makes attempts in turn, each with a limit on its work, until one has a point or a proof.
/// Further rounds then magnify what is left of the violations.
class StartSearch final : public Route {
 public:
  /// The first attempt begins at the guess, if there is one.
  explicit StartSearch(const Model& model, Guess guess = {});

  /// Once it has ended. The route has an answer only if the model is infeasible.
  [[nodiscard]] Start& start() { return start_; }
  /// Likewise. Null unless it was set up for the model itself.
  [[nodiscard]] std::unique_ptr<ModelSimplex> release_simplex() { return std::move(simplex_); }
  [[nodiscard]] bool has_point() const { return has_ended() && !start_.ending; }
  [[nodiscard]] Forecast forecast() const override;
  void offer(Best& best) override;

 private:
  enum class Attempt : std::uint8_t {
    none,
    guess,
    sifted,
    small,
    presolved,
    dual,
    margin,
    correction,
    over
  };
  /// What a simplex method claims: a point with its basis, Farkas multipliers, or neither.
  struct Claim {
    std::optional<std::vector<double>> x = {};
    std::vector<int> basis = {};
    std::vector<double> farkas = {};
  };

  void advance() override;
  void begin_next_attempt();
  void load(const Model& lp, const Guess& from, bool by_dual, std::int64_t patience);
  /// Nothing if the turn ends first.
  [[nodiscard]] std::optional<Claim> pivot();
  void follow(Claim claim);
  [[nodiscard]] Claim restored(Claim claim) const;
  bool take(Claim claim);
  void begin_next_correction();
  void conclude();

  Guess guess_;
  Attempt attempt_ = Attempt::none;
  std::optional<Presolved> presolved_;
  std::unique_ptr<ModelSimplex> simplex_;
  std::optional<Sifter> sifter_;       ///< in its place, on a wide model
  std::optional<MarginProof> margin_;  ///< likewise
  bool is_whole_ = false;              ///< the simplex is of the model itself
  bool by_dual_ = false;
  bool seems_infeasible_ = false;  ///< a method has claimed so, but its proof has failed
  std::int64_t patience_ = 0;
  std::int64_t counted_ = 0;  ///< of the simplex's work
  std::optional<Correction> correction_;
  std::size_t slack_ = 0;  ///< its place in tolerance::correction_slack
  int rounds_ = 0;         ///< of corrections with that slack

  std::vector<double> x_;  ///< the latest point, which need not be the best
  std::vector<int> basis_;
  double best_violation_ = infinity;
  Start start_;
  bool is_forestalled_ = false;  ///< another route has found a plan
};

/// Of a start that has an ending.
[[nodiscard]] Result result_of(Start start);

}  // namespace circuitlp
