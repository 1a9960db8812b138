#include "bench/variants.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>
#include <string_view>

#include "base/support/text.hpp"
#include "commands.hpp"
#include "jobs/solver/job.hpp"
#include "report/choices.hpp"

namespace circuitlp::app {
namespace {

/// One word of a variant's name, in its standard spelling, and the flag of `solve` that it sets.
struct Setting {
  std::string word;
  std::string_view flag;
};

std::vector<std::string> parts_of(const std::string& text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t begin = 0; begin <= text.size(); begin += parts.back().size() + 1) {
    parts.push_back(text.substr(begin, text.find(separator, begin) - begin));
  }
  return parts;
}

template <class Value, class Choices>
bool take_choice(const std::string& word, const Choices& choices, Value& value) {
  const auto found = std::ranges::find(choices, word, &Choice<Value>::first);
  if (found != choices.end()) value = found->second;
  return found != choices.end();
}

std::string take_number(const std::string& word, std::string_view prefix, double& number) {
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data() + prefix.size(), end, number);
  if (error != std::errc() || stop != end) {
    throw InputError(fmt::format("'{}' must be followed by a number", prefix));
  }
  return fmt::format("{}{}", prefix, number);
}

Setting apply(const std::string& word, Options& options) {
  if (take_choice(word, rules, options.rule)) return {word, "--rule"};
  if (take_choice(word, oracles, options.oracle)) return {word, "--oracle"};
  if (take_choice(word, methods, options.method)) return {word, "--method"};
  if (take_choice(word, direction_kinds, options.directions)) return {word, "--directions"};
  if (word == "paper" || word == "balanced") {
    options.weights = word == "paper" ? WalkWeights::paper : WalkWeights::balanced;
    return {word, "--weights"};
  }
  if (word.starts_with("share-"))
    return {take_number(word, "share-", options.steepness), "--steepness"};
  if (word.starts_with("rows-"))
    return {take_number(word, "rows-", options.row_weight), "--row-weight"};
  std::string words;
  for (const auto& choice : rules) words += fmt::format(" {}", choice.first);
  for (const auto& choice : oracles) words += fmt::format(" {}", choice.first);
  throw InputError(
      fmt::format("'{}' is not one of{} simplex hybrid face balanced share-0.5 rows-0.25",
                  printable(word), words));
}

Variant parse_variant(const std::string& name) {
  Variant variant;
  std::set<std::string_view> flags;
  for (const std::string& word : parts_of(name, '+')) {
    const Setting setting = apply(word, variant.options);
    if (!flags.insert(setting.flag).second) {
      throw InputError(fmt::format("'{}' sets {} twice", printable(name), setting.flag));
    }
    variant.name += (variant.name.empty() ? "" : "+") + setting.word;
  }
  validate_job(variant.options);
  return variant;
}

}  // namespace

std::vector<Variant> parse_variants(const std::string& list) {
  std::vector<Variant> variants;
  try {
    for (const std::string& name : parts_of(list, ',')) {
      Variant variant = parse_variant(name);
      if (std::ranges::count(variants, variant.name, &Variant::name) == 0)
        variants.push_back(std::move(variant));
    }
  } catch (const InputError& error) {
    throw UsageError(fmt::format("--variants: {}", error.what()));
  }
  return variants;
}

}  // namespace circuitlp::app
