#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <limits>
#include <nlohmann/json.hpp>
#include <system_error>
#include <unordered_map>
#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/rule_names.hpp"
#include "base/model/status.hpp"
#include "base/model/validation.hpp"
#include "base/support/text.hpp"
#include "circuitlp/output.hpp"
#include "io/json/trace_reader.hpp"
#include "io/text/escapes.hpp"
#include "io/text/line_reader.hpp"

// Results and traces. Keys that this release does not know are ignored.
namespace circuitlp {
namespace {

using Json = nlohmann::json;

std::string whole_text(const std::string& path) {
  io::LineReader lines(path);
  return lines.locating_faults([&] {
    std::string text;
    for (io::LineNumber last = 1; lines.next(); last = lines.number()) {
      text.append(lines.number() - last, '\n').append(lines.line());
    }
    return text;
  });
}

/// Shows each line, with its number, to `visit`. Unlike LineReader it has no limit on the file's
/// size, which the trace of a long walk could pass.
void for_each_line(const std::string& path,
                   const std::function<void(std::string_view, std::int64_t)>& visit) {
  std::ifstream file(path == "-" ? "/dev/stdin" : path, std::ios::binary);
  std::string line;
  for (std::int64_t number = 1; std::getline(file, line); ++number) visit(line, number);
  if (!file.eof()) {
    throw InputError(
        fmt::format("{}: {}", printable(path), std::generic_category().message(errno)));
  }
}

/// The model's columns or its rows, by name.
class Names {
 public:
  Names(const Model& model, bool rows)
      : kind_(rows ? "row" : "column"), count_(rows ? model.rows() : model.columns()) {
    for (int k = 0; k < count_; ++k) {
      const std::string name = rows ? model.row_name(k) : model.column_name(k);
      index_[name] = k;
      index_.try_emplace(printable(name), k);  // how a name that is not UTF-8 is written
    }
  }

  [[nodiscard]] int find(const std::string& name) const {
    auto found = index_.find(name);
    // Earlier releases kept the escapes in the names of a model of Xpress.
    if (found == index_.end()) found = index_.find(io::unescaped(name));
    return found == index_.end() ? -1 : found->second;
  }
  [[nodiscard]] std::string_view kind() const { return kind_; }
  [[nodiscard]] int count() const { return count_; }

 private:
  std::string_view kind_;
  int count_;
  std::unordered_map<std::string, int> index_;
};

/// A JSON object whose faults are reported with their place and key.
class Object {
 public:
  Object(const Json& json, std::string place) : json_(json), place_(std::move(place)) {
    if (!json.is_object()) fail("expected a JSON object");
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", place_, cause));
  }
  [[nodiscard]] bool has(const char* key) const { return json_.contains(key); }

  [[nodiscard]] double number(const char* key) const {
    return member(key, &Json::is_number, "a number").get<double>();
  }
  /// For a figure that proves nothing: 0 if it is absent, and infinite if it was written as null.
  [[nodiscard]] double figure(const char* key) const {
    if (!has(key)) return 0;
    return json_[key].is_null() ? infinity : number(key);
  }
  [[nodiscard]] std::int64_t count(const char* key) const {
    return member(key, &Json::is_number_unsigned, "a count").get<std::int64_t>();
  }
  [[nodiscard]] bool flag(const char* key) const {
    return member(key, &Json::is_boolean, "true or false").get<bool>();
  }
  [[nodiscard]] std::string text(const char* key) const {
    return member(key, &Json::is_string, "a string").get<std::string>();
  }
  [[nodiscard]] Object object(const char* key) const {
    return {member(key, &Json::is_object, "an object"), place_};
  }

  /// Lists and vectors are empty if their key is absent.
  [[nodiscard]] std::vector<Object> objects(const char* key) const {
    std::vector<Object> items;
    if (!has(key)) return items;
    for (const Json& item : member(key, &Json::is_array, "a list"))
      items.emplace_back(item, place_);
    return items;
  }
  [[nodiscard]] std::vector<std::string> texts(const char* key) const {
    std::vector<std::string> items;
    if (!has(key)) return items;
    for (const Json& item : member(key, &Json::is_array, "a list")) {
      if (!item.is_string()) fail(fmt::format("\"{}\" must be a list of strings", key));
      items.push_back(item.get<std::string>());
    }
    return items;
  }
  [[nodiscard]] std::vector<double> vector(const char* key, const Names& names) const {
    if (!has(key)) return {};
    std::vector<double> values(names.count());
    for (const auto& [name, value] :
         member(key, &Json::is_object, "an object").get_ref<const Json::object_t&>()) {
      const int index = index_of(name, names, key);
      if (!value.is_number()) {
        fail(fmt::format("the value of {} in \"{}\" must be a number", printable(name), key));
      }
      values[index] = value.get<double>();
    }
    return values;
  }

  [[nodiscard]] std::vector<std::optional<Ranging::Range>> ranges(const char* key,
                                                                  const Names& names) const {
    std::vector<std::optional<Ranging::Range>> values(names.count());
    for (const auto& [name, ends] :
         member(key, &Json::is_object, "an object").get_ref<const Json::object_t&>()) {
      const auto is_end = [](const Json& end) { return end.is_null() || end.is_number(); };
      if (!ends.is_array() || ends.size() != 2 || !is_end(ends[0]) || !is_end(ends[1])) {
        fail(fmt::format("the range of {} in \"{}\" must be two numbers", printable(name), key));
      }
      values[index_of(name, names, key)] = {ends[0].is_null() ? -infinity : ends[0].get<double>(),
                                            ends[1].is_null() ? infinity : ends[1].get<double>()};
    }
    return values;
  }
  [[nodiscard]] int index_of(const std::string& name, const Names& names, const char* key) const {
    const int index = names.find(name);
    if (index >= 0) return index;
    fail(fmt::format("\"{}\" names the {} {}, which the model does not have", key, names.kind(),
                     printable(name)));
  }
  /// Whether the key's text is the second of two words.
  [[nodiscard]] bool choice(const char* key, std::string_view first,
                            std::string_view second) const {
    const std::string word = text(key);
    if (word != first && word != second)
      fail(fmt::format("\"{}\" must be {} or {}", key, first, second));
    return word == second;
  }

  void require(const char* key) const {
    if (!has(key)) fail(fmt::format("\"{}\" is missing", key));
  }
  void require_known_format() const {
    if (const std::int64_t format = count("format"); format != 1) {
      fail(fmt::format("the format is {}, and this release reads format 1", format));
    }
  }

 private:
  const Json& member(const char* key, bool (Json::*is_kind)() const, std::string_view kind) const {
    require(key);
    const Json& value = json_[key];
    if (!(value.*is_kind)()) fail(fmt::format("\"{}\" must be {}", key, kind));
    return value;
  }

  const Json& json_;
  std::string place_;
};

Json parse(std::string_view text, std::string_view place) {
  try {
    return Json::parse(text);
  } catch (const Json::exception& error) {
    constexpr std::size_t longest = 200;  // the message quotes the input
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find(' ') + 1);  // the library's code for the error
    throw InputError(
        fmt::format("{}: not valid JSON: {}", place, printable(cause.substr(0, longest))));
  }
}

Status status_of(const Object& result) {
  const std::string name = result.text("status");
  if (const std::optional<Status> status = status_named(name)) return *status;
  result.fail(fmt::format("unknown status \"{}\"", printable(name)));
}

Sense sense_of(const Object& result, const Model& model) {
  if (!result.has("sense")) return model.sense;
  const std::string name = result.text("sense");
  if (name != "minimize" && name != "maximize") {
    result.fail(fmt::format("unknown sense \"{}\"", printable(name)));
  }
  return name == "minimize" ? Sense::minimize : Sense::maximize;
}

void read_statistics(const Object& object, Result& result) {
  if (object.has("steps")) result.steps = object.count("steps");
  if (object.has("pivots")) result.pivots = object.count("pivots");
  if (object.has("residuals")) {
    const Object residuals = object.object("residuals");
    result.residuals = {residuals.figure("primal"), residuals.figure("dual"),
                        residuals.figure("gap")};
  }
  if (object.has("seconds")) {
    const Object seconds = object.object("seconds");
    result.seconds = {seconds.figure("read"), seconds.figure("start"), seconds.figure("descent"),
                      seconds.figure("first_direction"), seconds.figure("first_phase_one")};
  }
  for (const Object& phase : object.objects("phases")) {
    result.phases.push_back({phase.text("name"), phase.count("pivots"), phase.count("work"),
                             phase.figure("seconds"), phase.figure("objective"),
                             phase.has("route") ? phase.text("route") : ""});
  }
}

/// By variable of z.
std::vector<double> weights_of(const Object& object, const Names& columns, const Names& rows,
                               const std::string& suffix = "") {
  const std::string of_columns = "column_weights" + suffix;
  const std::string of_rows = "row_weights" + suffix;
  object.require(of_columns.c_str());
  object.require(of_rows.c_str());
  std::vector<double> weights = object.vector(of_columns.c_str(), columns);
  for (const double weight : object.vector(of_rows.c_str(), rows)) weights.push_back(weight);
  return weights;
}

Frontier frontier_of(const Object& object, const Names& columns, const Names& rows,
                     bool is_optimal) {
  object.require("plan");
  Frontier frontier;
  frontier.plan = object.vector("plan", columns);
  frontier.weights = weights_of(object, columns, rows);
  if (object.has("column_weights_down") || object.has("row_weights_down")) {
    frontier.weights_down = weights_of(object, columns, rows, "_down");
  }
  if (object.has("budget")) frontier.budget = object.number("budget");
  for (const Object& corner : object.objects("frontier")) {
    frontier.corners.push_back({corner.number("change"), corner.number("objective")});
    if (corner.has("whole")) frontier.whole.push_back(corner.flag("whole"));
  }
  if (object.has("against"))
    frontier.against = object.index_of(object.text("against"), rows, "against");
  frontier.least_duals = object.vector("least_duals", rows);
  for (const Object& tangent : object.objects("tangents")) {
    tangent.require("row_duals");
    frontier.tangents.push_back({tangent.number("price"), tangent.vector("row_duals", rows)});
  }
  // Earlier releases wrote 0 for a frontier with no point.
  const bool is_priced =
      is_optimal || (!frontier.corners.empty() && object.figure("price") < infinity);
  frontier.price = is_priced ? object.number("price") : std::numeric_limits<double>::quiet_NaN();
  return frontier;
}

Bound bound_of(const Object& member, const Names& columns, const Names& rows, const char* key) {
  const bool is_row = member.choice("kind", "column", "row");
  return {is_row, member.index_of(member.text("name"), is_row ? rows : columns, key),
          member.choice("side", "lower", "upper")};
}

Conflict conflict_of(const Object& object, const Names& columns, const Names& rows) {
  Conflict conflict{{}, object.flag("irreducible")};
  for (const Object& member : object.objects("conflict"))
    conflict.members.push_back(bound_of(member, columns, rows, "conflict"));
  return conflict;
}

Relaxation relaxation_of(const Object& object, const Names& columns, const Names& rows) {
  Relaxation relaxation{{},
                        weights_of(object, columns, rows, "_relaxation"),
                        object.number("relaxation_total"),
                        object.has("relaxation_duals"),
                        object.vector("relaxation_duals", rows)};
  for (const Object& move : object.objects("relaxation")) {
    relaxation.moves.push_back({bound_of(move, columns, rows, "relaxation"), move.number("amount"),
                                move.has("cause") ? static_cast<int>(move.count("cause")) : 0});
  }
  return relaxation;
}

Rule rule_in(const Object& result) {
  const std::string name = result.text("rule");
  const auto known = std::ranges::find(rule_names, name);
  if (known == rule_names.end()) result.fail(fmt::format("unknown rule \"{}\"", printable(name)));
  return static_cast<Rule>(known - rule_names.begin());
}

void append_statuses(const Object& lists, const Names& names, BasisStatus usual,
                     std::vector<BasisStatus>& basis) {
  std::vector<std::optional<BasisStatus>> given(names.count());
  for (std::size_t status = 0; status < basis_status_names.size(); ++status) {
    for (const std::string& name : lists.texts(std::string(basis_status_names[status]).c_str())) {
      std::optional<BasisStatus>& entry = given[lists.index_of(name, names, "basis")];
      if (entry) {
        lists.fail(fmt::format("\"basis\" names the {} {} twice", names.kind(), printable(name)));
      }
      entry = static_cast<BasisStatus>(status);
    }
  }
  for (const auto& status : given) basis.push_back(status.value_or(usual));
}

Ranging ranging_of(const Object& object, const Names& columns, const Names& rows) {
  Ranging ranging{{}, object.ranges("columns", columns), object.ranges("rows", rows)};
  for (const auto& range : object.ranges("cost", columns)) {
    if (!range) object.fail("\"cost\" in \"ranging\" must have every column");
    ranging.cost.push_back(*range);
  }
  return ranging;
}

}  // namespace

ResultFile read_result(const std::string& path, const Model& model) {
  const Json json = parse(whole_text(path), printable(path));
  const Object object(json, printable(path));
  object.require_known_format();
  const Names columns(model, /*rows=*/false);
  const Names rows(model, /*rows=*/true);

  Result result;
  result.status = status_of(object);
  result.feasible = object.flag("feasible");
  if (result.feasible) {
    object.require("x");
    result.x = object.vector("x", columns);
    result.objective = object.number("objective");
  }
  result.row_duals = object.vector("row_duals", rows);
  result.reduced_costs = object.vector("reduced_costs", columns);
  if (object.has("bound")) result.bound = object.number("bound");
  if (object.has("gap")) result.gap = object.number("gap");
  result.bound_duals = object.vector("bound_duals", rows);
  result.ray = object.vector("ray", columns);
  result.farkas = object.vector("farkas", rows);
  result.warnings = object.texts("warnings");
  if (object.has("exact_objective")) result.exact_objective = object.text("exact_objective");
  if (object.has("steepness_share")) result.steepness_share = object.number("steepness_share");
  if (!(result.steepness_share > 0 && result.steepness_share <= 1)) {
    object.fail("\"steepness_share\" must be above 0 and at most 1");
  }
  if (object.has("row_weight")) result.row_weight = object.number("row_weight");
  if (!is_row_weight(result.row_weight)) {
    object.fail(fmt::format("\"row_weight\" must be {}", row_weight_range));
  }
  if (object.has("frontier")) {
    result.frontier = frontier_of(object, columns, rows, result.status == Status::optimal);
  } else if (object.has("column_weights") || object.has("row_weights")) {
    result.weights = weights_of(object, columns, rows);
  }
  if (object.has("conflict")) result.conflict = conflict_of(object, columns, rows);
  if (object.has("relaxation")) result.relaxation = relaxation_of(object, columns, rows);
  if (object.has("held")) result.held = object.vector("held", columns);
  if (object.has("rule")) result.rule = rule_in(object);
  for (const Object& next : object.objects("then")) {
    result.then.push_back({next.index_of(next.text("row"), rows, "then"), status_of(next),
                           next.vector("row_duals", rows), next.vector("ray", columns)});
  }
  if (object.has("ranging")) result.ranging = ranging_of(object.object("ranging"), columns, rows);
  if (object.has("basis")) {
    const Object basis = object.object("basis");
    append_statuses(basis.object("columns"), columns, BasisStatus::lower, result.basis);
    append_statuses(basis.object("rows"), rows, BasisStatus::basic, result.basis);
  }
  read_statistics(object, result);
  return {std::move(result), sense_of(object, model)};
}

void read_trace(const std::string& path, const Model& model,
                const std::function<void(const TraceLine&)>& visit) {
  const Names columns(model, /*rows=*/false);
  const Names rows(model, /*rows=*/true);
  bool first = true;
  for_each_line(path, [&](std::string_view text, std::int64_t number) {
    if (text.find_first_not_of(" \t\r") == std::string_view::npos) return;
    const std::string place = fmt::format("{}:{}", printable(path), number);
    const Json json = parse(text, place);
    const Object object(json, place);
    TraceLine line;
    if (std::exchange(first, false)) {
      object.require_known_format();
      object.require("x");
    } else {
      object.require("direction");
      line.direction = object.vector("direction", columns);
      line.length = object.number("length");
      line.steepness = object.number("steepness");
      if (object.has("steepest_possible"))
        line.steepest_possible = object.number("steepest_possible");
      if (object.has("bound")) line.bound = object.number("bound");
    }
    line.step = object.count("step");
    line.objective = object.number("objective");
    if (object.has("x")) line.x = object.vector("x", columns);
    for (const std::string& name : object.texts("blocked_by")) {
      const TraceLine::Blocker blocker{columns.find(name), rows.find(name)};
      if (blocker.column < 0 && blocker.row < 0) {
        object.fail(
            fmt::format("\"blocked_by\" names {}, which the model does not have", printable(name)));
      }
      line.blocked_by.push_back(blocker);
    }
    visit(line);
  });
}

}  // namespace circuitlp
