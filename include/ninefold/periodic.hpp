#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "ninefold/control.hpp"
#include "ninefold/model.hpp"
#include "ninefold/result.hpp"

// Deadlines and failures per hour of periodic tasks. See docs/periodic.md.
namespace ninefold {

/// `given` takes each task's `priority`.
enum class Scheduler { rm, dm, edf, given };

/// How recoveries are counted and given time. `reserved` keeps time for all of them in every job, and
/// `levels` drops less critical tasks instead. Both count re-executions from the hourly probability,
/// as the paper does; the other two from that of one job.
enum class Recovery { reserved, levels, reserved_per_job, levels_per_job };

/// `periodic` means that jobs are released exactly on their periods.
enum class Release { sporadic, periodic };

struct PeriodicOptions {
  /// By default `given` if all tasks have a priority, and else `rm`.
  std::optional<Scheduler> scheduler{};
  bool non_preemptive = false;
  /// By default the first that meets all deadlines and requirements.
  std::optional<Recovery> recovery{};
  /// Accept no verdict that holds for strictly periodic release only.
  bool sporadic = false;
  /// Take exposures from their bound, and play no hyperperiod.
  bool exposure_bound_only = false;
  RunControl control{};
  /// Assign the tasks that have no processor, with the most slack.
  bool partition = false;
};

/// Failure figures are absent where the model gives no data for them.
struct PeriodicTask {
  std::size_t task = 0;
  /// With the recoveries in force, and without any fault. Infinite if no bound was found.
  Time response_time{};
  Time fault_free_response_time{};
  Time deadline{};
  bool meets_deadline = false;
  /// The longest span of a job from start to end, over the period; and a bound that always holds.
  double exposure = 0;
  double exposure_bound = 0;

  /// Without fault tolerance, at `exposure`.
  std::optional<Probability> job_failure_probability{};
  std::optional<Probability> failure_per_hour{};
  /// The least that meet the requirement by the hourly figure, and by that of a job. Absent if no number
  /// does.
  std::optional<int> reexecutions{};
  std::optional<int> reexecutions_per_job{};

  /// What is in force, with its count and its checkpoints.
  ToleranceKind tolerance = ToleranceKind::none;
  int count = 0;
  int checkpoints = 0;
  /// At `exposure_bound`: without fault tolerance, and with it. The latter is held against the
  /// requirement, and takes in permanent faults, being dropped, and faults that come too close.
  std::optional<Probability> failure_per_hour_bound{};
  std::optional<Probability> residual_failure_per_hour{};
  Probability dropped_per_hour{};
  bool meets_requirement = true;

  /// Under EDF-VD: the deadline that orders its jobs until tasks that keep their real one are dropped.
  std::optional<Time> virtual_deadline{};
  /// The analysis could show neither that it meets its deadline, nor that it can miss it.
  bool undecided = false;
  /// Where it runs, if a partition was asked for.
  std::optional<std::size_t> processor{};
};

struct PeriodicChain {
  std::string name{};
  /// Its worst reaction time, or a bound on that. Infinite if one of its tasks has no bound.
  Time latency{};
  bool exact = false;
  bool meets_latency = true;
  /// The task that adds most to it, with the wait for that task's job, and how much.
  std::size_t largest_task = 0;
  Time largest_part{};
};

struct Partition {
  /// The least share that is left of any deadline or max_latency; negative if one is missed.
  double slack = 0;
  /// Every assignment was tried.
  bool optimal = false;
  /// `apart` and `together` hold.
  bool keeps_groups = true;
};

/// The verdict on one way to recover, or at one operating point.
struct PeriodicVerdict {
  bool schedulable = false;
  bool meets_requirements = false;
  /// The widest pattern for which `schedulable` was shown.
  Release release = Release::sporadic;
  Recovery recovery = Recovery::reserved;
  /// Of the busiest processor: with all recoveries reserved, or in each mode from the lowest.
  std::vector<double> utilizations{};
  /// Of any task.
  std::optional<Probability> failure_per_hour{};
  /// `schedulable` is false only because the analysis could not tell.
  bool undecided = false;
  /// The scheduler must be EDF-VD, not plain EDF.
  bool virtual_deadlines = false;
};

struct PeriodicResult : PeriodicVerdict {
  Scheduler scheduler = Scheduler::rm;
  bool non_preemptive = false;
  bool fault_free_schedulable = false;
  double fault_free_utilization = 0;
  /// If false, `exposure` is the bound.
  bool exposure_from_schedule = false;
  std::vector<PeriodicTask> tasks{};
  /// Each way to recover that applies, if there is more than one.
  std::vector<PeriodicVerdict> alternatives{};
  /// By the model's operating points, with the one that the rest of this result is for.
  std::vector<PeriodicVerdict> operating_points{};
  std::optional<std::size_t> operating_point{};
  /// The beginning of the schedule without faults.
  std::vector<Window> timeline{};
  /// What the verdict rests on, and why it is negative if it is.
  std::vector<std::string> notes{};
  std::string reason{};
  std::vector<IgnoredKey> ignored{};
  /// If false, the run was cut short: it is `undecided`, and has no tasks.
  bool complete = true;
  /// What the model lacks, and `schedulable` rests on. Each completes the words "only if".
  std::vector<std::string> timing_conditions{};
  /// Likewise for `meets_requirements` and the residual figures.
  std::vector<std::string> failure_conditions{};
  /// In the model's order.
  std::vector<PeriodicChain> chains{};
  bool meets_latencies = true;
  std::optional<Partition> partition{};

  /// Whether all that the model asks for holds.
  [[nodiscard]] bool met() const {
    return schedulable && meets_requirements && meets_latencies && (!partition || partition->keeps_groups);
  }
};

/// Throws InputError.
PeriodicResult periodic(const Model& model, const PeriodicOptions& options = {});

std::string render(const Model& model, const PeriodicResult& result, OutputFormat format);
Report report(const Model& model, const PeriodicResult& result, const ReportOptions& options = {});

}  // namespace ninefold
