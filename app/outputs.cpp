#include "outputs.hpp"

#include <algorithm>

#include "base/model/relaxation.hpp"
#include "commands.hpp"
#include "report/frontier_tables.hpp"
#include "terminal.hpp"

namespace circuitlp::app {

void Outputs::protect(const std::string& path, const std::string& role) {
  for (const auto& [other, other_role] : inputs_) {
    if (path == "-" && other == "-") {
      throw UsageError(other_role + " and " + role + " cannot both be standard input");
    }
  }
  inputs_.emplace_back(path, role);
}

OutputFile* Outputs::open(const std::string& path, const std::string& flag) {
  if (path.empty()) return nullptr;
  OutputFile& file = files_.emplace_back(path, flag).first;
  for (const auto& [input, role] : inputs_) file.refuse_to_overwrite(input, role);
  for (const auto& [other, other_flag] : files_) {
    if (&other != &file) file.refuse_to_overwrite(other, "the output of " + other_flag);
  }
  return &file;
}

bool Outputs::attempt(const std::function<void()>& writing) {
  try {
    writing();
    return true;
  } catch (const InputError& error) {
    errors_.emplace_back(error.what());
    return false;
  }
}

void Outputs::write(OutputFile* file, const std::function<std::string()>& text) {
  if (file == nullptr) return;
  attempt([&] {
    file->write(text());
    file->commit();
  });
}

void Outputs::write_result(const ModelFile& file, Result& result, ResultFiles files,
                           const std::string& solution_path) {
  if (files.solution != nullptr && !result.feasible) {
    result.warnings.push_back("there is no feasible point, so " + solution_path +
                              " was not written");
    files.solution = nullptr;
  }
  // The reader has said so already, with the line.
  if (const auto relaxed = relaxation_warning(file.model)) std::erase(result.warnings, *relaxed);
  for (const std::string& warning : result.warnings) print_warning(warning);
  result.warnings.insert(result.warnings.begin(), file.warnings.begin(), file.warnings.end());
  write(files.json, [&] { return result_json(file.model, result); });
  write(files.solution, [&] { return solution_text(file.model, result.x); });
  // With no point there was no line, and an older trace must not pass for this one.
  if (!result.feasible) write(files.trace, [] { return ""; });
}

void Outputs::write_moves(OutputFile* file, const Model& model, std::span<const double> plan,
                          const Result& result) {
  if (file == nullptr) return;
  if (!result.feasible)
    return print_warning("there is no feasible point, so no moves were written");
  write(file, [&] { return moves_csv(model, plan, result.x); });
}

void Outputs::print(const std::string& text) {
  if (std::ranges::any_of(files_,
                          [](const auto& file) { return file.first.is_standard_output(); })) {
    print_aside(text);
  } else {
    attempt([&] { print_output(text); });
  }
}

bool Outputs::finish() const {
  for (const std::string& error : errors_) print_error(error);
  return errors_.empty();
}

}  // namespace circuitlp::app
