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
  page.good = result.converged && result.complete && result.samples > 0;
  page.verdict = verdict_text(headline_of(result));
  if (result.samples == 0) return finish(std::move(page), model, options);
  page.figures = {{"Estimate", rounded(result.estimate.value())},
                  {"Samples", std::to_string(result.samples)},
                  {"Method", std::string(simulate_method_names[result.method])}};
  if (result.analytic) page.figures.emplace_back("By formula", rounded(result.analytic->value()));
  if (result.per_hour)
    add_gauge(page, result.high.value(), std::nullopt,
              result.transients_only ? "from transient faults alone, at the interval's upper end"
                                     : "at the interval's upper end");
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
  page.add("Unavailability by output", output_table(model, result));
  return finish(std::move(page), model, options);
}

}  // namespace ninefold
