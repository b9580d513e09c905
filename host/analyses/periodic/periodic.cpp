#include "ninefold/periodic.hpp"

#include <algorithm>
#include <tuple>

#include "host/analyses/periodic/analysis.hpp"
#include "host/analyses/periodic/chains.hpp"
#include "host/analyses/periodic/conditions.hpp"
#include "host/analyses/periodic/partition.hpp"
#include "host/core/limits.hpp"
#include "host/core/run.hpp"
#include "kernels/common/numeric.hpp"
#include "ninefold/error.hpp"

namespace ninefold {

namespace analyses::periodic {
namespace {

bool passes(const PeriodicVerdict& verdict) { return verdict.schedulable && verdict.meets_requirements; }

bool same_counts(const Assessment& a, const Assessment& b) {
  return std::equal(a.protections.begin(), a.protections.end(), b.protections.begin(),
                    [](const Protection& x, const Protection& y) { return x.count == y.count; });
}

/// The first way to recover that passes, or else the first.
Assessment choose_recovery(const System& system, Dispatch dispatch, const PeriodicOptions& options,
                           std::vector<PeriodicVerdict>& alternatives, Work& work) {
  Assessment first =
      assess(system, dispatch, options.recovery.value_or(Recovery::reserved), options.sporadic, work);
  const bool recovers = std::any_of(first.protections.begin(), first.protections.end(),
                                    [](const Protection& each) { return each.recoveries() > 0; });
  // A quick verdict needs no alternatives to one that passes.
  if (options.recovery || !recovers || (options.exposure_bound_only && passes(first.verdict))) return first;
  std::vector<Assessment> all;
  all.push_back(std::move(first));
  if (dispatch.preemptive) all.push_back(assess(system, dispatch, Recovery::levels, options.sporadic, work));
  Assessment per_job = assess(system, dispatch, Recovery::reserved_per_job, options.sporadic, work);
  if (!same_counts(per_job, all.front())) {
    all.push_back(std::move(per_job));
    if (dispatch.preemptive)
      all.push_back(assess(system, dispatch, Recovery::levels_per_job, options.sporadic, work));
  }
  for (const Assessment& each : all) alternatives.push_back(each.verdict);
  const auto passing =
      std::find_if(all.begin(), all.end(), [](const Assessment& each) { return passes(each.verdict); });
  return std::move(passing != all.end() ? *passing : all.front());
}

/// A deadline that is missed only with times rounded to the safe side is undecided.
void doubt_rounding(const Assessment& hopeful, Assessment& chosen) {
  for (PeriodicTask& entry : chosen.tasks) {
    const PeriodicTask& other = hopeful.tasks[entry.task];
    if (!entry.meets_deadline && (other.meets_deadline || other.undecided)) entry.undecided = true;
  }
  chosen.verdict.undecided = only_undecided(chosen.tasks);
}

std::optional<FaultFreeRun> play_without_faults(TaskSet tasks, const VirtualDeadlines& shrunk,
                                                Dispatch dispatch, Work& work) {
  if (shrunk.tasks.empty()) return play(tasks, dispatch, 0, work);
  std::optional<FaultFreeRun> played = play(shrunk.tasks, dispatch, 0, work);
  if (!played) return played;
  for (Ticks& span : played->spans) span /= shrunk.refinement;
  for (Slice& slice : played->slices)
    slice = {slice.task, slice.start / shrunk.refinement, slice.end / shrunk.refinement};
  return played;
}

/// The paper's figures, from the schedule without faults where that can be played.
void add_plain_figures(const System& system, const Assessment& chosen, Dispatch dispatch, bool playing,
                       PeriodicResult& result, Work& work) {
  result.exposure_from_schedule = playing;
  result.fault_free_schedulable = true;
  for (std::size_t p = 0; p < chosen.timings.size(); ++p) {
    const std::vector<Periodic>& timings = chosen.timings[p];
    const std::optional<FaultFreeRun> played =
        playing ? play_without_faults(timings, chosen.virtual_deadlines[p], dispatch, work) : std::nullopt;
    result.exposure_from_schedule = result.exposure_from_schedule && played;
    long double load = 0;
    for (std::size_t i = 0; i < timings.size(); ++i) {
      PeriodicTask& entry = result.tasks[timings[i].task];
      const auto period = static_cast<double>(timings[i].period);
      load += static_cast<long double>(timings[i].cost) / period;
      const Ticks longest = std::max(timings[i].period, timings[i].deadline);
      entry.exposure =
          played ? static_cast<double>(std::min(played->spans[i], longest)) / period : entry.exposure_bound;
      result.fault_free_schedulable =
          result.fault_free_schedulable && entry.fault_free_response_time <= entry.deadline;
    }
    result.fault_free_utilization = std::max(result.fault_free_utilization, static_cast<double>(load));
    for (std::size_t i = 0; played && i < played->slices.size(); ++i) {
      const Slice& slice = played->slices[i];
      result.timeline.push_back({slice.task, p, system.time(slice.start), system.time(slice.end)});
    }
  }
  for (PeriodicTask& entry : result.tasks) {
    const std::optional<Probability>& requirement = system.model.tasks[entry.task].max_failure_per_hour;
    work.spend(256);
    if (!requirement) entry.reexecutions = entry.reexecutions_per_job = 0;
    const std::optional<double> hazard = system.hazard(entry.task, {}, entry.exposure);
    const std::optional<double> jobs = system.jobs_per_hour(entry.task);
    if (hazard) entry.job_failure_probability = kernels::failure_of(*hazard);
    if (!hazard || !jobs) continue;
    const double permanent = system.permanent_hazard(entry.task);
    const std::optional<Probability>& given = system.model.tasks[entry.task].failure_per_hour;
    entry.failure_per_hour =
        given && permanent == 0 ? *given : kernels::failure_of(*hazard * *jobs + permanent);
    if (!requirement || !within(kernels::failure_of(permanent), *requirement)) continue;
    entry.reexecutions = hourly_reexecutions(entry.failure_per_hour->value(), *requirement);
    for (int count = 0; count <= limits::recoveries && !entry.reexecutions_per_job; ++count) {
      if (within(
              hourly_failure({ToleranceKind::reexecution, count}, {*hazard}, *jobs, std::nullopt, permanent),
              *requirement))
        entry.reexecutions_per_job = count;
    }
  }
}

PeriodicResult judge(const Model& model, Scheduler scheduler, const PeriodicOptions& options, Work& work) {
  const Dispatch dispatch{scheduler == Scheduler::edf, !options.non_preemptive};
  PeriodicResult result;
  const auto merit = [](const PeriodicVerdict& verdict) {
    return std::tuple(!passes(verdict), !verdict.schedulable, verdict.failure_per_hour.value_or(0));
  };
  for (const OperatingPoint& point : model.operating_points) {
    std::vector<PeriodicVerdict> unused;
    result.operating_points.push_back(
        choose_recovery(System(model, scheduler, &point, work), dispatch, options, unused, work).verdict);
    if (!result.operating_point ||
        merit(result.operating_points.back()) < merit(result.operating_points[*result.operating_point])) {
      result.operating_point = result.operating_points.size() - 1;
    }
  }
  const OperatingPoint* point =
      result.operating_point ? &model.operating_points[*result.operating_point] : nullptr;
  const System system(model, scheduler, point, work);
  Assessment chosen = choose_recovery(system, dispatch, options, result.alternatives, work);
  if (system.rounded && !chosen.verdict.schedulable) {
    const System hopeful(model, scheduler, point, work, Rounding::hopeful);
    doubt_rounding(assess(hopeful, dispatch, chosen.verdict.recovery, options.sporadic, work), chosen);
  }
  static_cast<PeriodicVerdict&>(result) = chosen.verdict;
  result.scheduler = scheduler;
  result.non_preemptive = options.non_preemptive;
  result.tasks = std::move(chosen.tasks);
  add_plain_figures(system, chosen, dispatch, !options.exposure_bound_only, result, work);
  std::vector<std::int64_t> ranks(model.chains.empty() ? 0 : model.tasks.size());
  for (std::size_t task = 0; task < ranks.size(); ++task) ranks[task] = system.timing(task, {}).priority;
  add_chains(model, system.processors(), ranks, result, work);
  explain(system, chosen, options, result);
  return result;
}

}  // namespace

PeriodicResult cut_short(Scheduler scheduler, bool non_preemptive) {
  PeriodicResult result;
  result.scheduler = scheduler;
  result.non_preemptive = non_preemptive;
  result.undecided = true;
  result.complete = false;
  result.reason = "undecided: the analysis was stopped before it reached a verdict";
  return result;
}

PeriodicResult analyse(const Model& model, const PeriodicOptions& options, Work& work) {
  const bool ranked = std::all_of(model.tasks.begin(), model.tasks.end(),
                                  [](const Task& task) { return task.priority.has_value(); });
  const Scheduler scheduler = options.scheduler.value_or(ranked ? Scheduler::given : Scheduler::rm);
  try {
    return judge(model, scheduler, options, work);
  } catch (const CutShort&) {
    return cut_short(scheduler, options.non_preemptive);
  }
}

namespace {

PeriodicResult analyse_partitioned(Model model, const PeriodicOptions& options, const Run& run) {
  PeriodicOptions quick = options;
  quick.exposure_bound_only = true;
  Partition partition = assign_processors(model, [&](const Model& bound) {
    Work work(run.context().should_stop);
    return analyse(bound, quick, work);
  });
  Work work(run.context().should_stop);
  PeriodicResult result = analyse(model, options, work);
  if (!result.complete) return result;
  for (PeriodicTask& task : result.tasks) task.processor = model.tasks[task.task].processor;
  partition.slack = slack_of(model, result);
  result.partition = partition;
  if (!partition.keeps_groups) result.reason = "tasks that must keep apart share a processor";
  if (!result.met())
    result.reason.insert(0, partition.optimal
                                ? "no partition meets everything; in the best, "
                                : "no partition was found that meets everything; in the best, ");
  return result;
}

}  // namespace
}  // namespace analyses::periodic

using namespace analyses::periodic;

PeriodicResult periodic(const Model& model, const PeriodicOptions& options) {
  const Run run(Executor::reference(), options.control);
  validate(model);
  if (options.non_preemptive &&
      (options.recovery == Recovery::levels || options.recovery == Recovery::levels_per_job)) {
    throw InputError("--recovery: the tests for criticality levels need preemption");
  }
  // This walks the whole model, so it comes before the part that can be stopped.
  std::vector<IgnoredKey> ignored = ignored_keys(model, options);
  Work work(run.context().should_stop);
  PeriodicResult result =
      options.partition ? analyse_partitioned(model, options, run) : analyse(model, options, work);
  result.ignored = std::move(ignored);
  add_condition_on_ignored(result);
  return result;
}

}  // namespace ninefold
