#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ninefold/asil.hpp"
#include "ninefold/availability.hpp"
#include "ninefold/fpga.hpp"
#include "ninefold/model.hpp"
#include "ninefold/schedule.hpp"

// Verification. It shares no code with the analyses whose results it checks.
namespace ninefold {

struct Violation {
  /// A short, stable name for the rule, such as `processor_overlap`. Each method's page lists them.
  std::string rule{};
  std::string message{};
};

struct Verdict {
  std::vector<Violation> violations{};

  [[nodiscard]] bool valid() const { return violations.empty(); }
};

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
};

/// The violations are those of all runs, and those of the curve as a whole.
struct ParetoCheck : Verdict {
  /// One a run. An infeasible run holds no schedule, and gets no figures.
  std::vector<ScheduleCheck> runs{};
};

struct AsilCheck : Verdict {
  std::optional<AsilFigures> figures{};
};

struct FpgaCheck : Verdict {
  /// Of the chosen design, and of each on the front.
  std::optional<FpgaFigures> chosen{};
  std::vector<FpgaFigures> front{};
};

struct AvailabilityCheck : Verdict {
  Policy policy = Policy::firm;
  std::vector<OutputAvailability> outputs{};
};

/// Checks the rules of a valid schedule. Throws InputError if an index is not of this model.
ScheduleCheck check(const Model& model, const Schedule& schedule);
/// Also checks the goal, the deadline and the stated figures.
ScheduleCheck check(const Model& model, const ScheduleResult& result);
/// Also checks which runs are marked as on the front.
ParetoCheck check(const Model& model, const ParetoResult& result);
/// Checks schemes, ECUs, times, the goal and the stated figures; not that no allocation is cheaper.
AsilCheck check(const Model& model, const AsilResult& result);
/// Checks the chosen design's time table, area included, and the figures of every design.
FpgaCheck check(const Model& model, const FpgaResult& result);
/// Checks the tables, and the stated figures against the closed form on them.
AvailabilityCheck check(const Model& model, const AvailabilityResult& result);

}  // namespace ninefold
