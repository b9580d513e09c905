// Spuri's analysis, and that of George, Rivierre and Spuri without preemption.
#include <cmath>

#include "host/analyses/periodic/busy_window.hpp"

namespace ninefold::analyses::periodic {
namespace {

/// The jobs of a task that can be due by `due`.
Ticks jobs_due(const Periodic& task, Ticks due) {
  const Ticks room = due + task.jitter - task.deadline;
  return room < 0 ? 0 : quotient(room, task.period) + 1;
}

/// The work that can be due by a time, which moves from deadline to deadline.
class DueWork {
 public:
  DueWork(TaskSet tasks, Streams streams, Ticks due) : streams_(streams), counts_(tasks.size()) {
    for (std::size_t j = 0; j < tasks.size(); ++j) {
      const Ticks jobs = jobs_due(tasks[j], due);
      counts_[j] = {jobs, plus(times(jobs, tasks[j].period), tasks[j].deadline) - tasks[j].jitter};
      total_ = plus(total_, times(jobs, streams[j].cost));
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
      counts_[j] = {counts_[j].jobs + 1, std::min(due + streams_[j].period, unbounded)};
      total_ = plus(total_, streams_[j].cost);
    }
    return due;
  }

 private:
  struct Count {
    Ticks jobs;
    Ticks next_due;
  };

  Streams streams_;
  std::vector<Count> counts_;
  Ticks total_ = 0;
};

class EarliestDeadline {
 public:
  EarliestDeadline(TaskSet tasks, bool preemptive, Faults faults, Work& work)
      : tasks_(tasks), preemptive_(preemptive), faults_(faults), work_(work), search_(work, tasks.size()) {
    streams_.reserve(tasks.size());
    Ticks recovery = 0;
    Ticks lead = 0;
    for (const Periodic& task : tasks) {
      const Stream stream{task.period, task.jitter, task.cost_with(faults.in_each_job)};
      streams_.push_back(stream);
      load_ += stream.load();
      head_start_ +=
          stream.load() * static_cast<double>(std::max<Ticks>(task.period + task.jitter - task.deadline, 0));
      recovery = std::max(recovery, longest_recovery(task));
      last_deadline_ = std::max(last_deadline_, task.deadline);
      stated_blocking_ = std::max(stated_blocking_, task.blocking);
      most_blocking_ = std::max({most_blocking_, task.blocking, preemptive ? 0 : stream.cost});
      if (!preemptive) lead = std::max({lead, task.cost, longest_recovery(task)});
    }
    recoveries_ = recovery_stream(faults, recovery, lead);
  }

  /// Where the exact analysis would take too long, the test by processor demand still bounds each response
  /// by its deadline.
  Bounds run() {
    const std::size_t count = tasks_.size();
    search_.spend(8 * count);
    Bounds bounds{std::vector<Ticks>(count, unbounded),
                  std::vector<Ticks>(faults_.in_each_window > 0 ? count : 0, unbounded)};
    const Load load = load_of(load_, streams_, recoveries_, work_);
    if (load.over) return bounds;
    // Once all tasks have jobs due, each hyperperiod is like the one before.
    const Ticks repeats = plus(load.cycle, last_deadline_);
    const Ticks closed =
        search_.close({std::max(stated_blocking_, recoveries_.jitter), streams_, 0, recoveries_}, 1, repeats);
    busy_ = closed > repeats ? unbounded : closed;
    horizon_ = std::min(busy_, repeats);
    std::fill(bounds.windows.begin(), bounds.windows.end(), busy_);
    std::vector<Ticks>& responses = bounds.responses;
    std::fill(responses.begin(), responses.end(), undecided);
    for (std::size_t i = 0; i < count && horizon_ < unbounded && !search_.exhausted(); ++i)
      responses[i] = response_of(i);
    if (std::find(responses.begin(), responses.end(), undecided) == responses.end()) return bounds;
    search_.renew();
    const std::optional<bool> fits = demand_fits(load);
    for (std::size_t i = 0; i < count; ++i) {
      const Ticks deadline = tasks_[i].deadline;
      const Ticks loose = busy_ < unbounded ? busy_ + tasks_[i].jitter : undecided;
      if (fits || loose <= deadline) responses[i] = std::min(responses[i], loose);
      if (fits == true) responses[i] = std::min(responses[i], deadline);
    }
    return bounds;
  }

 private:
  /// The wait for one job that is due later. A task's `blocking` counts once it has a job due; when no task
  /// can be due later, only that of the tasks with the last deadline is left.
  [[nodiscard]] Ticks blocking_at(Ticks due) const {
    Ticks longest = 0;
    for (std::size_t j = 0; j < tasks_.size() && most_blocking_ > 0; ++j) {
      const Periodic& task = tasks_[j];
      if (task.deadline - task.jitter > due) {
        if (!preemptive_) longest = std::max(longest, streams_[j].cost);
      } else if (due < last_deadline_ || task.deadline == last_deadline_) {
        longest = std::max(longest, task.blocking);
      }
    }
    return longest;
  }

  /// With preemption, a job that is due later recovers later.
  [[nodiscard]] Stream recoveries_at(Ticks due) const {
    if (recoveries_.cost == 0 || !preemptive_) return recoveries_;
    Ticks longest = 0;
    for (const Periodic& task : tasks_) {
      if (task.deadline - task.jitter <= due) longest = std::max(longest, longest_recovery(task));
    }
    return recovery_stream(faults_, longest, 0);
  }

  /// Tries each arrival at which the job's deadline meets another.
  Ticks response_of(std::size_t i) {
    const Periodic& own = tasks_[i];
    const Ticks cost = streams_[i].cost;
    const Ticks shift = !preemptive_ ? 1 - cost : cost == 0 ? 1 : 0;
    Ticks response = own.jitter + cost;
    DueWork due_work(tasks_, streams_, own.deadline - own.jitter);
    Ticks end = 0;
    for (Ticks arrival = -own.jitter; arrival < horizon_; arrival = due_work.advance() - own.deadline) {
      if (!search_.spend(tasks_.size())) return undecided;
      // No later arrival can wait longer than the busy period lasts.
      if (preemptive_ && arrival > -own.jitter && busy_ - response <= arrival) break;
      const Ticks due = arrival + own.deadline;
      // That bound grows no faster than the arrival, so no later one can do worse either.
      if (preemptive_ && recoveries_.cost == 0 && due > 0 &&
          (load_ * static_cast<double>(due) + head_start_ + static_cast<double>(most_blocking_)) *
                  (1 + 1e-9) <
              static_cast<double>(arrival + response))
        break;
      const Ticks blocking = blocking_at(due);
      const Stream recoveries = recoveries_at(due);
      // The job ends at the latest when all is done that is due by its deadline.
      if (recoveries.cost == 0 && plus(due_work.total(), blocking) - arrival <= response) continue;
      const Demand base{.fixed = plus(blocking, times(due_work.jobs(i), cost)), .recoveries = recoveries};
      // Where nothing blocks, a later deadline only adds work.
      end = most_blocking_ == 0 ? std::max(base.fixed, end) : base.fixed;
      for (Ticks shorter = -1; end > shorter;) {
        if (end == unbounded || !search_.spend(tasks_.size())) return undecided;
        shorter = end;
        end = base.within(shorter);
        for (std::size_t j = 0; j < tasks_.size(); ++j) {
          if (j == i) continue;
          const Ticks released = jobs_within(shorter + shift + streams_[j].jitter, streams_[j].period);
          end = plus(end, times(std::min(due_work.jobs(j), released), streams_[j].cost));
        }
      }
      response = std::max(response, end - arrival);
    }
    return response;
  }

  /// From the last deadline on, the demand by a time t is at most load × t + excess, so it fits from some t
  /// on.
  [[nodiscard]] Ticks last_overload() const {
    if (recoveries_.cost > 0) return unbounded;
    const double error = 1e-15 * static_cast<double>(tasks_.size() + 2);
    auto excess = static_cast<double>(most_blocking_);
    for (std::size_t j = 0; j < tasks_.size(); ++j) {
      const double own =
          streams_[j].load() * static_cast<double>(tasks_[j].period + tasks_[j].jitter - tasks_[j].deadline);
      excess += own + error * std::abs(own);
    }
    if (excess <= 0) return last_deadline_;
    const double room = 1 - load_ - error;
    if (excess >= room * 0x1p61) return unbounded;
    return std::max(last_deadline_, static_cast<Ticks>(excess / room) + 1);
  }

  /// Quick processor-demand analysis (Zhang and Burns), from the end of the busy period down. Absent if it
  /// cannot tell.
  std::optional<bool> demand_fits(const Load& load) {
    const auto late_at_once = [](const Periodic& task) { return task.deadline <= task.jitter; };
    if (std::any_of(tasks_.begin(), tasks_.end(), late_at_once)) return false;
    if (load.fits && head_start_ == 0 && most_blocking_ == 0 && recoveries_.cost == 0) return true;
    const Ticks horizon = std::min(plus(horizon_, most_blocking_), load.fits ? last_overload() : unbounded);
    if (horizon == unbounded) return std::nullopt;
    const auto last_deadline_by = [&](Ticks t) {
      Ticks last = 0;
      for (const Periodic& task : tasks_) {
        const Ticks jobs = jobs_due(task, t);
        if (jobs > 0) last = std::max(last, (jobs - 1) * task.period + task.deadline - task.jitter);
      }
      return last;
    };
    for (Ticks t = last_deadline_by(horizon); t > 0;) {
      if (!search_.spend(tasks_.size())) return std::nullopt;
      Ticks demand = recoveries_at(t).within(t);
      for (std::size_t j = 0; j < tasks_.size(); ++j)
        demand = plus(demand, times(jobs_due(tasks_[j], t), streams_[j].cost));
      if (plus(demand, blocking_at(t)) > t) return false;
      t = last_deadline_by(std::min(t - 1, plus(demand, most_blocking_)));
    }
    return true;
  }

  TaskSet tasks_;
  bool preemptive_;
  Faults faults_;
  Work& work_;
  Search search_;
  std::vector<Stream> streams_;
  Stream recoveries_;
  /// The work that is due by a time t is at most load × t + head_start.
  double load_ = 0;
  double head_start_ = 0;
  Ticks last_deadline_ = 0;
  Ticks stated_blocking_ = 0;
  Ticks most_blocking_ = 0;
  /// The longest busy period, and the part of it that must be searched.
  Ticks busy_ = unbounded;
  Ticks horizon_ = unbounded;
};

}  // namespace

Bounds earliest_deadline_bounds(TaskSet tasks, bool preemptive, Faults faults, Work& work) {
  return EarliestDeadline(tasks, preemptive, faults, work).run();
}

}  // namespace ninefold::analyses::periodic
