// A deadline that bears k recoveries in a busy window is missed only if k + 1 executions in one window are
// struck. The first comes at the tasks' own rates. Until k more have come, the executions of the window have
// a hazard of at most some M, so they come with a chance of at most M^k / k!.
#include <algorithm>
#include <cmath>

#include "host/analyses/periodic/exposures.hpp"

namespace ninefold::analyses::periodic {
namespace {

/// A task that recovers, seen from a busy window.
class Source {
 public:
  Source(const System& system, const Periodic& task, const Exposure& exposure, Ticks window)
      : system_(system), task_(task), exposure_(exposure), window_(window) {}

  [[nodiscard]] double jobs_per_hour() const { return system_.jobs_per_hour(task_.task).value_or(0); }
  [[nodiscard]] double usual() const { return exposure_.hazard.value_or(Hazard{}).usual; }
  [[nodiscard]] double jobs(Ticks length) const {
    return static_cast<double>(jobs_within(length + task_.jitter, task_.period));
  }
  /// A job with checkpoints can be struck again before any retry.
  [[nodiscard]] double spent_by_a_fault() const { return exposure_.protection.segments == 1 ? 1 : 0; }

  /// Of the first executions of so many jobs. Each collects the latent faults since the job before it.
  [[nodiscard]] double first_executions(double count) const {
    if (given()) return count * usual();
    const auto window = static_cast<double>(window_);
    const double active = std::min(count * span(task_.cost), window);
    const double idle = count * static_cast<double>(task_.period) +
                        std::min(count, 2.0) * (window + static_cast<double>(task_.jitter));
    return system_.active_hazard(task_.task, active) + system_.latent_hazard(task_.task, idle);
  }

  /// A retry starts from a clean state, while a spare has been idle as long as the primary.
  [[nodiscard]] double recovery() const {
    if (exposure_.protection.kind == ToleranceKind::standby) return first_executions(1);
    if (given()) return usual() * exposure_.protection.alternate_share / exposure_.protection.segments;
    return system_.active_hazard(task_.task, span(task_.recovery));
  }

 private:
  [[nodiscard]] bool given() const { return system_.model.tasks[task_.task].failure_per_hour.has_value(); }
  [[nodiscard]] double span(Ticks length) const {
    return static_cast<double>(exposure_.span > task_.cost ? window_ : length);
  }

  const System& system_;
  const Periodic& task_;
  const Exposure& exposure_;
  Ticks window_;
};

/// Counts each cluster by its first fault.
double clusters_in_order(const std::vector<Source>& sources, Ticks window, int borne) {
  double all = 0;
  double recovery = 0;
  for (const Source& source : sources) {
    all += source.first_executions(source.jobs(window));
    recovery = std::max(recovery, source.recovery());
  }
  double rate = 0;
  double most = 0;
  for (const Source& first : sources) {
    const double jobs = first.jobs(window);
    const double spent =
        first.first_executions(jobs) - first.first_executions(jobs - first.spent_by_a_fault());
    const double further = std::max(all - spent, 0.0) + borne * recovery;
    rate += first.jobs_per_hour() * first.usual() * further;
    most = std::max(most, further);
  }
  for (int k = 2; k <= borne; ++k) rate *= most / k;
  return rate;
}

/// Counts each pair of faults once, whichever comes first. That is up to half as much where periods are long.
double pairs_in_any_order(const std::vector<Source>& sources, Ticks window) {
  double near = 0;
  for (const Source& source : sources) near += source.jobs(2 * window + 1) * source.first_executions(1);
  double rate = 0;
  for (const Source& source : sources) {
    const double own = source.first_executions(1);
    rate += source.jobs_per_hour() * (own * std::max(near - source.spent_by_a_fault() * own, 0.0) / 2 +
                                      source.usual() * source.recovery());
  }
  return rate;
}

}  // namespace

std::vector<double> cluster_hazards(const System& system, TaskSet tasks, Dispatch dispatch,
                                    std::span<const Exposure> exposures, const std::vector<bool>& at_risk,
                                    Work& work) {
  std::vector<double> hazards(tasks.size());
  for (std::size_t i = 0; i < tasks.size(); ++i) hazards[i] = at_risk[i] ? INFINITY : 0;
  std::vector<Source> sources;
  for (const int borne : {1, 2, 3, 4, 6, 8, 12, 16, 24, 32}) {
    const Bounds bounds = bounds_of(tasks, dispatch, {.in_each_window = borne}, work);
    std::optional<double> rate;
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      const Ticks window = bounds.windows[i];
      if (hazards[i] == 0 || bounds.responses[i] > tasks[i].deadline || window >= unbounded / 4) continue;
      // Under EDF all tasks share one window.
      if (!dispatch.edf || !rate) {
        work.spend(64 * std::ssize(tasks));
        sources.clear();
        for (std::size_t j = 0; j < tasks.size(); ++j) {
          const bool delays = dispatch.edf || !dispatch.preemptive || tasks[j].priority <= tasks[i].priority;
          if (delays && tasks[j].recovers() && exposures[j].hazard)
            sources.emplace_back(system, tasks[j], exposures[j], window);
        }
        rate = std::min<double>(clusters_in_order(sources, window, borne),
                                borne == 1 ? pairs_in_any_order(sources, window) : INFINITY);
      }
      hazards[i] = std::min(hazards[i], *rate);
    }
    if (!rate) break;
  }
  const double shared = system.shared_hazard(tasks);
  for (std::size_t i = 0; i < tasks.size(); ++i) hazards[i] += at_risk[i] ? shared : 0;
  return hazards;
}

}  // namespace ninefold::analyses::periodic
