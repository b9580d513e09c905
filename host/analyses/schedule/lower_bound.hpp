#pragma once

#include <vector>

#include "host/analyses/schedule/design.hpp"

namespace ninefold::analyses::schedule {

/// Bounds the makespan of every valid schedule, whatever its routes, routers and order.
/// docs/search.md gives the arguments.
class LowerBound {
 public:
  /// After a stop, it may rest on a part of the tasks only.
  explicit LowerBound(const Study& study);

  /// Of the schedules that meet `goal`, one of which is known to end at `reached`.
  [[nodiscard]] double at(double goal, double reached, bool routed = true) const;

  /// Adds what holds only with routers: the waits for the replicas that the goal calls for.
  void count_routers(double goal, double reached);
  /// Adds what has been proven elsewhere, which then holds for tighter goals too.
  void raise(double goal, double bound) { proven_.emplace_back(goal, bound); }
  /// Whether all durations are whole numbers, and so the least makespan too.
  [[nodiscard]] bool whole_times() const { return whole_times_; }

 private:
  /// One more replica of some task: it adds at least this work, and saves at most this hazard.
  struct Step {
    double work;
    double hazard;
  };

  void tabulate(const WorkMeter& meter);
  void bound_by_paths(const std::vector<double>& wcet, const WorkMeter& meter);
  void tabulate_steps(const std::vector<double>& wcet, const WorkMeter& meter);
  /// The most hazard that a schedule can have which meets the goal and ends by then.
  [[nodiscard]] double budget(double goal, double makespan) const;
  [[nodiscard]] double least_work(double hazard_budget) const;

  const Study& study_;
  bool timed_links_;
  double structural_ = 0;
  /// The least work with one replica of each task.
  double single_work_ = 0;
  /// Cheapest first, with the work summed up to each.
  std::vector<Step> steps_;
  /// By the number of steps taken: the least hazard that remains.
  std::vector<double> hazard_left_;
  /// Work is weighted by processor, with weights that sum to 1.
  std::vector<double> weights_;
  bool whole_times_ = false;
  /// Goals, each with a bound.
  std::vector<std::pair<double, double>> proven_;
};

}  // namespace ninefold::analyses::schedule
