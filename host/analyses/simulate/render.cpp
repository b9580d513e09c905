#include <fmt/format.h>

#include "host/analyses/result_text.hpp"
#include "host/analyses/simulate/analysis.hpp"
#include "host/output/table.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

namespace analyses::simulate {
using namespace output;
namespace {

std::string contributors_text(const Model& model, const Estimate& estimate, ComponentKind kind) {
  std::string text;
  for (const Contributor& contributor : estimate.contributors) {
    if (contributor.kind == kind)
      text += fmt::format("{}{} {:.0f}%", text.empty() ? "" : ", ",
                          name_of(model, reference_to(contributor.kind), contributor.index),
                          100 * contributor.share);
  }
  return text;
}

std::string estimate_text(const Model& model, const SimulateResult& estimate) {
  if (estimate.samples == 0) return "No sample was drawn.\n";
  Table table;
  if (estimate.failures == 0) {
    table.add(
        {quantity_text(estimate), "no sample failed; at most " + rounded(estimate.high.value()) + " (95%)"});
  } else {
    table.add({quantity_text(estimate), estimate.estimate});
    table.add({"95% interval", rounded(estimate.low.value()) + " to " + rounded(estimate.high.value())});
  }
  table.add({"analytic", estimate.analytic ? Cell(estimate.analytic) : Cell("none is tractable")});
  table.add({"samples", fmt::format("{} ({}), of which {} failed", estimate.samples,
                                    simulate_method_names[estimate.method], estimate.failures)});
  for (const ComponentKind kind : {ComponentKind::task, ComponentKind::processor, ComponentKind::link}) {
    const std::string text = contributors_text(model, estimate, kind);
    if (!text.empty()) table.add({fmt::format("main {}s", component_names[kind]), text});
  }
  return table.aligned();
}

}  // namespace
}  // namespace analyses::simulate

using namespace analyses;
using namespace analyses::simulate;

std::string render(const Model& model, const SimulateResult& result, OutputFormat format) {
  if (format == OutputFormat::json) return json_of(model, result, result_fields);
  const bool csv = format == OutputFormat::csv;
  if (!csv && result.outputs.empty())
    return analyses::ignored_note(result.ignored) + estimate_text(model, result) +
           cut_short_note(result.complete);
  Table table({"output", csv ? "estimate" : "unavailability", "low", "high", "analytic", "samples", "method",
               "contributors"});
  const auto add = [&](const Cell& name, const Estimate& each) {
    table.add({name, each.estimate, each.low, each.high, each.analytic, each.samples,
               simulate_method_names[each.method], contributors_text(model, each, ComponentKind::task)});
  };
  if (result.outputs.empty()) add({}, result);
  for (const OutputEstimate& output : result.outputs) add(model.tasks[output.task].name, output);
  return csv ? table.csv()
             : analyses::ignored_note(result.ignored) + table.aligned() + cut_short_note(result.complete);
}

}  // namespace ninefold
