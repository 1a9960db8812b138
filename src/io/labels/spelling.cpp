#include "io/labels/spelling.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "io/labels/moments.hpp"
#include "io/text/encoding.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// The first byte of the letters of Latin-1 in UTF-8.
constexpr char latin_1_lead = '\xC3';

char lower_latin_1(char second_byte) {
  const auto byte = static_cast<unsigned char>(second_byte);
  return byte >= 0x80 && byte <= 0x9E && byte != 0x97 ? static_cast<char>(byte + 0x20)
                                                      : second_byte;
}

/// macOS may store an accent apart from its letter. This joins those of the Latin alphabets.
std::string composed(std::string_view text) {
  struct Accent {
    std::string_view mark;
    std::string_view plain;
    std::u32string_view joined;
  };
  constexpr auto accents = std::to_array<Accent>({
      {"\u0300", "AEIOUaeiou", U"ÀÈÌÒÙàèìòù"},
      {"\u0301", "ACEILNORSUYZaceilnorsuyz", U"ÁĆÉÍĹŃÓŔŚÚÝŹáćéíĺńóŕśúýź"},
      {"\u0302", "AEIOUaeiou", U"ÂÊÎÔÛâêîôû"},
      {"\u0303", "ANOano", U"ÃÑÕãñõ"},
      {"\u0304", "AEIOUaeiou", U"ĀĒĪŌŪāēīōū"},
      {"\u0306", "AGag", U"ĂĞăğ"},
      {"\u0307", "EIZez", U"ĖİŻėż"},
      {"\u0308", "AEIOUaeiouy", U"ÄËÏÖÜäëïöüÿ"},
      {"\u030A", "AUau", U"ÅŮåů"},
      {"\u030B", "OUou", U"ŐŰőű"},
      {"\u030C", "CDENRSTZcdenrstz", U"ČĎĚŇŘŠŤŽčďěňřšťž"},
      {"\u0327", "CSTcst", U"ÇŞŢçşţ"},
      {"\u0328", "AEae", U"ĄĘąę"},
  });
  std::string whole;
  for (; !text.empty(); text.remove_prefix(1)) {
    const auto* accent = std::ranges::find_if(accents, [&](const Accent& each) {
      return text.substr(1).starts_with(each.mark) && contains(each.plain, text[0]);
    });
    if (accent == accents.end()) {
      whole += text[0];
    } else {
      append_utf8(whole, accent->joined[accent->plain.find(text[0])]);
      text.remove_prefix(accent->mark.size());
    }
  }
  return whole;
}

/// The bytes of the mark that begins the text; 0 if a letter or a digit does.
std::size_t mark_size(std::string_view text) {
  const char c = to_lower(text[0]);
  if (is_digit(c) || (c >= 'a' && c <= 'z')) return 0;
  if (static_cast<unsigned char>(c) < 0x80) return 1;
  const bool is_dash_or_quote = text.size() >= 3 && text.starts_with("\xE2\x80");
  return is_dash_or_quote ? 3 : 0;
}

/// PuLP prints a tuple as Python does, with the types of some of its parts.
std::size_t type_size(std::string_view text) {
  for (const std::string_view type :
       {"np.int64(", "np.int32(", "np.float64(", "np.str_(", "Timestamp("}) {
    if (text[0] == type[0] && text.starts_with(type)) return type.size();
  }
  return 0;
}

/// With an underscore for each character outside ASCII whose first byte is at most `last_lead`.
std::string underscored(std::string_view text, unsigned char last_lead) {
  std::string plain;
  bool is_replaced = false;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (!is_continuation_byte(c)) is_replaced = byte >= 0x80 && byte <= last_lead;
    if (!is_replaced || !is_continuation_byte(c)) plain += is_replaced ? '_' : c;
  }
  return plain;
}

/// The marks that are part of a label's meaning. GLPK writes a tilde for a minus.
std::string signs_in(std::string_view gap) {
  std::string signs;
  for (const char c : gap) {
    if (contains("+-~<>=*%", c)) signs += c == '~' ? '-' : c;
  }
  return signs;
}

}  // namespace

void Words::cut(std::string_view text) {
  text_ = text;
  words_.clear();
  key_.clear();
  while (!text.empty()) {
    std::size_t size = std::max(mark_size(text), type_size(text));
    if (size == 0) {
      for (; size < text.size() && mark_size(text.substr(size)) == 0; ++size) {
        key_ += size > 0 && text[size - 1] == latin_1_lead ? lower_latin_1(text[size])
                                                           : to_lower(text[size]);
      }
      key_ += ' ';
      words_.push_back(text.substr(0, size));
    }
    text.remove_prefix(size);
  }
}

std::string_view Words::gap(std::size_t k) const {
  return {k == 0 ? text_.begin() : words_[k - 1].end(),
          k == size() ? text_.end() : words_[k].begin()};
}

std::string_view Words::run(std::size_t first, std::size_t end) const {
  return first == end ? "" : std::string_view(words_[first].begin(), words_[end - 1].end());
}

std::string_view without_serial(std::string_view name) {
  const std::size_t mark = name.rfind(")#");
  const bool has_serial = mark != std::string_view::npos && is_digits(name.substr(mark + 2));
  return has_serial ? name.substr(0, mark + 1) : name;
}

std::vector<Spelling> spellings_of(std::string_view label) {
  std::vector<Spelling> all = spellings_of_moment(label);
  all.insert(all.begin(), {std::string(label)});
  // pandas turns a column of whole numbers into floats if it has a gap.
  if (label.ends_with(".0")) all.push_back({std::string(label.substr(0, label.size() - 2))});
  if (!is_ascii(label)) {
    const std::string whole = composed(label);
    // Pyomo replaces the letters of Latin-1, and JuMP all.
    for (const std::string& text :
         {whole, underscored(whole, latin_1_lead), underscored(whole, 0xFF)}) {
      if (text != all.back().text) all.push_back({text});
    }
  }
  for (std::size_t k = 0, count = all.size(); k < count; ++k) {
    Spelling joined = {all[k].text, all[k].order, true};
    if (std::erase(joined.text, ' ') > 0) all.push_back(std::move(joined));
  }
  return all;
}

std::optional<int> gap_misfit(std::string_view in_name, std::string_view in_labels, bool is_joint) {
  constexpr int other_mark = 16;  // outweighs a difference in length
  int misfit = static_cast<int>(std::abs(std::ssize(in_name) - std::ssize(in_labels)));
  if (!is_joint && contains(in_name, ',') != contains(in_labels, ',')) misfit += other_mark;
  const std::string has = signs_in(in_name);
  const std::string wanted = signs_in(in_labels);
  if (has == wanted) return misfit;
  if (has.empty()) {
    const bool joins_by_one = is_joint && in_name.find_first_of(",([") == std::string_view::npos;
    const bool is_replaced =
        std::ranges::count(in_name, '_') >= std::ssize(wanted) + (joins_by_one ? 1 : 0);
    if (is_replaced) return misfit + other_mark / 2;
  }
  const bool is_hyphen =
      wanted.empty() ? has == "-" && in_name.size() == 1 : !is_joint && in_labels == "-";
  return is_hyphen && (wanted.empty() || in_name == " ") ? std::optional(misfit + other_mark)
                                                         : std::nullopt;
}

}  // namespace circuitlp::io
