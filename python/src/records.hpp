#pragma once

#include "binding.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp::python {

/// The fields of the records in python/circuitlp/_records.py, and of their subclasses.
nb::dict to_dict(const Step& step);
nb::dict to_dict(Result result);

}  // namespace circuitlp::python
