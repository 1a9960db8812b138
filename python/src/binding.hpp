#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <array>
#include <iterator>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "circuitlp/error.hpp"

/// The private module circuitlp._core. It takes flat arrays and gives dictionaries, which the
/// Python package checks and dresses. python/circuitlp/_core.pyi lists what it holds.
namespace circuitlp::python {

namespace nb = nanobind;

void bind_model(nb::module_& core);
void bind_labels(nb::module_& core);
void bind_solve(nb::module_& core);
void bind_solver(nb::module_& core);
void bind_answers(nb::module_& core);
void bind_stored(nb::module_& core);
void bind_circuits(nb::module_& core);

inline constexpr std::array sense_names = {"minimize", "maximize"};

template <class Value>
using Array = nb::ndarray<const Value, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// A copy, since another thread may write to the array once the GIL is released.
template <class Value>
std::vector<Value> to_vector(const Array<Value>& array) {
  return {array.data(), array.data() + array.size()};
}

inline std::vector<double> to_floats(nb::handle array) {
  return to_vector(nb::cast<Array<double>>(array));
}

/// A NumPy array that takes over the vector's memory.
template <class Value>
nb::object to_array(std::vector<Value> values) {
  auto* kept = new std::vector<Value>(std::move(values));
  const nb::capsule owner(
      kept, [](void* data) noexcept { delete static_cast<std::vector<Value>*>(data); });
  return nb::ndarray<nb::numpy, Value, nb::ndim<1>>(kept->data(), {kept->size()}, owner).cast();
}

/// Bytes that are not UTF-8 survive the way there and back, as in Python's file names.
nb::object to_str(std::string_view text);
std::string to_text(nb::handle str);
nb::list to_strs(std::span<const std::string> texts);
std::vector<std::string> to_texts(nb::handle strs);

/// The enumerator whose position in `names` is that of `name`.
template <class Enum>
Enum choose(std::string_view argument, nb::handle name, std::span<const char* const> names) {
  std::string allowed;
  for (int k = 0; k < std::ssize(names); ++k) {
    if (name.equal(nb::str(names[k]))) return static_cast<Enum>(k);
    allowed += (k == 0 ? "'" : ", '") + std::string(names[k]) + "'";
  }
  throw InputError(std::string(argument) + " must be one of " + allowed + ", not " +
                   to_text(nb::repr(name)));
}

}  // namespace circuitlp::python
