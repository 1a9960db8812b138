#pragma once

#include <optional>

#include "binding.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp::python {

/// The fields of the records in python/circuitlp/_records.py, and of their subclasses.
nb::dict to_dict(const Step& step);
nb::dict to_dict(const Model& model, Result result);

/// A basis crosses as the numbers of its statuses.
nb::object to_codes(std::span<const BasisStatus> basis);
std::vector<BasisStatus> to_basis(const Array<std::uint8_t>& codes);

/// A guess crosses as its x, its duals and its basis, each of which may be None.
nb::object to_parts(std::optional<Guess> guess);
Guess to_guess(nb::handle parts);

std::vector<SparseMatrix::Entry> to_entries(const Array<int>& row, const Array<int>& column,
                                            const Array<double>& value);

/// The plan, the changes and the segments of a Python Frontier.
Frontier to_curve(nb::handle record);

}  // namespace circuitlp::python
