#pragma once

#include <span>
#include <string>
#include <string_view>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "report/canvas.hpp"
#include "report/markup.hpp"

// What the reports of all results share.
namespace circuitlp::app {

inline constexpr Pen walk_pen = {colour::blue, 2};
inline constexpr std::size_t most_listed = 50;

/// The file's name if there is one, and otherwise the model's.
[[nodiscard]] std::string title_of(const Model& model, const std::string& file = "");
/// For a chart, which may be saved and shown away from its page.
[[nodiscard]] std::string chart_title(const Model& model, std::string_view what);
[[nodiscard]] std::string size_of(const Model& model);
[[nodiscard]] std::string in_full(double value);

void add_verdict(Page& page, const Model& model, const Result& result);
void add_accuracy_and_times(Page& page, const Result& result);
/// A table of the first nonzeros, unless there is none.
void add_values(Page& page, const std::string& title, std::span<const double> values,
                const Model& model, std::string (Model::*name)(int) const);

}  // namespace circuitlp::app
