#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ninefold/control.hpp"
#include "ninefold/executor.hpp"
#include "ninefold/fault_figures.hpp"
#include "ninefold/model.hpp"
#include "ninefold/placement.hpp"
#include "ninefold/result.hpp"
#include "ninefold/shortfall.hpp"

// Replicated schedules under a failure goal. docs/schedule.md gives the rules and the methods.
namespace ninefold {

struct Replica {
  std::size_t task = 0;
  std::size_t processor = 0;
  Time start{};
  Time end{};
  /// In a table over a hyperperiod, from 0.
  int job = 0;
};

/// The place where the copies of an edge's data meet, and from where they go on.
struct Router {
  std::size_t edge = 0;
  std::size_t processor = 0;
};

struct Hop {
  std::size_t link = 0;
  Time start{};
  Time end{};
  /// For a later hop: the processor that relays it. If absent, the first that the two links share.
  std::optional<std::size_t> via{};
};

/// To a router, from a router, or from replica to replica in a schedule that has no routers.
enum class Leg { gather, scatter, direct };

/// The data of `edge` on its way from processor `source` to processor `target`.
struct Transfer {
  std::size_t edge = 0;
  Leg leg = Leg::gather;
  std::size_t source = 0;
  std::size_t target = 0;
  std::vector<Hop> hops{};
  /// In a table: that of the task that sends.
  int job = 0;
  /// In a direct schedule of one iteration: its receiver takes no copy of this edge from its own processor.
  bool excludes_local = false;
};

struct Schedule {
  std::vector<Replica> replicas{};
  std::vector<Router> routers{};
  std::vector<Transfer> transfers{};
};

/// Whether it has edges but no router, and no transfer to or from one.
bool is_direct(const Model& model, const Schedule& schedule);

struct ChainLatency {
  std::string name{};
  Time latency{};
};

/// Of a table over a hyperperiod. See docs/rates.md.
struct TableFigures {
  Time hyperperiod{};
  /// The least share that is left of any task's deadline, or of any chain's max_latency.
  double slack = 0;
  /// In the model's order.
  std::vector<ChainLatency> chains{};
};

struct ScheduleFigures {
  Time makespan{};
  Rate failure_rate{};
  /// Per iteration of the task graph.
  Probability failure_probability{};
  /// The total duration of all replicas and hops.
  Time utilization{};
  double mean_replicas = 0;
  /// For a model with several rates. An iteration is then the hyperperiod.
  std::optional<TableFigures> table{};
};

/// Per busy time, per iteration, or per hour of operation as in docs/safety.md.
enum class GoalKind { failure_rate, failure_probability, failure_per_hour };

struct ProbabilityBounds {
  Probability low{};
  Probability high{};
};

/// A routed schedule's goal is always proven or missed. That of a large direct one may only be
/// `estimated`, by simulation; `check`, which does not simulate, then calls it `undecided`.
enum class GoalStatus { proven, estimated, missed, undecided };

enum class ScheduleMethod { search, bsh };

struct ScheduleResult {
  /// The options that gave this result.
  ScheduleMethod method = ScheduleMethod::search;
  int max_replicas = 8;
  double effort = 1;
  std::uint64_t seed = 1;
  GoalKind goal_kind = GoalKind::failure_rate;
  /// Absent if only a deadline or a tolerance was given.
  std::optional<double> goal{};
  std::optional<Time> deadline{};

  /// If false, `shortfall` says why. `schedule` and `figures` are then empty, unless it was the
  /// removal of the routers that missed the goal.
  bool feasible = false;
  /// False if the run was cut short.
  bool complete = true;
  Schedule schedule{};
  ScheduleFigures figures{};
  /// No valid schedule within the cap on replicas meets the goal and ends earlier. If this one has routers,
  /// that and `optimal` are said of those with routers.
  Time lower_bound{};
  std::optional<Shortfall> shortfall{};

  /// For a schedule that was asked for without routers: the makespan found with them, and how sure its goal
  /// is.
  std::optional<Time> routed_makespan{};
  GoalStatus goal_status = GoalStatus::proven;
  /// If its failure figures are estimates: the 95% interval of the probability, or its proven bounds.
  std::optional<ProbabilityBounds> estimate_interval{};
  std::vector<IgnoredKey> ignored{};
  /// Absent without a schedule, or if a stop left no time for them.
  std::optional<FaultFigures> faults{};
  /// More of the options.
  std::optional<int> tolerate{};
  Placement placement{};
  /// The makespan is the lower bound, so that no schedule is shorter. False where a deadline asks for the
  /// most reliable schedule instead.
  bool optimal = false;
};

struct ScheduleOptions {
  /// Give a goal for one failure figure, a deadline, a tolerance, or several of these.
  std::optional<Rate> max_failure_rate{};
  std::optional<Probability> max_failure_probability{};
  /// Asks for the schedule of least failure probability that ends by then.
  std::optional<Time> deadline{};
  int max_replicas = 4;
  ScheduleMethod method = ScheduleMethod::search;
  /// Scales the work of the search.
  double effort = 1;
  std::uint64_t seed = 1;
  RunControl control{};
  /// If false, replicas send to each other directly. A tolerance, a goal per hour and lanes imply that.
  bool routing = true;
  /// No set of this many permanent faults may lose a safety-related task.
  std::optional<int> tolerate{};
  /// Of operation. It needs a period and a time unit.
  std::optional<double> max_failure_per_hour{};
  /// The tasks that it names run just there.
  Placement placement{};
};

/// A short schedule that meets the goal. It has passed `check`. Throws InputError.
ScheduleResult schedule(const Model& model, const ScheduleOptions& options,
                        const Executor& executor = Executor::best());

struct ParetoOptions {
  /// If empty, goals in steps of 1, 2, 5 over the range that the platform can reach.
  std::vector<double> goals{};
  GoalKind goal_kind = GoalKind::failure_rate;
  int max_replicas = 4;
  ScheduleMethod method = ScheduleMethod::search;
  double effort = 1;
  std::uint64_t seed = 1;
  RunControl control{};
  /// If false, replicas send to each other directly. A tolerance, a goal per hour and lanes imply that.
  bool routing = true;
  /// No set of this many permanent faults may lose a safety-related task.
  std::optional<int> tolerate{};
  /// The loosest goal, if they are per hour.
  std::optional<double> max_failure_per_hour{};
  /// The tasks that it names run just there.
  Placement placement{};
  /// A goal whose shortest schedule ends later is not met.
  std::optional<Time> deadline{};
};

struct ParetoRun : ScheduleResult {
  /// No other run is as good in both makespan, or a table's slack, and the goal's figure. Of equal runs, one
  /// is marked.
  bool on_front = false;
};

struct ParetoResult {
  /// One a goal, in the order given.
  std::vector<ParetoRun> runs{};
  bool complete = true;
  std::vector<IgnoredKey> ignored{};
};

/// Makespan against failure goal, all goals as one batch. Throws InputError.
ParetoResult pareto(const Model& model, const ParetoOptions& options = {},
                    const Executor& executor = Executor::best());

struct ScheduleCheck : Verdict {
  /// Recomputed from the model. Absent if the schedule is too broken to have any.
  std::optional<ScheduleFigures> figures{};
  /// By task, along with `figures`: the chance that all its replicas fail; in a direct schedule, a bound on
  /// it.
  std::vector<Probability> task_failure{};
  /// For a direct schedule too large for an exact figure: proven bounds. Both failure figures are then NaN.
  std::optional<ProbabilityBounds> bounds{};
  /// If there was a goal to check.
  std::optional<GoalStatus> goal_status{};
  std::vector<IgnoredKey> ignored{};
  /// Along with `figures`.
  std::optional<FaultFigures> faults{};
};

/// The violations are those of all runs, and those of the curve as a whole.
struct ParetoCheck : Verdict {
  /// One a run. An infeasible run holds no schedule, and gets no figures.
  std::vector<ScheduleCheck> runs{};
  std::vector<IgnoredKey> ignored{};
};

/// Checks the rules of a valid schedule, the model's constraints and the period. Throws InputError if an
/// index is not of this model.
ScheduleCheck check(const Model& model, const Schedule& schedule);
/// Also checks the goal, the deadline, the tolerance, the placement and the stated figures.
ScheduleCheck check(const Model& model, const ScheduleResult& result);
/// Also checks which runs are marked as on the front.
ParetoCheck check(const Model& model, const ParetoResult& result);
/// Checks only where and when a schedule's parts run, and a table's latencies. It needs no failure rates,
/// and leaves the period and the constraints aside.
Verdict check_layout(const Model& model, const Schedule& schedule);

/// Opens a saved result of `model`, without verifying it. Figures that the file does not state are NaN.
ScheduleResult read_schedule(const std::filesystem::path& path, const Model& model);
ParetoResult read_pareto(const std::filesystem::path& path, const Model& model);

std::string render(const Model& model, const ScheduleResult& result, OutputFormat format);
std::string render(const Model& model, const ParetoResult& result, OutputFormat format);
std::string render(const Model& model, const ScheduleCheck& result, OutputFormat format);
std::string render(const Model& model, const ParetoCheck& result, OutputFormat format);
Report report(const Model& model, const ScheduleResult& result, const ReportOptions& options = {});
Report report(const Model& model, const ParetoResult& result, const ReportOptions& options = {});

/// The Trace Event format of Chrome and Perfetto, with a track for each processor and link. Abstract
/// times count as milliseconds.
std::string chrome_trace(const Model& model, const Schedule& schedule);

}  // namespace ninefold
