#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "circuitlp/circuits.hpp"
#include "circuitlp/conflict.hpp"
#include "circuitlp/frontier.hpp"
#include "circuitlp/generate.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/relax.hpp"
#include "circuitlp/solve.hpp"

// Each subcommand is a plain struct of arguments, which main.cpp fills, and a run() in a file of
// its own. A path that was not given is empty. Bad input is thrown as InputError.
namespace circuitlp::app {

enum class Exit {
  success = 0,
  bad_input = 1,  ///< or a failed check
  bad_usage = 2,
  stopped = 3,  ///< by a limit or an interrupt
  numerical_failure = 4,
};

[[nodiscard]] Exit exit_for(Status status);

/// Arguments that make no sense together. The command ends with Exit::bad_usage.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct SolveArguments {
  std::string model;
  std::string start;
  std::string guess;
  std::string weights = "paper";  ///< or "balanced", or a path
  std::optional<Sense> sense;     ///< in place of the model's own
  Options options;                ///< all but the start, the guess and the weights
  std::string json;
  std::string trace;
  std::string solution;
  std::string basis;
  std::string moves;
  std::string report;
  bool exact = false;
  bool quiet = false;
};
Exit run(const SolveArguments& arguments);

struct FrontierArguments {
  std::string model;
  std::string from;
  std::string weights = "columns";  ///< or "paper", or a path
  std::string weights_down;
  bool ignore_unknown = false;
  std::optional<Sense> sense;
  FrontierOptions options;  ///< the budget and the limits
  std::string json;
  std::string trace;
  std::string solution;
  std::string report;
  std::string csv;
  std::string moves;
  bool quiet = false;
};
Exit run(const FrontierArguments& arguments);

struct ConflictArguments {
  std::string model;
  ConflictOptions options;
  std::string json;
  std::string output;
  std::string report;
  bool quiet = false;
};
Exit run(const ConflictArguments& arguments);

struct RelaxArguments {
  std::string model;
  std::string weights;
  std::optional<Sense> sense;
  RelaxOptions options;  ///< the limit alone
  std::string json;
  std::string solution;
  std::string output;
  std::string report;
  bool quiet = false;
};
Exit run(const RelaxArguments& arguments);

struct WalkArguments {
  std::string model;
  std::string from;
  std::string to;
  std::optional<Sense> sense;
  DecompositionOptions options;
  bool shortest = false;
  SearchOptions search;  ///< all but the time limit
  std::string json;
  std::string trace;
  std::string report;
  bool quiet = false;
};
Exit run(const WalkArguments& arguments);

struct CircuitsArguments {
  std::string model;
  std::string at;
  std::optional<Sense> sense;
  EnumerationOptions options;  ///< the limits alone
  bool diameter = false;
  bool imbalance = false;
  std::int64_t max_points = SearchOptions().max_points;
  std::string json;
  bool quiet = false;
};
Exit run(const CircuitsArguments& arguments);

struct VerifyArguments {
  std::string model;
  std::string result;
  std::string trace;
};
Exit run(const VerifyArguments& arguments);

struct GenerateArguments {
  std::string family;
  GenerateOptions options;
  std::string output = "-";
};
Exit run(const GenerateArguments& arguments);

struct BenchArguments {
  std::vector<std::string> paths;
  std::string variants = "parametric,dual,interior,primal,cold,simplex";
  double time_limit = 120;
  std::string csv;
  std::string report;
  bool quiet = false;
};
Exit run(const BenchArguments& arguments);

/// Such as "1.2.3".
[[nodiscard]] std::string_view version();

}  // namespace circuitlp::app
