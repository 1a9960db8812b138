#include "bench/journal.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <utility>
#include <vector>

#include "base/support/csv.hpp"
#include "base/support/text.hpp"
#include "commands.hpp"
#include "terminal.hpp"

namespace circuitlp::app {
namespace {

/// Calls visit(name, field) for each column of the CSV, in order.
template <typename AnyRecord, typename Visit>
void for_each_field(AnyRecord&& record, Visit visit) {
  visit("model", record.model);
  visit("variant", record.variant);
  visit("status", record.status);
  visit("objective", record.objective);
  visit("steps", record.steps);
  visit("pivots", record.pivots);
  visit("seconds", record.seconds);
  visit("first_direction", record.first_direction);
  visit("first_phase_one", record.first_phase_one);
  visit("start_seconds", record.start_seconds);
  visit("rows", record.rows);
  visit("columns", record.columns);
  visit("nonzeros", record.nonzeros);
  visit("time_limit", record.time_limit);
  visit("version", record.version);
  visit("checksum", record.checksum);
  visit("note", record.note);
}

template <typename Number>
std::string to_cell(Number number) {
  return fmt::format("{}", number);
}
std::string to_cell(std::optional<double> number) { return number ? to_cell(*number) : ""; }

std::string to_cell(const std::string& text) { return text_cell(text); }

template <typename Number>
bool from_cell(const std::string& cell, Number& number) {
  const char* end = cell.data() + cell.size();
  const auto [stop, error] = std::from_chars(cell.data(), end, number);
  return error == std::errc() && stop == end && !std::isnan(number);
}
bool from_cell(const std::string& cell, std::optional<double>& number) {
  return cell.empty() || from_cell(cell, number.emplace());
}
bool from_cell(const std::string& cell, std::string& text) {
  text = printable(cell.starts_with('\'') && looks_like_formula(cell) ? cell.substr(1) : cell);
  return true;
}

std::string header() {
  std::string line;
  for_each_field(Record(), [&](std::string name, const auto&) { line += name += ','; });
  line.pop_back();
  return line;
}

Record parse_row(std::string_view line, const std::string& place) {
  const std::vector<std::string> cells = split_cells(line, ',');
  Record record;
  std::size_t next = 0;
  for_each_field(record, [&](std::string_view name, auto& field) {
    if (next < cells.size() && from_cell(cells[next++], field)) return;
    throw InputError(fmt::format("{}: '{}' is missing or malformed", place, name));
  });
  if (next < cells.size()) throw InputError(place + ": the row has too many cells");
  return record;
}

std::string to_row(const Record& record) {
  std::string line;
  for_each_field(record, [&](const char*, const auto& field) { line += to_cell(field) + ','; });
  line.back() = '\n';
  return line;
}

void require_same_limit(const Record& record, double time_limit, const std::string& place) {
  if (record.time_limit != time_limit) {
    throw InputError(fmt::format(
        "{}: this run had --time-limit {}, not {}; resume with that limit, or choose another CSV",
        place, record.time_limit, time_limit));
  }
}

}  // namespace

Journal::Lock::Lock(const std::string& path)
    : descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (::flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
  ::close(descriptor_);
  throw InputError(path + ": another benchmark is writing to it");
}

Journal::Lock::~Lock() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

Journal::Journal(OutputFile* file, const std::string& path, double time_limit) : file_(file) {
  if (file_ == nullptr) return;
  const auto is_stored = [&] {
    std::error_code error;
    return !file_->is_standard_output() && std::filesystem::is_regular_file(path, error);
  };
  std::string text;
  if (is_stored()) {
    lock_.emplace(path);
    text = take_up(path, time_limit);
  }
  file_->write(text.empty() ? header() + '\n' : text);
  file_->commit();
  if (is_stored()) lock_.emplace(path);  // the commit has made a new file
}

/// Returns the complete lines.
std::string Journal::take_up(const std::string& path, double time_limit) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(path + ": it cannot be read, so the benchmark cannot resume");
  std::string text;
  std::string line;
  bool warned = false;
  for (int number = 1; std::getline(file, line); ++number) {
    const std::string place = fmt::format("{}:{}", path, number);
    const bool is_torn = file.eof();
    if (line.ends_with('\r')) line.pop_back();
    if (number == 1 && !(is_torn ? header().starts_with(line) : line == header())) {
      throw InputError(place + ": this is not a CSV of circuitlp bench, so it was left alone");
    }
    if (is_torn) {
      print_warning(place + ": the last row was cut short, and is dropped");
      break;
    }
    if (number > 1 && !line.empty()) {
      const Record record = parse_row(line, place);
      require_same_limit(record, time_limit, place);
      if (record.version != version() && !std::exchange(warned, true)) {
        print_warning(
            fmt::format("{}: this run was made by version {}, so its time is not that of {}", place,
                        record.version, version()));
      }
      records_[{record.model, record.checksum, record.variant}] = record;
      if (looks_like_formula(record.model) || looks_like_formula(record.note)) {
        text += to_row(record);  // version 0.1 wrote these bare
        continue;
      }
    }
    text += line + '\n';
  }
  if (file.bad()) throw InputError(path + ": it cannot be read to its end");
  return text;
}

const Record* Journal::find(const ModelEntry& model, std::string_view variant) const {
  const auto found = records_.find({model.name, model.checksum, std::string(variant)});
  return found == records_.end() ? nullptr : &found->second;
}

bool Journal::has_changed(const ModelEntry& model) const {
  bool is_named = false;
  for (auto row = records_.lower_bound({model.name, "", ""});
       row != records_.end() && row->second.model == model.name; ++row) {
    if (row->second.checksum == model.checksum) return false;
    is_named = true;
  }
  return is_named;
}

void Journal::add(const Record& record) {
  records_[{record.model, record.checksum, record.variant}] = record;
  if (file_ == nullptr) return;
  file_->write(to_row(record));
}

}  // namespace circuitlp::app
