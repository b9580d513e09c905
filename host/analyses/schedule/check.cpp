#include "host/analyses/schedule/check.hpp"

#include <algorithm>
#include <cmath>

#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/check_parts.hpp"
#include "host/analyses/schedule/check_table.hpp"
#include "host/analyses/schedule/inputs.hpp"
#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "host/model/quantity_text.hpp"

namespace ninefold {

namespace analyses::schedule {
namespace {

void check_replica_cap(const Model& model, const ScheduleResult& result, Findings& findings) {
  std::vector<int> counts(model.tasks.size());
  // The cap yields to what the model or the placement demands of any task, since that may bind others too.
  int cap = result.max_replicas;
  for (const Task& task : model.tasks)
    cap = std::max({cap, task.min_replicas.value_or(1), static_cast<int>(task.placement.size())});
  for (const PlacedReplica& row : result.placement.replicas) cap = std::max(cap, ++counts[row.task]);
  counts.assign(counts.size(), 0);
  for (const Replica& replica : result.schedule.replicas) {
    if (replica.job != 0 || ++counts[replica.task] != cap + 1) continue;
    findings.add("replica_cap", "task {} has more than {} replicas", quote(model.tasks[replica.task].name),
                 cap);
  }
}

ScheduleCheck check_result(const Model& model, const ScheduleResult& result) {
  ScheduleCheck checked = result.feasible || !result.schedule.replicas.empty()
                              ? check_schedule(model, result.schedule)
                              : ScheduleCheck{};
  Findings findings(checked.violations);
  if (!result.feasible) findings.add("infeasible", "the result is marked infeasible");
  if (!checked.figures) return checked;
  const ScheduleFigures& figures = *checked.figures;
  check_constraints(model, result.schedule, result.placement, checked.violations);
  check_replica_cap(model, result, findings);
  require_option<std::int64_t>("tolerate", result.tolerate.value_or(0), 0, limits::replicas - 1);
  check_tolerance({}, model, result.schedule, result.tolerate.value_or(0), checked.violations);
  check_in_operation(model, result.schedule, result.faults, checked);
  if (result.goal) checked.goal_status = goal_status(checked, result.goal_kind, *result.goal);
  const bool hourly = result.goal_kind == GoalKind::failure_per_hour;
  if (result.goal && hourly && !checked.faults.value().per_hour) {
    findings.add("goal", "the goal is per hour, but the model has no period or time unit for it");
  } else if (checked.goal_status == GoalStatus::missed) {
    const double reached = bounded_figure(checked, result.goal_kind, &ProbabilityBounds::low);
    const auto text = [&, digits = digits_between(reached, result.goal.value())](double figure) {
      return result.goal_kind == GoalKind::failure_rate ? RateUnit(model, result.goal).text(figure, digits)
                                                        : rounded(figure, digits);
    };
    findings.add("goal", "{} is {}{}, over the goal of {}", goal_kind_names[result.goal_kind],
                 checked.bounds || hourly ? "at least " : "", text(reached), text(result.goal.value()));
  }
  findings.meet_deadline(model, result.deadline, figures.makespan);
  if (earlier(figures.makespan, result.lower_bound)) {
    findings.add("figure", "lower_bound is stated as {}, but the schedule ends at {}",
                 result.lower_bound.value(), figures.makespan.value());
  }
  if (result.optimal && earlier(result.lower_bound, figures.makespan)) {
    findings.add("figure",
                 "the schedule is stated to be optimal, but ends at {}, after its lower_bound of {}",
                 figures.makespan.value(), result.lower_bound.value());
  }
  if (result.figures.table) compare_table_figures(*result.figures.table, figures.table, findings);
  findings.compare("makespan", result.figures.makespan.value(), figures.makespan.value());
  const Probability stated = result.figures.failure_probability;
  if (!checked.bounds) {
    findings.compare("failure_rate", result.figures.failure_rate.value(), figures.failure_rate.value());
    findings.compare("failure_probability", stated.value(), figures.failure_probability.value());
  } else if (stated < checked.bounds->low.value() * (1 - 1e-9) ||
             stated > checked.bounds->high.value() * (1 + 1e-9)) {
    findings.add("figure", "failure_probability is stated as {}, but lies from {} to {}", stated.value(),
                 checked.bounds->low.value(), checked.bounds->high.value());
  }
  findings.compare("utilization", result.figures.utilization.value(), figures.utilization.value());
  findings.compare("mean_replicas", result.figures.mean_replicas, figures.mean_replicas);
  return checked;
}

/// Gives whether its structure is sound, so that it has figures.
bool check_parts(ScheduleParts& parts, Verdict& verdict) {
  Findings findings(verdict.violations);
  for (const Transfer& transfer : parts.schedule.transfers) {
    if (transfer.excludes_local && (parts.table || !parts.direct))
      findings.add("transfer_unexpected",
                   "{} has excludes_local, which is for a direct schedule of one iteration",
                   describe(parts.model, transfer));
  }
  if (parts.table) return check_table(parts, findings);
  check_structure(parts, findings);
  if (!verdict.valid()) return false;
  if (parts.direct) parts.transmissions.emplace(parts.model, parts.schedule, parts.meter);
  check_timing(parts, findings);
  return true;
}

/// Each feasible run must be matched or beaten by a run on the front, and none on it may be.
void check_front(const ParetoResult& result, ParetoCheck& checked) {
  Findings findings(checked.violations);
  const std::size_t count = result.runs.size();
  // A direct schedule's figure may be an estimate, which has been held to its bounds.
  const auto figures_of = [&](std::size_t i) {
    return checked.runs[i].bounds ? result.runs[i].figures : checked.runs[i].figures;
  };
  // So may a stated figure per hour, if the run was cut short.
  const auto faults_of = [&](std::size_t i) -> const std::optional<FaultFigures>& {
    return result.runs[i].faults && result.runs[i].faults->per_hour ? result.runs[i].faults
                                                                    : checked.runs[i].faults;
  };
  for (std::size_t i = 0; i < count; ++i) {
    const std::optional<ScheduleFigures> own = figures_of(i);
    const GoalKind kind = result.runs[i].goal_kind;
    bool covered = !own;
    for (std::size_t j = 0; j < count && !covered; ++j) {
      const std::optional<ScheduleFigures> other = figures_of(j);
      covered = j != i && result.runs[j].on_front && other && front_cost(*other) <= front_cost(*own) &&
                goal_figure(*other, kind, faults_of(j)) <= goal_figure(*own, kind, faults_of(i));
    }
    if (covered == result.runs[i].on_front) {
      findings.add("front", "run {}: on_front is {}, but should be {}", i + 1, covered, !covered);
    }
  }
}

}  // namespace

ScheduleCheck check_schedule(const Model& model, const Schedule& schedule, const WorkMeter& meter) {
  ScheduleCheck result;
  ScheduleParts parts(model, schedule, meter);
  if (!check_parts(parts, result)) return result;
  if (parts.table) {
    compute_table_figures(parts, result);
    compute_table_failure(parts, result);
  } else if (!compute_figures(parts, result)) {
    compute_direct_failure(parts, result);
  }
  return result;
}

ScheduleCheck check_times(const Model& model, const Schedule& schedule) {
  ScheduleCheck result;
  ScheduleParts parts(model, schedule, {});
  if (check_parts(parts, result))
    parts.table ? compute_table_figures(parts, result) : void(compute_figures(parts, result));
  return result;
}

}  // namespace analyses::schedule

using namespace analyses::schedule;

bool is_direct(const Model& model, const Schedule& schedule) {
  const auto direct = [](const Transfer& transfer) { return transfer.leg == Leg::direct; };
  return !model.edges.empty() && schedule.routers.empty() &&
         std::all_of(schedule.transfers.begin(), schedule.transfers.end(), direct);
}

Verdict check_layout(const Model& model, const Schedule& schedule) {
  validate_for(model, schedule);
  Verdict verdict;
  ScheduleParts parts(model, schedule, {});
  if (!check_parts(parts, verdict) || !parts.table) return verdict;
  analyses::Findings findings(verdict.violations);
  check_latencies(model, {.chains = latencies_of(JobTable(model, schedule), parts)}, findings);
  return verdict;
}

ScheduleCheck check(const Model& model, const Schedule& schedule) {
  validate_for(model, schedule);
  require_schedule_inputs(model);
  ScheduleCheck checked = check_schedule(model, schedule);
  if (checked.figures) check_constraints(model, schedule, {}, checked.violations);
  check_in_operation(model, schedule, std::nullopt, checked);
  checked.ignored = ignored_keys(model, schedule);
  return checked;
}

ScheduleCheck check(const Model& model, const ScheduleResult& result) {
  validate_for(model, result.schedule);
  require_schedule_inputs(model);
  ScheduleCheck checked = check_result(model, result);
  checked.ignored = ignored_keys(model, result.schedule);
  return checked;
}

ParetoCheck check(const Model& model, const ParetoResult& result) {
  validate(model);
  require_schedule_inputs(model);
  ParetoCheck checked;
  checked.ignored = ignored_keys(model);
  for (const ParetoRun& run : result.runs) {
    if (!run.schedule.routers.empty() && needs_table(model)) {
      validate_for(model, run.schedule);
      checked.ignored = ignored_keys(model, run.schedule);
    }
    checked.runs.push_back(run.feasible ? check_result(model, run) : ScheduleCheck{});
    for (const Violation& violation : checked.runs.back().violations) {
      checked.violations.push_back(
          {violation.rule, fmt::format("run {}: {}", checked.runs.size(), violation.message)});
    }
  }
  if (std::none_of(result.runs.begin(), result.runs.end(),
                   [](const ParetoRun& run) { return run.feasible; })) {
    checked.violations.push_back({"infeasible", "no run is feasible, so the result holds no schedule"});
  }
  if (checked.valid()) check_front(result, checked);
  return checked;
}

}  // namespace ninefold
