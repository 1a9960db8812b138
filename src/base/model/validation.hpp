#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// The part of Model::validate() that concerns the matrix's arrays. `what` names it in the message.
void validate_structure(std::string_view what, const SparseMatrix& matrix);
/// Lists the entries of a matrix that has passed that check, with its rows from `first_row` on.
void append_entries(const SparseMatrix& matrix, int first_row,
                    std::vector<SparseMatrix::Entry>& entries);

/// The part of Model::validate() that concerns the costs and the bounds.
void validate_vectors(const Model& model);

/// For an option, which is also refused if it is NaN.
inline void require_nonnegative(const char* name, double value) {
  if (!(value >= 0)) throw InputError(std::string(name) + " must be a number, at least 0");
}

/// Further from 1, the lighter part of the norm would be lost in the breaking of ties.
[[nodiscard]] inline bool is_row_weight(double value) { return value >= 1e-9 && value <= 1e9; }
inline constexpr const char* row_weight_range = "from 1e-9 to 1e9";

}  // namespace circuitlp
