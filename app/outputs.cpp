#include "outputs.hpp"

#include <algorithm>

#include "terminal.hpp"

namespace circuitlp::app {

void Outputs::protect(const std::string& path, const std::string& role) {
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
