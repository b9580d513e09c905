#include <fmt/format.h>

#include "host/analyses/result_text.hpp"
#include "host/analyses/simulate/analysis.hpp"
#include "host/output/table.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

namespace analyses::simulate {
using namespace output;
namespace {

std::string contributors_text(const Model& model, const Estimate& estimate, ComponentKind kind,
                              double least_share) {
  std::string text;
  for (const Contributor& contributor : estimate.contributors) {
    if (contributor.kind == kind && contributor.share >= least_share)
      text += fmt::format("{}{} {:.0f}%", text.empty() ? "" : ", ",
                          name_of(model, reference_to(contributor.kind), contributor.index),
                          100 * contributor.share);
  }
  return text;
}

std::string estimate_text(const Model& model, const SimulateResult& result, OutputFormat format) {
  PlainText text =
      open_with(headline_of(result), format, result.ignored, result.complete || result.samples == 0);
  if (result.samples == 0) return text.text();
  Facts facts{{"samples", fmt::format("{} ({}), of which {} failed", result.samples,
                                      simulate_method_names[result.method], result.failures)}};
  for (const ComponentKind kind : {ComponentKind::task, ComponentKind::processor, ComponentKind::link}) {
    const std::string names = contributors_text(model, result, kind, text.full() ? 0 : 0.005);
    if (!names.empty() && result.failures > 0)
      facts.emplace_back(fmt::format("{}s in failures", component_names[kind]), names);
  }
  text.facts(facts);
  text.table("The unavailability of each output", output_table(model, result));
  return text.text();
}

}  // namespace

Headline headline_of(const SimulateResult& result) {
  if (result.samples == 0) return {Lead::undecided, "The run was cut short before it had an estimate."};
  const auto figure = [&](Probability value) {
    return result.per_hour ? per_hour_text(value.value()) : rounded(value.value());
  };
  Headline headline;
  if (!result.per_hour && std::ranges::count(result.ignored, "permanent_rate", &IgnoredKey::key) > 0)
    headline.next = "for a schedule, --per-hour tests the failures per hour, with permanent faults.";
  headline.add(result.failures == 0
                   ? fmt::format("No sample failed. With 95% confidence, the {} is at most {}.",
                                 quantity_text(result), figure(result.high))
                   : fmt::format("The {} is about {}. With 95% confidence, it is from {} to {}.",
                                 quantity_text(result), figure(result.estimate), rounded(result.low.value()),
                                 rounded(result.high.value())));
  if (!result.analytic) {
    headline.add("No formula for it is tractable.");
  } else if (result.low.value() <= result.analytic->value() * (1 + 1e-9) &&
             result.analytic->value() <= result.high.value() * (1 + 1e-9)) {
    headline.add(fmt::format("That agrees with the formula's {}.", rounded(result.analytic->value())));
  } else {
    headline.add(
        fmt::format("The formula's {} lies outside that interval, as a true value does in one run of twenty.",
                    rounded(result.analytic->value())));
    headline.next = "try another --seed. If it stays outside, quote the higher of the two.";
  }
  if (!result.converged) headline.add("Sampling ended short of the accuracy that was asked for.");
  if (!result.converged || result.failures == 0) headline.next = "try --method rare, or more --samples.";
  return headline;
}

Table output_table(const Model& model, const SimulateResult& result) {
  Table table{"output", "estimate", "low", "high", "by formula", "tasks in failures"};
  for (const OutputEstimate& output : result.outputs)
    table.add({model.tasks.at(output.task).name, output.estimate, output.low, output.high, output.analytic,
               contributors_text(model, output, ComponentKind::task, 0.005)});
  return table;
}

}  // namespace analyses::simulate

std::string render(const Model& model, const SimulateResult& result, OutputFormat format) {
  using namespace analyses::simulate;
  if (format == OutputFormat::json) return json_of(model, result, result_fields);
  if (format != OutputFormat::csv) return estimate_text(model, result, format);
  Table table{"output", "estimate", "low", "high", "analytic", "samples", "method", "contributors"};
  const auto add = [&](const Cell& name, const Estimate& each) {
    table.add({name, each.estimate, each.low, each.high, each.analytic, each.samples,
               simulate_method_names[each.method], contributors_text(model, each, ComponentKind::task, 0)});
  };
  if (result.outputs.empty()) add({}, result);
  for (const OutputEstimate& output : result.outputs) add(model.tasks[output.task].name, output);
  return table.csv();
}

}  // namespace ninefold
