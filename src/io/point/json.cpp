#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>

#include "base/support/text.hpp"
#include "io/point/builder.hpp"
#include "io/text/read_limits.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

using Json = nlohmann::json;

/// Gathers the members that may be a point's values, with their lines. Events are used, and no
/// tree, because a tree hides a repeated key.
class Gatherer final : public nlohmann::json_sax<Json> {
 public:
  struct Member {
    std::string name;
    std::string value;
    LineNumber line = 0;
  };

  Gatherer(LineReader& lines, ResultListener* listener) : lines_(lines), listener_(listener) {
    std::string text;
    while (lines.next()) {
      line_starts_.emplace_back(text.size(), lines.number());
      text.append(lines.line()) += '\n';
    }
    stream_.str(std::move(text));
  }

  /// The members that hold the point.
  std::vector<Member> gather(PointBuilder& point) {
    Json::sax_parse(stream_, this);
    if (has_x_) return std::move(nested_);
    if (has_variables_) return std::move(variables_);
    for (const Member& member : top_) {
      if (member.name == "SolutionInfo") lines_.fail_at(member.line, "the solution has no Vars");
      if (member.name == "status" && !is_digit(member.value.empty() ? ' ' : member.value.back())) {
        const std::string cause =
            "the result holds no point x; its status is " + quote(member.value);
        if (listener_ == nullptr) lines_.fail_at(member.line, cause);
        point.warn(member.line, cause);
        return {};
      }
    }
    return std::move(top_);
  }

  [[nodiscard]] bool is_a_solution() const { return has_x_ || has_variables_; }

  bool null() override { return value("null"); }
  bool boolean(bool truth) override { return value(truth ? "true" : "false"); }
  bool number_integer(number_integer_t number) override { return value(std::to_string(number)); }
  bool number_unsigned(number_unsigned_t number) override { return value(std::to_string(number)); }
  bool number_float(number_float_t number, const string_t& /*text*/) override {
    return value(Json(number).dump());
  }
  bool string(string_t& text) override { return value(text); }
  bool binary(binary_t& /*bytes*/) override { return false; }

  bool key(string_t& name) override {
    (depth_ == 1 ? top_key_ : key_) = name;
    if (depth_ == 2) second_key_ = name;
    return true;
  }

  bool start_object(std::size_t /*size*/) override {
    if (depth_ == 1 && top_key_ == "x") has_x_ = true;
    if (depth_ == 1 && top_key_ == "basis" && listener_ != nullptr) listener_->on_basis();
    if (depth_ == 2 && top_key_ == "Vars") variables_.push_back({{}, {}, line()});
    open("{...}");
    if (objects_ == depth_ - 1) objects_ = depth_;
    return true;
  }
  bool start_array(std::size_t /*size*/) override {
    if (depth_ == 1 && top_key_ == "Vars") has_variables_ = true;
    return open("[...]");
  }
  bool end_object() override {
    objects_ = std::min(objects_, --depth_);
    return true;
  }
  bool end_array() override { return --depth_ >= 0; }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::detail::exception& error) override {
    std::string_view cause = error.what();
    if (const std::size_t dash = cause.find(" - "); dash != std::string_view::npos) {
      cause.remove_prefix(dash + 3);
    }
    constexpr std::size_t longest = 200;
    lines_.fail_at(line_before(position),
                   "invalid JSON: " + printable(clean_text(cause.substr(0, longest)).text));
  }

 private:
  bool open(const std::string& placeholder) {
    if (depth_ == limits::nesting) lines_.fail_at(line(), "the JSON is nested too deeply");
    value(placeholder);
    ++depth_;
    return true;
  }

  bool value(const std::string& text) {
    if (depth_ == 1) top_.push_back({top_key_, text, line()});
    if (depth_ == 2 && has_x_ && top_key_ == "x") nested_.push_back({key_, text, line()});
    if (depth_ == 3 && top_key_ == "Vars" && !variables_.empty()) {
      if (key_ == "VarName") variables_.back().name = text;
      if (key_ == "X") variables_.back().value = text;
    }
    if (listener_ == nullptr || objects_ < std::min(depth_, 3)) return true;
    if (depth_ == 2 && top_key_ == "row_duals") listener_->on_dual(key_, text, line());
    if (depth_ == 4 && top_key_ == "basis") listener_->on_status(second_key_, key_, text, line());
    return true;
  }

  LineNumber line() {
    return line_before(stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
  }

  [[nodiscard]] LineNumber line_before(std::size_t position) const {
    const auto after = std::lower_bound(line_starts_.begin() + 1, line_starts_.end(),
                                        std::pair<std::size_t, LineNumber>(position, 0));
    return std::prev(after)->second;
  }

  const LineReader& lines_;
  ResultListener* listener_;
  std::istringstream stream_;
  std::vector<std::pair<std::size_t, LineNumber>> line_starts_;
  int depth_ = 0;
  int objects_ = 0;  ///< how many of the outermost levels are objects, and not arrays
  std::string top_key_;
  std::string second_key_;
  std::string key_;
  bool has_x_ = false;
  bool has_variables_ = false;
  std::vector<Member> top_;        ///< of the outer object
  std::vector<Member> nested_;     ///< of a result's "x"
  std::vector<Member> variables_;  ///< of Gurobi's "Vars"
};

}  // namespace

void read_json_point(LineReader& lines, PointBuilder& point, ResultListener* listener) {
  Gatherer gatherer(lines, listener);
  for (const Gatherer::Member& member : gatherer.gather(point)) {
    point.set(member.name, member.value, member.line);
  }
  if (gatherer.is_a_solution()) point.omit_zeros();
}

}  // namespace circuitlp::io
