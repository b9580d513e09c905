#include "host/analyses/schedule/goal_figure.hpp"

namespace ninefold::analyses::schedule {

double bounded_figure(const ScheduleCheck& checked, GoalKind kind, Probability ProbabilityBounds::*side) {
  const ScheduleFigures& figures = checked.figures.value();
  if (kind == GoalKind::failure_per_hour) {
    const std::optional<HourlyFailure>& hourly = checked.faults.value().per_hour;
    return !hourly ? NAN : side == &ProbabilityBounds::low ? hourly->low : hourly->total;
  }
  if (!checked.bounds) return goal_figure(figures, kind);
  const Probability bound = *checked.bounds.*side;
  return kind == GoalKind::failure_rate ? rate_of(bound, figures.utilization).value() : bound.value();
}

Rate rate_of(Probability failure, Time utilization) {
  return utilization > 0 ? -std::log1p(-failure.value()) / utilization.value() : 0;
}

GoalStatus goal_status(const ScheduleCheck& checked, GoalKind kind, double goal) {
  if (bounded_figure(checked, kind, &ProbabilityBounds::high) <= goal) return GoalStatus::proven;
  return bounded_figure(checked, kind, &ProbabilityBounds::low) <= goal ? GoalStatus::undecided
                                                                        : GoalStatus::missed;
}

}  // namespace ninefold::analyses::schedule
