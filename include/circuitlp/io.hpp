#pragma once

#include <string>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

struct ReadOptions {
  bool exact = false;  ///< also fill Model::literals
};

struct ModelFile {
  Model model;
  std::vector<std::string> warnings;  ///< each as "file:line: what was assumed"
};

/// Reads MPS, CPLEX LP or DIMACS, plain or packed, told apart by content; "-" is standard input.
/// Throws InputError with the message "file:line: cause".
[[nodiscard]] ModelFile read_model(const std::string& path, const ReadOptions& options = {});

/// Writes the LP format if `path` ends in .lp or .lp.gz and otherwise MPS, gzipped if it ends in
/// .gz; "-" is standard output. Every number reads back as the same double. A file is replaced
/// whole or not at all. Returns warnings, about names that the format cannot hold.
/// Throws InputError.
std::vector<std::string> write_model(const std::string& path, const Model& model);

struct PointOptions {
  /// For a guess, which may be of another model: names that the model lacks are counted in one
  /// warning, and a column left out is NaN. It stays 0 in a format that lists only the nonzeros.
  bool lenient = false;
  /// Of a table's columns, prefer the one headed "weight" to the one headed "value".
  bool weights = false;
  /// The file may name rows too, whose values then follow those of the columns. A name that both a
  /// column and a row have is the column's, and "row:NAME" is the row's.
  bool rows = false;
  /// Names that the model lacks are counted in one warning, unless it lacks them all.
  bool ignore_unknown = false;
};

struct PointFile {
  std::vector<double> values;         ///< by column; 0 for one that is left out, unless lenient
  std::vector<bool> given;            ///< by column, whether the file holds a value for it
  std::vector<std::string> warnings;  ///< each as "file:line: what was assumed"
};

/// Reads a value for each column, by name: from a result's JSON, a JSON object, a list or a table
/// of names and values, or another solver's solution file. Throws InputError.
[[nodiscard]] PointFile read_point_file(const std::string& path, const Model& model,
                                        const PointOptions& options = {});

/// The values of read_point_file. Since it cannot warn, it throws InputError as well where a line
/// or a number of a table is in real doubt.
[[nodiscard]] std::vector<double> read_point(const std::string& path, const Model& model);

}  // namespace circuitlp
