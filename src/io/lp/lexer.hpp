#pragma once

#include <string_view>

#include "io/common/model_builder.hpp"
#include "io/text/line_reader.hpp"

namespace circuitlp::io {

enum class LpKeyword {
  none,
  minimize,
  maximize,
  constraints,
  lazy_constraints,
  bounds,
  generals,
  binaries,
  unsupported,
  end
};

/// What a word or phrase opens, in any letter case and with any spacing.
[[nodiscard]] LpKeyword lp_keyword(std::string_view text);

/// No other solver reads "1 <= x + y <= 4", so we write a ranged row as two. This comment stands
/// between them, and lets our reader join them again.
inline constexpr std::string_view lp_range_comment = "the upper side of the same row:";

struct LpToken {
  enum class Kind { number, name, label, plus, minus, times, less, greater, equal, end_of_file };

  Kind kind = Kind::end_of_file;
  std::string_view text;  ///< without the colon of a label
  /// What the token opens if it is a keyword. Only its place tells whether it is one.
  LpKeyword keyword = LpKeyword::none;
  bool phrase = false;  ///< a keyword of several words, which cannot be a name
  bool starts_line = false;
  bool indented = false;
  bool after_range_comment = false;
  bool after_sense = false;  ///< with nothing but signs between

  [[nodiscard]] bool is_sense() const {
    return kind == Kind::less || kind == Kind::greater || kind == Kind::equal;
  }
};

/// Cuts an LP file into tokens, and refuses those that no linear program has.
class LpLexer {
 public:
  /// Stands on the first token.
  LpLexer(LineReader& lines, ModelBuilder& builder) : lines_(lines), builder_(builder) {
    advance();
  }

  /// Valid until advance().
  [[nodiscard]] const LpToken& token() const { return token_; }
  void advance();
  /// Says in which section the tokens after this one stand.
  void enter(LpKeyword section) { section_ = section; }
  [[nodiscard]] bool written_by_gurobi() const { return writer_ == Writer::gurobi; }

  /// What follows the token on its line, without the comment and the space before.
  [[nodiscard]] std::string_view rest_of_line() const;
  /// Moves to the next line with more than a comment, without cutting it; false at the end.
  bool next_line();

 private:
  /// Three writers, known by their opening comments, use names that the format does not allow.
  /// Gurobi's may be any word that is no number. HiGHS's may begin with a digit, or be a number.
  /// PuLP's may be "inf".
  enum class Writer { unknown, gurobi, highs, pulp };

  [[nodiscard]] bool number_begins_name(std::size_t length, const LpToken& previous) const;
  [[nodiscard]] bool is_bounded_column(std::string_view word, const LpToken& previous) const;
  void read_comment(std::string_view text);
  bool read_row_label();
  bool read_operator();
  void read_number(std::size_t length);
  void read_name(const LpToken& previous);
  [[nodiscard]] bool infinity_is_column(const LpToken& previous) const;
  void read_phrase();
  void check_name() const;
  void take(LpToken::Kind kind, std::size_t length);

  LineReader& lines_;
  ModelBuilder& builder_;
  std::string_view rest_;
  LpToken token_;
  Writer writer_ = Writer::unknown;
  LpKeyword section_ = LpKeyword::none;
  bool line_has_name_ = false;  ///< up to and including the token before
};

}  // namespace circuitlp::io
