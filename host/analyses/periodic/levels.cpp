// Re-execution as criticality levels. A task's level is its number of recoveries, and its budget in
// mode m has m of them.
#include <cmath>

#include "host/analyses/periodic/busy_window.hpp"

namespace ninefold::analyses::periodic {
namespace {

/// AMC-rtb for several levels and any deadlines: in mode m, a rival of a lower level l only interferes for
/// as long as the job could have been pending in mode l.
Ticks adaptive_response(TaskSet tasks, const Periodic& own, Search& search) {
  const Ticks shift = own.cost == 0 ? 1 : 0;
  // By mode: when each job of the busy window ends.
  std::vector<std::vector<Ticks>> ends;
  std::vector<Stream> rivals;
  std::vector<const Periodic*> dropped;
  Ticks response = 0;
  for (int mode = 0; mode <= own.recoveries; ++mode) {
    search.spend(tasks.size());
    rivals.clear();
    dropped.clear();
    for (const Periodic& rival : tasks) {
      if (&rival == &own || rival.priority > own.priority) continue;
      if (rival.recoveries >= mode) {
        rivals.push_back({rival.period, rival.jitter, rival.cost_with(mode)});
      } else {
        dropped.push_back(&rival);
      }
    }
    ends.emplace_back();
    Ticks end = 0;
    for (Ticks job = 0; job == 0 || end + own.jitter > times(job, own.period); ++job) {
      search.spend(dropped.size() + 32);
      Ticks fixed = plus(own.blocking, times(job + 1, own.cost_with(mode)));
      for (const Periodic* rival : dropped) {
        const std::vector<Ticks>& before = ends[rival->recoveries];
        const Stream stream{rival->period, rival->jitter, rival->cost_with(mode)};
        fixed = plus(fixed, stream.within(before[std::min(job, std::ssize(before) - 1)] + shift));
      }
      const Ticks arrival = times(job, own.period) - own.jitter;
      end = search.close({fixed, rivals, shift}, std::max(end, fixed), arrival + own.deadline);
      if (end == undecided) return undecided;
      if (end > arrival + own.deadline) return unbounded;
      response = std::max(response, end - arrival);
      ends.back().push_back(end);
    }
  }
  return response;
}

/// From its latest release on, a job has this long to itself.
Ticks own_window(const Periodic& task) { return std::min(task.deadline - task.jitter, task.period); }

/// Blocking counts as the job's own work.
long double density(const Periodic& task, int mode) {
  return static_cast<long double>(plus(task.cost_with(mode), task.blocking)) / own_window(task);
}

/// Shrinks the window of each task above level `split` by `factor`.
VirtualDeadlines shrunk(TaskSet tasks, int split, long double factor) {
  Ticks longest = 0;
  for (const Periodic& task : tasks) {
    longest = std::max({longest, task.period, task.deadline, task.offset, task.cost_with(task.recoveries)});
  }
  VirtualDeadlines result{{tasks.begin(), tasks.end()}};
  while (result.refinement < 1'000'000'000 && times(longest, result.refinement) < Ticks{1} << 46)
    result.refinement *= 10;
  for (Periodic& task : result.tasks) {
    for (Ticks* time : {&task.period, &task.deadline, &task.offset, &task.jitter, &task.cost, &task.recovery,
                        &task.blocking})
      *time = times(*time, result.refinement);
    if (task.recoveries > split)
      task.deadline =
          task.jitter + std::max<Ticks>(std::llround(std::ceil(factor * own_window(task) * (1 - 5e-19L))), 1);
  }
  return result;
}

}  // namespace

std::vector<Ticks> adaptive_response_times(TaskSet tasks, Work& work) {
  Search search(work, tasks.size());
  std::vector<Ticks> responses(tasks.size());
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    search.top_up();
    responses[i] = adaptive_response(tasks, tasks[i], search);
  }
  return responses;
}

std::optional<VirtualDeadlines> virtual_deadlines(TaskSet tasks, Work& work) {
  // Sums of densities that are exactly 1 may come out a rounding error above it.
  constexpr long double one = 1 + 1e-18L;
  int top = 0;
  long double all = 0;
  for (const Periodic& task : tasks) {
    if (task.deadline <= task.jitter) return std::nullopt;
    top = std::max(top, task.recoveries);
    all += density(task, task.recoveries);
  }
  if (all <= one) return VirtualDeadlines{};
  for (int split = 0; split < top; ++split) {
    work.spend(8 * std::ssize(tasks));
    long double low = 0;
    long double high_at_split = 0;
    for (const Periodic& task : tasks)
      (task.recoveries <= split ? low : high_at_split) += density(task, std::min(task.recoveries, split));
    if (low >= 1) break;
    // The least factor of nine decimals with which the modes up to the split fit. Then those above it must.
    const long double factor = std::ceil(high_at_split / (1 - low) * 1e9L - 1e-9L) / 1e9L;
    if (factor * low + (all - low) > one) continue;
    VirtualDeadlines result = shrunk(tasks, split, factor);
    // The deadlines have been rounded to ticks, so they are tested again.
    long double early = 0;
    long double widest = 0;
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      early += density(result.tasks[i], split);
      if (tasks[i].recoveries > split) {
        widest = std::max(widest, static_cast<long double>(own_window(result.tasks[i])) / result.refinement /
                                      own_window(tasks[i]));
      }
    }
    if (early <= one && widest * low + (all - low) <= one) return result;
  }
  return std::nullopt;
}

}  // namespace ninefold::analyses::periodic
