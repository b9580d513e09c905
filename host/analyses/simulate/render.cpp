#include <fmt/format.h>

#include "host/analyses/result_output.hpp"
#include "host/core/spellings.hpp"
#include "host/output/table.hpp"
#include "ninefold/write.hpp"

namespace ninefold {

namespace analyses::simulate {
using namespace output;
namespace {

const std::string& name_of(const Model& model, const Contributor& contributor) {
  if (contributor.kind == ComponentKind::task) return model.tasks[contributor.index].name;
  return contributor.kind == ComponentKind::processor ? model.processors[contributor.index].name
                                                      : model.links[contributor.index].name;
}

void write_estimate(JsonWriter& json, const Model& model, const Estimate& estimate) {
  json.field("estimate", estimate.estimate)
      .field("low", estimate.low)
      .field("high", estimate.high)
      .field("samples", estimate.samples);
  json.field("failures", estimate.failures)
      .field("method", simulate_method_names[estimate.method])
      .field("analytic", estimate.analytic);
  json.records("contributors", estimate.contributors, [&](const Contributor& contributor) {
    json.field("kind", component_names[contributor.kind])
        .field("name", name_of(model, contributor))
        .field("share", contributor.share);
  });
}

std::string contributors_text(const Model& model, const Estimate& estimate, ComponentKind kind) {
  std::string text;
  for (const Contributor& contributor : estimate.contributors) {
    if (contributor.kind == kind)
      text += fmt::format("{}{} {:.0f}%", text.empty() ? "" : ", ", name_of(model, contributor),
                          100 * contributor.share);
  }
  return text;
}

std::string estimate_text(const Model& model, const Estimate& estimate) {
  Table table;
  if (estimate.failures == 0) {
    table.add(
        {"failure probability", "no sample failed; at most " + rounded(estimate.high.value()) + " (95%)"});
  } else {
    table.add({"failure probability", estimate.estimate});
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
  if (format == OutputFormat::json) {
    JsonWriter json("simulate", model);
    json.field("quantity", result.outputs.empty() ? "failure_probability" : "unavailability");
    json.field("converged", result.converged).field("complete", result.complete);
    write_estimate(json, model, result);
    if (!result.outputs.empty()) json.key("outputs").open_object();
    for (const OutputEstimate& output : result.outputs) {
      json.key(model.tasks[output.task].name).open_object(JsonWriter::Layout::one_line);
      write_estimate(json, model, output);
      json.close();
    }
    return json.finish();
  }
  const bool csv = format == OutputFormat::csv;
  if (!csv && result.outputs.empty()) return estimate_text(model, result) + cut_short_note(result.complete);
  Table table({"output", csv ? "estimate" : "unavailability", "low", "high", "analytic", "samples", "method",
               "contributors"});
  const auto add = [&](const Cell& name, const Estimate& each) {
    table.add({name, each.estimate, each.low, each.high, each.analytic, each.samples,
               simulate_method_names[each.method], contributors_text(model, each, ComponentKind::task)});
  };
  if (result.outputs.empty()) add({}, result);
  for (const OutputEstimate& output : result.outputs) add(model.tasks[output.task].name, output);
  return csv ? table.csv() : table.aligned() + cut_short_note(result.complete);
}

}  // namespace ninefold
