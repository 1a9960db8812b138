#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"
#include "circuitlp/solve.hpp"

// Circuits as exact objects. In exact work a double stands for its shortest decimal, so that 0.1 is
// 1/10, unless Model::literals gives the file's number. Exact results are text, such as "-12" or
// "-406659/875". Points and directions are by column. Bad input throws InputError.
namespace circuitlp {

/// solve(), with Step::circuit and Step::exact_x for each step that is proved to follow a circuit,
/// and with Result::exact_objective if an optimum is proved in rational arithmetic. A warning says
/// what could not be proved. The time limit and the observer's wish to stop cover the proofs too.
/// An observer that has no use for the circuits saves their time with `prove_steps` false.
[[nodiscard]] Result solve_exact(const Model& model, const Options& options = {},
                                 Observer* observer = nullptr, bool prove_steps = true);

/// Whether the vector is a multiple of a circuit. A vector of integers is judged exactly, and any
/// other is allowed the rounding error of a computed direction.
/// Throws InputError if the polyhedron contains a line.
[[nodiscard]] bool is_circuit(const Model& model, std::span<const double> vector);
/// The same, exactly, for integers, decimals and fractions of any length.
[[nodiscard]] bool is_circuit(const Model& model, std::span<const std::string> vector);

/// How a decomposition or an enumeration ended. Only a complete one holds any circuits.
enum class Outcome {
  complete,
  limit,              ///< of time, or of the number of circuits; the message says which
  interrupted,        ///< the caller asked to stop
  numerical_failure,  ///< the result failed its check, and the message says how
};

struct DecompositionOptions {
  /// Work in rational arithmetic. Input that is feasible only to within rounding, such as
  /// 0.3333333333333333, is replaced by exactly feasible input next to it, with a warning.
  bool exact = false;
  double time_limit = infinity;  ///< seconds
};

/// A sum of at most dim(P) circuits, each of which changes every inequality the way the sum does,
/// or not at all. These properties have been checked on the model as it was given.
struct Decomposition {
  struct Term {
    std::vector<int> columns;          ///< the columns that move, in ascending order
    std::vector<double> direction;     ///< g on those columns, with ||Bg||_1 = 1
    double length = 0;                 ///< the term is length * direction
    double steepness = 0;              ///< cost'g
    std::vector<std::string> circuit;  ///< in exact work: g on `columns` in coprime integers
    std::string multiple;              ///< in exact work: the term is multiple * circuit
    std::string exact_length = {};     ///< in exact work
    std::string exact_steepness = {};  ///< in exact work
  };

  Outcome outcome = Outcome::numerical_failure;
  std::string message;                  ///< why it is not complete
  std::vector<Term> terms;              ///< the most improving first, in the model's own sense
  std::vector<double> from;             ///< of a walk: its first point, after any repair
  std::vector<std::string> exact_from;  ///< of an exact walk: the same in fractions
  std::vector<std::string> warnings;
};

/// Splits a direction that keeps the equalities. The observer is only asked whether to go on.
/// Throws InputError if the polyhedron contains a line, as walk() does.
[[nodiscard]] Decomposition decompose(const Model& model, std::span<const double> direction,
                                      const DecompositionOptions& options = {},
                                      Observer* observer = nullptr);
/// The same for integers, decimals and fractions of any length.
[[nodiscard]] Decomposition decompose(const Model& model, std::span<const std::string> direction,
                                      const DecompositionOptions& options = {},
                                      Observer* observer = nullptr);

/// Splits to - from, for two points of the polyhedron. Taken in order, the terms are a walk on
/// which every point is feasible and no constraint moves back and forth. Once it is checked, the
/// observer is shown its steps, whose `blocked_by` lists the bounds that become tight.
[[nodiscard]] Decomposition walk(const Model& model, std::span<const double> from,
                                 std::span<const double> to,
                                 const DecompositionOptions& options = {},
                                 Observer* observer = nullptr);
/// The same for integers, decimals and fractions of any length.
[[nodiscard]] Decomposition walk(const Model& model, std::span<const std::string> from,
                                 std::span<const std::string> to,
                                 const DecompositionOptions& options = {},
                                 Observer* observer = nullptr);

struct EnumerationProgress {
  int stage = 0;  ///< from 0 up to `stages`; the later ones take much the longest
  int stages = 0;
  std::int64_t circuits = 0;  ///< found so far, counting g and -g as one
};

struct EnumerationOptions {
  /// List only the circuits that are strictly feasible at this point. One that is feasible only to
  /// within rounding is treated as in an exact walk.
  std::optional<std::vector<double>> at;
  /// In place of `at`, a point in integers, decimals and fractions of any length.
  std::optional<std::vector<std::string>> exact_at;
  /// Give up if there are more than this, counting g and -g as one. At a point, the search may hold
  /// more circuits on its way than at its end, and also gives up if those are too many.
  std::int64_t max_circuits = 2'000'000;
  double time_limit = infinity;  ///< seconds
  /// Called every few milliseconds, if it is set. An exception thrown here reaches the caller.
  std::function<Control(const EnumerationProgress&)> on_progress;
  /// At a point, go on to count the steepness values of all the circuits, feasible or not.
  bool step_bound = true;
};

/// Circuits in coprime integers, as compressed sparse rows: circuit i has the entries
/// start[i] <= k < start[i + 1], in ascending order of column.
struct Circuits {
  Outcome outcome = Outcome::complete;
  std::string message;  ///< why it is not complete
  std::vector<std::int64_t> start = {0};
  std::vector<int> column;
  std::vector<std::int64_t> value;            ///< 0 for an entry that does not fit
  std::map<std::int64_t, std::string> large;  ///< those entries, by k

  // The rest is filled only at a point. The steepness values and the step bound are -1 if they were
  // not wanted, or if the whole polyhedron's circuits could not be listed within the limits.
  std::vector<double> steepness;      ///< cost'g / ||Bg||_1, by circuit
  int dimension = 0;                  ///< dim(P)
  std::int64_t steepness_values = 0;  ///< distinct ones over all of C(A, B), compared exactly
  std::int64_t step_bound = 0;        ///< their product: no steepest-descent walk is longer
  std::vector<std::string> warnings;

  [[nodiscard]] std::int64_t size() const { return std::ssize(start) - 1; }
  /// Entry k in decimal, whatever its size.
  [[nodiscard]] std::string text(std::int64_t k) const {
    return value[k] != 0 ? std::to_string(value[k]) : large.at(k);
  }
};

/// All of C(A, B), each pair g, -g given by the one whose first entry is positive. At a point, the
/// strictly feasible ones instead, the most improving first in the model's own sense.
/// Throws InputError if the polyhedron contains a line.
[[nodiscard]] Circuits enumerate_circuits(const Model& model,
                                          const EnumerationOptions& options = {});

/// Limits for the exact measures below, which suit small polyhedra. A search also gives up if it
/// would hold over 1 GiB.
struct SearchOptions {
  std::int64_t max_circuits = 2'000'000;  ///< counting g and -g as one
  /// Each point that a step leads to counts once for each end that is still looked for from it.
  std::int64_t max_points = 200'000'000;
  double time_limit = infinity;  ///< seconds
};

/// A walk of the fewest circuit steps, each of which goes as far as the polyhedron allows. It comes
/// as an exact walk() does, but its terms are in the order of the walk, and a constraint may move
/// back and forth. A vertex can always be reached. Throws InputError if the last point is proved to
/// be out of reach, as one that is on no bound is, or if the polyhedron contains a line.
[[nodiscard]] Decomposition shortest_walk(const Model& model, std::span<const double> from,
                                          std::span<const double> to,
                                          const SearchOptions& options = {},
                                          Observer* observer = nullptr);
/// The same for integers, decimals and fractions of any length.
[[nodiscard]] Decomposition shortest_walk(const Model& model, std::span<const std::string> from,
                                          std::span<const std::string> to,
                                          const SearchOptions& options = {},
                                          Observer* observer = nullptr);

struct Diameter {
  Decomposition walk;  ///< it has the outcome, and its number of terms is the diameter
  std::vector<std::vector<std::string>> vertices;  ///< all of them, in ascending order
};

/// The longest shortest_walk() from one vertex to another, whose steps the observer is shown.
/// Throws InputError if the polyhedron is empty or contains a line.
[[nodiscard]] Diameter circuit_diameter(const Model& model, const SearchOptions& options = {},
                                        Observer* observer = nullptr);

struct Imbalance {
  Outcome outcome = Outcome::complete;
  std::string message;               ///< why it is not complete
  std::string ratio;                 ///< a fraction, which is 1 if there are no circuits
  std::vector<int> columns;          ///< those that a circuit with this ratio moves
  std::vector<std::string> circuit;  ///< that circuit on `columns`, in coprime integers
  std::vector<std::string> warnings;
};

/// The largest ratio of the sizes of two nonzeros of Bg, over all circuits g. The observer is only
/// asked whether to go on. Throws InputError if the polyhedron contains a line.
[[nodiscard]] Imbalance circuit_imbalance(const Model& model, const SearchOptions& options = {},
                                          Observer* observer = nullptr);

}  // namespace circuitlp
