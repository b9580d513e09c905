#include <algorithm>

#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/check_table.hpp"
#include "host/faults/figures.hpp"
#include "host/model/rates.hpp"

namespace ninefold::analyses::schedule {
namespace {

void compare_parts(std::string_view name, std::vector<PlatformPart> stated,
                   const std::vector<PlatformPart>& found, Findings& findings) {
  std::sort(stated.begin(), stated.end());
  if (stated != found)
    findings.add("figure", "{} names other parts than the {} that there are", name, found.size());
}

/// Either side may be bounds, which need only overlap.
void compare_hourly(const HourlyFailure& stated, const HourlyFailure& found, Findings& findings) {
  const double gap = std::max(stated.total - stated.low, 0.0) + (found.total - found.low);
  const auto compare = [&](std::string_view name, double claim, double recomputed) {
    if (std::abs(claim - recomputed) > gap) findings.compare(name, claim, recomputed);
  };
  if (stated.total < found.low * (1 - nine_digits) ||
      std::min(stated.low, stated.total) > found.total * (1 + nine_digits))
    return findings.add("figure", "failure_per_hour is stated as {}, but is {}", stated.total, found.total);
  if (stated.permanent && !found.permanent)
    findings.add("figure",
                 "failure_per_hour is stated to count permanent faults, but the model has no rates for them");
  // It is an upper bound, and a run that was cut short may state a looser one.
  const double without_credit = found.without_lost_cycles.value_or(found.low);
  if (stated.without_lost_cycles && *stated.without_lost_cycles < without_credit * (1 - nine_digits)) {
    findings.add("figure", "failure_per_hour_without_lost_cycles is stated as {}, but is {}",
                 *stated.without_lost_cycles, without_credit);
  }
  compare("permanent", stated.permanent.value_or(NAN), found.permanent.value_or(0));
  compare("transient", stated.transient, found.transient);
  findings.compare("undetected", stated.undetected, found.undetected);
}

}  // namespace

void check_in_operation(const Model& model, const Schedule& schedule,
                        const std::optional<FaultFigures>& stated, ScheduleCheck& checked) {
  if (!checked.figures) return;
  Findings findings(checked.violations);
  if (checked.figures->table) {
    check_latencies(model, *checked.figures->table, findings);
  } else if (const std::optional<Time> period = iteration_period(model);
             period && !in_time(model, checked.figures->makespan, *period)) {
    findings.add("period", "the schedule ends at {}, after the period of {}",
                 checked.figures->makespan.value(), period->value());
  }
  const FaultFigures& found = checked.faults.emplace(faults::fault_figures({}, model, schedule));
  if (!stated) return;
  if (stated->tolerates || !stated->single_points.empty()) {
    compare_parts("single_points", stated->single_points, found.single_points, findings);
    compare_parts("undetected_single_points", stated->undetected_single_points,
                  found.undetected_single_points, findings);
  }
  if (stated->tolerates && found.tolerates &&
      (stated->tolerates > found.tolerates ? found.tolerates_exact
                                           : stated->tolerates < found.tolerates && stated->tolerates_exact))
    findings.add("figure", "tolerates is stated as {}, but is {}", *stated->tolerates, *found.tolerates);
  if (stated->per_hour && found.per_hour) {
    compare_hourly(*stated->per_hour, *found.per_hour, findings);
  } else if (stated->per_hour) {
    findings.add("figure", "failure_per_hour is stated, but the model has no period or time unit for it");
  }
}

}  // namespace ninefold::analyses::schedule
