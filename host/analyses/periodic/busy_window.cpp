#include "host/analyses/periodic/busy_window.hpp"

#include <cmath>
#include <limits>

namespace ninefold::analyses::periodic {
namespace {

/// No window that is at least `length` long closes before this. Jobs that have come more than once bring at
/// least their load times the window, and the others what they have brought.
Ticks earliest_close(const Demand& demand, Ticks length) {
  auto fixed = static_cast<long double>(plus(demand.fixed, demand.recoveries.within(length)));
  long double load = 0;
  for (const Stream& stream : demand.jobs) {
    const long double share = static_cast<long double>(stream.cost) / stream.period;
    const bool repeats = stream.period <= length;
    load += repeats ? share : 0;
    fixed += repeats ? share * (demand.shift + stream.jitter) : stream.within(length + demand.shift);
  }
  const long double error = std::numeric_limits<long double>::epsilon() * (demand.jobs.size() + 4);
  if (load >= 1) return length;
  const long double bound = (fixed - error * (std::abs(fixed) + length)) / (1 - load + error);
  return static_cast<Ticks>(std::clamp<long double>(bound, length, unbounded));
}

}  // namespace

Load load_of(double estimate, Streams jobs, const Stream& recoveries, Work& work) {
  const bool recur = recoveries.cost > 0 && recoveries.period != unbounded;
  const double load = estimate + (recur ? recoveries.load() : 0);
  if (std::abs(load - 1) > 1e-15 * static_cast<double>(jobs.size() + 2)) return {load<1, load> 1};
  work.spend(16 * std::ssize(jobs));
  Ticks cycle = recur ? recoveries.period : 1;
  for (const Stream& stream : jobs) cycle = common_multiple(cycle, stream.period);
  if (cycle == unbounded) return {};
  Ticks total = recur ? times(cycle / recoveries.period, recoveries.cost) : 0;
  for (const Stream& stream : jobs) total = plus(total, times(cycle / stream.period, stream.cost));
  return {total <= cycle, total > cycle, cycle};
}

Ticks Search::close(const Demand& demand, Ticks start, Ticks limit) {
  reached_ = start;
  for (int round = 1; reached_ < unbounded && spend(demand.jobs.size()); ++round) {
    if (reached_ > limit) return reached_;
    const Ticks longer = demand.within(reached_);
    if (longer <= reached_) return longer;
    reached_ = round % 32 == 0 && longer < unbounded ? earliest_close(demand, longer) : longer;
  }
  return reached_ > limit ? unbounded : undecided;
}

}  // namespace ninefold::analyses::periodic
