#include "base/linalg/pivot_row.hpp"

#include <cmath>
#include <utility>

#include "base/model/tolerances.hpp"

namespace circuitlp {

PivotRow::PivotRow(const Columns& columns, int padded_size)
    : columns_(columns),
      rows_(columns.rows),
      entries_(columns.nonzeros()),
      place_of_term_(columns.nonzeros()),
      listed_(columns.variables(), 1),
      alpha_(padded_size),
      support_(padded_size + 1) {
  for (const Term& term : columns.terms) ++rows_[term.index].listed_end;
  int begin = 0;
  for (Row& row : rows_) {
    const int length = row.listed_end;
    row = {begin, begin, begin + length};
    begin += length;
  }
  for (int variable = 0; variable < columns.variables(); ++variable) {
    for (int k = columns.start[variable]; k < columns.start[variable + 1]; ++k) {
      place_of_term_[k] = rows_[columns.terms[k].index].listed_end++;
      entries_[place_of_term_[k]] = {variable, k, columns.terms[k].value};
    }
  }
}

void PivotRow::relist(int variable, bool listed) {
  listed_[variable] = listed ? 1 : 0;
  for (int k = columns_.start[variable], end = columns_.start[variable + 1]; k < end; ++k) {
    Row& row = rows_[columns_.terms[k].index];
    const int border = listed ? row.listed_end++ : --row.listed_end;
    const int place = place_of_term_[k];
    place_of_term_[entries_[border].term] = place;
    place_of_term_[k] = border;
    std::swap(entries_[place], entries_[border]);
  }
}

void PivotRow::compute(const PackedVector& rho) {
  std::int64_t work = 0;
  for (const Term& term : rho) {
    const Row& row = rows_[term.index];
    work += row.listed_end - row.begin;
    prefetch(entries_[row.begin], entries_[std::max(row.begin, row.listed_end - 1)]);
  }
  terms_ = work;
  // A vectorised pass over every place costs about as much as a scalar one over a fifth of them.
  dense_ = 5 * work > std::ssize(alpha_);
  work_ += work + 4LL * rho.size() + (dense_ ? std::ssize(alpha_) : 4 * work);

  double* alpha = alpha_.data();
  const Entry* entries = entries_.data();
  if (dense_) {
    for (const auto [row, factor] : rho) {
      for (const Entry& entry :
           std::span(entries + rows_[row].begin, entries + rows_[row].listed_end)) {
        alpha[entry.variable] += factor * entry.value;
      }
    }
    return;
  }
  int* out = support_.data();
  for (const auto [row, factor] : rho) {
    for (const Entry& entry :
         std::span(entries + rows_[row].begin, entries + rows_[row].listed_end)) {
      *out++ = entry.variable;
      alpha[entry.variable] += factor * entry.value;
    }
  }
}

void PivotRow::take(PackedVector& entries) {
  double* alpha = alpha_.data();
  Term* out = entries.begin();
  const auto take_entry = [&](int j) {
    *out = {j, std::exchange(alpha[j], 0)};
    out += std::abs(out->value) > tolerance::drop ? 1 : 0;
  };
  if (dense_) {
    for (int j = 0, end = columns_.variables(); j < end; ++j) take_entry(j);
  } else {
    for (const int j : support()) take_entry(j);
  }
  entries.end_at(out);
}

void PivotRow::multiply(std::span<const double> v, PackedVector& product) const {
  Term* out = product.begin();
  for (int row = 0; row < columns_.rows; ++row) {
    double sum = 0;
    for (int k = rows_[row].begin; k < rows_[row].end; ++k) {
      sum += entries_[k].value * v[entries_[k].variable];
    }
    *out++ = {row, sum};
  }
  product.end_at(out);
}

}  // namespace circuitlp
