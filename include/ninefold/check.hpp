#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ninefold/model.hpp"
#include "ninefold/schedule.hpp"

// Verification. It shares no code with the analyses whose results it checks.
namespace ninefold {

struct Violation {
  /// A short, stable name for the rule, such as `processor_overlap`. docs/schedule.md lists them.
  std::string rule{};
  std::string message{};
};

struct ScheduleCheck {
  std::vector<Violation> violations{};
  /// Recomputed from the model. Absent if the schedule is too broken to have any.
  std::optional<ScheduleFigures> figures{};
  /// By task, along with `figures`: the chance that all its replicas fail.
  std::vector<Probability> task_failure{};

  [[nodiscard]] bool valid() const { return violations.empty(); }
};

struct ParetoCheck {
  /// Those of all runs, and those of the curve as a whole.
  std::vector<Violation> violations{};
  /// One a run. An infeasible run holds no schedule, and gets no figures.
  std::vector<ScheduleCheck> runs{};

  [[nodiscard]] bool valid() const { return violations.empty(); }
};

/// Checks the rules of a valid schedule. Throws InputError if an index is not of this model.
ScheduleCheck check(const Model& model, const Schedule& schedule);
/// Also checks the goal, the deadline and the stated figures.
ScheduleCheck check(const Model& model, const ScheduleResult& result);
/// Also checks which runs are marked as on the front.
ParetoCheck check(const Model& model, const ParetoResult& result);

}  // namespace ninefold
