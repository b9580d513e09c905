#include "host/analyses/periodic/assessment.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "host/analyses/periodic/deadlines.hpp"
#include "host/analyses/periodic/exposures.hpp"
#include "host/core/limits.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::periodic {
namespace {

/// A failure figure takes about as long as this many steps of a search.
constexpr std::int64_t figure_steps = 128;

/// Declaring a kind without a requirement asks for its usual form.
int first_count(const Task& task) {
  if (!task.fault_tolerance) return 0;
  const ToleranceKind kind = task.fault_tolerance->kind;
  const bool sized = task.max_failure_per_hour && kind != ToleranceKind::recovery_block;
  return task.fault_tolerance->count.value_or(kind == ToleranceKind::nmr             ? 3
                                              : kind == ToleranceKind::none || sized ? 0
                                                                                     : 1);
}

/// Settles the counts of the tasks on one processor, and judges them. Its vectors are by place on it.
class Assessor {
 public:
  Assessor(const System& system, const std::vector<std::size_t>& members, Dispatch dispatch,
           Recovery recovery, Work& work)
      : system_(system),
        members_(members),
        dispatch_(dispatch),
        levels_(recovery == Recovery::levels || recovery == Recovery::levels_per_job),
        hourly_(recovery == Recovery::reserved || recovery == Recovery::levels),
        work_(work),
        exposures_(members.size()) {
    for (std::size_t i = 0; i < members.size(); ++i) {
      work.spend(16);
      exposures_[i].protection = system.protection(members[i], first_count(task(i)));
    }
  }

  void add_to(Assessment& result, bool sporadic_only) {
    // More copies or checkpoints lengthen jobs, and so exposures; more recoveries drop other tasks more
    // often. Virtual deadlines follow from the counts, and change exposures in turn.
    do {
      do {
        if (retime()) fault_free_ = bounds_of(timings_, dispatch_, {}, work_).responses;
        expose(fault_free_);
      } while (raise_counts());
    } while (levels_ && dispatch_.edf && shrink_deadlines() && raise_counts());
    const Responses responses = respond(sporadic_only);
    judge_deadlines(responses, result);
    judge_failures(responses, result);
    measure_load(result.verdict.utilizations);
    result.timings.push_back(std::move(timings_));
    result.virtual_deadlines.push_back(std::move(shrunk_).value_or(VirtualDeadlines{}));
  }

 private:
  [[nodiscard]] const Task& task(std::size_t i) const { return system_.model.tasks[members_[i]]; }
  [[nodiscard]] double jobs_per_hour(std::size_t i) const {
    return system_.jobs_per_hour(members_[i]).value_or(0);
  }

  /// Gives whether any job without a fault has changed its length.
  bool retime() {
    bool changed = timings_.empty();
    timings_.resize(members_.size());
    for (std::size_t i = 0; i < members_.size(); ++i) {
      work_.spend(16);
      const Periodic next = system_.timing(members_[i], exposures_[i].protection);
      changed = changed || next.cost != timings_[i].cost;
      timings_[i] = next;
    }
    return changed;
  }

  void expose(const std::vector<Ticks>& responses) {
    work_.spend(16 * std::ssize(members_));
    for (std::size_t i = 0; i < members_.size(); ++i) {
      const Periodic& own = timings_[i];
      exposures_[i].span =
          std::min(dispatch_.preemptive ? responses[i] : own.cost, std::max(own.period, own.deadline));
    }
    weigh_exposures(system_, timings_, exposures_);
    drops_.fill(-1);
  }

  /// Gives whether EDF needs virtual deadlines. A job is then exposed as under them, and after a switch of
  /// modes as under the real ones.
  bool shrink_deadlines() {
    shrunk_ = virtual_deadlines(timings_, work_);
    shrunk_fault_free_.clear();
    if (!shrunk_ || shrunk_->tasks.empty()) return false;
    shrunk_fault_free_ = bounds_of(shrunk_->tasks, dispatch_, {}, work_).responses;
    std::vector<Ticks> longest = fault_free_;
    for (std::size_t i = 0; i < members_.size(); ++i) {
      Ticks& response = shrunk_fault_free_[i];
      response = std::min(jobs_within(response, shrunk_->refinement), timings_[i].deadline);
      longest[i] = std::max(longest[i], response);
    }
    expose(longest);
    return true;
  }

  /// The hourly chance that any job on the processor needs more recoveries than this task has.
  double dropped(const Protection& protection) {
    if (!levels_) return 0;
    double& chance = drops_.at(protection.recoveries());
    if (chance >= 0) return chance;
    double hazard = 0;
    for (std::size_t j = 0; j < members_.size(); ++j) {
      const Exposure& other = exposures_[j];
      work_.spend(figure_steps);
      if (!other.hazard) continue;
      hazard += jobs_per_hour(j) * kernels::hazard_of(recovers_more_than(other.protection, *other.hazard,
                                                                         protection.recoveries()));
    }
    return chance = kernels::failure_of(hazard);
  }

  double residual(std::size_t i, const Protection& protection) {
    work_.spend(figure_steps * (1 + protection.count));
    const double own = hourly_failure(protection, exposures_[i].hazard.value_or(Hazard{}), jobs_per_hour(i),
                                      task(i).firm, system_.permanent_hazard(members_[i]));
    return own + (1 - own) * dropped(protection);
  }

  bool raise_counts() {
    bool raised = false;
    for (std::size_t i = 0; i < members_.size(); ++i) raised = raise_count(i) || raised;
    return raised;
  }

  /// Where no count is enough, it stops at the last that still helps.
  bool raise_count(std::size_t i) {
    const std::optional<FaultTolerance>& declared = task(i).fault_tolerance;
    const std::optional<Probability>& requirement = task(i).max_failure_per_hour;
    if (!requirement || (declared && (declared->count || declared->kind == ToleranceKind::none)))
      return false;
    Protection& protection = exposures_[i].protection;
    const int before = protection.count;
    const auto with = [&](int count) {
      Protection other = system_.protection(members_[i], count);
      other.alternate_share = protection.alternate_share;
      return other;
    };
    if (hourly_ && !task(i).firm && (!declared || declared->kind == ToleranceKind::reexecution)) {
      const double hourly =
          kernels::failure_of(exposures_[i].hazard.value_or(Hazard{}).usual * jobs_per_hour(i));
      protection = with(std::max(before, hourly_reexecutions(hourly, *requirement).value_or(0)));
    }
    const int step = protection.kind == ToleranceKind::nmr ? 2 : 1;
    for (double now = residual(i, protection);
         !within(now, *requirement) && protection.count + step <= limits::recoveries;) {
      const Protection more = with(protection.count + step);
      const double next = residual(i, more);
      if (now < 0.5 && next > 0.99 * now && !within(next, *requirement)) break;
      protection = more;
      now = next;
    }
    return protection.count != before;
  }

  Responses respond(bool sporadic_only) {
    if (!levels_) return reserved_responses(system_, timings_, dispatch_, fault_free_, sporadic_only, work_);
    if (shrunk_fault_free_.empty() &&
        std::none_of(timings_.begin(), timings_.end(), std::mem_fn(&Periodic::recovers)))
      return {fault_free_};
    if (!dispatch_.edf) return {adaptive_response_times(timings_, work_)};
    // The test of EDF-VD bounds a response by the deadline alone.
    Responses responses{std::vector<Ticks>(timings_.size(), unbounded)};
    for (std::size_t i = 0; i < timings_.size() && shrunk_; ++i) responses.times[i] = timings_[i].deadline;
    return responses;
  }

  void judge_deadlines(const Responses& responses, Assessment& result) const {
    const std::vector<Ticks>& fault_free = shrunk_fault_free_.empty() ? fault_free_ : shrunk_fault_free_;
    for (std::size_t i = 0; i < members_.size(); ++i) {
      const Periodic& own = timings_[i];
      PeriodicTask& entry = result.tasks[own.task];
      entry.task = own.task;
      entry.response_time = system_.time(responses.times[i]);
      entry.fault_free_response_time = system_.time(std::min(fault_free[i], responses.times[i]));
      entry.deadline = system_.time(own.deadline);
      entry.meets_deadline = responses.times[i] <= own.deadline;
      entry.undecided = responses.times[i] == undecided;
      entry.exposure_bound = static_cast<double>(exposures_[i].span) / static_cast<double>(own.period);
      result.verdict.schedulable = result.verdict.schedulable && entry.meets_deadline;
      result.drops_tasks = result.drops_tasks || (levels_ && own.recoveries != timings_.front().recoveries);
      if (!shrunk_ || shrunk_->tasks.empty()) continue;
      result.verdict.virtual_deadlines = true;
      const Ticks shrunk = shrunk_->tasks[i].deadline;
      entry.virtual_deadline = shrunk % shrunk_->refinement == 0
                                   ? system_.time(shrunk / shrunk_->refinement)
                                   : system_.time(shrunk) / static_cast<double>(shrunk_->refinement);
    }
    if (responses.release == Release::periodic) result.verdict.release = Release::periodic;
  }

  void judge_failures(const Responses& responses, Assessment& result) {
    const std::vector<bool>& at_risk = responses.by_interval;
    std::vector<double> clusters;
    if (std::find(at_risk.begin(), at_risk.end(), true) != at_risk.end()) {
      clusters = cluster_hazards(system_, timings_, dispatch_, exposures_, at_risk, work_);
      result.relies_on_interval = true;
      if (has_latent_faults(system_, timings_)) result.relies_on_latent_interval = true;
    }
    PeriodicVerdict& verdict = result.verdict;
    for (std::size_t i = 0; i < members_.size(); ++i) {
      const std::size_t t = members_[i];
      const Protection& protection = result.protections[t] = exposures_[i].protection;
      PeriodicTask& entry = result.tasks[t];
      entry.tolerance = protection.kind;
      entry.count = protection.count;
      entry.checkpoints = protection.kind == ToleranceKind::checkpoint ? protection.segments : 0;
      const std::optional<double> bare =
          system_.hazard_bound(t, protection, static_cast<double>(exposures_[i].span));
      if (!bare || !system_.jobs_per_hour(t)) continue;
      const double failure = std::min(residual(i, protection) + (clusters.empty() ? 0 : clusters[i]), 1.0);
      entry.failure_per_hour_bound =
          kernels::failure_of(*bare * jobs_per_hour(i) + system_.permanent_hazard(t));
      entry.residual_failure_per_hour = failure;
      entry.dropped_per_hour = dropped(protection);
      entry.meets_requirement = within(failure, task(i).max_failure_per_hour.value_or(1));
      verdict.meets_requirements = verdict.meets_requirements && entry.meets_requirement;
      verdict.failure_per_hour = failure + (1 - failure) * verdict.failure_per_hour.value_or(0).value();
    }
  }

  void measure_load(std::vector<double>& loads) const {
    int top = 0;
    for (const Periodic& own : timings_) top = std::max(top, own.recoveries);
    loads.resize(std::max<std::size_t>(loads.size(), levels_ ? top + 1 : 1));
    for (int mode = levels_ ? 0 : top; mode <= top; ++mode) {
      work_.spend(4 * std::ssize(timings_));
      long double load = 0;
      for (const Periodic& own : timings_) {
        if (!levels_ || own.recoveries >= mode)
          load += static_cast<long double>(own.cost_with(mode)) / static_cast<long double>(own.period);
      }
      loads[levels_ ? mode : 0] = std::max(loads[levels_ ? mode : 0], static_cast<double>(load));
    }
  }

  const System& system_;
  const std::vector<std::size_t>& members_;
  Dispatch dispatch_;
  bool levels_;
  bool hourly_;
  Work& work_;
  std::vector<Exposure> exposures_;
  std::vector<Periodic> timings_;
  std::vector<Ticks> fault_free_;
  std::optional<VirtualDeadlines> shrunk_;
  /// Empty unless there are virtual deadlines.
  std::vector<Ticks> shrunk_fault_free_;
  /// By count: the chance of being dropped, or below 0 until it is needed.
  std::array<double, limits::recoveries + 1> drops_{};
};

}  // namespace

Assessment assess(const System& system, Dispatch dispatch, Recovery recovery, bool sporadic_only,
                  Work& work) {
  Assessment result;
  result.verdict = {.schedulable = true, .meets_requirements = true, .recovery = recovery};
  work.spend(64 * std::ssize(system.model.tasks));
  result.tasks.resize(system.model.tasks.size());
  work.spend(16 * std::ssize(system.model.tasks));
  result.protections.resize(system.model.tasks.size());
  for (const std::vector<std::size_t>& members : system.partitions)
    Assessor(system, members, dispatch, recovery, work).add_to(result, sporadic_only);
  result.verdict.undecided = only_undecided(result.tasks);
  return result;
}

bool only_undecided(const std::vector<PeriodicTask>& tasks) {
  const auto late = [](const PeriodicTask& task) { return !task.meets_deadline && !task.undecided; };
  return std::none_of(tasks.begin(), tasks.end(), late) &&
         std::any_of(tasks.begin(), tasks.end(), std::mem_fn(&PeriodicTask::undecided));
}

std::optional<int> hourly_reexecutions(double hourly, Probability requirement) {
  double failure = hourly;
  for (int count = 0; count <= limits::recoveries; ++count, failure *= hourly) {
    if (within(failure, requirement)) return count;
  }
  return std::nullopt;
}

}  // namespace ninefold::analyses::periodic
