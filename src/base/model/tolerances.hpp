#pragma once

#include <array>

/// The tolerances of the walk, the engine and the certificates, each with its units.
namespace circuitlp::tolerance {

// ---- Certificates, on the unscaled model ----

/// A bound's violation over 1 + the sum of the sizes of its terms.
inline constexpr double primal = 1e-7;
/// A row's terms count in that sum up to this multiple of what the model's bounds explain.
/// Otherwise a point that is far out along a line could miss the row by any amount.
inline constexpr double own_scale = 100;
/// Larger terms count by this share, which leaves room for rounding alone, and only as far as the
/// objective's gain, a far bound that the point has reached, or a value that tight rows force is as
/// large.
inline constexpr double far_share = 2e-4;
/// A multiplier that belongs to an infinite bound, over 1 + the sum of the sizes of its terms.
inline constexpr double dual = 1e-7;
/// The distance from the objective to the duals' bound, over 1 + |objective|.
inline constexpr double gap = 1e-7;
/// A sum in a ray or a Farkas proof that has the wrong sign, over the sum of the sizes of its
/// terms. No 1 is added, so scaling cannot hide a fault: the proof is exact for a matrix whose
/// every entry is within this fraction of the model's.
inline constexpr double proof_leak = 1e-11;
/// What a ray must gain, or a Farkas proof prove, over the sum of the sizes of its terms.
inline constexpr double proof_margin = 1e-11;
/// The rounding error of a sum, over the sum of the sizes of its terms.
inline constexpr double sum_rounding = 2e-15;
/// How far a dual may be from a simple fraction of the largest, over that, and be taken for it.
inline constexpr double whole_multiple = 1e-13;
/// Entries of a ray or a Farkas proof, over the largest, that are tried in turn as noise to drop.
inline constexpr std::array proof_noise = {1e-24, 1e-20, 1e-17, 1e-15, 1e-13, 1e-11, 1e-9, 1e-7};
/// A multiplier of a conflict, over the largest in scaled units, that is surely no rounding error.
/// Whether a smaller one is needed is found by dropping it.
inline constexpr double sure_member = 1e-8;
/// A proof may leave out a bound this large, and then holds for a larger polyhedron, if its
/// multiplier is no more than `proof_leak`. Otherwise that rounding error times the bound would
/// spoil the proof.
inline constexpr double far_bound = 1e7;
/// A bound that is likely to stand for none, so that a search does without it at first.
inline constexpr double far_bound_size = 1e9;

// ---- Further questions about a model ----

/// An integer column's distance from a whole number: in a plan, which may come from a solver for
/// integers, and at a corner of a frontier.
inline constexpr double whole_in_plan = 1e-5;
inline constexpr double whole = 1e-9;
/// A multiplier that may be rounding error, and so does not hold its variable at every optimum,
/// over the sizes of its terms plus the typical cost. The second is tried if the first lets the
/// objective get worse.
inline constexpr std::array unpriced = {1e-9, 1e-12};
/// A loosening that is rounding error, over the size of its row's terms.
inline constexpr double no_loosening = 1e-13;
/// The shares by which a least loosening is widened, in turn, until the model then solves.
inline constexpr std::array loosening_margin = {0.0, 1e-10, 3e-8};
/// A coarse frontier's whole gain counts as at least this share of the objective.
inline constexpr double least_gain = 1e-6;
/// What a direction of the user's may lose to rounding, over the sizes of its terms. In a row, each
/// column counts in those as at least the second share of the direction's largest entry.
inline constexpr double own_direction = 1e-9;
inline constexpr double own_entries = 1e-5;
/// The gap at which the ratio-greedy rule's prices are tried as a proof of the optimum.
inline constexpr double ratio_greedy_gap = 1e-10;

// ---- The start, measured like `primal` ----

/// A start within this is used untouched.
inline constexpr double start_exact = 1e-9;
/// A start within this is off by rounding alone, as after printing seven digits, and is repaired.
inline constexpr double start_rounding = 1e-6;
/// The search refines its point until it is within this, which leaves the walk room to drift.
inline constexpr double start_aim = 1e-11;
/// How far a correction may miss a row, tried in turn. The first covers the rounding of the row's
/// sum; the others serve models whose own numbers were rounded into a slight contradiction.
inline constexpr std::array correction_slack = {1e-14, 5e-10, 5e-8};
/// A repair prices a column as if it had at least this room to its bounds, over 1 + |x_j|.
inline constexpr double repair_least_room = 1e-3;

/// In the search for the nearest point to a plan: a reduced cost that leaves the change the same,
/// over the variable's weight.
inline constexpr double nearest_tie = 1e-8;
/// How far a point of a frontier may lie from a chord and be on it, over the size of its terms.
inline constexpr double on_chord = 1e-13;
/// How far the least change, printed with eight digits, can be from itself.
inline constexpr double printed = 6e-8;

// ---- The start, in balanced units ----

/// The largest violation is brought down to this, where its rounding error is still excused.
inline constexpr double correction_largest = 1e6;
/// A bound beyond this is left out: a column placed on it would drown its rows in rounding error.
inline constexpr double correction_horizon = 1e9;
/// A column that ends this near a bound is put on it.
inline constexpr double correction_noise = 1e-11;
/// The least pivot of the crash basis, where each column's largest entry is between 1 and 2.
inline constexpr double crash_pivot = 0.01;
/// The crash leaves a column at 0 rather than put it on a bound beyond this.
inline constexpr double crash_reach = 1e4;
/// Clp is given no larger number.
inline constexpr double clp_largest = 1e15;

// ---- The simplex methods, in scaled units ----

/// Clp's primal and dual tolerances, tried in turn until a certificate passes. The first is its
/// own.
inline constexpr std::array clp_accuracy = {1e-7, 1e-9, 1e-11};
/// Larger costs are scaled down to this, well below the price that Clp puts on infeasibility.
inline constexpr double clp_largest_cost = 1e7;
/// How far a pivot may carry a variable past its bound, so that a larger pivot can be chosen. It is
/// less where that would be more than `drift` in the model's units, down to the second figure.
inline constexpr double simplex_stray = 1e-9;
inline constexpr double simplex_least_stray = 1e-12;
/// A correction of a basic value, in scaled units, after which another would find only rounding.
inline constexpr double settled = 1e-9;
/// Both strays shrink where the typical slack is under the inverse of this.
inline constexpr double small_model = 100;
/// A reduced cost, over the typical cost, that counts as zero, tried in turn until a certificate
/// passes.
inline constexpr std::array simplex_zero = {1e-9, 1e-11, 1e-13, 1e-15};
/// The dual simplex method moves each cost by up to twice this share of itself plus the typical
/// cost, to break ties, and lets a reduced cost be wrong by the second share of the typical cost.
inline constexpr double dual_perturbation = 5e-7;
inline constexpr double dual_stray = 1e-8;
/// The least pivot of the dual simplex method, as a rule and when there is no other.
inline constexpr std::array dual_pivot = {1e-7, 1e-11};
/// The share of the largest price below which the costs are lost in its rounding error. The dual
/// method's prices grow like that on an infeasible model, and its pivots would then cycle.
inline constexpr double drowned_cost = 1e-11;
/// The stray and the least pivot where an estimate's prices are turned into a basis. They are rough
/// anyway.
inline constexpr double push_stray = 1e-6;
inline constexpr double push_pivot = 1e-5;
/// A violation that no pivot can mend, and that may be rounding error all the same. The second
/// figure is a share of the largest value, and counts where amounts are large.
inline constexpr double excused = 1e-7;
inline constexpr double excused_share = 1e-14;
/// The relative errors at which an estimate is of some use, is worth a try at finishing, mostly
/// takes as long to finish as it has taken, and is as good as it need be.
inline constexpr double estimate_near = 3e-3;
inline constexpr double estimate_worth_finishing = 1.5e-3;
inline constexpr double estimate_fair = 1e-3;
inline constexpr double estimate_final = 1e-8;
/// The error below which a polished estimate may pass as feasible.
inline constexpr double polish_plan = 1e-7;
/// A guess that is this near a bound, over the size of its terms, is on it. That covers a guess
/// that was printed with six digits.
inline constexpr double guess_tight = 1e-5;
/// The same for a row whose bound may have moved since.
inline constexpr double guess_moved = 0.1;
/// A guessed value counts as unknown if its terms are beyond this multiple of the model's bounds.
/// Where a line lets it stay, its rounding error would drown the rows.
inline constexpr double guess_reach = 1000;
/// A guess is given up at once if it misses its rows by this much of their size on average.
inline constexpr double guess_miss = 0.25;
/// A reduced cost that counts as zero in Phase I, where each cost is 0, 1 or -1.
inline constexpr double phase_one_zero = 1e-9;
/// The relative errors of an updated reduced cost, and of a pivot, that call for fresh factors.
inline constexpr double simplex_price_error = 1e-6;
inline constexpr double simplex_pivot_doubt = 1e-8;
/// A pivot, over the largest that could be taken instead, that may be preferred for other reasons.
inline constexpr double tied_pivot = 0.1;
/// The move to a vertex follows no level edge further than this, which would cost the point digits.
inline constexpr double level_reach = 1e7;
/// The least squared length of an edge, which would be 0 if it missed every reference variable.
inline constexpr double least_edge_weight = 1e-6;

// ---- The interior point method, in scaled units ----

/// A pivot of its factorisation, over the diagonal entry that it began as, that is rounding error.
inline constexpr double cholesky_pivot = 1e-15;
/// What is added to each variable's sum of z / w, in typical prices over typical values, so that
/// none weighs without limit.
inline constexpr double barrier_column_shift = 1e-13;
/// The same for each row's diagonal entry, in the inverse unit, so that rows which depend on each
/// other still have a pivot. It grows, up to the second figure, when a solve has lost its digits.
inline constexpr std::array barrier_row_shift = {1e-10, 1e-4};
/// The share of the rows' residual that a direction may leave. It may always leave this share of
/// the gap, up to the third figure.
inline constexpr std::array barrier_residual = {0.05, 1e-3, 1e-7};
/// The relative error at which it is as good as it need be.
inline constexpr double barrier_final = 1e-10;
/// The primal error below which its point may pass as feasible.
inline constexpr double barrier_plan = 1e-5;
/// A smaller objective counts as this in its relative gap.
inline constexpr double barrier_least_objective = 1e-3;

// ---- The point, unscaled. A variable's size is its unit + |bound| + |last move|; see FacePoint --

/// A slack, over the size, at which a bound counts as tight.
inline constexpr double tight = 1e-11;
/// A slack, over the size, that is the rounding of the step itself. Closing a larger one would
/// break the rows by more than rounding does.
inline constexpr double snap = 1e-14;
/// How far, over the size, the tiny entries of directions may carry a variable past its bound.
/// The alternative is a pivot on such an entry, which leaves a nearly singular basis.
inline constexpr double stray = 1e-9;
/// A violation, measured like `primal`, at which the point is projected back onto its face.
inline constexpr double drift = 5e-9;
/// The same for the final point.
inline constexpr double polish = 1e-11;
/// The longest move that counts as a correction of rounding, over 1 + the point's largest entry.
inline constexpr double correction = 1e-6;
/// A distance from the plan, over the plan's value plus the largest move of the last step, that is
/// rounding error.
inline constexpr double at_anchor = 1e-12;
/// A gain, over the objective, that shows a walk to be moving on.
inline constexpr double progress = 1e-13;
/// The relative difference in steepness within which directions share a face step.
inline constexpr double equally_steep = 1e-9;

// ---- Reductions, unscaled ----

/// A number, over the largest of its kind, that steers no search. It still counts in every check.
inline constexpr double negligible = 1e-15;
/// A cost this small beside the largest may be lost in the tolerance on reduced costs.
inline constexpr double faint_cost = 1e-9;
/// A sum, over the size of its terms, that is zero but for rounding.
inline constexpr double cancellation = 1e-14;
/// Two columns are merged only if their moves are within this factor of each other, since the
/// rounding error of their reduced costs grows by it.
inline constexpr double merge_ratio = 1e4;

// ---- Presolve, unscaled. It only guides a search, whose outcome is then checked ----

/// A sum, over the size of its terms, that is zero but for rounding.
inline constexpr double presolve_cancellation = 1e-13;
/// The least pivot of a substitution, over the largest entry of its row or of its column.
inline constexpr double presolve_pivot = 0.01;
/// The largest entry of a row, over that of a column which is to become the row's slack.
inline constexpr double presolve_slack_ratio = 1e6;
/// The least reduced cost, over the cost, that shows a column to be dominated.
inline constexpr double presolve_dominance = 1e-9;

// ---- The basis and the oracle, in scaled units, where the matrix's entries are near 1 ----

/// An entry of a factor or a solve that is rounding error.
inline constexpr double drop = 1e-14;
/// A pivot of the factorisation that counts as zero.
inline constexpr double singular = 1e-11;
/// An entry of a direction, over its largest, that counts as zero.
inline constexpr double noise = 1e-11;
/// An entry of a direction, over its largest, that is a poor pivot and is avoided if possible.
inline constexpr double tiny = 1e-6;
/// The largest move of a basic free variable, for a unit move of a free one that is not basic. The
/// two are otherwise exchanged, since no weight keeps a circuit's free entries small.
inline constexpr double free_growth = 4;
/// The share of a direction's norm that a tiny entry on its wrong side may have. It costs at most
/// twice that share of the steepness.
inline constexpr double harmless = 1e-7;
/// The relative difference between the pivot from the row and that from the column that calls for
/// fresh factors, and that which disqualifies the pivot even with fresh ones.
inline constexpr double pivot_doubt = 1e-9;
inline constexpr double pivot_mismatch = 1e-5;
/// What is added to `pivot_doubt` and `price_error` for each unit of a circuit's largest entry, and
/// at the most.
inline constexpr double error_per_entry = 1e-14;
inline constexpr double most_inherent_error = 1e-6;
/// A direction's residual, over its largest entry, that calls for iterative refinement.
inline constexpr double direction_residual = 1e-14;
/// A reduced cost, over the typical cost, that counts as zero. It is tightened for as long as the
/// certificate fails, down to the floor.
inline constexpr double reduced_cost = 1e-11;
inline constexpr double reduced_cost_floor = 1e-16;
/// A frontier raises it up to this if its prices turn out to have larger errors.
inline constexpr double reduced_cost_ceiling = 1e-8;
/// A circuit's gain, over the sum of the sizes of its terms, that counts as zero.
inline constexpr double gain = 1e-13;
/// A reduced cost's distance from its limit, over that limit, that is ignored if it is this small
/// for every lambda.
inline constexpr double level = 1e-6;
/// The relative error of an updated price at which all prices are computed afresh.
inline constexpr double price_error = 1e-8;
/// The relative perturbation of the weights that breaks ties between breakpoints. Directions are
/// steepest to within this factor, and the final certificate does not depend on the weights.
inline constexpr double tie_break = 1e-9;
/// The relative rise in lambda that rounding can explain. A larger one restarts the descent of
/// lambda from infinity, so that the next direction is still a steepest one.
inline constexpr double lambda_rise = 1e-6;
/// How far rounding can carry a price past its limit besides, in tolerances on the reduced costs
/// for each unit of the circuit's largest entry.
inline constexpr double price_noise = 1000;
/// The factor by which a failed certificate tightens the tolerance on the reduced costs.
inline constexpr double sharpening = 0.01;
/// Updates of the oracle's edge weights subtract, so rounding could leave one near or below zero.
/// These are the least plain weight, and the least share of its terms that a bordered one keeps.
inline constexpr double least_plain_weight = 1e-4;
inline constexpr double least_share_kept = 1e-9;
/// The error that a refined direction typically adds to the point, for each unit travelled.
inline constexpr double error_per_length = 1e-14;

// ---- The direction LP on Clp, in its own units, where a typical weight is 1 ----

/// The typical cost, and the right side of the norm. Clp's tolerances are absolute, so these make
/// them small beside the slope and beside the entries of a direction.
inline constexpr double lp_cost = 16;
inline constexpr double lp_norm = 1024;
/// Clp's feasibility tolerance. It is tightened, down to the floor, for a direction that cannot be
/// followed.
inline constexpr double lp_primal = 1e-8;
inline constexpr double lp_primal_floor = 1e-13;
/// After a failure, the dual method first puts columns on this in place of a larger upper bound,
/// whose rounding error can make the LP seem infeasible.
inline constexpr double lp_retry_bound = 1e6;
/// An entry of a vertex's refined circuit, over its largest, that counts as zero. True entries
/// near `noise` occur, and dropping one breaks a row whose unscaled entries are large.
inline constexpr double vertex_noise = 1e-13;
/// How much less steep than its prices allow, relatively, a direction of the barrier may be: at the
/// first try, at the next few, and at the last.
inline constexpr std::array barrier_shortfall = {1e-7, 1e-6, 2e-5};
/// The share of the norm below which an entry of the barrier's point is noise, and that above which
/// it is surely not.
inline constexpr double barrier_noise = 1e-10;
inline constexpr double barrier_sure = 1e-4;
/// A free variable's reduced cost, over the typical cost plus the slope plus the size of its terms,
/// beyond which the barrier's prices prove nothing.
inline constexpr double free_price = 1e-8;
/// The weight of each half of a free column that is split for the barrier.
inline constexpr double split_weight = 1e-9;
/// The largest cost, over the slope, that the barrier is given when it refines its prices. A column
/// as dear as that stays at 0 either way.
inline constexpr double refined_cost = 1e4;
/// How far a projection may end from the barrier's point, over the norm.
inline constexpr double projection_reach = 1e-2;
/// The least pivot of a projection, over the largest entry of its row of the basis's inverse.
inline constexpr double projection_pivot = 1e-9;

}  // namespace circuitlp::tolerance
