#pragma once

#include <memory>

#include "host/analyses/schedule/pack.hpp"
#include "host/core/run.hpp"
#include "kernels/timetable.hpp"
#include "ninefold/schedule.hpp"

namespace ninefold::analyses::schedule {

/// What one call of `schedule` or `pareto` works on.
struct Study {
  const Model& model;
  const Graph& graph;
  const Run& run;
  int max_replicas;
  GoalKind goal_kind;
  /// The model with the quickest routes and islands.
  Packed quick;
  /// The plans of BSH's first run, if they are known already. That run takes them.
  mutable std::vector<kernels::Plan> first_plans{};
  /// For a sweep, which keeps only figures. A design then has its faults at once, and loses its transfers.
  bool figures_only = false;

  /// The model with the most reliable routes and islands, packed on first use; null if that makes
  /// no difference. Not for several threads at once.
  [[nodiscard]] const Packed* most_reliable() const;

  mutable std::optional<std::unique_ptr<Packed>> most_reliable_cache{};
};

/// A routed schedule with the figures that the checker found for it.
struct Design {
  const Packed* packed = nullptr;
  Schedule schedule{};
  ScheduleFigures figures{};
  /// The task most likely to fail.
  std::size_t weakest_task = 0;
  /// Only where the study wants `figures_only`.
  std::optional<FaultFigures> faults{};
};

using DesignPtr = std::shared_ptr<const Design>;

/// Lays out each plan's schedule and has it checked; equal plans share one Design. A violation
/// here is a fault of ours, and throws std::logic_error.
std::vector<DesignPtr> verify(const Study& study, const Packed& packed, std::vector<kernels::Plan> plans);
std::vector<DesignPtr> verify(const Study& study, const Packed& packed,
                              std::vector<kernels::Timetable> tables);

/// The figure that the study's goals limit.
double risk(const Study& study, const Design& design);

}  // namespace ninefold::analyses::schedule
