#include "host/analyses/periodic/exposures.hpp"

#include <algorithm>
#include <cmath>

namespace ninefold::analyses::periodic {
namespace {

/// With m segments and n retries, the first m + n executions decide the job, and every m of them in a row can
/// wait as long as a whole job. This is their span, scaled to m executions.
double mean_span(const Periodic& task, const Exposure& exposure) {
  const auto wait = static_cast<double>(exposure.span - task.cost);
  const double segments = exposure.protection.segments;
  if (segments == 1 || wait <= 0) return static_cast<double>(exposure.span);
  const double jobs = (segments + task.recoveries) / segments;
  return static_cast<double>(task.cost) + wait * std::ceil(jobs) / jobs;
}

/// An alternate has its overhead too, and can wait as long as the primary.
double least_alternate_share(const Periodic& task, Ticks span) {
  if (task.cost == 0) return 1;
  const auto wait = static_cast<double>(std::max<Ticks>(span - task.cost, 0));
  const auto cost = static_cast<double>(task.cost);
  const auto recovery = static_cast<double>(task.recovery);
  return (recovery + wait * std::ceil(recovery / cost)) / (cost + wait);
}

}  // namespace

void weigh_exposures(const System& system, TaskSet tasks, std::span<Exposure> exposures) {
  // The jobs that run within a time t need a recovery with a chance of at most at_once + per_tick × t.
  double at_once = system.shared_hazard(tasks) > 0 ? 1 : 0;
  double per_tick = 0;
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    const Periodic& task = tasks[i];
    Exposure& own = exposures[i];
    const std::optional<double> usual = system.hazard_bound(task.task, own.protection, mean_span(task, own));
    if (!usual) continue;
    own.hazard = Hazard{*usual};
    if (own.protection.kind == ToleranceKind::recovery_block) {
      const bool given = system.model.tasks[task.task].failure_per_hour.has_value();
      own.protection.alternate_share =
          std::max(own.protection.alternate_share, least_alternate_share(task, given ? 0 : own.span));
    }
    if (!task.recovers()) continue;
    const double struck = *usual + system.latent_hazard(task.task, static_cast<double>(task.deadline));
    const auto period = static_cast<double>(task.period);
    at_once += struck * (2 + static_cast<double>(task.jitter) / period);
    per_tick += struck / period;
  }
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    const Periodic& task = tasks[i];
    std::optional<Hazard>& hazard = exposures[i].hazard;
    if (!hazard) continue;
    const auto deadline = static_cast<double>(task.deadline);
    // The idle times before jobs in a row need not be a period each, though they are on average.
    const double uneven = system.model.tasks[task.task].firm ? system.latent_hazard(task.task, deadline) : 0;
    hazard->usual += uneven;
    if (exposures[i].span <= task.cost) continue;
    hazard->stretched =
        system.hazard_bound(task.task, exposures[i].protection, deadline).value_or(0) + uneven;
    hazard->stretched = std::max(hazard->stretched, hazard->usual);
    if (system.active_hazard(task.task, 1) > 0)
      hazard->stretch_chance = std::min(at_once + per_tick * deadline, 1.0);
  }
}

}  // namespace ninefold::analyses::periodic
