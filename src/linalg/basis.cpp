#include "linalg/basis.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "model/tolerances.hpp"

namespace circuitlp {
namespace {

using Word = std::uint64_t;

constexpr double usual_threshold = 0.1;
constexpr double strictest_threshold = 0.9;

Word bit(int slot) { return Word{1} << (static_cast<unsigned>(slot) % 64); }
unsigned word_of(int slot) { return static_cast<unsigned>(slot) / 64; }

/// x -= factor * terms, marking the slots that it touches.
inline void subtract(std::span<const Term> terms, double factor, double* x, Word* marks) {
  for (const Term& term : terms) {
    x[term.index] -= factor * term.value;
    marks[word_of(term.index)] |= bit(term.index);
  }
}

inline void subtract(std::span<const Term> terms, double factor, double* x) {
  for (const Term& term : terms) x[term.index] -= factor * term.value;
}

int most_updates(int rows) { return 100 + rows / 2; }

std::size_t pool_size(const Columns& columns) {
  return 8 * static_cast<std::size_t>(columns.nonzeros()) + 16384;
}

}  // namespace

Basis::Basis(const Columns& columns)
    : columns_(columns),
      elimination_(columns),
      threshold_(usual_threshold),
      capacity_(columns.rows + most_updates(columns.rows)),
      slot_of_variable_(columns.variables(), -1),
      variable_of_slot_(capacity_),
      row_of_slot_(columns.rows),
      inverse_pivot_(capacity_),
      lower_columns_(capacity_, pool_size(columns)),
      lower_rows_(capacity_, pool_size(columns)),
      upper_columns_(capacity_, pool_size(columns)),
      upper_rows_(capacity_, pool_size(columns)),
      has_lower_column_(capacity_ / 64 + 1),
      x_(capacity_),
      marks_(capacity_ / 64 + 1),
      spike_(capacity_),
      combination_(capacity_),
      scratch_terms_(capacity_) {
  scratch_.reserve(columns.rows);
  factorize({});
}

bool Basis::factorize() {
  scratch_.clear();
  for_each([&](int variable) { scratch_.push_back(variable); });
  return factorize(scratch_);
}

bool Basis::factorize(std::span<const int> variables) {
  for_each([&](int variable) { slot_of_variable_[variable] = -1; });
  elimination_.run(variables, threshold_);
  elimination_.write_factors(lower_columns_, upper_columns_);
  slots_ = columns_.rows;
  std::ranges::fill(has_lower_column_, 0);
  for (int slot = 0; slot < slots_; ++slot) {
    const Elimination::Pivot& pivot = elimination_.pivots()[slot];
    slot_of_variable_[pivot.variable] = slot;
    variable_of_slot_[slot] = pivot.variable;
    row_of_slot_[slot] = pivot.row;
    inverse_pivot_[slot] = 1 / pivot.value;
    has_lower_column_[word_of(slot)] |= lower_columns_.size(slot) > 0 ? bit(slot) : 0;
  }
  const bool as_asked = std::ssize(variables) == slots_ &&
                        std::ranges::all_of(variables, [&](int j) { return contains(j); });
  transpose(lower_columns_, lower_rows_);
  transpose(upper_columns_, upper_rows_);
  factor_work_ = elimination_.work() + 4LL * (lower_columns_.used() + upper_columns_.used());
  work_ += factor_work_;
  update_work_ = 0;
  return as_asked;
}

void Basis::transpose(const ListPool<Term>& by_column, ListPool<Term>& by_row) {
  scratch_.assign(slots_, 0);
  for (const Term& term : by_column.all()) ++scratch_[term.index];
  by_row.reset();
  for (int slot = 0; slot < slots_; ++slot) by_row.open(slot, scratch_[slot]);
  for (int slot = 0; slot < slots_; ++slot) {
    for (const Term& term : by_column[slot]) by_row.place(term.index, {slot, term.value});
  }
}

bool Basis::pivot_more_carefully() {
  if (threshold_ >= strictest_threshold) return false;
  threshold_ = std::min(3 * threshold_, strictest_threshold);
  return true;
}

// While the updates' cost per solve grows linearly, the mean cost of a pivot is least if the
// factors are renewed when that cost has added up to the cost of renewing them.
bool Basis::stale() const { return slots_ == capacity_ || 2 * update_work_ > factor_work_ + 500; }

void Basis::load(int slot, double value) {
  x_[slot] += value;
  marks_[word_of(slot)] |= bit(slot);
}

void Basis::solve(std::span<const Term> b, PackedVector& by_variable) {
  sweep_lower(b);
  sweep_upper(by_variable);
}

void Basis::solve_entering(int variable, PackedVector& by_variable) {
  entering_ = variable;
  sweep_lower(columns_[variable]);
  const double* x = x_.data();
  Term* out = spike_.begin();
  const auto keep = [&](int slot) {
    *out = {slot, x[slot]};
    out += static_cast<int>(std::abs(x[slot] * inverse_pivot_[slot]) > 0) &
           static_cast<int>(std::abs(x[slot]) > tolerance::drop);
  };
  if (dense_) {
    for (int slot = 0; slot < slots_; ++slot) keep(slot);
  } else {
    for (int word = 0, end = words(); word < end; ++word) {
      for (Word bits = marks_[word]; bits != 0; bits &= bits - 1) {
        keep(64 * word + std::countr_zero(bits));
      }
    }
  }
  spike_.end_at(out);
  sweep_upper(by_variable);
}

void Basis::solve_transposed(std::span<const Term> b, PackedVector& by_row) {
  for (const Term& term : b) load(slot_of_variable_[term.index], term.value);
  sweep_upper_transposed(0, scratch_terms_);
  sweep_lower_transposed(by_row);
}

void Basis::solve_leaving(int variable, PackedVector& by_row) {
  leaving_ = variable;
  load(slot_of_variable_[variable], 1);
  sweep_upper_transposed(slot_of_variable_[variable], combination_);
  sweep_lower_transposed(by_row);
}

// The four sweeps follow the marks until they have done about as much work as there are slots.
// From then on, looking at every slot is cheaper than marking.

/// Calls finish(slot, marks) or finish(slot), which add to `work`, from the last slot to the first.
template <class Finish>
void Basis::descend(Finish finish, const std::int64_t& work) {
  Word* marks = marks_.data();
  const std::int64_t sparse_limit = slots_ * 1;
  int word = words() - 1;
  for (bool dense = dense_; word >= 0 && !dense; --word) {
    while (marks[word] != 0) {
      const int slot = 64 * word + 63 - std::countl_zero(marks[word]);
      marks[word] ^= bit(slot);
      finish(slot, marks);
    }
    dense = work > sparse_limit;
  }
  if (word < 0) return;
  std::fill_n(marks, word + 1, 0);
  for (int slot = std::min(64 * word + 64, slots_) - 1; slot >= 0; --slot) finish(slot);
}

void Basis::sweep_lower(std::span<const Term> b) {
  for (const Term& term : b) load(elimination_.slot_of_row()[term.index], term.value);
  double* x = x_.data();
  Word* marks = marks_.data();
  const std::int64_t sparse_limit = slots_ * 1;
  std::int64_t work = 0;
  const auto finish = [&](int slot, auto... marking) {
    if (std::abs(x[slot]) <= tolerance::drop) return;
    subtract(lower_columns_[slot], x[slot], x, marking...);
    work += lower_columns_.size(slot) + 4;
  };
  const int end = words();
  int word = 0;
  for (; word < end && work <= sparse_limit; ++word) {
    for (Word pending = has_lower_column_[word]; (pending & marks[word]) != 0;) {
      const int offset = std::countr_zero(pending & marks[word]);
      pending &= ~Word{1} << offset;
      finish(64 * word + offset, marks);
    }
  }
  dense_ = word < end;
  for (; word < end; ++word) {
    for (Word pending = has_lower_column_[word]; pending != 0; pending &= pending - 1) {
      finish(64 * word + std::countr_zero(pending));
    }
  }
  work_ += work;
}

void Basis::sweep_upper(PackedVector& by_variable) {
  double* x = x_.data();
  Term* out = by_variable.begin();
  const int rows = columns_.rows;
  std::int64_t work = 0;
  std::int64_t on_updates = 0;
  descend(
      [&](int slot, auto... marking) {
        const double value = x[slot] * inverse_pivot_[slot];
        x[slot] = 0;
        if (std::abs(value) <= tolerance::drop) return;
        *out++ = {variable_of_slot_[slot], value};
        const std::span<const Term> column = upper_columns_[slot];
        subtract(column, value, x, marking...);
        work += std::ssize(column) + 4;
        on_updates = slot >= rows ? work : on_updates;
      },
      work);
  by_variable.end_at(out);
  work_ += work;
  update_work_ += on_updates;
}

void Basis::sweep_upper_transposed(int first_slot, PackedVector& by_slot) {
  double* x = x_.data();
  Word* marks = marks_.data();
  Term* out = by_slot.begin();
  const std::int64_t sparse_limit = slots_ * 1;
  std::int64_t work = 0;
  const auto finish = [&](int slot, auto... marking) {
    const double value = x[slot] * inverse_pivot_[slot];
    x[slot] = 0;
    if (std::abs(value) <= tolerance::drop) return;
    x[slot] = value;
    *out++ = {slot, value};
    const std::span<const Term> row = upper_rows_[slot];
    subtract(row, value, x, marking...);
    work += std::ssize(row) + 4;
  };
  const int end = words();
  int word = first_slot / 64;
  for (; word < end && work <= sparse_limit; ++word) {
    for (Word pending = ~Word{0}; (pending & marks[word]) != 0;) {
      const int offset = std::countr_zero(pending & marks[word]);
      pending = ~Word{1} << offset;
      finish(64 * word + offset, marks);
    }
  }
  dense_ = word < end;
  for (int slot = 64 * word; slot < slots_; ++slot) finish(slot);
  by_slot.end_at(out);
  work_ += work;
}

void Basis::sweep_lower_transposed(PackedVector& by_row) {
  double* x = x_.data();
  Term* out = by_row.begin();
  const int rows = columns_.rows;
  std::int64_t work = 0;
  std::int64_t on_updates = 0;
  descend(
      [&](int slot, auto... marking) {
        const double value = x[slot];
        x[slot] = 0;
        if (std::abs(value) <= tolerance::drop) return;
        const std::span<const Term> row = lower_rows_[slot];
        subtract(row, value, x, marking...);
        work += std::ssize(row) + 4;
        if (slot < rows) {
          *out++ = {row_of_slot_[slot], value};
        } else {
          on_updates = work;
        }
      },
      work);
  by_row.end_at(out);
  work_ += work;
  update_work_ += on_updates;
}

// With u = U^-T e_p scaled so that u_p = 1, the combination u'U of rows is zero outside column p.
// It replaces row p, as a new last row whose only entry is in the spike.
void Basis::exchange(double pivot) {
  const int retired = slot_of_variable_[leaving_];
  const int slot = slots_++;
  const double old_pivot = 1 / inverse_pivot_[retired];

  for (const Term& term : upper_columns_[retired]) {
    if (inverse_pivot_[term.index] == 0) continue;
    Term* entry = &upper_rows_[term.index].back();
    while (entry->index != retired) --entry;
    upper_rows_.erase(term.index, entry);
  }

  lower_columns_.open(slot, 0);
  lower_rows_.open(slot, combination_.size());
  for (const Term& term : combination_) {
    const double entry = -old_pivot * term.value;
    lower_rows_.place(slot, {term.index, entry});
    lower_columns_.append(term.index, {slot, entry});
    has_lower_column_[word_of(term.index)] |= bit(term.index);
  }

  upper_rows_.open(slot, 0);
  upper_columns_.open(slot, spike_.size());
  for (const Term& term : spike_) {
    if (term.index == retired) continue;
    upper_columns_.place(slot, term);
    upper_rows_.append(term.index, {slot, term.value});
  }

  inverse_pivot_[slot] = 1 / (old_pivot * pivot);
  inverse_pivot_[retired] = 0;
  variable_of_slot_[slot] = entering_;
  slot_of_variable_[entering_] = slot;
  slot_of_variable_[leaving_] = -1;
  work_ += 4LL * (combination_.size() + spike_.size());
}

}  // namespace circuitlp
