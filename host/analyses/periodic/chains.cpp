#include "host/analyses/periodic/chains.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/core/text.hpp"
#include "host/core/times.hpp"
#include "host/model/hyperperiod.hpp"
#include "host/model/quantity_text.hpp"
#include "host/model/rates.hpp"

namespace ninefold::analyses::periodic {
namespace {

/// By task of a chain: from the write before it, or from the event, to its own write.
using Parts = std::vector<double>;

double sum_of(const Parts& parts) { return std::accumulate(parts.begin(), parts.end(), 0.0); }

/// Follows each job of the first task through the chain's hyperperiod. Absent if those are too many.
std::optional<Parts> worst_under_let(const Model& model, const Chain& chain,
                                     const std::vector<double>& periods, Work& work) {
  constexpr double most_jobs = 1e6;
  std::vector<double> own;
  own.reserve(chain.tasks.size());
  for (const std::size_t task : chain.tasks) own.push_back(periods[task]);
  const std::optional<Hyperperiod> whole = hyperperiod_of(own);
  if (!whole || whole->length > most_jobs * own.front()) return std::nullopt;
  Parts worst;
  Parts parts(own.size());
  for (std::int64_t job = 0; job < std::llround(whole->length / own.front()); ++job) {
    work.spend(8 * std::ssize(parts));
    double time = model.tasks[chain.tasks.front()].offset.value() + static_cast<double>(job) * own.front();
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const Task& task = model.tasks[chain.tasks[i]];
      // A write at the very time of a read is seen, however the two are rounded.
      const double rounding = 10 * time_rounding * (time + task.offset.value() + own[i]);
      const double late = std::remainder(time - task.offset.value(), own[i]);
      const double wait = i == 0 ? own[i] : std::abs(late) <= rounding ? 0 : late < 0 ? -late : own[i] - late;
      time += parts[i] = wait + task.deadline.value_or(own[i]).value();
    }
    if (sum_of(parts) > sum_of(worst)) worst = parts;
  }
  return worst;
}

}  // namespace

void add_chains(const Model& model, const std::vector<std::size_t>& processors,
                const std::vector<std::int64_t>& ranks, PeriodicResult& result, Work& work) {
  if (model.chains.empty()) return;
  const std::vector<double> periods = periods_of(model);
  const bool let = model.communication == Communication::let;
  // Then no job of the reader that is released with or after the writer's starts before that has ended.
  const auto holds_back = [&](std::size_t writer, std::size_t reader) {
    const Task& task = model.tasks[writer];
    return !let && result.scheduler != Scheduler::edf && processors[writer] == processors[reader] &&
           ranks[writer] < ranks[reader] && task.jitter == 0 && task.blocking == 0 &&
           result.tasks[writer].tolerance != ToleranceKind::standby &&
           result.tasks[writer].response_time < INFINITY;
  };
  for (const Chain& chain : model.chains) {
    Parts parts;
    for (std::size_t i = 0; i < chain.tasks.size(); ++i) {
      const PeriodicTask& entry = result.tasks[chain.tasks[i]];
      const Time until_written = !let                   ? entry.response_time
                                 : entry.meets_deadline ? entry.deadline
                                                        : Time(INFINITY);
      const bool hidden = i + 1 < chain.tasks.size() && holds_back(chain.tasks[i], chain.tasks[i + 1]);
      parts.push_back(periods[entry.task] + (hidden ? 0 : until_written.value()));
    }
    const std::optional<Parts> exact =
        let && sum_of(parts) < INFINITY ? worst_under_let(model, chain, periods, work) : std::nullopt;
    if (exact) parts = *exact;
    const auto largest = std::max_element(parts.begin(), parts.end());
    const auto clean = [](double time) { return without_noise(time, 12); };
    const double latency = clean(sum_of(parts));
    const bool met = !chain.max_latency || latency <= clean(chain.max_latency->value());
    result.chains.push_back(
        {chain.name, latency, exact.has_value(), met, chain.tasks[largest - parts.begin()], clean(*largest)});
    result.meets_latencies = result.meets_latencies && met;
  }
}

std::string why_slow(const Model& model, const PeriodicResult& result) {
  for (std::size_t i = 0; i < result.chains.size(); ++i) {
    const PeriodicChain& chain = result.chains[i];
    if (chain.meets_latency) continue;
    const Time allowed = model.chains[i].max_latency.value_or(0);
    return fmt::format(
        "the max_latency of chain {} is not met: {} {}, and {} is allowed; its largest part is task {}, "
        "which adds {}",
        quote(chain.name), chain.exact ? "its latency is" : "the bound on its latency is",
        with_unit(model, chain.latency, digits_between(chain.latency.value(), allowed.value())),
        with_unit(model, allowed, 13), quote(model.tasks[chain.largest_task].name),
        with_unit(model, chain.largest_part));
  }
  return "";
}

}  // namespace ninefold::analyses::periodic
