#pragma once

#include "host/analyses/periodic/timing.hpp"
#include "host/analyses/periodic/tolerance.hpp"
#include "ninefold/periodic.hpp"

namespace ninefold::analyses::periodic {

/// Which way times go that fit no common grid of ticks. `hopeful` only serves to tell whether that mattered.
enum class Rounding { safe, hopeful };

/// A model's periodic tasks at one operating point: times in ticks, and hazards.
class System {
 public:
  /// The model must be valid. Throws InputError if it lacks what this analysis needs.
  System(const Model& of, Scheduler scheduler, const OperatingPoint* point, Work& work,
         Rounding rounding = Rounding::safe);

  const Model& model;
  /// By processor: its tasks.
  std::vector<std::vector<std::size_t>> partitions;
  /// 0 if the model states none.
  Ticks least_fault_interval = 0;
  bool rounded = false;

  [[nodiscard]] double time(Ticks ticks) const;
  [[nodiscard]] const std::vector<std::size_t>& processors() const { return processor_of_; }
  /// By processor: the resource that has its name, and so is that processor.
  [[nodiscard]] const std::vector<std::optional<std::size_t>>& hosts() const { return hosts_; }

  /// As the task declares it, or re-execution; with `count` settled, and the best number of checkpoints.
  [[nodiscard]] Protection protection(std::size_t task, int count) const;
  [[nodiscard]] Periodic timing(std::size_t task, const Protection& protection) const;

  /// Of one execution. Absent if the model has no failure data for the task.
  [[nodiscard]] std::optional<double> hazard(std::size_t task, const Protection& protection,
                                             double exposure) const;
  /// Likewise, if it lasts anything up to `span` ticks.
  [[nodiscard]] std::optional<double> hazard_bound(std::size_t task, const Protection& protection,
                                                   double span) const;
  /// Over so many ticks in which the task is active, or inactive. 0 if its figure is given by job.
  [[nodiscard]] double active_hazard(std::size_t task, double ticks) const;
  [[nodiscard]] double latent_hazard(std::size_t task, double ticks) const;
  /// Within an hour, of a fault in a resource of which those that recover hold more than all while they are
  /// inactive. One such fault can strike several of them.
  [[nodiscard]] double shared_hazard(TaskSet tasks) const;
  /// Within an hour.
  [[nodiscard]] double permanent_hazard(std::size_t task) const { return tasks_[task].permanent_hazard; }
  /// Absent in a model without a time unit.
  [[nodiscard]] std::optional<double> jobs_per_hour(std::size_t task) const {
    return hour_ ? std::optional(tasks_[task].jobs_per_hour) : std::nullopt;
  }

 private:
  struct Own {
    Periodic timing;
    Ticks overhead = 0;
    Ticks alternate = 0;
    /// Over a whole period, if the task were active, or inactive, for all of it.
    std::optional<double> active_hazard{};
    double inactive_hazard = 0;
    double permanent_hazard = 0;
    double jobs_per_hour = 0;
  };

  void lay_out_times(const std::vector<double>& periods, Scheduler scheduler, double speed, Rounding rounding,
                     Work& work);
  void rate_resources(const OperatingPoint* point, Work& work);
  [[nodiscard]] double permanent_hazard_of(const Resource& resource, const OperatingPoint* point) const;
  [[nodiscard]] double permanent_hazard_of(const Processor& processor, const OperatingPoint* point) const;
  void weigh(std::size_t task, const OperatingPoint* point);
  [[nodiscard]] double hazard_rate(Rate rate) const;

  std::vector<Own> tasks_;
  std::vector<std::size_t> processor_of_;
  std::vector<std::optional<std::size_t>> hosts_;
  /// By resource: of transient faults.
  std::vector<std::optional<double>> rates_;
  double scale_ = 1;
  /// In the model's unit.
  std::optional<double> hour_;
};

}  // namespace ninefold::analyses::periodic
