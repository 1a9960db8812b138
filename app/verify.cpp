#include "circuitlp/verify.hpp"

#include <fmt/core.h>

#include "circuitlp/output.hpp"
#include "commands.hpp"
#include "outputs.hpp"
#include "report/explanation.hpp"
#include "terminal.hpp"

namespace circuitlp::app {
namespace {

std::string status_claim(const Model& model, const Result& result) {
  const std::string_view sense = model.sense == Sense::maximize ? "maximum" : "minimum";
  const Frontier* frontier = result.frontier ? &*result.frontier : nullptr;
  if (frontier != nullptr && result.gap) {
    return fmt::format(
        "the curve is no more than {:.3g}% worse than the true one, and ends at a feasible point "
        "of "
        "objective {:.13g}",
        100 * *result.gap, result.objective + 0.0);
  }
  switch (result.status) {
    case Status::optimal:
      if (frontier != nullptr && frontier->budget < infinity) {
        return fmt::format(
            "the {} {} {} is {:.13g}", sense,
            frontier->against ? "with the row at no more than" : "within a change of",
            frontier->budget, result.objective + 0.0);
      }
      return fmt::format("optimal, with the {} {:.13g}", sense, result.objective + 0.0);
    case Status::infeasible:
      if (!result.conflict) return "infeasible";
      return "infeasible, by a conflict of " +
             counted(std::ssize(result.conflict->members), "bound");
    case Status::unbounded:
      return fmt::format("unbounded, with no {}", sense);
    default:
      std::string text(to_string(result.status));
      if (result.feasible) {
        text += fmt::format(", at a feasible point of objective {:.13g}", result.objective + 0.0);
      }
      if (result.bound) text += fmt::format(", and no point is better than {:.13g}", *result.bound);
      return result.feasible || result.bound ? text : text + ", which claims nothing";
  }
}

std::string claim(const Model& model, const Result& result) {
  std::string text = status_claim(model, result);
  if (result.held) text += ", with the integer columns held";
  for (const std::string& outcome : next_objectives(model, result)) text += "; then " + outcome;
  if (!result.relaxation) return text;
  if (result.status == Status::infeasible)
    return text + ", however the allowed bounds are loosened";
  if (!result.feasible) return text;
  return fmt::format("{}, after a loosening of {:.10g}{}", text, result.relaxation->total,
                     result.relaxation->is_least ? ", which is the least" : "");
}

/// Prints the outcome of a check, and returns whether it passed.
bool report(std::string_view subject, std::string_view claimed, const Faults& faults) {
  if (faults.count == 0) {
    print_output(fmt::format("{} verified: {}\n", subject, claimed));
    return true;
  }
  std::string text = fmt::format("{} FAILED with {}\n", subject, counted(faults.count, "fault"));
  for (const std::string& fault : faults.first) text += fmt::format("  {}\n", fault);
  if (const auto more = faults.count - std::ssize(faults.first); more > 0) {
    text += fmt::format("  and {} more\n", more);
  }
  print_output(text);
  return false;
}

}  // namespace

Exit run(const VerifyArguments& arguments) {
  Outputs inputs;
  inputs.protect(arguments.model, "the model");
  inputs.protect(arguments.result, "the result");
  inputs.protect(arguments.trace, "the trace");
  // A free row changes no proof, and the result may be about one.
  Model model = load_model(arguments.model, {}, {.keep_free_rows = true}).model;
  const auto [result, sense] = read_result(arguments.result, model);
  if (sense != model.sense) {
    print_warning(fmt::format("the result was solved with {}, against the model's own sense",
                              sense == Sense::maximize ? "--maximize" : "--minimize"));
    model.sense = sense;
  }
  bool passed = report("Result", claim(model, result), verify_result(model, result));
  if (!arguments.trace.empty()) {
    passed &=
        report("Walk", counted(result.steps, "step"), verify_walk(model, result, arguments.trace));
  }
  return passed ? Exit::success : Exit::bad_input;
}

}  // namespace circuitlp::app
