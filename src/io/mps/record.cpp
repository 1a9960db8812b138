#include "io/mps/record.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "io/common/model_builder.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

bool needs_value(std::string_view bound) {
  return is_one_of(bound, {"UP", "LO", "FX", "LI", "UI"});
}

std::string_view expected_shape(MpsSection section) {
  switch (section) {
    case MpsSection::rows:
      return "a row's type and its name";
    case MpsSection::columns:
      return "a column's name and one or two pairs of a row and a number";
    case MpsSection::bounds:
      return "a bound's type, a set's name, a column and a number";
    default:
      return "a set's name and one or two pairs of a row and a number";
  }
}

/// CPLEX, Gurobi and Xpress put a priority, a weight and two tolerances after each such N row.
bool is_one_of_several_objectives(const MpsWords& words) {
  return words.count > 3 && is_keyword(words.word[0], "N") &&
         std::ranges::all_of(std::span(words.word).first(words.count).subspan(2),
                             [](std::string_view word) { return parse_number(word).has_value(); });
}

}  // namespace

const MpsRecord& MpsRecordReader::read(MpsSection section, MpsWords words) {
  section_ = section;
  cause_.clear();
  takes_new_column_ = false;
  if (read_either(words)) return record_;
  // Any reading with a known column comes before one that makes a new column.
  takes_new_column_ = section == MpsSection::bounds && cause_.empty();
  if (takes_new_column_) words = MpsWords(lines_.line());
  if (takes_new_column_ && read_either(words)) return record_;
  if (words.word[0].starts_with('*') || words.word[0] == "$") {
    record_.kind = MpsRecord::Kind::comment;
    return record_;
  }
  if (section == MpsSection::rows && is_one_of_several_objectives(words)) {
    lines_.fail("the row " + quote(words.word[1]) + " has a priority and a weight, but " +
                std::string(several_objectives));
  }
  if (!cause_.empty()) lines_.fail(cause_);
  if (words.count == 1 && !is_space(lines_.line().front())) {
    lines_.fail("unknown section " + quote(words.word[0]));
  }
  lines_.fail("expected " + std::string(expected_shape(section)) + ", not " +
              quote(trim(lines_.line())));
}

bool MpsRecordReader::read_either(MpsWords& words) {
  if (layout_ == Layout::fixed && words.word[0] != "*" && read_fixed()) return true;
  // In " FR 1 0" only the columns tell whether the set's name or the number is left out.
  const bool short_bound = section_ == MpsSection::bounds && words.count == 3;
  if (layout_ == Layout::either && short_bound && read_fixed()) return true;
  if (read_free(words)) {
    if (layout_ == Layout::either && !may_be_fixed(lines_.line())) layout_ = Layout::free;
    return true;
  }
  if (layout_ != Layout::either || words.word[0] == "*" || !read_fixed()) return false;
  layout_ = Layout::fixed;
  return true;
}

bool MpsRecordReader::read_free(MpsWords& words) {
  if (read_words(words)) return true;
  while (words.drop_comment()) {
    if (read_words(words)) return true;
  }
  return false;
}

bool MpsRecordReader::read_fixed() {
  std::optional<MpsFields> fields = fixed_fields(lines_.line());
  if (!fields) return false;
  if (resolve(*fields)) return true;
  for (std::size_t pair = fields->pairs.size(); pair-- > 0;) {
    if (!fields->pairs[pair].name.starts_with('$')) continue;
    fields->pairs[pair] = fields->pairs[1] = {};
    if (resolve(*fields)) return true;
  }
  return false;
}

bool MpsRecordReader::read_words(const MpsWords& words) {
  const auto& word = words.word;
  if (section_ == MpsSection::rows) return words.count == 2 && resolve({word[0], word[1], {}});
  if (section_ == MpsSection::bounds) return read_bound_words(words);
  if (words.count < 2 || words.count > 5) return false;
  // An even number of words is a line with no set name, or one that has lost a word.
  const bool named =
      section_ == MpsSection::columns || words.count % 2 == 1 ||
      (rows_.find(word[0]) == NameTable::absent && rows_.find(word[1]) != NameTable::absent);
  if (!named) return resolve({{}, {}, {{{word[0], word[1]}, {word[2], word[3]}}}});
  return resolve({{}, word[0], {{{word[1], word[2]}, {word[3], word[4]}}}});
}

bool MpsRecordReader::read_bound_words(const MpsWords& words) {
  const auto& word = words.word;
  if (words.count < 2 || words.count > 4) return false;
  bool named = words.count == 4;
  if (words.count == 3) {
    const bool column_first = columns_.find(word[1]) != NameTable::absent;
    const bool column_second = columns_.find(word[2]) != NameTable::absent;
    const bool has_value = !column_second && parse_number(word[2]);
    named = needs_value(word[0]) ? !column_first && !has_value : column_second || !column_first;
  }
  if (named) return resolve({word[0], word[1], {{{word[2], word[3]}, {}}}});
  return resolve({word[0], {}, {{{word[1], word[2]}, {}}}});
}

bool MpsRecordReader::resolve(const MpsFields& fields) {
  record_.kind = MpsRecord::Kind::data;
  record_.type = fields.type;
  record_.name = fields.name;
  record_.count = 0;
  const auto& [first, second] = fields.pairs;
  const bool has_second = !second.name.empty() || !second.number.empty();
  if (section_ == MpsSection::rows) {
    if (fields.name.empty() || !first.name.empty() || !first.number.empty() || has_second) {
      return false;
    }
    return is_one_of(fields.type, {"N", "L", "G", "E"}) ||
           reject("unknown row type " + quote(fields.type) + "; expected N, L, G or E");
  }
  if (first.name.empty()) return false;
  if (section_ == MpsSection::bounds) return !has_second && resolve_bound(fields);
  if (!fields.type.empty()) return false;
  if (section_ == MpsSection::columns && resolve_marker(fields)) return true;
  record_.count = has_second ? 2 : 1;
  for (std::size_t at = 0; at < record_.count; ++at) {
    const auto& [name, text] = fields.pairs[at];
    const int row = rows_.find(name);
    if (row == NameTable::absent) {
      return !text.empty() && reject("the row " + quote(name) + " is not declared in ROWS");
    }
    if (text.empty()) return reject("the number after the row " + quote(name) + " is missing");
    std::optional<Number> number = parse_number(text, exact_);
    if (!number) return reject(why_not_a_number(text));
    record_.items[at] = {row, std::move(*number), text};
  }
  return true;
}

bool MpsRecordReader::resolve_marker(const MpsFields& fields) {
  const auto& [first, second] = fields.pairs;
  if (!is_one_of(first.name, {"'MARKER'", "\"MARKER\"", "MARKER"})) return false;
  const std::string_view marker = first.number.empty() ? second.name : first.number;
  if (is_one_of(marker, {"'INTORG'", "\"INTORG\"", "INTORG"})) {
    record_.kind = MpsRecord::Kind::integers_begin;
  } else if (is_one_of(marker, {"'INTEND'", "\"INTEND\"", "INTEND"})) {
    record_.kind = MpsRecord::Kind::integers_end;
  } else if (rows_.find(first.name) == NameTable::absent) {
    return reject("unknown marker " + quote(marker) + "; expected 'INTORG' or 'INTEND'");
  }
  return record_.kind != MpsRecord::Kind::data;
}

bool MpsRecordReader::resolve_bound(const MpsFields& fields) {
  if (is_one_of(fields.type, {"SC", "SI"})) {
    return reject("semi-continuous bounds (" + std::string(fields.type) +
                  ") are not supported: the model is not a linear program");
  }
  const bool valued = needs_value(fields.type);
  if (!valued && !is_one_of(fields.type, {"FR", "MI", "PL", "BV"})) {
    return reject("unknown bound type " + quote(fields.type));
  }
  const auto& [name, text] = fields.pairs[0];
  const int column = columns_.find(name);
  if (column == NameTable::absent && !takes_new_column_) return false;
  record_.new_column = column == NameTable::absent ? name : "";
  if (valued && text.empty()) {
    return reject("the number after the column " + quote(name) + " is missing");
  }
  std::optional<Number> number = text.empty() ? Number{} : parse_number(text, exact_);
  if (!number) return reject(why_not_a_number(text));
  record_.count = 1;
  record_.items[0] = {column, std::move(*number), text};
  return true;
}

bool MpsRecordReader::reject(std::string cause) {
  if (cause_.empty()) cause_ = std::move(cause);
  return false;
}

}  // namespace circuitlp::io
