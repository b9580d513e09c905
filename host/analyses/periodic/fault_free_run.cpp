#include <algorithm>
#include <queue>
#include <tuple>

#include "host/analyses/periodic/timing.hpp"

namespace ninefold::analyses::periodic {
namespace {

constexpr Ticks most_jobs = 3'000'000;
constexpr std::size_t most_slices = 400;
constexpr std::int64_t heap_steps = 32;

struct Job {
  Ticks urgency;
  Ticks release;
  std::size_t task;
  Ticks left;
  Ticks start;

  /// A tie goes to the earlier release, so it preempts nothing.
  bool operator<(const Job& other) const {
    return std::tie(urgency, release, task) > std::tie(other.urgency, other.release, other.task);
  }
};

/// One hyperperiod is enough if all start together. With offsets, the schedule repeats from the second on.
std::optional<Ticks> horizon_of(TaskSet tasks, int recoveries) {
  Ticks length = 1;
  for (const Periodic& task : tasks) length = common_multiple(length, task.period);
  if (length == unbounded) return std::nullopt;
  Ticks last_offset = 0;
  Ticks work = 0;
  for (const Periodic& task : tasks) {
    last_offset = std::max(last_offset, task.offset);
    work = plus(work, times(length / task.period, task.cost_with(recoveries)));
  }
  const Ticks horizon = last_offset == 0 ? length : plus(last_offset, times(3, length));
  Ticks jobs = 0;
  for (const Periodic& task : tasks) jobs = plus(jobs, horizon / task.period);
  return work > length || jobs > most_jobs || horizon > unbounded / 4 ? std::nullopt : std::optional(horizon);
}

}  // namespace

std::optional<FaultFreeRun> play(TaskSet tasks, Dispatch dispatch, int recoveries, Work& work) {
  work.spend(heap_steps * std::ssize(tasks));
  const std::optional<Ticks> horizon = horizon_of(tasks, recoveries);
  if (!horizon) return std::nullopt;
  FaultFreeRun result{std::vector<Ticks>(tasks.size()), std::vector<Ticks>(tasks.size()), {}};
  std::priority_queue<std::pair<Ticks, std::size_t>, std::vector<std::pair<Ticks, std::size_t>>,
                      std::greater<>>
      releases;
  for (std::size_t i = 0; i < tasks.size(); ++i) releases.emplace(tasks[i].offset, i);
  std::priority_queue<Job> ready;
  for (Ticks now = 0; !ready.empty() || !releases.empty();) {
    if (ready.empty()) now = std::max(now, releases.top().first);
    while (!releases.empty() && releases.top().first <= now) {
      const auto [release, i] = releases.top();
      releases.pop();
      work.spend(heap_steps);
      ready.push({dispatch.edf ? release + tasks[i].deadline : tasks[i].priority, release, i,
                  tasks[i].cost_with(recoveries), -1});
      if (release + tasks[i].period < *horizon) releases.emplace(release + tasks[i].period, i);
    }
    Job job = ready.top();
    ready.pop();
    work.spend(heap_steps);
    if (job.start < 0) job.start = now;
    const Ticks length =
        dispatch.preemptive && !releases.empty() ? std::min(job.left, releases.top().first - now) : job.left;
    std::vector<Slice>& slices = result.slices;
    if (!slices.empty() && slices.back().task == tasks[job.task].task && slices.back().end == now &&
        job.start < now) {
      slices.back().end += length;
    } else if (slices.size() < most_slices) {
      slices.push_back({tasks[job.task].task, now, now + length});
    }
    now += length;
    job.left -= length;
    if (job.left > 0) {
      ready.push(job);
    } else {
      result.responses[job.task] = std::max(result.responses[job.task], now - job.release);
      result.spans[job.task] = std::max(result.spans[job.task], now - job.start);
    }
  }
  return result;
}

}  // namespace ninefold::analyses::periodic
