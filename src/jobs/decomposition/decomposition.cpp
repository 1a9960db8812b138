#include "jobs/decomposition/decomposition.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/model/stacked.hpp"
#include "base/rational/rounded_tableau.hpp"
#include "base/rational/tableau.hpp"
#include "base/support/text.hpp"
#include "jobs/decomposition/splitter.hpp"

namespace circuitlp::exact {
namespace {

using Terms = std::vector<Decomposition::Term>;

[[noreturn]] void fail(const Model& model, std::string_view fault, int j) {
  throw FailedCheck(fmt::format("{} {}", fault, variable_name(model, j)));
}

/// The move between two points in floating point, with the sizes that its errors are measured by.
class RoundedMove {
 public:
  RoundedMove(const Model& model, std::span<const double> from, std::span<const double> to)
      : model_(model), stacked_(model), size_(stacked_.values(from).size) {
    std::vector<double> difference(model.columns());
    for (int j = 0; j < model.columns(); ++j) {
      difference[j] = to[j] - from[j];
      unit_ = std::max(unit_, std::min(1.0, std::abs(difference[j])));
    }
    change_ = stacked_.values(difference).value;
    const std::vector<double> size_at_end = stacked_.values(to).size;
    for (int j = 0; j < stacked_.size(); ++j) {
      size_[j] += size_at_end[j];
      is_free_.push_back(std::isinf(stacked_.lower(j)) && std::isinf(stacked_.upper(j)));
      const bool is_fixed = stacked_.lower(j) == stacked_.upper(j);
      if (is_fixed || std::abs(change_[j]) <= allowance::rounding * size_[j]) change_[j] = 0;
    }
  }

  [[nodiscard]] Terms split(const Tactic& tactic, Watch& watch) const {
    RoundedTableau tableau(model_);
    std::array<std::vector<int>, 2> tiers;
    std::vector<double> scaled(change_.size());
    for (int j = 0; j < stacked_.size(); ++j) {
      if (is_free_[j] || change_[j] != 0) tiers[is_free_[j] ? 0 : 1].push_back(j);
      scaled[j] = change_[j] / tableau.unit(j);
    }
    const auto require_free_variables = [&] {
      for (const int j : tiers[0]) {
        if (!tableau.contains(j))
          fail(model_, "the polyhedron is within rounding of a line along", j);
      }
    };
    tableau.choose(tiers, watch);
    require_free_variables();
    auto pieces = Splitter(tableau, std::move(scaled), is_free_, tactic, watch).split();
    require_free_variables();

    Terms terms;
    for (auto& [circuit, multiple] : pieces) {
      std::ranges::sort(circuit, {}, &Term::index);
      for (Term& entry : circuit) entry.value *= multiple * tableau.unit(entry.index);
      if (!is_negligible(circuit)) terms.push_back(normalised(circuit));
    }
    return terms;
  }

  /// Uses nothing but the model and the terms.
  void check(const Terms& terms, Watch& watch) const {
    std::vector<double> sum(change_.size());
    std::vector<double> travel(change_.size());
    for (const Decomposition::Term& term : terms) {
      poll(watch);
      std::vector<double> g(model_.columns());
      for (std::size_t k = 0; k < term.columns.size(); ++k) g[term.columns[k]] = term.direction[k];
      const Sums z = stacked_.values(g);
      const double largest = std::ranges::max(z.size);
      for (int j = 0; j < stacked_.size(); ++j) {
        sum[j] += term.length * z.value[j];
        travel[j] += term.length * z.size[j];
        if (is_free_[j] || (change_[j] != 0 && (z.value[j] > 0) == (change_[j] > 0))) continue;
        if (std::abs(z.value[j]) <= allowance::wrong_side * largest) continue;
        fail(model_, "a circuit goes the wrong way in", j);
      }
    }
    for (int j = 0; j < stacked_.size(); ++j) {
      const double error = std::abs(sum[j] - change_[j]) - allowance::rounding * travel[j];
      const bool is_fixed = stacked_.lower(j) == stacked_.upper(j);
      if (error <= allowance::sum * ((is_fixed ? 1 : unit_) + size_[j])) continue;
      fail(model_, fmt::format("the circuits' sum is off by {:.3g} in", error), j);
    }
  }

 private:
  [[nodiscard]] bool is_negligible(std::span<const Term> move) const {
    return std::ranges::all_of(move, [&](const Term& entry) {
      return std::abs(entry.value) <= allowance::negligible * (unit_ + size_[entry.index]);
    });
  }

  [[nodiscard]] Decomposition::Term normalised(std::span<const Term> move) const {
    Decomposition::Term term;
    for (const auto [j, value] : move) term.length += stacked_.weight(j) * std::abs(value);
    for (const auto [j, value] : move) {
      if (j >= model_.columns() || stacked_.lower(j) == stacked_.upper(j)) continue;
      term.columns.push_back(j);
      term.direction.push_back(value / term.length);
      term.steepness += model_.cost[j] * value;
    }
    term.steepness /= term.length;
    return term;
  }

  const Model& model_;
  Stacked stacked_;
  std::vector<double> size_;    ///< by variable of z, of its terms at both ends
  std::vector<double> change_;  ///< by variable of z, and 0 where it is rounding error
  std::vector<bool> is_free_;
  double unit_ = 0;  ///< 1, or the largest move of a column if that is less
};

}  // namespace

std::string variable_name(const Model& model, int j) {
  return j < model.columns() ? "column " + printable(model.column_name(j))
                             : "row " + printable(model.row_name(j - model.columns()));
}

// Rounding error grows with the range of the entries in the circuits that happen to be met, so a
// decomposition that fails its check is tried again along another path.
Terms rounded_terms(const Model& model, std::span<const double> from, std::span<const double> to,
                    const std::function<void(const Terms&)>& check_further, Watch& watch) {
  constexpr std::array<Tactic, 8> tactics = {{{true, false, 1e-7, 1e-12},
                                              {false, false, 1e-7, 1e-14},
                                              {true, false, 1e-9, 1e-15},
                                              {false, true, 1e-9, 1e-12},
                                              {true, true, 1e-7, 1e-14},
                                              {false, false, 1e-12, 1e-16},
                                              {true, false, 1e-5, 1e-13},
                                              {false, false, 1e-5, 1e-11}}};
  const RoundedMove move(model, from, to);
  std::string first_fault;
  for (const Tactic& tactic : tactics) {
    try {
      Terms terms = move.split(tactic, watch);
      move.check(terms, watch);
      std::ranges::stable_sort(
          terms, {}, [&](const auto& term) { return sense_sign(model) * term.steepness; });
      if (check_further) check_further(terms);
      return terms;
    } catch (const FailedCheck& failure) {
      if (first_fault.empty()) first_fault = failure.what();
    }
  }
  throw FailedCheck(first_fault);
}

Decomposition::Term term_of(const RationalModel& model, const Sparse<Integer>& circuit,
                            const Rational& multiple, const Norm* other_norm) {
  const Sparse<Rational> change = model.change(circuit);
  Rational norm;
  for (const auto& [j, value] : change) {
    const int bounds = model.weight(j);
    if (other_norm == nullptr || other_norm->weight(j) == bounds) {
      norm += abs(value) * bounds;
    } else {  // what stands for a decimal is the weight of one bound
      const int parts = std::max(bounds, 1);
      norm += abs(value) * parts * from_double(other_norm->weight(j) / parts);
    }
  }
  Decomposition::Term term;
  for (const auto& [j, value] : circuit) {
    term.columns.push_back(j);
    term.direction.push_back(to_double(value * norm.get_den(), norm.get_num()));
    term.circuit.push_back(value.get_str());
  }
  const Rational length = multiple * norm;
  const Rational steepness = model.gain(change) / norm;
  term.length = to_double(length);
  term.steepness = to_double(steepness);
  term.multiple = multiple.get_str();
  term.exact_length = length.get_str();
  term.exact_steepness = steepness.get_str();
  return term;
}

Terms exact_terms(const RationalModel& model, std::span<const Rational> change, Watch& watch) {
  std::vector<bool> is_free;
  std::vector<int> free_variables;
  std::vector<int> moving;
  for (int j = 0; j < model.size(); ++j) {
    is_free.push_back(model.is_free(j));
    if (is_free[j] || change[j] != 0) (is_free[j] ? free_variables : moving).push_back(j);
  }
  Tableau tableau(model, free_variables, moving, watch);
  std::vector<Rational> rest(change.begin(), change.end());
  auto pieces = Splitter(tableau, rest, is_free, Tactic(), watch).split();

  Terms terms;
  Sparse<Rational> order;
  for (auto& [circuit, multiple] : pieces) {
    poll(watch);
    std::erase_if(circuit, [&](const auto& entry) { return entry.index >= model.columns(); });
    std::ranges::sort(circuit, {}, &Entry<Integer>::index);
    multiple *= circuit[0].value;
    make_coprime(circuit);
    multiple /= circuit[0].value;
    const Sparse<Rational> z = model.change(circuit);
    for (const auto& [j, rate] : z) {
      if (j < model.columns()) rest[j] -= multiple * rate;
      if (is_free[j] || sgn(rate) * sgn(multiple) == sgn(change[j])) continue;
      fail(model.rounded(), "a circuit goes the wrong way in", j);
    }
    order.push_back({static_cast<int>(terms.size()),
                     model.gain(z) / model.norm(z) * sense_sign(model.rounded())});
    terms.push_back(term_of(model, circuit, multiple));
  }
  for (int j = 0; j < model.columns(); ++j) {
    if (rest[j] != 0) fail(model.rounded(), "the circuits' sum is off in", j);
  }
  std::ranges::stable_sort(order, {}, &Entry<Rational>::value);
  Terms sorted;
  for (const auto& entry : order) sorted.push_back(std::move(terms[entry.index]));
  return sorted;
}

}  // namespace circuitlp::exact
