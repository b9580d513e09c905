#include "host/analyses/periodic/assessment.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/limits.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::periodic {
namespace {

class Assessor {
 public:
  Assessor(const System& system, Dispatch dispatch, Recovery recovery, bool sporadic_only)
      : system_(system),
        tasks_(system.model.tasks),
        dispatch_(dispatch),
        sporadic_only_(sporadic_only),
        levels_(recovery == Recovery::levels || recovery == Recovery::levels_per_job),
        hourly_(recovery == Recovery::reserved || recovery == Recovery::levels),
        hazards_(tasks_.size()) {
    result_.verdict = {.schedulable = true, .meets_requirements = true, .recovery = recovery};
    result_.tasks.resize(tasks_.size());
    result_.protections.reserve(tasks_.size());
    for (std::size_t task = 0; task < tasks_.size(); ++task) {
      const std::optional<FaultTolerance>& declared = tasks_[task].fault_tolerance;
      result_.protections.push_back(
          system.protection(task, declared ? declared->count.value_or(first_count(task)) : 0));
    }
  }

  Assessment run() {
    for (const std::vector<std::size_t>& members : system_.partitions) {
      std::vector<Periodic>& timings = result_.timings.emplace_back();
      if (members.empty()) continue;
      // More copies or checkpoints lengthen jobs, and so exposures; more recoveries drop other tasks more
      // often.
      for (bool raised = true; raised;) {
        if (retime(members, timings)) expose(timings);
        raised = false;
        for (const std::size_t task : members) raised = raise_count(task, members) || raised;
      }
      judge(members, timings);
    }
    return std::move(result_);
  }

 private:
  /// Declaring a kind without a requirement asks for its usual form.
  [[nodiscard]] int first_count(std::size_t task) const {
    const ToleranceKind kind = tasks_[task].fault_tolerance.value().kind;
    const bool sized = tasks_[task].max_failure_per_hour.has_value();
    return kind == ToleranceKind::none                      ? 0
           : kind == ToleranceKind::nmr                     ? 3
           : sized && kind != ToleranceKind::recovery_block ? 0
                                                            : 1;
  }

  /// Gives whether any job without a fault has changed its length.
  bool retime(const std::vector<std::size_t>& members, std::vector<Periodic>& timings) const {
    bool changed = timings.empty();
    timings.resize(members.size());
    for (std::size_t i = 0; i < members.size(); ++i) {
      const Periodic next = system_.timing(members[i], result_.protections[members[i]]);
      changed = changed || next.cost != timings[i].cost;
      timings[i] = next;
    }
    return changed;
  }

  void expose(TaskSet timings) {
    fault_free_ = response_times(timings, dispatch_, {});
    for (std::size_t i = 0; i < timings.size(); ++i) {
      const std::size_t task = timings[i].task;
      const Ticks span = std::min(dispatch_.preemptive ? fault_free_[i] : timings[i].cost, timings[i].period);
      result_.tasks[task].exposure_bound = static_cast<double>(span) / static_cast<double>(timings[i].period);
      hazards_[task] = system_.hazard(task, result_.protections[task], result_.tasks[task].exposure_bound);
    }
  }

  /// The hourly chance that any job on the processor needs more than `count` recoveries.
  [[nodiscard]] double recovery_hazard(const std::vector<std::size_t>& members, int count) const {
    double hazard = 0;
    for (const std::size_t other : members) {
      if (!hazards_[other]) continue;
      hazard += system_.jobs_per_hour(other).value_or(0) *
                kernels::hazard_of(recovers_more_than(result_.protections[other], *hazards_[other], count));
    }
    return hazard;
  }

  [[nodiscard]] double dropped(const Protection& protection, const std::vector<std::size_t>& members) const {
    return levels_ ? kernels::failure_of(recovery_hazard(members, protection.recoveries())) : 0;
  }

  [[nodiscard]] double residual(std::size_t task, const Protection& protection,
                                const std::vector<std::size_t>& members) const {
    const double own = hourly_failure(protection, hazards_[task].value(), system_.jobs_per_hour(task).value(),
                                      tasks_[task].firm, system_.permanent_hazard(task));
    return own + (1 - own) * dropped(protection, members);
  }

  /// Where no count is enough, it stops at the last that still helps.
  bool raise_count(std::size_t task, const std::vector<std::size_t>& members) {
    const std::optional<FaultTolerance>& declared = tasks_[task].fault_tolerance;
    const std::optional<Probability>& requirement = tasks_[task].max_failure_per_hour;
    if (!requirement || (declared && (declared->count || declared->kind == ToleranceKind::none)))
      return false;
    Protection& protection = result_.protections[task];
    const int before = protection.count;
    if (hourly_ && !tasks_[task].firm && (!declared || declared->kind == ToleranceKind::reexecution)) {
      const double hourly = kernels::failure_of(hazards_[task].value() * system_.jobs_per_hour(task).value());
      protection =
          system_.protection(task, std::max(before, hourly_reexecutions(hourly, *requirement).value_or(0)));
    }
    const int step = protection.kind == ToleranceKind::nmr ? 2 : 1;
    for (double now = residual(task, protection, members);
         !within(now, *requirement) && protection.count + step <= limits::recoveries;) {
      const Protection more = system_.protection(task, protection.count + step);
      const double next = residual(task, more, members);
      if (now < 0.5 && next > 0.99 * now && !within(next, *requirement)) break;
      protection = more;
      now = next;
    }
    return protection.count != before;
  }

  static bool in_time(TaskSet timings, const std::vector<Ticks>& responses) {
    return std::equal(timings.begin(), timings.end(), responses.begin(),
                      [](const Periodic& task, Ticks response) { return response <= task.deadline; });
  }

  /// Tries the analyses from the one that assumes least. Gives whether the least fault interval was needed.
  bool bound_responses(TaskSet timings, std::vector<Ticks>& responses) {
    const bool recovers = std::any_of(timings.begin(), timings.end(), [](const Periodic& task) {
      return task.recoveries > 0 && task.recovery > 0;
    });
    responses = !recovers ? fault_free_
                : levels_ ? level_response_times(timings, dispatch_.edf)
                          : response_times(timings, dispatch_, {limits::recoveries});
    if (levels_) return false;
    bool by_interval = false;
    if (recovers && system_.least_fault_interval > 0) {
      by_interval = !in_time(timings, responses);
      const std::vector<Ticks> spaced = response_times(timings, dispatch_, {0, system_.least_fault_interval});
      std::transform(spaced.begin(), spaced.end(), responses.begin(), responses.begin(),
                     [](Ticks a, Ticks b) { return std::min(a, b); });
    }
    if (in_time(timings, responses) || sporadic_only_) return by_interval;
    // Released together and preemptive, the periodic schedule is the worst case itself.
    const bool may_differ =
        !dispatch_.preemptive ||
        std::any_of(timings.begin(), timings.end(), [](const Periodic& task) { return task.offset > 0; });
    const bool jitters =
        std::any_of(timings.begin(), timings.end(), [](const Periodic& task) { return task.jitter > 0; });
    const std::optional<FaultFreeRun> played =
        may_differ && !jitters ? play(timings, dispatch_, limits::recoveries) : std::nullopt;
    if (!played || !in_time(timings, played->responses)) return by_interval;
    responses = played->responses;
    result_.verdict.release = Release::periodic;
    return false;
  }

  void measure_load(TaskSet timings) {
    int top = 0;
    for (const Periodic& task : timings) top = std::max(top, task.recoveries);
    std::vector<double>& loads = result_.verdict.utilizations;
    loads.resize(std::max<std::size_t>(loads.size(), levels_ ? top + 1 : 1));
    for (int mode = levels_ ? 0 : top; mode <= top; ++mode) {
      long double load = 0;
      for (const Periodic& task : timings) {
        if (!levels_ || task.recoveries >= mode)
          load += static_cast<long double>(task.cost_with(mode)) / static_cast<long double>(task.period);
      }
      loads[levels_ ? mode : 0] = std::max(loads[levels_ ? mode : 0], static_cast<double>(load));
    }
  }

  void judge(const std::vector<std::size_t>& members, TaskSet timings) {
    std::vector<Ticks> responses;
    const bool by_interval = bound_responses(timings, responses);
    result_.relies_on_interval = result_.relies_on_interval || by_interval;
    measure_load(timings);
    PeriodicVerdict& verdict = result_.verdict;
    for (std::size_t i = 0; i < members.size(); ++i) {
      const std::size_t task = members[i];
      const Protection& protection = result_.protections[task];
      PeriodicTask& entry = result_.tasks[task];
      entry.task = task;
      entry.response_time = system_.time(responses[i]);
      entry.fault_free_response_time = system_.time(std::min(fault_free_[i], responses[i]));
      entry.deadline = system_.time(timings[i].deadline);
      entry.meets_deadline = responses[i] <= timings[i].deadline;
      entry.tolerance = protection.kind;
      entry.count = protection.count;
      entry.checkpoints = protection.kind == ToleranceKind::checkpoint ? protection.segments : 0;
      verdict.schedulable = verdict.schedulable && entry.meets_deadline;
      const std::optional<double> jobs = system_.jobs_per_hour(task);
      if (!hazards_[task] || !jobs) continue;
      // Each recovery is followed too soon by another with about the chance rate × interval.
      const double rate = by_interval ? recovery_hazard(members, 0) : 0;
      const double too_close = rate * rate * system_.time(system_.least_fault_interval) /
                               (*jobs * system_.time(timings[i].period));
      const double failure = std::min(residual(task, protection, members) + too_close, 1.0);
      entry.failure_per_hour_bound =
          kernels::failure_of(*hazards_[task] * *jobs + system_.permanent_hazard(task));
      entry.residual_failure_per_hour = failure;
      entry.dropped_per_hour = dropped(protection, members);
      entry.meets_requirement = within(failure, tasks_[task].max_failure_per_hour.value_or(1));
      verdict.meets_requirements = verdict.meets_requirements && entry.meets_requirement;
      verdict.failure_per_hour = failure + (1 - failure) * verdict.failure_per_hour.value_or(0).value();
    }
  }

  const System& system_;
  const std::vector<Task>& tasks_;
  Dispatch dispatch_;
  bool sporadic_only_;
  bool levels_;
  bool hourly_;
  /// By task: of one execution, at the bound on its exposure.
  std::vector<std::optional<double>> hazards_;
  /// Of the processor in hand.
  std::vector<Ticks> fault_free_;
  Assessment result_;
};

}  // namespace

Assessment assess(const System& system, Dispatch dispatch, Recovery recovery, bool sporadic_only) {
  return Assessor(system, dispatch, recovery, sporadic_only).run();
}

std::optional<int> hourly_reexecutions(double hourly, Probability requirement) {
  double failure = hourly;
  for (int count = 0; count <= limits::recoveries; ++count, failure *= hourly) {
    if (within(failure, requirement)) return count;
  }
  return std::nullopt;
}

}  // namespace ninefold::analyses::periodic
