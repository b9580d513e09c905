// Response-time analysis over all jobs of a level's busy window, so deadlines may lie beyond the period.
#include <cmath>

#include "host/analyses/periodic/busy_window.hpp"

namespace ninefold::analyses::periodic {
namespace {

/// One task, and what can delay it.
struct Level {
  const Periodic& own;
  Ticks cost;
  Streams rivals;
  Ticks blocking;
  Stream recoveries;
  Load load;
};

/// Each stream brings at most its load times the window, and one job more. Where the load fits, that bounds
/// the first job's response, and no later job's bound is higher.
Ticks linear_response(const Level& level) {
  if (!level.load.fits) return undecided;
  auto fixed = static_cast<long double>(plus(level.blocking, level.cost));
  long double room = 1 - 1e-15L * (level.rivals.size() + 2);
  const auto add = [&](const Stream& stream) {
    const long double share = static_cast<long double>(stream.cost) / stream.period;
    room -= share;
    fixed += stream.cost + share * (stream.jitter + 1);
  };
  std::for_each(level.rivals.begin(), level.rivals.end(), add);
  add(level.recoveries);
  if (room <= 0 || fixed / room >= 0x1p61L) return undecided;
  return static_cast<Ticks>(std::ceil(fixed / room)) + level.own.jitter;
}

struct LevelBound {
  Ticks response = unbounded;
  Ticks window = unbounded;
};

LevelBound bound_level(const Level& level, bool preemptive, Search& search) {
  const Periodic& own = level.own;
  // Without preemption, only what is released by the job's start, that instant included, goes before it.
  const Ticks shift = !preemptive ? 1 - level.cost : level.cost == 0 ? 1 : 0;
  Ticks response = 0;
  Ticks end = 0;
  for (Ticks job = 0; times(job, own.period) < level.load.cycle; ++job) {
    const Ticks fixed = plus(level.blocking, times(job + 1, level.cost));
    end = search.close({fixed, level.rivals, shift, level.recoveries}, std::max(end, fixed));
    response = std::max(response, std::min(end, search.reached()) - times(job, own.period) + own.jitter);
    const Ticks idle =
        preemptive || end == undecided ? end : search.close({fixed, level.rivals, 0, level.recoveries}, end);
    if (idle == undecided) {
      const Ticks bound = linear_response(level);
      return {bound <= own.deadline || response > own.deadline ? bound : undecided};
    }
    if (idle + own.jitter <= times(job + 1, own.period)) return {response, idle};
  }
  return {level.load.cycle == unbounded ? undecided : response};
}

}  // namespace

Bounds fixed_priority_bounds(TaskSet tasks, bool preemptive, Faults faults, Work& work) {
  const std::size_t count = tasks.size();
  work.spend(32 * std::ssize(tasks));
  std::vector<std::pair<std::int64_t, std::size_t>> order(count);
  for (std::size_t i = 0; i < count; ++i) order[i] = {tasks[i].priority, i};
  std::sort(order.begin(), order.end());
  std::vector<Stream> streams(count);
  // Without preemption, from each place on: the longest job, and the longest execution of any kind.
  std::vector<std::pair<Ticks, Ticks>> blockers(preemptive ? 0 : count + 1);
  Ticks recovery = 0;
  for (std::size_t k = count; k-- > 0;) {
    const Periodic& task = tasks[order[k].second];
    streams[k] = {task.period, task.jitter, task.cost_with(faults.in_each_job)};
    if (preemptive) continue;
    recovery = std::max(recovery, longest_recovery(task));
    blockers[k] = {std::max(blockers[k + 1].first, streams[k].cost),
                   std::max({blockers[k + 1].second, task.cost, longest_recovery(task)})};
  }

  Bounds bounds{std::vector<Ticks>(count, unbounded),
                std::vector<Ticks>(faults.in_each_window > 0 ? count : 0, unbounded)};
  Search search(work, count);
  double estimate = 0;
  for (std::size_t first = 0, last = 0; first < count; first = last) {
    for (; last < count && order[last].first == order[first].first; ++last) {
      estimate += streams[last].load();
      recovery = std::max(recovery, longest_recovery(tasks[order[last].second]));
    }
    const auto [blocker, lead] = preemptive ? std::pair<Ticks, Ticks>() : blockers[last];
    const Stream recoveries = recovery_stream(faults, recovery, lead);
    const Load load = load_of(estimate, Streams(streams).first(last), recoveries, work);
    if (load.over) break;
    for (std::size_t k = first; k < last; ++k) {
      const std::size_t i = order[k].second;
      search.top_up();
      // With the task last among its equals, its rivals lie side by side.
      std::swap(streams[k], streams[last - 1]);
      const LevelBound bound =
          bound_level({tasks[i], streams[last - 1].cost, Streams(streams).first(last - 1),
                       std::max(blocker, tasks[i].blocking), recoveries, load},
                      preemptive, search);
      std::swap(streams[k], streams[last - 1]);
      bounds.responses[i] = bound.response;
      if (!bounds.windows.empty()) bounds.windows[i] = bound.window;
    }
  }
  return bounds;
}

}  // namespace ninefold::analyses::periodic
