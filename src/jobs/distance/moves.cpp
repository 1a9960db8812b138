#include "jobs/distance/moves.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "jobs/circuits/steps.hpp"

namespace circuitlp::exact {
namespace {

/// Seven bits to a byte, the last of which has its top bit clear.
void append_word(std::string& key, std::uint64_t word) {
  for (; word >= 0x80; word >>= 7) key += static_cast<char>(word | 0x80);
  key += static_cast<char>(word);
}

void append_limbs(std::string& key, mpz_srcptr number) {
  for (std::size_t k = 0; k < mpz_size(number); ++k) append_word(key, mpz_limbs_read(number)[k]);
}

}  // namespace

// No slack is negative, so the signs are left out.
std::string key_of(const Slacks& slacks) {
  std::string key;
  for (const Rational& slack : slacks) {
    for (const mpz_srcptr part : {slack.get_num_mpz_t(), slack.get_den_mpz_t()}) {
      append_word(key, mpz_size(part));
      append_limbs(key, part);
    }
  }
  return key;
}

double roughly(const Rational& value) {
  constexpr std::size_t most_limbs = 320 / GMP_NUMB_BITS;
  if (mpz_size(value.get_num_mpz_t()) > most_limbs ||
      mpz_size(value.get_den_mpz_t()) > most_limbs) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  return value.get_num().get_d() / value.get_den().get_d();
}

std::vector<double> roughly(const Slacks& slacks) {
  std::vector<double> values;
  values.reserve(slacks.size());
  for (const Rational& slack : slacks) values.push_back(roughly(slack));
  return values;
}

Moves::Moves(const RationalModel& model, const Circuits& circuits, Budget& budget)
    : model_(model), circuits_(circuits) {
  std::vector<int> first_row;
  for (int j = 0; j < model.size(); ++j) {
    first_row.push_back(static_cast<int>(rows_.size()));
    for (const int side : {-1, 1}) {
      if (model.bound(j, side) && !model.is_fixed(j)) rows_.push_back({j, side});
    }
  }
  for (int i = 0; i < circuits.size(); ++i) {
    std::vector<bool> support(rows_.size());
    for (const auto& [j, rate] : model.change(circuit_of(circuits, i))) {
      for (int row = first_row[j]; row < first_row[j] + model.weight(j); ++row) {
        rates_.push_back({row, roughly(exact_.emplace_back(rate * rows_[row].side))});
        support[row] = true;
      }
    }
    const int width = static_cast<int>(std::ssize(rates_) - start_.back());
    budget.hold(2 * Budget::bytes_a_fraction * (width + 1) + std::ssize(rows_) / 8);
    widest_ = std::max(widest_, width);
    start_.push_back(std::ssize(rates_));
    by_support_.emplace(std::move(support), i);
  }
}

Slacks Moves::slacks(std::span<const Rational> z) const {
  Slacks slacks;
  for (const auto [j, side] : rows_) {
    slacks.emplace_back((model_.bound(j, side).value_or(0) - z[j]) * side);
  }
  return slacks;
}

Sparse<Integer> Moves::circuit(Move move) const {
  Sparse<Integer> g = circuit_of(circuits_, move.circuit);
  for (auto& entry : g) entry.value *= move.side;
  return g;
}

// The signs are exact. The rough numbers only measure, and a NaN among them stays in the result.
std::vector<Moves::Step> Moves::steps_from(const Slacks& point) const {
  const std::vector<double> slack = roughly(point);
  std::vector<Step> steps;
  for (int i = 0; i < size(); ++i) {
    std::array<double, 2> multiple = {infinity, infinity};  // of g and of -g
    for (std::int64_t k = start_[i]; k < start_[i + 1]; ++k) {
      const auto [row, rate] = rates_[k];
      double& least = multiple[uses_up(k, 1) ? 0 : 1];
      const double room = slack[row] == 0 ? 0 : slack[row] / std::abs(rate);
      if (room == 0 || (least != 0 && (room < least || std::isnan(room)))) least = room;
      if (multiple[0] == 0 && multiple[1] == 0) break;
    }
    for (const int way : {0, 1}) {
      if (multiple[way] == 0 || multiple[way] == infinity) continue;
      steps.push_back({{i, way == 0 ? 1 : -1}, multiple[way]});
    }
  }
  return steps;
}

void Moves::advance(Slacks& point, Move move) const {
  const std::int64_t begin = start_[move.circuit];
  const std::int64_t end = start_[move.circuit + 1];
  Rational multiple;  // of the listed circuit, so its sign is the move's side
  Rational part;
  for (std::int64_t k = begin; k < end; ++k) {
    if (!uses_up(k, move.side)) continue;
    part = point[rates_[k].row] / exact_[k];
    if (multiple == 0 || (move.side > 0 ? part < multiple : part > multiple)) multiple.swap(part);
  }
  for (std::int64_t k = begin; k < end; ++k) {
    part = multiple * exact_[k];
    point[rates_[k].row] -= part;
  }
}

std::optional<Move> Moves::between(const Slacks& from, const Slacks& to) const {
  std::vector<bool> support(from.size());
  int stop = -1;  // a row that the step makes tight
  for (int row = 0; row < std::ssize(from); ++row) {
    support[row] = from[row] != to[row];
    if (support[row] && to[row] == 0) stop = row;
  }
  const auto found = stop < 0 ? by_support_.end() : by_support_.find(support);
  if (found == by_support_.end()) return {};
  const int i = found->second;
  const auto place = std::ranges::find(rates(i), stop, &Rate::row) - rates(i).begin();
  return Move{i, sgn(exact_[start_[i] + place])};
}

std::optional<Move> Moves::within_face(const Slacks& point) const {
  for (int i = 0; i < size(); ++i) {
    if (std::ranges::none_of(rates(i), [&](const Rate& rate) { return point[rate.row] == 0; })) {
      return Move{i, sgn(exact_[start_[i]])};
    }
  }
  return {};
}

}  // namespace circuitlp::exact
