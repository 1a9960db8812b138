#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "io/text/name_table.hpp"

namespace circuitlp::io {

/// Takes a file's text piece by piece.
using TextSink = std::function<void(std::string_view)>;

/// The names of a model as a format can hold them: its own where possible, and all distinct.
class WrittenNames {
 public:
  /// Returns a name that the format can hold, also with a suffix such as _2.
  using Respell = std::string (*)(std::string name);

  WrittenNames(const Model& model, Respell respell);

  [[nodiscard]] const std::string& column(int index) const { return columns_[index]; }
  [[nodiscard]] const std::string& row(int index) const { return rows_[index]; }
  /// A name like `wish` that no row, column or earlier result has.
  [[nodiscard]] std::string fresh(const std::string& wish);
  /// Say which names were changed.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void settle(std::vector<std::string>& names, Respell respell, std::string_view kind);

  std::vector<std::string> columns_;
  std::vector<std::string> rows_;
  NameTable taken_;
  std::vector<std::string> warnings_;
};

/// The Respell of MPS.
[[nodiscard]] std::string respell_for_mps(std::string name);

/// `text` as one line of valid UTF-8 that LineReader gives back unchanged.
[[nodiscard]] std::string as_one_line(std::string_view text);

/// A bound as a decimal, with 1e30 for infinity, which every solver reads.
[[nodiscard]] std::string bound_text(double bound);

/// Each takes an Admitted model, marks its integer columns, and returns its warnings. It throws
/// InputError for a model that the format cannot hold.
std::vector<std::string> write_mps(const Model& model, const TextSink& sink);
std::vector<std::string> write_lp(const Model& model, const TextSink& sink);
/// The same in exact numbers, for a model with no integer columns.
std::vector<std::string> write_ine(const Model& model, const TextSink& sink);

/// Each takes a basis with as many basic variables as rows, and returns its warnings.
std::vector<std::string> write_mps_basis(const Model& model, std::span<const BasisStatus> basis,
                                         const TextSink& sink);
std::vector<std::string> write_highs_basis(const Model& model, std::span<const BasisStatus> basis,
                                           const TextSink& sink);

}  // namespace circuitlp::io
