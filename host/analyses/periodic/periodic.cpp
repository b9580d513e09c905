#include "ninefold/periodic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "host/analyses/periodic/analysis.hpp"
#include "host/analyses/periodic/assessment.hpp"
#include "host/core/limits.hpp"
#include "host/core/text.hpp"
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
                           std::vector<PeriodicVerdict>& alternatives) {
  Assessment first =
      assess(system, dispatch, options.recovery.value_or(Recovery::reserved), options.sporadic);
  const bool recovers = std::any_of(first.protections.begin(), first.protections.end(),
                                    [](const Protection& each) { return each.recoveries() > 0; });
  // A quick verdict needs no alternatives to one that passes.
  if (options.recovery || !recovers || (options.exposure_bound_only && passes(first.verdict))) return first;
  std::vector<Assessment> all;
  all.push_back(std::move(first));
  if (dispatch.preemptive) all.push_back(assess(system, dispatch, Recovery::levels, options.sporadic));
  Assessment per_job = assess(system, dispatch, Recovery::reserved_per_job, options.sporadic);
  if (!same_counts(per_job, all.front())) {
    all.push_back(std::move(per_job));
    if (dispatch.preemptive)
      all.push_back(assess(system, dispatch, Recovery::levels_per_job, options.sporadic));
  }
  for (const Assessment& each : all) alternatives.push_back(each.verdict);
  const auto passing =
      std::find_if(all.begin(), all.end(), [](const Assessment& each) { return passes(each.verdict); });
  return std::move(passing != all.end() ? *passing : all.front());
}

/// The paper's figures, from the schedule without faults where that can be played.
void add_plain_figures(const System& system, const Assessment& chosen, Dispatch dispatch, bool playing,
                       PeriodicResult& result) {
  result.exposure_from_schedule = playing;
  result.fault_free_schedulable = true;
  for (std::size_t p = 0; p < chosen.timings.size(); ++p) {
    const std::vector<Periodic>& timings = chosen.timings[p];
    const std::optional<FaultFreeRun> played = playing ? play(timings, dispatch, 0) : std::nullopt;
    result.exposure_from_schedule = result.exposure_from_schedule && played;
    long double load = 0;
    for (std::size_t i = 0; i < timings.size(); ++i) {
      PeriodicTask& entry = result.tasks[timings[i].task];
      const auto period = static_cast<double>(timings[i].period);
      load += static_cast<long double>(timings[i].cost) / period;
      entry.exposure =
          played ? std::min(static_cast<double>(played->spans[i]) / period, 1.0) : entry.exposure_bound;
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
      if (within(hourly_failure({ToleranceKind::reexecution, count}, *hazard, *jobs, std::nullopt, permanent),
                 *requirement))
        entry.reexecutions_per_job = count;
    }
  }
}

std::string why_not(const Model& model, const PeriodicResult& result) {
  for (const PeriodicTask& entry : result.tasks) {
    if (entry.meets_deadline) continue;
    const std::string response = entry.response_time == kernels::infinity
                                     ? "has no bound"
                                     : fmt::format("is {}", entry.response_time.value());
    return fmt::format(
        "not schedulable{}: the response time of task {} {}, and its deadline is {}; the utilization is "
        "{:.6g}",
        result.fault_free_schedulable ? " with the recoveries that it needs" : "",
        quote(model.tasks[entry.task].name), response, entry.deadline.value(),
        *std::max_element(result.utilizations.begin(), result.utilizations.end()));
  }
  for (const PeriodicTask& entry : result.tasks) {
    if (entry.meets_requirement) continue;
    return fmt::format(
        "the requirement of task {} is not met: the best failure probability per hour reached is {:.6g}, and "
        "{} is allowed",
        quote(model.tasks[entry.task].name), entry.residual_failure_per_hour.value().value(),
        model.tasks[entry.task].max_failure_per_hour.value().value());
  }
  return "";
}

void add_notes(const Model& model, const Assessment& chosen, const PeriodicOptions& options,
               PeriodicResult& result) {
  const auto note = [&](bool applies, const char* text) {
    if (applies) result.notes.emplace_back(text);
  };
  note(!result.exposure_from_schedule && !options.exposure_bound_only,
       "The hyperperiod is too long to play, or the processor is overloaded, so exposures are their bounds.");
  note(result.release == Release::periodic,
       "The verdict holds for strictly periodic release only; with sporadic release it could not be shown.");
  note(result.release == Release::periodic && options.non_preemptive,
       "A job that ends early must idle out its time, since without preemption a shorter job can make "
       "another late.");
  note(chosen.relies_on_interval,
       "Deadlines rely on min_fault_interval; the chance that faults come closer is part of each residual "
       "figure.");
  note(result.recovery == Recovery::levels || result.recovery == Recovery::levels_per_job,
       "A job that needs its n-th recovery drops the tasks that have fewer; that chance is part of each "
       "residual figure.");
  note(!model.edges.empty(), "Edges are ignored: tasks are taken to be independent.");
  note(!result.failure_per_hour,
       "There are no failure figures per hour, for want of failure data or of a time unit; the verdict is on "
       "timing alone.");
}

}  // namespace
}  // namespace analyses::periodic

using namespace analyses::periodic;

PeriodicResult periodic(const Model& model, const PeriodicOptions& options) {
  validate(model);
  if (options.non_preemptive &&
      (options.recovery == Recovery::levels || options.recovery == Recovery::levels_per_job)) {
    throw InputError("--recovery: the tests for criticality levels need preemption");
  }
  const bool ranked = std::all_of(model.tasks.begin(), model.tasks.end(),
                                  [](const Task& task) { return task.priority.has_value(); });
  const Scheduler scheduler = options.scheduler.value_or(ranked ? Scheduler::given : Scheduler::rm);
  const Dispatch dispatch{scheduler == Scheduler::edf, !options.non_preemptive};
  PeriodicResult result;
  const auto merit = [](const PeriodicVerdict& verdict) {
    return std::tuple(!passes(verdict), !verdict.schedulable, verdict.failure_per_hour.value_or(0));
  };
  for (const OperatingPoint& point : model.operating_points) {
    std::vector<PeriodicVerdict> unused;
    result.operating_points.push_back(
        choose_recovery(System(model, scheduler, &point), dispatch, options, unused).verdict);
    if (!result.operating_point ||
        merit(result.operating_points.back()) < merit(result.operating_points[*result.operating_point])) {
      result.operating_point = result.operating_points.size() - 1;
    }
  }
  const System system(model, scheduler,
                      result.operating_point ? &model.operating_points[*result.operating_point] : nullptr);
  Assessment chosen = choose_recovery(system, dispatch, options, result.alternatives);
  static_cast<PeriodicVerdict&>(result) = chosen.verdict;
  result.scheduler = scheduler;
  result.non_preemptive = options.non_preemptive;
  result.tasks = std::move(chosen.tasks);
  add_plain_figures(system, chosen, dispatch, !options.exposure_bound_only, result);
  add_notes(model, chosen, options, result);
  result.ignored = ignored_keys(model, options);
  result.reason = why_not(model, result);
  return result;
}

}  // namespace ninefold
