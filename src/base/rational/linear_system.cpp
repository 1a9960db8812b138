#include "base/rational/linear_system.hpp"

#include <algorithm>
#include <utility>

namespace circuitlp::exact {
namespace {

bool is_zero(const std::vector<Integer>& vector) {
  return std::ranges::all_of(vector, [](const Integer& value) { return value == 0; });
}

/// The denominator of the fraction, with both parts within `bound`, that equals `value` modulo
/// `modulus`. It comes from Euclid's algorithm, stopped half way.
std::optional<Integer> denominator_of(Integer value, Integer modulus, const Integer& bound) {
  Integer denominator = 1;
  Integer previous = 0;
  Integer quotient;
  while (value > bound) {
    mpz_tdiv_qr(quotient.get_mpz_t(), modulus.get_mpz_t(), modulus.get_mpz_t(), value.get_mpz_t());
    add_product(previous, quotient, denominator);
    value.swap(modulus);
    denominator.swap(previous);
  }
  if (denominator > bound) return {};
  return denominator;
}

/// Short fractions that equal the values modulo `modulus`, if there are any. The bound leaves a
/// margin, so that too small a modulus is nearly always noticed at the first value.
std::optional<Fractions> reconstruct(const std::vector<Integer>& values, const Integer& modulus) {
  const Integer bound = sqrt(modulus) >> 6;
  const Integer half = modulus >> 1;
  Fractions result;
  result.numerators.resize(values.size());
  const auto scale = [&](std::size_t k) {
    Integer& numerator = result.numerators[k];
    numerator = values[k] * result.denominator;
    numerator %= modulus;
    if (numerator > half) numerator -= modulus;
  };
  std::size_t outdated = 0;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (values[k] == 0) continue;
    scale(k);
    if (mpz_cmpabs(result.numerators[k].get_mpz_t(), bound.get_mpz_t()) <= 0) continue;
    const auto further = denominator_of(abs(result.numerators[k]), modulus, bound);
    if (!further) return {};
    result.denominator *= *further;
    if (result.denominator > bound) return {};
    outdated = k + 1;
  }
  for (std::size_t k = 0; k < outdated; ++k) {
    if (values[k] != 0) scale(k);
  }
  return result;
}

/// The dependence of a column on the pivots' columns, unless the prime has only made it seem so.
std::optional<Sparse<Integer>> dependence(const IntegerMatrix& matrix, const LinearSystem& system,
                                          int column) {
  std::vector<Integer> sums(matrix.rows);
  for (const auto& [row, value] : *matrix.columns[column]) sums[row] = -value;
  Fractions x = system.solve(sums);
  x.numerators[column] = x.denominator;
  std::ranges::fill(sums, 0);
  Sparse<Integer> vector;
  for (int k = 0; k < std::ssize(x.numerators); ++k) {
    if (x.numerators[k] == 0) continue;
    for (const auto& [row, value] : *matrix.columns[k]) {
      add_product(sums[row], value, x.numerators[k]);
    }
    vector.push_back({k, std::move(x.numerators[k])});
  }
  if (!is_zero(sums)) return {};
  make_coprime(vector);
  return vector;
}

}  // namespace

LinearSystem::LinearSystem(IntegerMatrix matrix, int preferred, Field field, Watch& watch)
    : matrix_(std::move(matrix)), factors_(matrix_, preferred, field, watch), watch_(&watch) {}

/// Calls visit(equation, unknown, value) for each entry of the pivots' submatrix.
template <class Visit>
void LinearSystem::for_each_entry(bool transposed, Visit visit) const {
  for (int column = 0; column < std::ssize(matrix_.columns); ++column) {
    if (!factors_.has_column(column)) continue;
    for (const auto& [row, value] : *matrix_.columns[column]) {
      if (factors_.has_row(row)) visit(transposed ? column : row, transposed ? row : column, value);
    }
  }
}

// Each round keeps  right = matrix * sum + modulus * rest.
Fractions LinearSystem::lift(std::vector<Integer> right, bool transposed) const {
  const Field& field = factors_.field();
  for (int k = 0; k < std::ssize(right); ++k) {
    if (!(transposed ? factors_.has_column(k) : factors_.has_row(k))) right[k] = 0;
  }
  std::vector<Integer> rest = right;
  std::vector<Integer> sum(transposed ? matrix_.rows : matrix_.columns.size());
  std::vector<Residue> residues(rest.size());
  std::vector<Residue> digits(sum.size());
  Integer modulus = 1;
  for (int round = 1, due = 1;; ++round) {
    poll(*watch_);
    for (std::size_t k = 0; k < rest.size(); ++k) residues[k] = field.residue(rest[k]);
    if (transposed) {
      factors_.solve_transposed(residues, digits);
    } else {
      factors_.solve(residues, digits);
    }
    for (std::size_t k = 0; k < sum.size(); ++k) {
      if (digits[k] != 0) mpz_addmul_ui(sum[k].get_mpz_t(), modulus.get_mpz_t(), digits[k]);
    }
    modulus *= field.prime();

    if (round == due) {
      due += 1 + due / 3;
      if (std::optional<Fractions> solution = reconstruct(sum, modulus)) {
        std::vector<Integer> error(right.size());
        for (std::size_t k = 0; k < right.size(); ++k) {
          if (right[k] != 0) error[k] = -right[k] * solution->denominator;
        }
        for_each_entry(transposed, [&](int equation, int unknown, const Integer& value) {
          add_product(error[equation], value, solution->numerators[unknown]);
        });
        if (is_zero(error)) return std::move(*solution);
      }
    }

    for_each_entry(transposed, [&](int equation, int unknown, const Integer& value) {
      if (digits[unknown] == 0) return;
      mpz_submul_ui(rest[equation].get_mpz_t(), value.get_mpz_t(), digits[unknown]);
    });
    for (Integer& value : rest) {
      if (value != 0) mpz_divexact_ui(value.get_mpz_t(), value.get_mpz_t(), field.prime());
    }
  }
}

std::vector<Sparse<Integer>> kernel(const IntegerMatrix& matrix, int most, Watch& watch) {
  for (int attempt = 0;; ++attempt) {
    const LinearSystem system(matrix, 0, Field(attempt), watch);
    std::vector<Sparse<Integer>> vectors;
    bool lucky = true;
    for (int column = 0; lucky && column < std::ssize(matrix.columns); ++column) {
      if (system.factors().has_column(column) || std::ssize(vectors) == most) continue;
      std::optional<Sparse<Integer>> vector = dependence(matrix, system, column);
      lucky = vector.has_value();
      if (lucky) vectors.push_back(std::move(*vector));
    }
    if (lucky) return vectors;
  }
}

}  // namespace circuitlp::exact
