#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/support/watch.hpp"
#include "circuitlp/io.hpp"
#include "report/table.hpp"

namespace circuitlp::app {

/// Keeps an output file from taking the place of a standard stream that the caller has closed.
void reserve_standard_streams();

/// To standard output. Throws InputError if it cannot be written.
void print_output(std::string_view text);
/// To standard error, as it is.
void print_aside(std::string_view text);
/// A line on standard error, escaped for a terminal.
void print_warning(std::string_view message);
void print_error(std::string_view message);

/// Reads a model, and prints its warnings. A `sense` takes the place of the file's.
[[nodiscard]] ModelFile load_model(const std::string& path, std::optional<Sense> sense = {},
                                   const ReadOptions& options = {}, bool holds_integers = false);

/// The name of the file without its folder, or nothing for standard input.
[[nodiscard]] std::string file_title(const std::string& path);

/// Reads weights of columns and rows, as load_point() does, with NaN for each that is left out.
[[nodiscard]] std::vector<double> load_weights(const std::string& path, ModelFile& file);

/// Reads a point of the file's model. Prints its warnings, and adds them to the file's.
[[nodiscard]] std::vector<double> load_point(const std::string& path, ModelFile& file,
                                             const PointOptions& options = {});
/// Prints the warnings about another file, and keeps them with those about the model.
void pass_on(const std::vector<std::string>& warnings, ModelFile& file);

/// A line on standard error that is redrawn in place, and erased at the end.
/// It shows only on a terminal.
class ProgressLine {
 public:
  explicit ProgressLine(bool wanted);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { erase(); }

  /// Whether it is time for another show(). Cheap enough to ask at every pivot.
  [[nodiscard]] bool is_due() const { return enabled_ && seconds() >= due_; }
  /// The text must be ASCII. It is cut to the width of the terminal.
  void show(std::string_view text);
  void erase();
  /// Leaves whole lines above it, if it shows.
  void say(std::string_view lines);
  [[nodiscard]] double seconds() const { return clock_.seconds(); }

 private:
  static constexpr double period = 0.1;

  Stopwatch clock_;
  bool enabled_;
  bool visible_ = false;
  double due_ = period;
};

}  // namespace circuitlp::app
