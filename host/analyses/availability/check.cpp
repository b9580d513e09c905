#include "host/analyses/availability/check.hpp"

#include "host/analyses/availability/analysis.hpp"
#include "host/analyses/availability/check_tables.hpp"
#include "host/analyses/availability/closed_form.hpp"
#include "host/analyses/findings.hpp"
#include "host/core/text.hpp"

namespace ninefold {
namespace analyses::availability {

// The tables have a checker of their own. The figures come from the one closed form, for which
// `export_prism` and `simulate` are the second opinions.
AvailabilityCheck check_availability(const Model& model, const AvailabilityResult& result,
                                     const WorkMeter& meter) {
  AvailabilityCheck checked;
  checked.ignored = ignored_keys(model);
  Findings findings(checked.violations);
  if (!result.feasible) {
    findings.add("infeasible", "the result is marked infeasible, and holds no tables");
    return checked;
  }
  const ModeJobs jobs(model, &result.tables, meter);
  checked.violations = check_tables(jobs, result.tables);
  if (!checked.valid()) return checked;
  AvailabilityResult again{.policy = result.policy};
  compute_figures(jobs, result.tables.lo, again);
  checked.policy = result.policy;
  checked.outputs = std::move(again.outputs);
  std::vector<const OutputAvailability*> by_task(model.tasks.size());
  for (const OutputAvailability& output : checked.outputs) by_task[output.task] = &output;
  for (const OutputAvailability& stated : result.outputs) {
    require_index("task", stated.task, by_task.size());
    const std::string name = quote(model.tasks[stated.task].name);
    if (by_task[stated.task] == nullptr)
      findings.add("figure", "task {} is stated as an output, but is none", name);
    for (std::size_t i = 0; by_task[stated.task] != nullptr && i < 3; ++i) {
      findings.compare("the unavailability of " + name, stated.unavailability.values[i].value(),
                       by_task[stated.task]->unavailability.values[i].value());
    }
  }
  for (std::size_t i = 0; i < 3; ++i) {
    findings.compare("mode_switch_probability", result.mode_switch_probability.values[i].value(),
                     again.mode_switch_probability.values[i].value());
  }
  return checked;
}

}  // namespace analyses::availability

AvailabilityCheck check(const Model& model, const AvailabilityResult& result) {
  return analyses::availability::check_availability(model, result, {});
}

}  // namespace ninefold
