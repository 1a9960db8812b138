#pragma once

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

}  // namespace circuitlp::python
