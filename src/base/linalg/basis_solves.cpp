// Solving with the factors of a Basis. Work is counted in entries of a flat sweep.
#include <algorithm>
#include <bit>
#include <cmath>

#include "base/linalg/basis.hpp"
#include "base/linalg/bitmap.hpp"
#include "base/linalg/simd.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// What it costs to start on a list, which is mostly the mispredicted end of its loop.
constexpr int list_work = 12;
/// What a sparse sweep costs for each nonzero that it gives.
constexpr int sparse_work = 30;

/// Follows the links of one list, whose common source has the value `source`.
template <class Value>
inline void scatter(std::span<const Link> links, Value source, Value* x) {
  for (const Link& link : links) link.target(x) += link.gain() * source;
}

template <class Value>
inline void scatter(std::span<const Link> links, Value source, Value* x, Marks& marks) {
  for (const Link& link : links) {
    link.target(x) += link.gain() * source;
    marks.add(link.to());
  }
}

enum class Order : std::uint8_t { forward, backward };

template <Order order, class Value>
inline void follow(std::span<const Link> links, Value* x) {
  const std::size_t count = links.size();
#pragma GCC unroll 4
  for (std::size_t k = 0; k < count; ++k) {
    const Link& link = links[order == Order::forward ? k : count - 1 - k];
    link.target(x) += link.gain() * link.source(x);
  }
}

/// Calls take(slot) for each slot whose value is significant. load(slot, values) gives four values
/// from that slot on, which are 0 up to the end of a word. All 64 of a word are tested first, so
/// that neither a branch nor the address of a store has to wait for a test.
template <class Load, class Take>
inline void sift(int slots, Load load, Take take) {
  using simd::Bits;
  for (int first = 0; first < slots; first += 64) {
    Bits found{};
#pragma GCC unroll 16
    for (int slot = first + 60; slot >= first; slot -= simd::width) {
      simd::Lanes values;
      load(slot, values);
      found =
          (found << simd::width) - (simd::Lanes(Bits(values) & ~simd::sign_bit) > tolerance::drop);
    }
    found <<= Bits{0, 1, 2, 3};
    auto passed = static_cast<std::uint64_t>(found[0] | found[1] | found[2] | found[3]);
    for (; passed != 0; passed &= passed - 1) take(first + std::countr_zero(passed));
  }
}

/// The first values of four pairs.
inline void load_firsts(const simd::Pair* pairs, simd::Lanes& values) {
  const auto* both = reinterpret_cast<const double*>(pairs);
  values =
      __builtin_shufflevector(simd::at(both).lanes, simd::at(both + simd::width).lanes, 0, 2, 4, 6);
}

inline bool significant(double value) { return std::abs(value) > tolerance::drop; }

template <class Pair>
inline bool either_significant(Pair value) {
  return significant(std::abs(value[0]) + std::abs(value[1]));
}

void remember(double& mean, int latest) { mean += (latest - mean) / 4; }

}  // namespace

void Basis::solve(std::span<const Term> b, PackedVector& by_variable) {
  solve_pair(b, {}, {by_variable, nullptr, no_terms_, {}}, Kind::other);
}

void Basis::solve_entering(int variable, PackedVector& by_variable) {
  solve_entering(variable, by_variable, {}, no_terms_, {});
}

void Basis::solve_entering(int variable, PackedVector& by_variable, std::span<const Term> b,
                           const PackedVector& wanted, std::span<double> of_b) {
  entering_ = variable;
  solve_pair(columns_[variable], b, {by_variable, &spike_, wanted, of_b}, Kind::pivot);
}

void Basis::solve_pair(std::span<const Term> first, std::span<const Term> second, Outputs outputs,
                       Kind kind) {
  Forecast& forecast = forecasts_[static_cast<int>(kind)];
  outputs.first.clear();
  const std::span<const int> slot_of_row = elimination_.slot_of_row();
  const auto given = static_cast<double>(first.size() + second.size());
  const int lower_work = lower_entries_ + lower_update_entries_ + slots_;
  const int upper_work = upper_entries_ + update_entries_ - lower_update_entries_ + 2 * slots_;
  const bool is_upper_flat = sparse_work * std::max(forecast.solution, given) > upper_work;
  const bool is_lower_flat = is_upper_flat && sparse_work * (forecast.spike + given) > lower_work;
  const auto load = [&](int row, Pair value) {
    const int slot = slot_of_row[row];
    x_[slot] += value;
    if (!is_lower_flat) marks_.add(slot);
  };
  for (const Term& term : first) load(term.index, Pair{term.value, 0});
  for (const Term& term : second) load(term.index, Pair{0, term.value});
  const int nonzeros = simd::run_vectorised([&] {
    if (is_lower_flat) {
      sweep_lower_flat(outputs.spike);
    } else {
      sweep_lower_sparse(outputs.spike);
    }
    return is_upper_flat ? sweep_upper_flat(outputs) : sweep_upper_sparse(outputs);
  });
  remember(forecast.solution, nonzeros);
  remember(forecast.spike, outputs.spike != nullptr ? outputs.spike->size() : nonzeros / 2);
  work_ += (is_lower_flat ? lower_work : 0) + (is_upper_flat ? upper_work : 0);
}

inline void Basis::sweep_lower_sparse(PackedVector* spike) {
  Pair* x = x_.data();
  std::int64_t work = 0;
  marks_.ascend([&](int word) { return has_lower_column_[word]; },
                [&](int slot) {
                  if (!either_significant(x[slot])) return;
                  const std::span<const Link> column = lower_columns_[slot];
                  scatter(column, x[slot], x, marks_);
                  work += 2 * std::ssize(column) + list_work;
                });
  work_ += work;

  if (spike != nullptr) {
    Term* out = spike->begin();
    marks_.for_each_word([&](int word, Word marked) {
      Word passed = 0;
      for (Word bits = marked; bits != 0; bits &= bits - 1) {
        const int offset = std::countr_zero(bits);
        passed |= static_cast<Word>(significant(x[64 * word + offset][0])) << offset;
      }
      for (Word bits = passed; bits != 0; bits &= bits - 1) {
        const int slot = 64 * word + std::countr_zero(bits);
        *out++ = {slot, x[slot][0]};
      }
    });
    spike->end_at(out);
  }
}

/// Returns the number of places where either solution is nonzero.
inline int Basis::sweep_upper_sparse(Outputs outputs) {
  Pair* x = x_.data();
  const double* inverse_pivot = inverse_pivot_.data();
  const int rows = columns_.rows;
  std::int64_t work = 0;
  std::int64_t on_updates = 0;
  int nonzeros = 0;
  Term* out = outputs.first.begin();
  double* second = second_.data();
  for (const Term& term : outputs.wanted) second[slot_of_variable_[term.index]] = 0;
  marks_.drain([&](int slot) {
    const Pair source = x[slot];
    const Pair value = source * inverse_pivot[slot];
    x[slot] = Pair{};
    if (!either_significant(value)) return;
    ++nonzeros;
    *out = {variable_of_slot_[slot], value[0]};
    second[slot] = value[1];
    out += significant(value[0]) ? 1 : 0;
    const std::span<const Link> column = upper_columns_[slot];
    scatter(column, source, x, marks_);
    work += 2 * std::ssize(column) + list_work;
    on_updates = slot >= rows ? work : on_updates;
  });
  outputs.first.end_at(out);
  for (int k = 0; k < outputs.wanted.size(); ++k) {
    outputs.second[k] = second[slot_of_variable_[outputs.wanted.begin()[k].index]];
  }
  work_ += work;
  update_work_ += 2 * on_updates;
  return nonzeros;
}

inline void Basis::sweep_lower_flat(PackedVector* spike) {
  Pair* x = x_.data();
  const int rows = columns_.rows;
  const int slots = slots_;
  follow<Order::forward>(lower_columns_.first(lower_entries_), x);
  for (int slot = rows; slot < slots; ++slot) {
    Pair sum{};
    for (const Link& link : lower_rows_[slot]) sum += link.gain() * link.target(x);
    x[slot] = sum;
  }

  if (spike != nullptr) {
    Term* out = spike->begin();
    sift(
        slots, [&](int slot, simd::Lanes& values) { load_firsts(x + slot, values); },
        [&](int slot) {
          *out++ = {slot, x[slot][0]};
        });
    spike->end_at(out);
  }
  update_work_ += lower_update_entries_ + list_work * updates() / 2;
}

inline int Basis::sweep_upper_flat(Outputs outputs) {
  Pair* x = x_.data();
  const double* inverse_pivot = inverse_pivot_.data();
  const int rows = columns_.rows;
  const int slots = slots_;
  marks_.clear();
  follow<Order::backward>(upper_columns_.first(upper_columns_.used()), x);

  Term* out = outputs.first.begin();
  const int* variable = variable_of_slot_.data();
  sift(
      slots,
      [&](int slot, simd::Lanes& values) {
        load_firsts(x + slot, values);
        values *= simd::at(inverse_pivot + slot).lanes;
      },
      [&](int slot) {
        *out++ = {variable[slot], x[slot][0] * inverse_pivot[slot]};
      });
  outputs.first.end_at(out);
  for (int k = 0; k < outputs.wanted.size(); ++k) {
    const int slot = slot_of_variable_[outputs.wanted.begin()[k].index];
    outputs.second[k] = x[slot][1] * inverse_pivot[slot];
  }
  // An eighth of the slots is sample enough.
  int nonzeros = 0;
  for (int slot = updates() % 8; slot < rows; slot += 8) {
    nonzeros += significant(std::abs(x[slot][0]) + std::abs(x[slot][1])) ? 8 : 0;
  }
  std::fill_n(x, slots, Pair{});
  update_work_ += update_entries_ - lower_update_entries_ + list_work * updates() / 2;
  return nonzeros;
}

void Basis::load_transposed(int variable, double value) {
  const int slot = slot_of_variable_[variable];
  y_[slot] += value * inverse_pivot_[slot];
  marks_.add(slot);
}

void Basis::solve_transposed(std::span<const Term> b, PackedVector& by_row) {
  for (const Term& term : b) load_transposed(term.index, term.value);
  sweep_transposed(scratch_terms_, by_row, Kind::other);
}

void Basis::solve_leaving(int variable, PackedVector& by_row) {
  leaving_ = variable;
  load_transposed(variable, 1);
  sweep_transposed(combination_, by_row, Kind::pivot);
}

void Basis::choose_leaving(int variable) {
  leaving_ = variable;
  load_transposed(variable, 1);
  simd::run_vectorised([&] {
    sweep_upper_transposed(combination_);
    marks_.drain([&](int slot) { y_[slot] = 0; });
  });
}

void Basis::sweep_transposed(PackedVector& by_slot, PackedVector& by_row, Kind kind) {
  double& typical = forecasts_[static_cast<int>(kind)].transposed;
  simd::run_vectorised([&] {
    sweep_upper_transposed(by_slot);
    if (40 * typical > lower_entries_ + 2 * slots_ ||
        (kind == Kind::other && 8 * by_slot.size() > slots_)) {
      sweep_lower_transposed_flat(by_row);
    } else {
      sweep_lower_transposed_sparse(by_row);
    }
  });
  remember(typical, by_row.size());
}

inline void Basis::sweep_upper_transposed(PackedVector& by_slot) {
  double* y = y_.data();
  Term* out = by_slot.begin();
  std::int64_t work = 0;
  marks_.ascend([&](int slot) {
    const double value = y[slot];
    if (!significant(value)) {
      y[slot] = 0;
      return;
    }
    *out++ = {slot, value};
    const std::span<const Link> row = upper_rows_[slot];
    scatter(row, value, y, marks_);
    work += 2 * std::ssize(row) + list_work;
  });
  by_slot.end_at(out);
  work_ += work;
}

inline void Basis::sweep_lower_transposed_sparse(PackedVector& by_row) {
  double* y = y_.data();
  Term* out = by_row.begin();
  const int rows = columns_.rows;
  std::int64_t work = 0;
  std::int64_t on_updates = 0;
  marks_.drain([&](int slot) {
    const double value = y[slot];
    y[slot] = 0;
    if (!significant(value)) return;
    const std::span<const Link> row = lower_rows_[slot];
    scatter(row, value, y, marks_);
    work += 2 * std::ssize(row) + list_work;
    if (slot < rows) {
      *out++ = {row_of_slot_[slot], value};
    } else {
      on_updates = work;
    }
  });
  by_row.end_at(out);
  work_ += work;
  update_work_ += 2 * on_updates;
}

inline void Basis::sweep_lower_transposed_flat(PackedVector& by_row) {
  double* y = y_.data();
  const int rows = columns_.rows;
  marks_.clear();
  std::int64_t on_updates = 0;
  for (int slot = slots_ - 1; slot >= rows; --slot) {
    const double value = y[slot];
    y[slot] = 0;
    if (!significant(value)) continue;
    scatter(lower_rows_[slot], value, y);
    on_updates += lower_rows_.size(slot) + list_work;
  }
  follow<Order::backward>(lower_rows_.first(lower_entries_), y);
  Term* out = by_row.begin();
  const int* row = row_of_slot_.data();
  sift(
      rows, [&](int slot, simd::Lanes& values) { values = simd::at(y + slot).lanes; },
      [&](int slot) {
        *out++ = {row[slot], y[slot]};
      });
  std::fill_n(y, rows, 0);
  by_row.end_at(out);
  work_ += on_updates + lower_entries_ + rows;
  update_work_ += 2 * on_updates;
}

}  // namespace circuitlp
