#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/injection.hpp"
#include "host/analyses/schedule/inputs.hpp"
#include "host/faults/figures.hpp"
#include "host/injection/missions.hpp"
#include "host/injection/simulation.hpp"
#include "host/model/job_table.hpp"
#include "host/model/parts.hpp"
#include "host/model/place.hpp"
#include "host/model/rates.hpp"

namespace ninefold::analyses::schedule {

SimulateResult simulate_per_hour(const Model& model, const Schedule& schedule, SimulateOptions options,
                                 const Executor& executor) {
  options.per_hour = false;
  const injection::StopRule stop = injection::stop_rule_of(options);
  const Run run(executor, options.control);
  run.begin_stage(1, 1);
  injection::require_sound(check_layout(model, schedule));
  require_schedule_inputs(model);
  const bool table = is_table(model, schedule);
  const std::optional<Time> period = iteration_period(model);
  if (!table && !period)
    fail(place(model), "a figure per hour needs a period; give one in the model, or pass --period");
  if (!model.time_unit)
    fail(place(model), "a figure per hour needs a time unit; give one in the model, or pass --time-unit");
  for (const Replica& replica : schedule.replicas) {
    if (!table && !in_time(model, replica.end, period.value_or(0)))
      fail(place(model), "the schedule does not end within the period, so it cannot repeat");
  }
  SimulateResult result{{NAN, 0, INFINITY}};
  std::optional<Probability> analytic;
  finishes([&] {
    const std::optional<HourlyFailure> formula =
        faults::fault_figures(run.dispensable(), model, schedule).per_hour;
    if (formula && formula->tight()) analytic = formula->total;
  });
  finishes([&] { result = {injection::estimate_per_hour(run, model, schedule, stop, options.method)}; });
  result.analytic = analytic;
  result.converged = !stop.relative_error || stop.reached_by(result);
  result.complete = !run.cut_short();
  result.ignored = ignored_keys(model, schedule);
  result.per_hour = true;
  result.transients_only = !require_permanent_rates(model);
  return result;
}

}  // namespace ninefold::analyses::schedule
