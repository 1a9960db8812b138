#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// A file that takes its new content whole or not at all. Text goes to a temporary file beside it,
/// which commit() renames. A symbolic link is followed. A pipe, a device, /dev/stdout and "-" (for
/// standard output) are written directly. Every failure throws InputError with the path and cause.
class OutputFile {
 public:
  /// Checks that the path can be written, and changes nothing.
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Without a commit(), an older file stays as it was.
  ~OutputFile();

  /// Unbuffered, so pass large pieces.
  void write(std::string_view text);
  /// Puts the file in its place. Later writes extend it there, which suits a stream.
  void commit();

  [[nodiscard]] bool is_standard_output() const { return inherited_ == 1; }
  /// Throws unless `other`, an input or another output, is a different file.
  /// `role` says what the other is, as in "the model".
  void refuse_to_overwrite(const OutputFile& other, std::string_view role) const;
  void refuse_to_overwrite(const std::string& input_path, std::string_view role) const;

 private:
  void open_temporary();
  void discard_temporary();
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail(int error) const;

  std::string path_;       ///< as it was given
  std::string target_;     ///< the regular file to replace; empty when writing directly
  std::string temporary_;  ///< while there is one
  std::string identity_;   ///< equal for two names of one file; empty if sharing it is harmless
  int descriptor_ = -1;
  int inherited_ = -1;  ///< the process's descriptor that the path stands for, if any
};

/// The result as JSON, by the model's names. Throws InputError if it has another model's size.
[[nodiscard]] std::string result_json(const Model& model, const Result& result);

/// A name and a value on each line, for every column. Throws InputError as result_json does.
[[nodiscard]] std::string solution_text(const Model& model, std::span<const double> x);

struct ResultFile {
  Result result;
  Sense sense = Sense::minimize;  ///< in which the model was solved
};

/// Reads what result_json wrote. Throws InputError.
[[nodiscard]] ResultFile read_result(const std::string& path, const Model& model);

struct TraceOptions {
  /// Give the point whenever x + length * direction differs from it at all, as exact work needs.
  bool every_correction = false;
};

/// Writes a walk as JSON Lines while it is taken, in memory that does not grow with it.
/// The file is committed with its first line. If no feasible point is found, there is no line.
class TraceWriter : public Observer {
 public:
  /// The model and the file must outlive the writer.
  TraceWriter(const Model& model, OutputFile& file, const TraceOptions& options = {});

  Control on_start(std::span<const double> x, double objective) override;
  Control on_step(const Step& step) override;

 private:
  [[nodiscard]] bool has_drifted(std::span<const double> x) const;

  const Model& model_;
  OutputFile& file_;
  TraceOptions options_;
  std::vector<std::string> keys_;  ///< the columns' names in JSON
  std::vector<double> unit_;       ///< by column, the change that moves some row or the cost by 1
  std::vector<double> replay_;     ///< the point as a reader of the trace has it
  std::string line_;
};

}  // namespace circuitlp
