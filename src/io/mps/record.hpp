#pragma once

#include <array>
#include <string>
#include <string_view>

#include "io/mps/fields.hpp"
#include "io/text/line_reader.hpp"
#include "io/text/name_table.hpp"
#include "io/text/number.hpp"

namespace circuitlp::io {

enum class MpsSection { none, sense, objective_name, rows, columns, rhs, ranges, bounds, end };

/// A data line whose numbers are read and whose names are known.
struct MpsRecord {
  enum class Kind { data, comment, integers_begin, integers_end };
  struct Item {
    int index = 0;  ///< of a column in BOUNDS, and elsewhere of a row
    Number number;
    std::string_view text;  ///< of the number; empty if a bound has none
  };

  Kind kind = Kind::data;
  std::string_view type;
  std::string_view name;
  std::string_view
      new_column;  ///< of a bound on a column that COLUMNS lacks, whose index is absent
  std::array<Item, 2> items;
  std::size_t count = 0;
};

/// Reads the data lines of an MPS file, and tells free format from fixed by their content.
///
/// Most lines mean the same in both. The words of a line are tried first, and its fixed columns
/// only if the words make no sense and every line so far has kept to those columns. Once a line
/// has needed them, the columns are tried first.
class MpsRecordReader {
 public:
  MpsRecordReader(const LineReader& lines, const NameTable& rows, const NameTable& columns,
                  bool exact)
      : lines_(lines), rows_(rows), columns_(columns), exact_(exact) {}

  /// The current line, valid until the next call. Throws InputError.
  const MpsRecord& read(MpsSection section, MpsWords words);

 private:
  enum class Layout { either, free, fixed };

  bool read_either(MpsWords& words);
  bool read_free(MpsWords& words);
  bool read_fixed();
  bool read_words(const MpsWords& words);
  bool read_bound_words(const MpsWords& words);
  bool resolve(const MpsFields& fields);
  bool resolve_marker(const MpsFields& fields);
  bool resolve_bound(const MpsFields& fields);
  bool reject(std::string cause);

  const LineReader& lines_;
  const NameTable& rows_;
  const NameTable& columns_;
  bool exact_;
  Layout layout_ = Layout::either;
  MpsSection section_ = MpsSection::none;
  MpsRecord record_;
  bool takes_new_column_ = false;
  std::string cause_;  ///< why the line's first reading of a plausible shape failed
};

}  // namespace circuitlp::io
