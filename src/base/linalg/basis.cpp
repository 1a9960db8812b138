// Factorising and updating. The solves are in basis_solves.cpp.
#include "base/linalg/basis.hpp"

#include <algorithm>
#include <cmath>

#include "base/linalg/bitmap.hpp"

namespace circuitlp {
namespace {

constexpr double usual_threshold = 0.1;
constexpr double strictest_threshold = 0.9;

int most_updates(int rows) { return 100 + rows / 2; }

std::size_t factor_room(const Columns& columns) {
  return 8 * static_cast<std::size_t>(columns.nonzeros()) + 16384;
}

}  // namespace

Basis::Basis(const Columns& columns, std::span<const int> variables, Watch* watch)
    : columns_(columns),
      elimination_(columns),
      threshold_(usual_threshold),
      capacity_(columns.rows + most_updates(columns.rows)),
      slot_of_variable_(columns.variables(), -1),
      variable_of_slot_(capacity_),
      row_of_slot_(columns.rows),
      inverse_pivot_(capacity_ + 64),
      lower_columns_(capacity_, factor_room(columns)),
      lower_rows_(capacity_, factor_room(columns)),
      upper_columns_(capacity_, factor_room(columns)),
      upper_rows_(capacity_, factor_room(columns)),
      has_lower_column_(capacity_ / 64 + 1),
      x_(capacity_ + 64),
      y_(capacity_ + 64),
      marks_(capacity_),
      second_(capacity_),
      spike_(capacity_),
      combination_(capacity_),
      scratch_terms_(capacity_) {
  scratch_.reserve(columns.rows);
  heed(watch);
  factorize(variables);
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
    has_lower_column_[word_of(slot)] |= lower_columns_.size(slot) > 0 ? bit_of(slot) : 0;
  }
  const bool as_asked = std::ssize(variables) == slots_ &&
                        std::ranges::all_of(variables, [&](int j) { return contains(j); });
  transpose(lower_columns_, lower_rows_, 0);
  transpose(upper_columns_, upper_rows_, 3);  // which no flat sweep runs through
  lower_entries_ = lower_columns_.used();
  upper_entries_ = upper_columns_.used();
  update_entries_ = lower_update_entries_ = 0;
  factor_work_ = elimination_.work() + 4LL * (lower_entries_ + upper_entries_);
  work_ += factor_work_;
  update_work_ = 0;
  return as_asked;
}

void Basis::transpose(const ListPool<Link>& by_column, ListPool<Link>& by_row, int spare) {
  scratch_.assign(slots_, 0);
  for (const Link& link : by_column.first(by_column.used())) ++scratch_[link.to()];
  by_row.lay_out(scratch_, spare);
  for (const Link& link : by_column.first(by_column.used())) {
    by_row.place(link.to(), link.transposed());
  }
}

bool Basis::pivot_more_carefully() {
  if (threshold_ >= strictest_threshold) return false;
  threshold_ = std::min(3 * threshold_, strictest_threshold);
  return true;
}

// While the updates' cost per solve grows linearly, the mean cost of a pivot is least if the
// factors are renewed when that cost has added up to the cost of renewing them.
bool Basis::stale() const { return slots_ == capacity_ || update_work_ > factor_work_ + 500; }

// With u = (U D)^-T e_p scaled so that u_p = 1, the combination u'U D of rows is zero outside
// column p. It replaces row p, as a new last row whose only entry is in the spike.
void Basis::exchange(double pivot) {
  const int retired = slot_of_variable_[leaving_];
  const int slot = slots_++;
  const double old_pivot = 1 / inverse_pivot_[retired];
  const double inverse = 1 / (old_pivot * pivot);

  for (Link& link : upper_columns_[retired]) {
    link.silence();
    if (inverse_pivot_[link.to()] == 0) continue;
    Link* in_row = &upper_rows_[link.to()].back();
    while (in_row->to() != retired) --in_row;
    upper_rows_.erase(link.to(), in_row);
  }
  if (retired >= columns_.rows) update_entries_ -= upper_columns_.size(retired);
  upper_columns_.clear(retired);

  lower_columns_.open(slot, 4);
  lower_rows_.open(slot, combination_.size());
  for (const auto [from, value] : combination_) {
    lower_rows_.place(slot, {from, slot, -old_pivot * value});
    lower_columns_.append(from, {slot, from, -old_pivot * value});
    has_lower_column_[word_of(from)] |= bit_of(from);
  }

  inverse_pivot_[retired] = 0;
  upper_rows_.open(slot, 8);
  Link* end = upper_columns_.draft(spike_.size());
  for (const auto [to, value] : spike_) {
    *end = {to, slot, value * inverse};
    end += std::abs(inverse_pivot_[to]) > 0 ? 1 : 0;
  }
  upper_columns_.close(slot, end);
  for (const Link& link : upper_columns_[slot]) upper_rows_.append(link.to(), link.transposed());

  inverse_pivot_[slot] = inverse;
  variable_of_slot_[slot] = entering_;
  slot_of_variable_[entering_] = slot;
  slot_of_variable_[leaving_] = -1;
  update_entries_ += combination_.size() + upper_columns_.size(slot);
  lower_update_entries_ += combination_.size();
  work_ += 4LL * (combination_.size() + spike_.size());
}

}  // namespace circuitlp
