#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Modelling tools join a family's name and its labels each in their own way, and replace what a
/// format forbids. So the labels Stoke-on-Trent and Shop 1 may have become any of these:
///
///     ship_Stoke_on_Trent_Shop_1          PuLP
///     ship_('Stoke_on_Trent',_'Shop_1')   PuLP, with tuples as keys
///     ship(Stoke_on_Trent_Shop_1)         Pyomo
///     ship('Stoke~on~Trent','Shop_1')     GLPK
///     ship[Stoke-on-Trent,Shop_1]         JuMP in MPS
///     ship_Stoke_on_Trent,Shop_1_         JuMP in LP
///     ship(Stoke-on-Trent,Shop1)#7        linopy
///
/// All but the last keep the words, so names and labels are compared by whole words.
namespace circuitlp::io {

/// The runs of letters and digits in a text, which must outlive them.
class Words {
 public:
  Words() = default;
  explicit Words(std::string_view text) { cut(text); }

  /// Starts again with another text.
  void cut(std::string_view text);

  [[nodiscard]] std::size_t size() const { return words_.size(); }
  [[nodiscard]] std::string_view operator[](std::size_t k) const { return words_[k]; }
  /// What stands before a word, or after the last one for k = size().
  [[nodiscard]] std::string_view gap(std::size_t k) const;
  /// The text from one word up to, but not including, a later one.
  [[nodiscard]] std::string_view run(std::size_t first, std::size_t end) const;
  /// The words in small letters, each followed by a space, so that keys can be joined.
  [[nodiscard]] const std::string& key() const { return key_; }

 private:
  std::string_view text_;
  std::vector<std::string_view> words_;
  std::string key_;
};

/// A name without the serial number that linopy puts at its end.
[[nodiscard]] std::string_view without_serial(std::string_view name);

/// Whether part of a name has the bracket that opens its indices.
[[nodiscard]] inline bool opens_index(std::string_view text) {
  return text.find_first_of("([") != std::string_view::npos;
}

/// How a date such as 05/01/2026 is read.
enum class DateOrder { either, day_first, month_first };

struct Spelling {
  std::string text;
  DateOrder order = DateOrder::either;
  bool is_linopys = false;  ///< it has lost its spaces, as no other tool's does
};

/// The texts that a label may have become inside a name, beginning with itself.
[[nodiscard]] std::vector<Spelling> spellings_of(std::string_view label);

/// How far what stands between two words of a name is from what the labels have there, of which 0
/// is the best. Nothing if they disagree, as -1 and 1 or A+ and A- do. `is_joint` says that one
/// label ends here and another begins.
[[nodiscard]] std::optional<int> gap_misfit(std::string_view in_name, std::string_view in_labels,
                                            bool is_joint);

}  // namespace circuitlp::io
