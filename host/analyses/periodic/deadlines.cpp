#include "host/analyses/periodic/deadlines.hpp"

#include <algorithm>

#include "host/core/limits.hpp"

namespace ninefold::analyses::periodic {
namespace {

bool in_time(TaskSet tasks, const std::vector<Ticks>& responses) {
  return std::equal(tasks.begin(), tasks.end(), responses.begin(),
                    [](const Periodic& task, Ticks response) { return response <= task.deadline; });
}

void use_fault_interval(const System& system, TaskSet tasks, Dispatch dispatch, Responses& responses,
                        Work& work) {
  const std::vector<Ticks> spaced =
      bounds_of(tasks, dispatch, {.least_interval = system.least_fault_interval}, work).responses;
  // Latent faults show close together even if they struck far apart, so the interval is a last resort then.
  const bool latent = has_latent_faults(system, tasks);
  responses.by_interval.resize(tasks.size());
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    Ticks& time = responses.times[i];
    const bool late = time > tasks[i].deadline;
    if (!late && latent) continue;
    const bool open = time == undecided || spaced[i] == undecided;
    time = std::min(time, spaced[i]);
    responses.by_interval[i] = late && time <= tasks[i].deadline;
    if (open && time > tasks[i].deadline) time = undecided;
  }
}

/// Whether the schedule of strictly periodic releases is the only one, and can be better than the worst case.
bool worth_playing(TaskSet tasks, Dispatch dispatch) {
  const auto varies = [](const Periodic& task) { return task.jitter > 0 || task.blocking > 0; };
  const auto is_offset = [](const Periodic& task) { return task.offset > 0; };
  return std::none_of(tasks.begin(), tasks.end(), varies) &&
         (!dispatch.preemptive || std::any_of(tasks.begin(), tasks.end(), is_offset));
}

}  // namespace

bool has_latent_faults(const System& system, TaskSet tasks) {
  return std::any_of(tasks.begin(), tasks.end(), [&](const Periodic& task) {
    return task.recovers() && system.latent_hazard(task.task, 1) > 0;
  });
}

Responses reserved_responses(const System& system, TaskSet tasks, Dispatch dispatch,
                             const std::vector<Ticks>& fault_free, bool sporadic_only, Work& work) {
  const bool recovers = std::any_of(tasks.begin(), tasks.end(), std::mem_fn(&Periodic::recovers));
  Responses responses{recovers ? bounds_of(tasks, dispatch, {limits::recoveries}, work).responses
                               : fault_free};
  if (recovers && system.least_fault_interval > 0)
    use_fault_interval(system, tasks, dispatch, responses, work);
  if (sporadic_only || in_time(tasks, responses.times) || !worth_playing(tasks, dispatch)) return responses;
  std::optional<FaultFreeRun> played = play(tasks, dispatch, limits::recoveries, work);
  if (!played || !in_time(tasks, played->responses)) return responses;
  return {.times = std::move(played->responses), .release = Release::periodic};
}

}  // namespace ninefold::analyses::periodic
