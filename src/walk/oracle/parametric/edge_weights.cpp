#include "walk/oracle/parametric/edge_weights.hpp"

#include <algorithm>
#include <utility>

#include "base/linalg/simd.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// Weights are estimated for pivots up to this size, in nonzeros of the column and sixteenths of
/// those of the row. With larger pivots, estimates would let the rows fill in.
constexpr double small_pivot = 45;
/// The factor by which a plain weight may fall short of the truth, and still choose an offender.
constexpr double most_shortfall = 2;

/// Bordered weights pay when, over a stretch of several pivots for each row, a direction takes this
/// many pivots, and a pivot costs as much as this many passes over the matrix.
constexpr int review_pivots_per_row = 4;
constexpr int many_pivots = 200;
constexpr int many_passes = 3;

}  // namespace

EdgeWeights::EdgeWeights(const DirectionSpace& space, std::span<VariableState> states)
    : space_(space),
      states_(states),
      last_(space.rows()),
      right_side_(space.rows()),
      products_(space.rows()) {}

void EdgeWeights::review(std::int64_t pivots, std::int64_t directions, std::int64_t work) {
  const std::int64_t stretch = pivots - reviewed_.pivots;
  if (bordered_ || stretch < review_pivots_per_row * space_.rows() + 10 * many_pivots) return;
  const bool slow = stretch > many_pivots * (directions - reviewed_.directions);
  const bool dense = work - reviewed_.work > many_passes * stretch * space_.columns().nonzeros();
  reviewed_ = {pivots, directions, work};
  if (!slow || !dense) return;
  bordered_ = fresh_ = true;
  pending_ = false;
  circuit_.resize(space_.variables());
  last_weights_.resize(space_.rows());
  edge_.resize(space_.variables() + (-space_.variables() & (simd::width - 1)));
  movable_.resize(edge_.size());
  for (int j = 0; j < space_.variables(); ++j) movable_[j] = space_.is_fixed(j) ? 0 : 1;
}

bool EdgeWeights::confirm(int leaving, const PackedVector& rho) {
  if (bordered_) return true;
  length_ = 0;
  for (const Term& term : rho) length_ += term.value * term.value;
  double& weight = states_[leaving].edge_weight;
  if (!(length_ > most_shortfall * weight)) return true;
  weight = length_;
  return false;
}

void EdgeWeights::note_exchange(int entering, PackedVector& column, Term* leaving,
                                PackedVector& rho, std::int64_t row_terms) {
  pivot_ = leaving->value;
  const double per_square = length_ / (pivot_ * pivot_);
  states_[entering].edge_weight = std::max(per_square, tolerance::least_plain_weight);
  column.erase(leaving);
  typical_size_ += (column.size() + static_cast<double>(row_terms) / 16 - typical_size_) / 32;
  is_exact_ = is_exact_ || typical_size_ > small_pivot;
  if (!is_exact_) {
    for (const auto [j, alpha] : column) states_[j].edge_weight += alpha * alpha * per_square;
    return;
  }
  std::swap(column, last_);
  std::swap(rho, right_side_);
  pending_ = true;
}

void EdgeWeights::note_edge(const Candidate& candidate, const PackedVector& column, Term leaving,
                            PivotRow& row, std::span<const double> h) {
  const double scale = -candidate.side / candidate.denominator();
  std::ranges::fill(circuit_, 0);
  for (const Term& term : column) circuit_[term.index] = scale * term.value;
  circuit_[candidate.variable] = -scale;
  pivot_ = circuit_[leaving.index];

  const Columns& columns = space_.columns();
  if (leaving.index == candidate.variable) {
    std::ranges::fill(edge_, 0);
  } else {
    std::copy_n(row.alpha(), edge_.size(), edge_.begin());
    edge_[leaving.index] = 1;
    edge_[candidate.variable] = leaving.value;
  }
  length_ = simd::run_vectorised([this, h, share = pivot_] {
    simd::Lanes squares{};
    double* edges = edge_.data();
    const double* movable = movable_.data();
    for (std::size_t j = 0, end = edge_.size(); j < end; j += simd::width) {
      const simd::Lanes edge = (simd::at(edges + j).lanes - share * simd::at(h.data() + j).lanes) *
                               simd::at(movable + j).lanes;
      simd::at(edges + j).lanes = edge;
      squares += edge * edge;
    }
    return (squares[0] + squares[1]) + (squares[2] + squares[3]);
  });
  row.multiply(edge_, right_side_);
  last_.clear();
  work_ += columns.nonzeros() + 4LL * columns.variables();
  pending_ = true;
  if (!std::exchange(fresh_, false)) return;
  for (VariableState& state : states_) state.edge_weight = length_;
}

void EdgeWeights::solve_entering(Basis& basis, const Candidate& candidate, PackedVector& column) {
  if (!pending_) {
    basis.solve_entering(candidate.variable, column);
    return;
  }
  // A bordered update depends on the candidate. It stays pending, to be made again from the same
  // weights if this candidate is turned down.
  pending_ = bordered_;
  if (bordered_ && last_.empty()) {
    basis.for_each([&](int j) {
      last_weights_[last_.size()] = states_[j].edge_weight;
      last_.push(j, circuit_[j]);
    });
  }
  basis.solve_entering(candidate.variable, column, right_side_, last_, products_);
  if (bordered_) {
    update_bordered(candidate, column);
  } else {
    update_plain();
  }
  work_ += 2LL * last_.size();
}

// Each edge has had `ratio` times the leaving variable's taken from it. With the product of the new
// edge and that one, |new|^2 = |old|^2 - ratio (ratio |leaving|^2 + 2 product).

void EdgeWeights::update_plain() {
  const double inverse = 1 / pivot_;
  const double length = length_;
  const double* product = products_.data();
  for (const Term& term : last_) {
    const double ratio = term.value * inverse;
    double& weight = states_[term.index].edge_weight;
    weight =
        std::max(weight - ratio * (ratio * length + 2 * *product++), tolerance::least_plain_weight);
  }
}

void EdgeWeights::update_bordered(const Candidate& candidate, const PackedVector& column) {
  double h = 0;
  for (const Term& term : column) h += states_[term.index].signed_weight * term.value;
  const double denominator = candidate.weight - candidate.side * h;
  if (!(denominator > 0)) return;
  const double scale = -candidate.side / denominator;
  double along_h = 0;
  const double* product = products_.data();
  for (const Term& term : last_) {
    along_h += states_[term.index].signed_weight * *product++;
    circuit_[term.index] = 0;
  }
  for (const Term& term : column) circuit_[term.index] = scale * term.value;

  const double inverse = 1 / pivot_;
  const double length = length_;
  product = products_.data();
  const double* last_weight = last_weights_.data();
  for (const auto [j, before] : last_) {
    const double ratio = (before - circuit_[j]) * inverse;
    const double with_edge = *product++ - circuit_[j] * along_h;
    const double weight = *last_weight++;
    states_[j].edge_weight =
        std::max(weight - ratio * (ratio * length + 2 * with_edge),
                 tolerance::least_share_kept * (weight + ratio * ratio * length));
  }
  states_[candidate.variable].edge_weight = scale * inverse * scale * inverse * length;
}

}  // namespace circuitlp
