// The parametric oracle's scan of a circuit, and its choice of an offender.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

#include "base/linalg/simd.hpp"
#include "base/model/tolerances.hpp"
#include "walk/oracle/parametric/parametric.hpp"

namespace circuitlp {
namespace {

/// A variable on its wrong side offends as a blocked one does if it has this many mean parts of the
/// norm.
constexpr double parts_that_tell = 30;
/// The pivots of one direction that may go by the parts of the norm, were the rows of B^-1 full.
constexpr double patience_when_dense = 20'000;

/// Where near-steepest circuits will do, a placeholder may never need a side. It also takes only
/// half as much from the steepness as a variable on its wrong side, so its score is cut to this
/// part.
constexpr double placeholder_score = 1.0 / 16;

/// The place with the greatest score, found with no branch: the score's leading bits and the place
/// share one integer.
class Worst {
 public:
  void consider(bool counts, int place, double score) {
    const std::uint64_t key = (std::bit_cast<std::uint64_t>(score) | place_bits) ^ place;
    key_ = std::max(key_, key & -static_cast<std::uint64_t>(counts));
  }
  /// NaN if it overflowed.
  [[nodiscard]] double score() const { return std::bit_cast<double>(key_); }
  /// -1 if nothing counted.
  [[nodiscard]] int place() const { return static_cast<int>(~key_ & place_bits); }

 private:
  static constexpr std::uint64_t place_bits = 0xffff'ffff;
  std::uint64_t key_ = 0;
};

}  // namespace

/// Going for the largest parts of the norm can fill a sparse basis in. The sparser the rows of
/// B^-1, the sooner it is given up for the rest of a direction. That is judged over the whole run:
/// by the latest rows alone, the fill would feed itself.
bool ParametricOracle::may_be_greedy() const {
  const double density =
      static_cast<double>(row_nonzeros_) / (static_cast<double>(pivots_ + 1) * (space_.rows() + 1));
  const double patience = std::min(patience_when_dense * density * density, space_.rows() / 2.0);
  return !edges_.bordered() && wrong_side_pivots_ < few_pivots + patience;
}

/// One pass over B^-1 a_q gives q's prices, free of the updates' errors, and the worst offender.
///
/// Letting go of a variable lowers lambda at a rate that its edge weight measures. For one that is
/// only on its wrong side that ends when it has changed sides, so its share of the norm counts too.
void ParametricOracle::scan_column() {
  simd::Pair prices{};
  double norm = weight_[candidate_.variable];
  double largest = 1;
  const unsigned shift = candidate_.side > 0 ? 1 : 0;  // a positive entry then falls
  const auto way_of = [shift](double alpha) {
    return shift ^ static_cast<unsigned>(std::signbit(alpha));
  };
  const Term* terms = column_.begin();
  int* offenders_end = offenders_.data();
  for (int k = 0, end = column_.size(); k < end; ++k) {
    const auto [j, alpha] = terms[k];
    const VariableState& basic = variables_[j];
    prices += simd::Pair{basic.cost, basic.signed_weight} * alpha;
    norm += basic.weight * std::abs(alpha);
    largest = std::max(std::abs(alpha), largest);
    *offenders_end = k;
    offenders_end += (basic.offends >> way_of(alpha)) & 1U;
  }
  const bool is_greedy = may_be_greedy();
  const std::array<double, 2> priority = {1, share_ < 1 ? placeholder_score : 1};
  Worst blocked;
  Worst wrong_side;
  for (const int k : std::span(offenders_.data(), offenders_end)) {
    const auto [j, alpha] = terms[k];
    const VariableState& basic = variables_[j];
    const double score = alpha * alpha / basic.edge_weight;
    const bool is_blocked = ((basic.blocked >> way_of(alpha)) & 1U) != 0;
    blocked.consider(is_blocked, k, score);
    wrong_side.consider(!is_blocked, k,
                        priority[basic.signed_weight == 0 ? 1 : 0] *
                            (is_greedy ? score * basic.weight * std::abs(alpha) : score));
  }
  work_ += 3LL * column_.size() + 50;
  candidate_.r = variables_[candidate_.variable].cost - prices[0];
  candidate_.h = prices[1];
  candidate_.norm = norm;
  candidate_.largest = largest;
  candidate_.steep_enough = share_ < 1 && candidate_.denominator() >= share_ * norm;
  const double telling_part = is_greedy ? parts_that_tell * norm / (column_.size() + 1) : 3;
  const bool takes_blocked = candidate_.steep_enough || wrong_side.place() < 0 ||
                             blocked.score() * telling_part >= wrong_side.score();
  wrong_side_pivots_ += takes_blocked ? 0 : 1;
  candidate_.offender = (takes_blocked ? blocked : wrong_side).place();
  if (blocked.place() >= 0) candidate_.turned = false;
  if (candidate_.offender >= 0 &&
      std::abs(terms[candidate_.offender].value) < tolerance::tiny * largest) {
    candidate_.offender = worst_significant_offender();
  }
}

/// After a step, which has blocked a variable of the candidate's circuit.
void ParametricOracle::find_offender() {
  scan_column();
  if (insisted_ < 0) return;
  candidate_.turned = false;
  Term* term = std::ranges::find(column_, std::exchange(insisted_, -1), &Term::index);
  if (term == column_.end()) return;
  if (std::abs(term->value) < entry_noise()) {
    term->value = 0;
  } else {
    candidate_.offender = static_cast<int>(term - column_.begin());
  }
}

/// The offender with the largest entry, passing over tiny entries that do no harm to the
/// steepness. Whether they do harm to the step is for the step to say.
int ParametricOracle::worst_significant_offender() const {
  const double norm = candidate_.denominator();
  int offender = -1;
  double worst = tolerance::noise * candidate_.largest;
  for (const Term& term : column_) {
    const double size = std::abs(term.value);
    const Blocked way = against(-candidate_.side * term.value);
    const VariableState& basic = variables_[term.index];
    if (size <= worst || ((candidate_.steep_enough ? basic.blocked : basic.offends) & way) == 0) {
      continue;
    }
    const bool excused = size < tolerance::tiny * candidate_.largest &&
                         !space_.is_fixed(term.index) &&
                         weight_[term.index] * size < tolerance::harmless * norm;
    if (excused) continue;
    worst = size;
    offender = static_cast<int>(&term - column_.begin());
  }
  return offender;
}

}  // namespace circuitlp
