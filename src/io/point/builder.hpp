#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "circuitlp/io.hpp"
#include "io/text/line_reader.hpp"
#include "io/text/name_table.hpp"

namespace circuitlp::io {

/// Puts the place before a message. In a workbook, a "line" is the number of a cell.
using Locate = std::function<std::string(LineNumber line, std::string_view text)>;

[[nodiscard]] bool is_fixed(const Model& model, std::size_t column);

/// A warning if a plan's names show that it leaves out a whole label. `named` is by column.
[[nodiscard]] std::optional<std::string> warning_of_a_gap(const Model& model,
                                                          const std::vector<bool>& named);

/// Collects the values of a point by the names of a model's columns. With PointOptions::rows, the
/// rows count as further columns.
class PointBuilder {
 public:
  PointBuilder(const LineReader& lines, const Model& model, const PointOptions& options);
  PointBuilder(Locate locate, const Model& model, const PointOptions& options);

  void locate_by(Locate locate) { locate_ = std::move(locate); }

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const PointOptions& options() const { return options_; }
  /// Every spelling of every column.
  [[nodiscard]] const NameTable& names() const { return names_; }
  [[nodiscard]] int size() const { return static_cast<int>(file_.given.size()); }
  [[nodiscard]] int find(std::string_view name) const;
  [[nodiscard]] std::string name_of(int column) const;
  [[nodiscard]] bool knows(std::string_view name) const { return find(name) != NameTable::absent; }
  [[nodiscard]] bool is_left_out(std::string_view name) const;
  [[nodiscard]] bool is_complete() const { return given_columns_ == model_.columns(); }
  /// A column with no value so far, of which `name` may be a misspelling.
  [[nodiscard]] std::optional<std::string> resembled_by(std::string_view name) const;

  /// Throws InputError for a name given twice, for text that is no finite number, and as reject().
  void set(std::string_view name, std::string_view number, LineNumber line);
  void set(int column, std::string_view number, LineNumber line);
  /// Says that a table has a cell for the column, though it may be empty.
  void mention(int column) { mentioned_[column] = true; }
  /// By column, whether it has been given or mentioned.
  [[nodiscard]] const std::vector<bool>& mentioned() const { return mentioned_; }
  /// By column, where its value was given.
  [[nodiscard]] const std::vector<LineNumber>& lines() const { return lines_; }
  /// Whether a column that is left out is 0 by the file's silence alone.
  [[nodiscard]] bool minds_gaps() const {
    return !options_.weights && !options_.lenient && !omits_zeros_;
  }
  /// Warns of a label that is left out, in place of the warning that finish() would look for.
  void warn_of_gap(LineNumber line, std::string_view text);

  /// Throws InputError for a name that the model lacks, or counts it if the options say so. One
  /// that stands for a ranged row is passed over.
  void reject(std::string_view name, LineNumber line);
  [[nodiscard]] bool counts_unknown() const { return options_.lenient || options_.ignore_unknown; }
  /// The ranged row that Gurobi would have this column for, which the model lacks; or absent.
  [[nodiscard]] int ranged_row_behind(std::string_view column);
  /// Says that the format leaves out the columns that are 0.
  void omit_zeros() { omits_zeros_ = true; }

  [[noreturn]] void fail(LineNumber line, std::string_view cause) const;
  /// After the first few, warnings are counted.
  void warn(LineNumber line, std::string_view text);
  /// A warning without which the values should not be used.
  void doubt(LineNumber line, std::string_view text);
  /// Empty if there is none.
  [[nodiscard]] const std::string& first_doubt() const { return first_doubt_; }

  [[nodiscard]] PointFile finish() &&;

 private:
  void add_name(const std::string& name, int column);
  void add_names(int begin, int end);
  void add_rows();
  void store(int column, std::string_view name, std::string_view number, LineNumber line);
  void note_if_shared(std::string_view name, LineNumber line);

  Locate locate_;
  const Model& model_;
  PointOptions options_;
  NameTable names_;
  std::vector<int> columns_;               ///< by name; a column may have a second spelling
  std::optional<NameTable> ranged_names_;  ///< of the ranged rows, once they are needed
  std::vector<int> ranged_rows_;
  PointFile file_;
  std::vector<bool> mentioned_;
  std::vector<LineNumber> lines_;
  LineNumber last_line_ = 0;
  bool has_warned_of_gap_ = false;
  int given_count_ = 0;
  int given_columns_ = 0;
  bool has_noted_shared_ = false;
  bool omits_zeros_ = false;
  LineNumber warning_count_ = 0;
  std::string first_doubt_;
  NameTable unknown_;
  LineNumber first_unknown_line_ = 0;
};

struct Assignment {
  std::string_view name;
  std::string_view value;
};

/// The value is the last word, because a name may hold spaces.
[[nodiscard]] Assignment split_last_word(std::string_view line);

using SolutionReader = void (*)(LineReader& lines, PointBuilder& point);

/// The reader for the style of another solver whose first line has been put back in `lines`; null
/// if there is none. It may pass over that line, if it holds no value.
[[nodiscard]] SolutionReader find_solution_reader(LineReader& lines, const PointBuilder& point);

void read_cplex_xml(LineReader& lines, PointBuilder& point);

/// Whether the text is an .slx file of Xpress, which begins as a basis does, and as a table may.
[[nodiscard]] bool is_xpress_slx(std::string_view text, const PointBuilder& point);
/// The reader for a style of Xpress that may begin with this line; null if there is none.
[[nodiscard]] SolutionReader find_xpress_reader(std::string_view line);

/// A list of names and values, or a table as pandas or a spreadsheet saves it.
void read_table(LineReader& lines, PointBuilder& point);

/// Reads the file if it is a workbook, and says whether it is. No line may have been asked for.
bool read_if_workbook(LineReader& lines, PointBuilder& point);

/// Is told what a result of ours holds beside its point.
class ResultListener {
 public:
  virtual ~ResultListener() = default;

  virtual void on_dual(std::string_view row, std::string_view number, LineNumber line) = 0;
  virtual void on_basis() = 0;
  /// `kind` and `status` are the keys under which the basis lists the name.
  virtual void on_status(std::string_view kind, std::string_view status, std::string_view name,
                         LineNumber line) = 0;
};

/// Reads the rest of `lines` as JSON: a result, an object of names and values, or Gurobi's
/// solution.
void read_json_point(LineReader& lines, PointBuilder& point, ResultListener* listener);

/// Reads any of the formats above. With a listener, a result that has no point is only a warning.
void read_by_content(LineReader& lines, PointBuilder& point, ResultListener* listener = nullptr);

}  // namespace circuitlp::io
