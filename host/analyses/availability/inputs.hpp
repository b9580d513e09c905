#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "host/core/stopping.hpp"
#include "host/model/graph.hpp"

namespace ninefold::analyses::availability {

using Ticks = std::int64_t;

/// What a model's keys mean to a mixed-criticality system: its jobs over one hyperperiod, in whole
/// ticks. Job i of a task depends on job i of each predecessor.
class ModeJobs {
 public:
  struct Spec {
    bool hi;
    Ticks period;
    Ticks deadline;
    Ticks budget;
    Ticks hi_budget;
    int first_job;
    int jobs;
  };

  /// Throws InputError. Ticks are fine enough for the times of `tables`, if there are any.
  ModeJobs(const Model& of, const ModeTables* tables, const WorkMeter& of_work = {});

  const Model& model;
  /// For all loops over these jobs.
  WorkMeter meter;
  Graph graph;
  /// By task.
  std::vector<Spec> specs;
  /// By job.
  std::vector<int> task_of;
  Ticks hyperperiod = 1;
  /// How far rounding may have moved a time: 0 if all times are decimal numbers.
  Ticks slack = 0;

  [[nodiscard]] int count() const { return static_cast<int>(task_of.size()); }
  [[nodiscard]] const Spec& spec(int job) const { return specs[task_of[job]]; }
  [[nodiscard]] Ticks release(int job) const { return (job - spec(job).first_job) * spec(job).period; }
  [[nodiscard]] Ticks due(int job) const { return release(job) + spec(job).deadline; }
  /// The job of another task in the same period.
  [[nodiscard]] int counterpart(int job, std::size_t task) const {
    return specs[task].first_job + job - spec(job).first_job;
  }
  [[nodiscard]] bool is_output(std::size_t task) const {
    return model.tasks[task].output || (!specs[task].hi && graph.out.of(task).empty());
  }

  [[nodiscard]] Ticks ticks(Time value) const;
  [[nodiscard]] double time(Ticks value) const { return static_cast<double>(value) / scale_; }
  /// "task 'X'", or "job 2 of task 'X'".
  [[nodiscard]] std::string name(int job) const;

  /// The job of each window, by when it lies. Throws InputError for one outside the hyperperiod.
  [[nodiscard]] std::vector<int> jobs_of(const std::vector<Window>& windows) const;
  /// By job: the end of its last window, where an overrun shows.
  [[nodiscard]] std::vector<Ticks> ends_in(const std::vector<Window>& windows) const;
  /// All jobs in the order in which their overruns show, each after its predecessors.
  [[nodiscard]] std::vector<int> by_end(const std::vector<Ticks>& ends) const;

 private:
  double scale_ = 1;
};

}  // namespace ninefold::analyses::availability
