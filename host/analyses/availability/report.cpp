#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/availability/analysis.hpp"
#include "host/analyses/availability/wording.hpp"
#include "host/analyses/report_parts.hpp"

namespace ninefold {
using namespace analyses;
using namespace output;

Report report(const Model& model, const AvailabilityResult& result, const ReportOptions& options) {
  using namespace analyses::availability;
  Page page = page_for(
      model, "Availability of outputs", ignored_keys(model),
      {"Jobs overrun their LO budgets independently, with the probabilities of the model, and never their HI "
       "budgets.",
       "Execution follows the tables, and each hyperperiod starts in LO mode. Hardware does not fail.",
       fmt::format("The policy on an overrun is '{}'.", policy_names[result.policy])});
  const AvailabilityCheck checked = check(model, result);
  if (!judge(page, checked, result.shortfall, result.complete,
             "Both tables are valid, and a mode switch is safe at any moment.") ||
      checked.outputs.empty())
    return finish(std::move(page), model, options);
  // A saved result need not hold the figures that are not checked.
  Model tabled = model;
  tabled.tables = result.tables;
  AvailabilityResult full = ninefold::availability(tabled, {result.policy});
  full.tables_built = result.tables_built;
  if (full.tasks_without_probability > 0)
    page.assumptions.push_back(
        fmt::format("{} tasks have no overrun probability, and are taken never to overrun.",
                    full.tasks_without_probability));
  page.verdict = verdict_text(headline_of(model, full));
  Ranking outputs;
  Ranking causes;
  Probability worst = 0;
  for (const OutputAvailability& output : full.outputs) {
    const std::string& name = model.tasks[output.task].name;
    worst = std::max(worst, output.unavailability[full.policy]);
    outputs.entries.emplace_back(name, output.unavailability[full.policy].value());
    for (const Cause& cause : output.causes)
      causes.entries.emplace_back(model.tasks[cause.task].name + " → " + name, cause.unavailability.value());
  }
  page.figures = {
      {"Lowest availability", complement_text(worst)},
      {"Hyperperiod", with_unit(model, full.hyperperiod)},
      {"Mode switch in a hyperperiod", rounded(full.mode_switch_probability[full.policy].value())}};
  page.add("Unavailability by output", draw(outputs));
  page.add("Availability under each policy", output_table(model, full.outputs, full.policy));
  page.add("The LO table", window_chart(model, full.tables.lo, full.hyperperiod));
  page.add("The HI table", window_chart(model, full.tables.hi, full.hyperperiod));
  page.add("What runs where", window_table(model, full.tables));
  page.add("What contributes most: the unavailability that a task alone causes an output", draw(causes));
  return finish(std::move(page), model, options);
}

}  // namespace ninefold
