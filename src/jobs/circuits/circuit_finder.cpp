#include "jobs/circuits/circuit_finder.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/model/huge_bounds.hpp"
#include "base/model/stacked.hpp"
#include "base/rational/rounded_tableau.hpp"
#include "base/rational/tableau.hpp"
#include "base/rational/tolerances.hpp"
#include "circuitlp/circuits.hpp"
#include "jobs/circuits/points.hpp"

namespace circuitlp::exact {
namespace {

void sort_without_repeats(std::vector<int>& indices) {
  std::ranges::sort(indices);
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
}

/// Turns the circuit the way of the direction, and returns whether they then agree.
bool align(Sparse<Integer>& circuit, std::span<const int> columns,
           std::span<const double> direction) {
  const auto top = std::ranges::max_element(direction, {}, [](double g) { return std::abs(g); });
  const auto peer =
      std::ranges::find(circuit, columns[top - direction.begin()], &Entry<Integer>::index);
  if (peer == circuit.end()) return false;
  if ((peer->value > 0) != (*top > 0)) {
    for (auto& entry : circuit) entry.value = -entry.value;
  }
  std::map<int, double> error;
  for (std::size_t k = 0; k < columns.size(); ++k) error[columns[k]] = direction[k] / *top;
  for (const auto& [j, value] : circuit) error[j] -= to_double(value, peer->value);
  return std::ranges::all_of(
      error, [](const auto& entry) { return std::abs(entry.second) <= allowance::direction; });
}

}  // namespace

CircuitFinder::CircuitFinder(const RationalModel& model, Watch& watch)
    : model_(model), watch_(watch) {
  for (int j = 0; j < model.columns(); ++j) {
    if (model.is_free(j)) free_columns_.push_back(j);
  }
}

std::vector<Sparse<Integer>> CircuitFinder::directions_within(std::vector<int> moving) const {
  std::erase_if(moving, [&](int j) { return model_.is_fixed(j); });
  moving.insert(moving.end(), free_columns_.begin(), free_columns_.end());
  sort_without_repeats(moving);
  const std::span<const int> columns(moving.begin(),
                                     std::ranges::lower_bound(moving, model_.columns()));
  std::vector<int> still_rows;
  for (const int j : columns) {
    for (const auto& entry : model_.column(j)) still_rows.push_back(entry.index);
  }
  sort_without_repeats(still_rows);
  std::erase_if(still_rows, [&](int row) {
    const int j = model_.columns() + row;
    return model_.is_free(j) || std::ranges::binary_search(moving, j);
  });
  return model_.kernel(columns, still_rows, 2, watch_);
}

bool CircuitFinder::is_circuit(const Sparse<Integer>& g) const {
  std::vector<int> moving;
  for (const auto& entry : model_.change(g)) {
    if (model_.is_fixed(entry.index)) return false;
    moving.push_back(entry.index);
  }
  return directions_within(moving).size() == 1;
}

std::optional<Sparse<Integer>> CircuitFinder::circuit_near(
    std::span<const int> columns, std::span<const double> direction) const {
  struct Change {
    double value = 0;
    double size = 0;
  };
  const SparseMatrix& matrix = model_.rounded().matrix;
  const double largest = largest_size(direction);
  if (largest == 0) return {};

  std::vector<int> tried;
  std::vector<int> too_few;
  for (const double dust : guess::dust) {
    std::map<int, Change> rows;
    std::vector<int> support;
    for (std::size_t place = 0; place < columns.size(); ++place) {
      const int j = columns[place];
      if (std::abs(direction[place]) <= dust * largest) continue;
      support.push_back(j);
      for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
        Change& change = rows[model_.columns() + matrix.index[k]];
        change.value += matrix.value[k] * direction[place];
        change.size += std::abs(matrix.value[k] * direction[place]);
      }
    }
    for (const double still : guess::still) {
      std::vector<int> moving = support;
      for (const auto& [j, change] : rows) {
        if (std::abs(change.value) > still * change.size) moving.push_back(j);
      }
      if (moving == tried) continue;
      tried = moving;
      std::vector<Sparse<Integer>> found = directions_within(moving);
      if (found.size() == 1 && align(found[0], columns, direction)) return std::move(found[0]);
      if (dust == 0 && still == guess::still[0] && found.empty()) too_few = moving;
    }
  }
  if (too_few.empty()) return {};
  const auto top = std::ranges::find(direction, largest, [](double g) { return std::abs(g); });
  std::optional<Sparse<Integer>> g = completed(too_few, columns[top - direction.begin()]);
  if (g && align(*g, columns, direction)) return g;
  return {};
}

std::optional<Sparse<Integer>> CircuitFinder::completed(const std::vector<int>& moving,
                                                        int q) const {
  std::array<std::vector<int>, 2> tiers;
  for (int j = 0; j < model_.size(); ++j) {
    if (j == q || model_.is_fixed(j)) continue;
    tiers[model_.is_free(j) || std::ranges::binary_search(moving, j) ? 0 : 1].push_back(j);
  }
  RoundedTableau chooser(model_.rounded());
  chooser.choose(tiers, watch_);
  Sparse<Integer> g = Tableau(model_, {}, chooser.basis(), watch_).circuit(q);
  std::erase_if(g, [&](const auto& entry) { return entry.index >= model_.columns(); });
  std::ranges::sort(g, {}, &Entry<Integer>::index);
  make_coprime(g);
  if (!is_circuit(g)) return {};
  return g;
}

}  // namespace circuitlp::exact

namespace circuitlp {
namespace {

bool judge(const Model& model, const exact::Given& vector) {
  const Admitted admitted(model);
  const exact::RationalModel rational(admitted.model());
  Watch watch(infinity, nullptr);
  if (const auto line = rational.line(watch)) throw InputError(*line);
  const exact::CircuitFinder finder(rational, watch);
  const exact::Fractions common(vector.values);
  exact::Sparse<exact::Integer> g;
  std::vector<int> columns;
  std::vector<double> direction;
  for (int j = 0; j < model.columns(); ++j) {
    if (common.numerators[j] == 0) continue;
    g.push_back({j, common.numerators[j]});
    columns.push_back(j);
    direction.push_back(vector.rounded[j]);
  }
  if (finder.is_circuit(g)) return true;
  return vector.from_doubles && common.denominator != 1 && finder.circuit_near(columns, direction);
}

}  // namespace

bool is_circuit(const Model& model, std::span<const double> vector) {
  return judge(model, exact::Given(model, vector, "the vector"));
}

bool is_circuit(const Model& model, std::span<const std::string> vector) {
  return judge(model, exact::Given(model, vector, "the vector"));
}

}  // namespace circuitlp
