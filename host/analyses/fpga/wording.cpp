#include "host/analyses/fpga/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/fpga/analysis.hpp"
#include "host/core/text.hpp"

namespace ninefold::analyses::fpga {
using namespace output;

std::string upset_text(const Model& model, Rate rate) { return RateUnit(model, rate.value()).text(rate); }

Headline headline_of(const Model& model, const FpgaResult& result) {
  if (result.shortfall || !result.chosen)
    return analyses::headline_of(
        result.shortfall.value_or(Shortfall{.reason = "no design was found"}),
        result.prefetch || !result.deadline
            ? "choose from the front below, or raise --max-replicas."
            : "--prefetch shortens the designs; the front below shows what can be reached without it.");
  const FpgaFigures& figures = result.chosen->figures;
  Headline headline{
      result.goal || result.deadline ? Lead::met : Lead::none,
      fmt::format(
          "The chosen design ends after {}{}.", with_unit(model, figures.makespan),
          result.deadline ? ", within the deadline of " + with_unit(model, *result.deadline, 13) : ""),
      "--deadline T or --max-failure-probability X chooses another design."};
  headline.add(fmt::format(
      "Its failure probability per iteration is {}{}.", rounded(figures.failure_probability.value()),
      result.goal ? fmt::format(", which is {} the goal of {}",
                                relative_to(figures.failure_probability.value(), result.goal->value()),
                                rounded(result.goal->value(), 12))
                  : ""));
  const auto weakest = std::ranges::max_element(
      result.time_table, {}, [](const FpgaSlot& slot) { return slot.failure_probability.value(); });
  if (weakest != result.time_table.end() && weakest->failure_probability > 0)
    headline.add(fmt::format("Task {} is the likeliest to fail.", quote(model.tasks[weakest->task].name)));
  headline.add(fmt::format("The front has {}, and {}.", counted(result.front.size(), "design"),
                           result.exact ? "is whole" : "may have gaps, since it comes from a search"));
  return headline;
}

Facts facts_of(const Model& model, const FpgaFigures& figures) {
  return {{"makespan", with_unit(model, figures.makespan)},
          {"failure probability", rounded(figures.failure_probability.value()) + " per iteration"},
          {"mean time to failure", long_time_text(model, figures.mttf)}};
}

Table slot_table(const Model& model, const FpgaResult& result) {
  Table table{"task", "replicas",  "columns", "failure probability", time_title(model, "configured from"),
              "to",   "runs from", "to"};
  for (const FpgaSlot& slot : result.time_table) {
    table.add({model.tasks[slot.task].name, result.chosen.value().replicas[slot.task], slot.columns,
               slot.failure_probability, slot.config_start, slot.config_end, slot.start, slot.end});
  }
  return table;
}

}  // namespace ninefold::analyses::fpga
