#include <algorithm>
#include <numeric>

#include "host/analyses/periodic/timing.hpp"

namespace ninefold::analyses::periodic {
namespace {

Ticks jobs_within(Ticks length, Ticks period) {
  return length <= 0 ? 0 : length <= period ? 1 : quotient(length - 1, period) + 1;
}

/// The jobs of a task that can be due by `due`.
Ticks jobs_due(const Periodic& task, Ticks due) {
  const Ticks room = due + task.jitter - task.deadline;
  return room < 0 ? 0 : quotient(room, task.period) + 1;
}

/// The work that can be due by a time, which moves from deadline to deadline.
class DueWork {
 public:
  DueWork(TaskSet tasks, std::span<const Ticks> costs, Ticks due)
      : tasks_(tasks), costs_(costs), counts_(tasks.size()) {
    for (std::size_t j = 0; j < tasks.size(); ++j) {
      const Ticks jobs = jobs_due(tasks[j], due);
      counts_[j] = {jobs, plus(times(jobs, tasks[j].period), tasks[j].deadline) - tasks[j].jitter};
      total_ = plus(total_, times(jobs, costs[j]));
    }
  }

  [[nodiscard]] Ticks jobs(std::size_t task) const { return counts_[task].jobs; }
  [[nodiscard]] Ticks total() const { return total_; }

  /// Gives the new time.
  Ticks advance() {
    Ticks due = unbounded;
    for (const Count& count : counts_) due = std::min(due, count.next_due);
    for (std::size_t j = 0; j < counts_.size(); ++j) {
      if (counts_[j].next_due != due) continue;
      counts_[j] = {counts_[j].jobs + 1, std::min(due + tasks_[j].period, unbounded)};
      total_ = plus(total_, costs_[j]);
    }
    return due;
  }

 private:
  struct Count {
    Ticks jobs;
    Ticks next_due;
  };

  TaskSet tasks_;
  std::span<const Ticks> costs_;
  std::vector<Count> counts_;
  Ticks total_ = 0;
};

/// Busy-window analysis. A utilisation a hair below 1 can make a window astronomically long, so all
/// loops draw on one allowance of steps; a bound that it does not reach is `unbounded`.
class Analysis {
 public:
  Analysis(TaskSet tasks, Dispatch dispatch, Faults faults)
      : tasks_(tasks), dispatch_(dispatch), interval_(faults.least_interval) {
    costs_.reserve(tasks.size());
    for (const Periodic& task : tasks) costs_.push_back(task.cost_with(faults.in_each_job));
  }

  std::vector<Ticks> fixed_priority() {
    std::vector<Ticks> responses(tasks_.size());
    for (std::size_t i = 0; i < tasks_.size(); ++i) responses[i] = fixed_priority(i);
    return responses;
  }

  /// Spuri's analysis, and that of George, Rivierre and Spuri without preemption. Where it would take
  /// too long, the test by processor demand still bounds each response by its deadline.
  std::vector<Ticks> earliest_deadline() {
    std::vector<Ticks> responses(tasks_.size(), unbounded);
    const auto all = [](std::size_t /*task*/) { return true; };
    if (overloaded(all)) return responses;
    recovery_ = longest_recovery(all);
    blocking_ = dispatch_.preemptive || interval_ == 0 ? 0 : *std::max_element(costs_.begin(), costs_.end());
    const Ticks busy =
        settle(1, [&](Ticks t) { return plus(plus(recoveries_within(t), blocking_), work_within(t, all)); });
    for (std::size_t i = 0; i < tasks_.size() && busy != unbounded; ++i)
      responses[i] = earliest_deadline(i, busy);
    if (steps_ > 0) return responses;
    steps_ = allowance;
    const bool holds = demand_fits(busy);
    for (std::size_t i = 0; i < tasks_.size(); ++i)
      responses[i] = holds ? std::min(responses[i], tasks_[i].deadline) : unbounded;
    return responses;
  }

 private:
  static constexpr std::int64_t allowance = 30'000'000;

  /// The least fixed point of `next` from `start` on.
  template <class Next>
  Ticks settle(Ticks start, const Next& next) {
    for (Ticks t = start; t < unbounded && (steps_ -= std::ssize(tasks_)) > 0;) {
      const Ticks longer = next(t);
      if (longer <= t) return longer;
      t = longer;
    }
    return unbounded;
  }

  template <class Among>
  [[nodiscard]] Ticks work_within(Ticks length, const Among& among) const {
    Ticks work = 0;
    for (std::size_t j = 0; j < tasks_.size(); ++j) {
      if (among(j))
        work = plus(work, times(jobs_within(plus(length, tasks_[j].jitter), tasks_[j].period), costs_[j]));
    }
    return work;
  }

  template <class Among>
  [[nodiscard]] Ticks longest_recovery(const Among& among) const {
    Ticks longest = 0;
    for (std::size_t j = 0; j < tasks_.size() && interval_ > 0; ++j) {
      if (among(j) && tasks_[j].recoveries > 0) longest = std::max(longest, tasks_[j].recovery);
    }
    return longest;
  }

  /// A job that blocks may have been struck before the window opened.
  [[nodiscard]] Ticks recoveries_within(Ticks length) const {
    return recovery_ == 0 ? 0 : times(jobs_within(plus(length, blocking_), interval_), recovery_);
  }

  /// Exact where the hyperperiod fits an integer; else a utilisation too close to 1 to tell counts as over.
  template <class Among>
  [[nodiscard]] bool overloaded(const Among& among) const {
    double load =
        interval_ > 0 ? static_cast<double>(longest_recovery(among)) / static_cast<double>(interval_) : 0;
    for (std::size_t j = 0; j < tasks_.size(); ++j)
      load += among(j) ? static_cast<double>(costs_[j]) / static_cast<double>(tasks_[j].period) : 0;
    if (std::abs(load - 1) > 1e-15 * static_cast<double>(tasks_.size() + 2)) return load > 1;
    std::vector<Periodic> loads;
    if (longest_recovery(among) > 0) loads.push_back({.period = interval_, .cost = longest_recovery(among)});
    for (std::size_t j = 0; j < tasks_.size(); ++j) {
      if (among(j)) loads.push_back({.period = tasks_[j].period, .cost = costs_[j]});
    }
    const std::optional<Ticks> length = hyperperiod(loads);
    if (!length) return true;
    Ticks work = 0;
    for (const Periodic& each : loads) work = plus(work, times(*length / each.period, each.cost));
    return work > *length;
  }

  Ticks fixed_priority(std::size_t i) {
    const Periodic& own = tasks_[i];
    const auto level = [&](std::size_t j) { return tasks_[j].priority <= own.priority; };
    const auto rivals = [&](std::size_t j) { return j != i && level(j); };
    if (overloaded(level)) return unbounded;
    steps_ = std::max(steps_, allowance / 100);
    blocking_ = 0;
    for (std::size_t j = 0; j < tasks_.size() && !dispatch_.preemptive; ++j)
      blocking_ = level(j) ? blocking_ : std::max(blocking_, costs_[j]);
    recovery_ = longest_recovery([&](std::size_t j) { return level(j) || !dispatch_.preemptive; });
    // Without preemption, only what is released by the job's start, that instant included, goes before it.
    const Ticks shielded = dispatch_.preemptive ? 0 : costs_[i];
    const Ticks instant = dispatch_.preemptive && costs_[i] > 0 ? 0 : 1;
    Ticks response = 0;
    Ticks end = 0;
    for (Ticks job = 0;; ++job) {
      const Ticks fixed = plus(blocking_, times(job + 1, costs_[i]));
      end = settle(std::max(end, fixed), [&](Ticks t) {
        return plus(plus(fixed, recoveries_within(t)), work_within(t - shielded + instant, rivals));
      });
      if (end == unbounded) return unbounded;
      response = std::max(response, end + own.jitter - job * own.period);
      const Ticks idle = dispatch_.preemptive ? end : settle(end, [&](Ticks t) {
        return plus(plus(fixed, recoveries_within(t)), work_within(t, rivals));
      });
      if (idle == unbounded) return unbounded;
      if (idle + own.jitter <= times(job + 1, own.period)) return response;
    }
  }

  [[nodiscard]] Ticks blocking_past(Ticks due) const {
    Ticks longest = 0;
    for (std::size_t j = 0; j < tasks_.size() && !dispatch_.preemptive; ++j)
      longest = tasks_[j].deadline > due ? std::max(longest, costs_[j]) : longest;
    return longest;
  }

  /// Tries each arrival at which the job's deadline meets another.
  Ticks earliest_deadline(std::size_t i, Ticks busy) {
    const Periodic& own = tasks_[i];
    const Ticks shielded = dispatch_.preemptive ? 0 : costs_[i];
    const Ticks instant = dispatch_.preemptive && costs_[i] > 0 ? 0 : 1;
    Ticks response = own.jitter + costs_[i];
    DueWork due_work(tasks_, costs_, own.deadline - own.jitter);
    // The work that is due by a time t is at most load × t + head_start.
    double load = 0;
    double head_start = 0;
    for (std::size_t j = 0; j < tasks_.size(); ++j) {
      const double share = static_cast<double>(costs_[j]) / static_cast<double>(tasks_[j].period);
      load += share;
      head_start += share * static_cast<double>(
                                std::max<Ticks>(tasks_[j].period + tasks_[j].jitter - tasks_[j].deadline, 0));
    }
    Ticks end = 0;
    for (Ticks arrival = -own.jitter; arrival < busy; arrival = due_work.advance() - own.deadline) {
      // No later arrival can wait longer than the busy period lasts.
      if (dispatch_.preemptive && arrival > -own.jitter && busy - arrival <= response) break;
      const Ticks due = arrival + own.deadline;
      // That bound grows no faster than the arrival, so no later one can do worse either.
      if (dispatch_.preemptive && recovery_ == 0 && due > 0 &&
          (load * static_cast<double>(due) + head_start) * (1 + 1e-9) <
              static_cast<double>(arrival + response))
        break;
      if ((steps_ -= std::ssize(tasks_)) <= 0) return unbounded;
      const Ticks blocking = blocking_past(due);
      // The job ends at the latest when all is done that is due by its deadline.
      if (recovery_ == 0 && plus(due_work.total(), blocking) - arrival <= response) continue;
      const Ticks fixed = plus(blocking, times(due_work.jobs(i), costs_[i]));
      // With preemption, a later deadline only adds work.
      end = settle(dispatch_.preemptive ? std::max(fixed, end) : fixed, [&](Ticks t) {
        Ticks work = plus(fixed, recoveries_within(t));
        for (std::size_t j = 0; j < tasks_.size(); ++j) {
          if (j != i)
            work = plus(
                work, times(std::min(due_work.jobs(j), jobs_within(t - shielded + instant + tasks_[j].jitter,
                                                                   tasks_[j].period)),
                            costs_[j]));
        }
        return work;
      });
      if (end == unbounded) return unbounded;
      response = std::max(response, end - arrival);
    }
    return response;
  }

  /// Quick processor-demand analysis (Zhang and Burns), from the end of the busy period down.
  bool demand_fits(Ticks busy) {
    const bool implicit = std::all_of(tasks_.begin(), tasks_.end(), [](const Periodic& task) {
      return task.deadline - task.jitter == task.period;
    });
    if (implicit && dispatch_.preemptive && recovery_ == 0) return true;
    const auto last_deadline_by = [&](Ticks t) {
      Ticks last = 0;
      for (const Periodic& task : tasks_) {
        const Ticks jobs = jobs_due(task, t);
        if (jobs > 0) last = std::max(last, (jobs - 1) * task.period + task.deadline - task.jitter);
      }
      return last;
    };
    const auto late_at_once = [&](const Periodic& task) { return task.deadline <= task.jitter; };
    if (busy == unbounded || std::any_of(tasks_.begin(), tasks_.end(), late_at_once)) return false;
    for (Ticks t = last_deadline_by(plus(busy, blocking_past(0))); t > 0;) {
      Ticks demand = recoveries_within(t);
      for (std::size_t j = 0; j < tasks_.size(); ++j)
        demand = plus(demand, times(jobs_due(tasks_[j], t), costs_[j]));
      if (plus(demand, blocking_past(t)) > t || (steps_ -= std::ssize(tasks_)) <= 0) return false;
      t = last_deadline_by(std::min(t - 1, plus(demand, blocking_past(0))));
    }
    return true;
  }

  TaskSet tasks_;
  Dispatch dispatch_;
  Ticks interval_;
  std::vector<Ticks> costs_;
  Ticks blocking_ = 0;
  Ticks recovery_ = 0;
  std::int64_t steps_ = allowance;
};

}  // namespace

std::optional<Ticks> hyperperiod(TaskSet tasks) {
  Ticks length = 1;
  for (const Periodic& task : tasks) {
    length = times(length / std::gcd(length, task.period), task.period);
    if (length == unbounded) return std::nullopt;
  }
  return length;
}

std::vector<Ticks> response_times(TaskSet tasks, Dispatch dispatch, Faults faults) {
  Analysis analysis(tasks, dispatch, faults);
  return dispatch.edf ? analysis.earliest_deadline() : analysis.fixed_priority();
}

}  // namespace ninefold::analyses::periodic
