#include <fmt/format.h>

#include "host/analyses/report_parts.hpp"
#include "host/analyses/simulate/analysis.hpp"

namespace ninefold {
using namespace analyses;
using namespace output;

Report report(const Model& model, const SimulateResult& result, const ReportOptions& options) {
  using namespace analyses::simulate;
  Page page = page_for(model, "Fault injection", result.ignored,
                       {"Faults are drawn under the assumptions of the analysis that made the design, so "
                        "this tests its figure and not its assumptions.",
                        "One interval in twenty misses the true value. If nothing failed, the upper end is a "
                        "one-sided bound."});
  const std::string interval = rounded(result.low.value()) + " to " + rounded(result.high.value());
  const std::string_view subject = quantity_text(result);
  page.good = result.converged && result.complete;
  page.verdict = fmt::format("With 95% confidence, the {} is from {}.{}", subject, interval,
                             page.good ? "" : " Sampling ended short of the accuracy that was asked for.");
  if (result.samples == 0) {
    page.verdict = "The run was cut short before it had an estimate.";
    return finish(page, options);
  }
  page.figures = {{"Estimate", rounded(result.estimate.value())},
                  {"Samples", std::to_string(result.samples)},
                  {"Method", std::string(simulate_method_names[result.method])}};
  if (result.analytic) page.figures.emplace_back("By formula", rounded(result.analytic->value()));
  Ranking ranking;
  for (const Contributor& part : result.contributors) {
    const std::string_view name = name_of(model, reference_to(part.kind), part.index);
    ranking.entries.emplace_back(fmt::format("{} {}", component_names[part.kind], name), part.share);
  }
  if (result.per_hour) {
    ranking.entries = {
        {"high", result.high.value()}, {"estimate", result.estimate.value()}, {"low", result.low.value()}};
    if (result.analytic) ranking.entries.emplace_back("by formula", result.analytic->value());
  }
  page.add(result.per_hour ? "Failures per hour: the estimate and its interval"
                           : "What contributes most: the share of failures in which it has a part",
           draw(ranking));
  std::vector<std::vector<Cell>> rows;
  rows.reserve(result.outputs.size());
  for (const OutputEstimate& output : result.outputs)
    rows.push_back(
        {model.tasks.at(output.task).name, output.estimate, output.low, output.high, output.analytic});
  page.add_table("Unavailability by output", {"output", "estimate", "low", "high", "by formula"}, rows);
  return finish(page, options);
}

}  // namespace ninefold
