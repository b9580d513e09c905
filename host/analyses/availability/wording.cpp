#include "host/analyses/availability/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/availability/analysis.hpp"
#include "host/core/text.hpp"

namespace ninefold::analyses::availability {
using namespace output;

Headline headline_of(const Model& model, const AvailabilityResult& result) {
  if (!result.feasible)
    return analyses::headline_of(
        result.shortfall.value_or(Shortfall{.reason = "no tables were found"}),
        "try more --processors or a longer --period, or give the tables in the model.");
  Headline headline;
  const auto lost = [&](const OutputAvailability& output) {
    return output.unavailability[result.policy].value();
  };
  if (const auto worst = std::ranges::max_element(result.outputs, {}, lost); worst != result.outputs.end()) {
    headline.add(
        fmt::format("Under the policy '{}', the least available output is {}: its availability is {}, so it "
                    "loses {} of its jobs.",
                    policy_names[result.policy], quote(model.tasks[worst->task].name),
                    complement_text(lost(*worst)), percent(lost(*worst))));
    if (!worst->causes.empty()) {
      const std::string cause = quote(model.tasks[worst->causes[0].task].name);
      headline.add(fmt::format("Overruns of {} cost it most.", cause));
      headline.next = fmt::format("see what a larger budget for {} would do.", cause);
    }
  } else {
    headline.add("There is no output: no LO task ends a path, and none is marked as one.");
  }
  headline.add(fmt::format("Both tables were {} and verified, so a mode switch is safe at any moment.",
                           result.tables_built ? "built" : "given"));
  return headline;
}

Table output_table(const Model& model, const std::vector<OutputAvailability>& outputs, Policy chosen) {
  Table table{"output", "discard", "contain", "firm", "share lost", "most of it from"};
  for (const OutputAvailability& output : outputs) {
    std::vector<Cell> row{model.tasks[output.task].name};
    for (const Probability lost : output.unavailability.values) row.emplace_back(complement_text(lost));
    std::string causes;
    for (const Cause& cause : output.causes)
      causes += fmt::format("{}{} {}", causes.empty() ? "" : ", ", model.tasks[cause.task].name,
                            rounded(cause.unavailability.value()));
    row.insert(row.end(), {output.unavailability[chosen], causes});
    table.add(std::move(row));
  }
  return table;
}

Table window_table(const Model& model, const ModeTables& tables) {
  std::vector<std::array<std::string, 2>> places(model.tasks.size());
  for (std::size_t mode = 0; mode < 2; ++mode) {
    for (const Window& window : mode == 0 ? tables.lo : tables.hi) {
      std::string& own = places[window.task][mode];
      own += fmt::format("{}{} {} to {}", own.empty() ? "" : ", ", model.processors[window.processor].name,
                         rounded(window.start.value()), rounded(window.end.value()));
    }
  }
  Table table{"task", time_title(model, "in LO mode"), "in HI mode"};
  for (std::size_t task = 0; task < places.size(); ++task)
    table.add({model.tasks[task].name, places[task][0], places[task][1]});
  return table;
}

}  // namespace ninefold::analyses::availability
