#include "terminal.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "base/model/relaxation.hpp"
#include "base/support/text.hpp"
#include "circuitlp/output.hpp"
#include "walk/directions/chosen_norm.hpp"

namespace circuitlp::app {
namespace {

bool can_redraw() {
  const char* kind = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t terminal_width() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void reserve_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0) ::open("/dev/null", O_RDONLY);  // takes the lowest number
  }
}

void print_output(std::string_view text) { OutputFile("-").write(text); }

void print_aside(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void print_warning(std::string_view message) {
  print_aside(fmt::format("circuitlp: warning: {}\n", printable(message)));
}

void print_error(std::string_view message) {
  print_aside(fmt::format("circuitlp: error: {}\n", printable(message)));
}

ModelFile load_model(const std::string& path, std::optional<Sense> sense,
                     const ReadOptions& options, bool holds_integers) {
  ModelFile file = read_model(path, options);
  if (sense) {
    file.model.sense = *sense;
    std::erase_if(file.warnings, [](const std::string& warning) {
      return warning.ends_with("--maximize is probably meant");
    });
  }
  if (const auto relaxed = relaxation_warning(file.model); relaxed && holds_integers) {
    std::erase_if(file.warnings, [&](const std::string& text) { return text.ends_with(*relaxed); });
  }
  for (const std::string& warning : file.warnings) print_warning(warning);
  return file;
}

std::string file_title(const std::string& path) {
  return path == "-" ? "" : std::filesystem::path(path).filename().string();
}

std::vector<double> load_weights(const std::string& path, ModelFile& file) {
  PointFile read = read_point_file(path, file.model, {.weights = true, .rows = true});
  pass_on(read.warnings, file);
  return given_weights(std::move(read.values), read.given);
}

void pass_on(const std::vector<std::string>& warnings, ModelFile& file) {
  for (const std::string& warning : warnings) {
    print_warning(warning);
    file.warnings.push_back(warning);
  }
}

std::vector<double> load_point(const std::string& path, ModelFile& file,
                               const PointOptions& options) {
  PointFile point = read_point_file(path, file.model, options);
  pass_on(point.warnings, file);
  return std::move(point.values);
}

ProgressLine::ProgressLine(bool wanted) : enabled_(wanted && can_redraw()) {}

void ProgressLine::show(std::string_view text) {
  if (!enabled_) return;
  // Room is left for the ^C that the terminal echoes: a line that wraps cannot be erased.
  const std::size_t width = terminal_width();
  print_aside(fmt::format("\r{}\x1b[K", text.substr(0, width > 3 ? width - 3 : 0)));
  visible_ = true;
  due_ = seconds() + period;
}

void ProgressLine::say(std::string_view lines) {
  erase();
  if (enabled_) print_aside(lines);
}

void ProgressLine::erase() {
  if (visible_) print_aside("\r\x1b[K");
  visible_ = false;
}

}  // namespace circuitlp::app
