#include "circuitlp/model.hpp"

#include <array>
#include <cstdint>

#include "base/model/basis_status.hpp"
#include "base/model/huge_bounds.hpp"
#include "binding.hpp"
#include "circuitlp/generate.hpp"
#include "circuitlp/io.hpp"
#include "records.hpp"
#include "unlocked.hpp"
#include "walk/directions/chosen_norm.hpp"

namespace circuitlp::python {
namespace {

using namespace nb::literals;

constexpr std::array field_names = {"cost",         "offset",    "matrix",   "column_lower",
                                    "column_upper", "row_lower", "row_upper"};

void construct(Model* place, const Array<double>& cost, const Array<int>& start,
               const Array<int>& index, const Array<double>& value,
               const Array<double>& column_lower, const Array<double>& column_upper,
               const Array<double>& row_lower, const Array<double>& row_upper, nb::handle sense,
               double offset, nb::handle name, nb::handle column_names, nb::handle row_names,
               nb::handle literals, nb::handle integer) {
  Model model{.name = to_text(name),
              .sense = choose<Sense>("sense", sense, sense_names),
              .cost = to_vector(cost),
              .offset = offset,
              .matrix = {.rows = static_cast<int>(row_lower.size()),
                         .columns = static_cast<int>(cost.size()),
                         .start = to_vector(start),
                         .index = to_vector(index),
                         .value = to_vector(value)},
              .column_lower = to_vector(column_lower),
              .column_upper = to_vector(column_upper),
              .row_lower = to_vector(row_lower),
              .row_upper = to_vector(row_upper),
              .column_names = to_texts(column_names),
              .row_names = to_texts(row_names),
              .literals = {}};
  for (nb::handle literal : literals) {
    model.literals.push_back({choose<Literal::Field>("field", literal[0], field_names),
                              nb::cast<int>(literal[1]), nb::cast<int>(literal[2]),
                              to_texts(literal[3])});
  }
  for (nb::handle column : integer) {
    model.integer.resize(model.columns());
    model.integer.at(nb::cast<std::size_t>(column)) = true;
  }
  model.validate();
  open_huge_bounds(model);
  new (place) Model(std::move(model));
}

nb::list literals_of(const Model& model) {
  nb::list literals;
  for (const Literal& literal : model.literals) {
    literals.append(nb::make_tuple(field_names[static_cast<int>(literal.field)], literal.row,
                                   literal.column, to_strs(literal.terms)));
  }
  return literals;
}

nb::list integer_columns(const Model& model) {
  nb::list columns;
  for (int j = 0; j < model.columns(); ++j) {
    if (model.is_integer(j)) columns.append(j);
  }
  return columns;
}

nb::tuple compress(int rows, int columns, const Array<int>& row, const Array<int>& column,
                   const Array<double>& value) {
  SparseMatrix matrix = SparseMatrix::from_entries(rows, columns, to_entries(row, column, value));
  return nb::make_tuple(to_array(std::move(matrix.start)), to_array(std::move(matrix.index)),
                        to_array(std::move(matrix.value)));
}

/// Defines a property that is a read-only view of a vector in the model, which it keeps alive.
template <class Value, class Part>
void define_view(nb::class_<Model>& type, const char* name, std::vector<Value> Part::*member) {
  type.def_prop_ro(name, [member](const Model& model) {
    const std::vector<Value>* values = nullptr;
    if constexpr (std::is_same_v<Part, Model>) {
      values = &(model.*member);
    } else {
      values = &(model.matrix.*member);
    }
    return nb::ndarray<nb::numpy, const Value, nb::ndim<1>>(values->data(), {values->size()});
  });
}

}  // namespace

void bind_model(nb::module_& core) {
  nb::class_<Model> type(core, "Model");
  type.def("__init__", construct, "cost"_a, "start"_a, "index"_a, "value"_a, "column_lower"_a,
           "column_upper"_a, "row_lower"_a, "row_upper"_a, "sense"_a.none() = "minimize",
           "offset"_a = 0.0, "name"_a = "", "column_names"_a = nb::tuple(),
           "row_names"_a = nb::tuple(), "literals"_a = nb::tuple(), "integer"_a = nb::tuple())
      .def_ro("offset", &Model::offset)
      .def_prop_ro("sense",
                   [](const Model& model) { return sense_names[static_cast<int>(model.sense)]; })
      .def_prop_ro("name", [](const Model& model) { return to_str(model.name); })
      .def_prop_ro("column_names", [](const Model& model) { return to_strs(model.column_names); })
      .def_prop_ro("row_names", [](const Model& model) { return to_strs(model.row_names); })
      .def_prop_ro("literals", literals_of)
      .def_prop_ro("integer", integer_columns)
      .def("equals", [](const Model& model, const Model& other) { return model == other; });
  define_view(type, "cost", &Model::cost);
  define_view(type, "start", &SparseMatrix::start);
  define_view(type, "index", &SparseMatrix::index);
  define_view(type, "value", &SparseMatrix::value);
  define_view(type, "column_lower", &Model::column_lower);
  define_view(type, "column_upper", &Model::column_upper);
  define_view(type, "row_lower", &Model::row_lower);
  define_view(type, "row_upper", &Model::row_upper);

  core.def("compress", compress);
  core.def("read_model", [](const nb::bytes& path, bool exact, bool keep_free_rows) {
    const std::string file_name = path.c_str();
    ModelFile file = Unlocked().run([&] { return read_model(file_name, {exact, keep_free_rows}); });
    return nb::make_tuple(std::move(file.model), to_strs(file.warnings));
  });
  core.def("read_point", [](const nb::bytes& path, const Model& model, bool weights) {
    const std::string file_name = path.c_str();
    PointFile file =
        Unlocked().run([&] { return read_point_file(file_name, model, {.weights = weights}); });
    return nb::make_tuple(to_array(std::move(file.values)), to_strs(file.warnings));
  });
  core.def("read_weights", [](const nb::bytes& path, const Model& model) {
    const std::string file_name = path.c_str();
    PointFile file = Unlocked().run(
        [&] { return read_point_file(file_name, model, {.weights = true, .rows = true}); });
    return nb::make_tuple(to_array(given_weights(std::move(file.values), file.given)),
                          to_strs(file.warnings));
  });
  core.def("write_model", [](const nb::bytes& path, const Model& model, bool keep_integers) {
    const std::string file_name = path.c_str();
    return to_strs(Unlocked().run([&] { return write_model(file_name, model, {keep_integers}); }));
  });
  core.def("read_guess", [](const nb::bytes& path, const Model& model) {
    const std::string file_name = path.c_str();
    GuessFile file = Unlocked().run([&] { return read_guess(file_name, model); });
    return nb::make_tuple(to_array(std::move(file.guess.x)),
                          to_array(std::move(file.guess.row_duals)), to_codes(file.guess.basis),
                          to_strs(file.warnings));
  });
  core.def("write_basis",
           [](const nb::bytes& path, const Model& model, const Array<std::uint8_t>& codes) {
             const std::string file_name = path.c_str();
             const std::vector<BasisStatus> basis = to_basis(codes);
             return to_strs(Unlocked().run([&] { return write_basis(file_name, model, basis); }));
           });
  core.def("is_of_a_vertex", [](const Model& model, const Array<std::uint8_t>& codes) {
    return std::ssize(codes) == model.columns() + model.rows() &&
           is_of_a_vertex(model, to_basis(codes));
  });
  core.def("generate", [](nb::handle family, const Array<std::int64_t>& sizes, std::uint64_t seed,
                          std::int64_t max_cost) {
    const std::string name = to_text(family);
    const GenerateOptions options{.sizes = to_vector(sizes), .seed = seed, .max_cost = max_cost};
    return Unlocked().run([&] { return generate(name, options); });
  });
}

}  // namespace circuitlp::python
