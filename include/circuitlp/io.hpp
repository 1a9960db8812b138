#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

struct ReadOptions {
  bool exact = false;  ///< also fill Model::literals
  /// Keep an MPS file's other N rows than the objective, as rows with no bounds.
  bool keep_free_rows = false;
};

struct ModelFile {
  Model model;
  std::vector<std::string> warnings;  ///< each as "file:line: what was assumed"
};

/// Reads MPS, LP, DIMACS or .ine, plain or packed, told apart by content; "-" is standard input.
/// Throws InputError with the message "file:line: cause".
[[nodiscard]] ModelFile read_model(const std::string& path, const ReadOptions& options = {});

/// The same for the contents of such a file, which its messages call "<memory>".
[[nodiscard]] ModelFile read_model_from_memory(std::string_view bytes,
                                               const ReadOptions& options = {});

struct WriteOptions {
  bool keep_integers = false;  ///< mark the integer columns, and so write more than the relaxation
};

/// Writes the LP format for .lp, cdd's and lrs's for .ine and otherwise MPS, gzipped if `path` adds
/// .gz; "-" is standard output. Every number reads back as the same double. A file is replaced
/// whole or not at all. Returns warnings, about integer columns that were relaxed, and about names
/// and exact numbers that the format cannot hold. Throws InputError.
std::vector<std::string> write_model(const std::string& path, const Model& model,
                                     const WriteOptions& options = {});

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
  /// If the file holds a fraction such as 1/3, all the values as text for exact work.
  std::vector<std::string> exact_values = {};
};

/// Reads a value for each column, by name: from a result's JSON, a JSON object, a list or a table
/// of names and values, or another solver's solution file. Throws InputError.
[[nodiscard]] PointFile read_point_file(const std::string& path, const Model& model,
                                        const PointOptions& options = {});

/// The values of read_point_file. Since it cannot warn, it throws InputError as well where a line
/// or a number of a table is in real doubt.
[[nodiscard]] std::vector<double> read_point(const std::string& path, const Model& model);

struct GuessFile {
  Guess guess;
  std::vector<std::string> warnings;  ///< each as "file:line: what was assumed"
};

/// Reads a guess for Options::guess: any point, a result with its duals and its basis, an MPS basis
/// file, or a basis file of HiGHS. It may be of another model: names that this one lacks are
/// counted in one warning. Throws InputError with the message "file:line: cause".
[[nodiscard]] GuessFile read_guess(const std::string& path, const Model& model);

/// Writes a basis, such as Result::basis, in HiGHS's format if `path` ends in .highs and otherwise
/// in the MPS basis format, in the manner of write_model. Neither format has a place for `between`
/// on a variable with a bound, so that is refused: a solve by Method::hybrid, with the result as
/// its guess, gives a basis without it. Throws InputError.
std::vector<std::string> write_basis(const std::string& path, const Model& model,
                                     std::span<const BasisStatus> basis);

}  // namespace circuitlp
