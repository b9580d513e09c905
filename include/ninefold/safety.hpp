#pragma once

#include "ninefold/schedule.hpp"

// Single points of failure, cut sets and failures per hour of a schedule. See docs/safety.md.
namespace ninefold {

struct SafetyOptions {
  /// The size of the largest cut sets to list. By default all are listed, if that is quick and they are few.
  std::optional<int> order{};
  RunControl control{};
};

/// A minimal set of parts whose death loses a safety-related task.
struct CutSet {
  std::vector<PlatformPart> members{};
  /// Its probability at the end of the mission, over the sum for those listed. It needs permanent rates.
  std::optional<double> share{};
};

/// What a single point does for the task that it takes: a processor is `host` of the task's only replica, or
/// `router`, `relay` or `sender` of an input; a link is its `carrier`.
enum class SinglePointRole { host, router, relay, sender, carrier, common_cause };

/// The first task that a single point of failure takes with it.
struct SinglePointCause {
  PlatformPart part{};
  std::size_t task = 0;
  /// The edge of which a live replica then gets no copy. Absent if all the task's processors are dead.
  std::optional<std::size_t> edge{};
  /// How many more tasks are lost for a cause of their own, and not because a predecessor is.
  std::size_t other_tasks = 0;
  SinglePointRole role = SinglePointRole::host;
};

/// The figures are absent if there are no failures per hour, or none to lower.
struct PartImportance {
  PlatformPart part{};
  /// Whether anything safety-related depends on it.
  bool used = false;
  /// The share by which the failures per hour fall if it never fails.
  std::optional<double> importance{};
  /// The failures per hour after this change.
  std::optional<double> with_half_permanent_rate{};
  std::optional<double> with_half_transient_rate{};
};

struct SafetyResult : FaultFigures {
  Time makespan{};
  /// If the schedule does not end within the period, or the run was cut short before it knew the single
  /// points.
  std::optional<Shortfall> shortfall{};
  bool complete = true;

  /// All of up to `order` members: by size, then by falling share, and then in the model's order.
  std::vector<CutSet> cut_sets{};
  int order = 0;
  /// Whether there is no larger one.
  bool all_cut_sets = false;
  /// One for each single point.
  std::vector<SinglePointCause> causes{};
  /// All processors, links and common causes, by falling importance.
  std::vector<PartImportance> parts{};
  /// The failures per hour after one change to the whole model.
  std::optional<double> with_half_permanent_rates{};
  std::optional<double> with_half_transient_rates{};
  std::optional<double> with_half_mission_time{};

  /// What is missing for a figure, or could make one mislead.
  std::vector<std::string> warnings{};
  std::vector<IgnoredKey> ignored{};
  /// What runs where in the schedule that was analysed. Lanes are not known.
  std::vector<PlacedReplica> replicas{};
};

/// A direct schedule with just these replicas. Copies of one edge take different links and relays where they
/// can, and so do lanes. The times come from a list scheduler, and need not be the shortest. Throws
/// InputError.
Schedule lay_out(const Model& model, const Placement& placement);

/// Throws InputError unless the schedule passes `check_layout`, or if the model has only some of the rates.
SafetyResult safety(const Model& model, const Schedule& schedule, const SafetyOptions& options = {},
                    const Executor& executor = Executor::best());

/// The fault tree of the permanent faults, in the Open-PSA Model Exchange Format. Each part is a basic event,
/// with its name as the label, and its probability at the end of the mission if the model has rates.
std::string export_open_psa(const Model& model, const Schedule& schedule);

/// A schedule without goal or figures, as JSON that `read_schedule` opens.
std::string export_schedule(const Model& model, const Schedule& schedule);

std::string render(const Model& model, const SafetyResult& result, OutputFormat format);
Report report(const Model& model, const SafetyResult& result, const ReportOptions& options = {});

}  // namespace ninefold
