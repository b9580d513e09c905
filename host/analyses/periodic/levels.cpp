// Re-execution as criticality levels. A task's level is its number of recoveries, and its budget in
// mode m has m of them.
#include <algorithm>

#include "host/analyses/periodic/timing.hpp"

namespace ninefold::analyses::periodic {
namespace {

/// AMC-rtb for several levels: in mode m, a rival of a lower level l only interferes for as long as
/// the job could have been pending in mode l.
Ticks adaptive_response(TaskSet tasks, std::size_t i) {
  const Periodic& own = tasks[i];
  std::vector<Ticks> by_mode;
  for (int mode = 0; mode <= own.recoveries; ++mode) {
    Ticks end = 0;
    for (Ticks next = own.cost_with(mode), steps = 0; next != end || steps == 0; ++steps) {
      end = next;
      if (plus(end, own.jitter) > own.deadline || steps > 1'000'000) return unbounded;
      next = own.cost_with(mode);
      for (std::size_t j = 0; j < tasks.size(); ++j) {
        const Periodic& rival = tasks[j];
        if (j == i || rival.priority > own.priority) continue;
        const Ticks window = (rival.recoveries >= mode ? end : by_mode[rival.recoveries]) + rival.jitter +
                             (own.cost == 0 ? 1 : 0);
        next = plus(next, times(quotient(window + rival.period - 1, rival.period), rival.cost_with(mode)));
      }
    }
    by_mode.push_back(end);
  }
  return by_mode.back() + own.jitter;
}

/// EDF-VD for several levels. A task is taken to come as often as its deadline, less its jitter, allows.
bool virtual_deadlines_fit(TaskSet tasks) {
  int top = 0;
  for (const Periodic& task : tasks) {
    if (task.deadline <= task.jitter) return false;
    top = std::max(top, task.recoveries);
  }
  for (int split = 0; split <= top; ++split) {
    long double low = 0;
    long double high = 0;
    long double high_at_split = 0;
    for (const Periodic& task : tasks) {
      const auto density = [&](int mode) {
        return static_cast<long double>(task.cost_with(mode)) /
               static_cast<long double>(task.deadline - task.jitter);
      };
      (task.recoveries <= split ? low : high) += density(task.recoveries);
      high_at_split += task.recoveries > split ? density(split) : 0;
    }
    // The margin errs on the safe side of rounding.
    if (low < 1 - 1e-15L && high_at_split * low <= (1 - high) * (1 - low) - 1e-15L) return true;
  }
  return false;
}

}  // namespace

std::vector<Ticks> level_response_times(TaskSet tasks, bool edf) {
  const bool fits = edf && virtual_deadlines_fit(tasks);
  std::vector<Ticks> responses(tasks.size());
  for (std::size_t i = 0; i < tasks.size(); ++i)
    responses[i] = !edf ? adaptive_response(tasks, i) : fits ? tasks[i].deadline : unbounded;
  return responses;
}

}  // namespace ninefold::analyses::periodic
