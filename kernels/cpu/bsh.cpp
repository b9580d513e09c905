#include "kernels/bsh.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "kernels/common/bsh/state.hpp"
#include "kernels/common/bsh/subset_search.hpp"
#include "kernels/cpu/pressure_bounds.hpp"
#include "kernels/cpu/vector_dispatch.hpp"
#include "kernels/parallel.hpp"

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/bsh.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ninefold::kernels::cpu::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, row_padding>;

/// The start of a task on every processor, a lane each; infinite where it cannot run.
void earliest_starts(const Timeline& timeline, const ReplicaSet* replicas, int task, double* starts) {
  const Doubles d;
  const hn::Rebind<std::int32_t, Doubles> narrow;
  const hn::RebindToSigned<Doubles> wide;
  const ScheduleView& problem = timeline.problem;
  const double* wcet = problem.wcet + static_cast<std::int64_t>(task) * problem.stride;
  const auto never = hn::Set(d, infinity);
  for (int p = 0; p < problem.stride; p += static_cast<int>(hn::Lanes(d))) {
    auto start = hn::LoadU(d, timeline.processor_free + p);
    for (int i = problem.in_begin[task]; i < problem.in_begin[task + 1]; ++i) {
      const PackedEdge& edge = problem.edges[problem.in_edges[i]];
      const ReplicaSet& sources = replicas[edge.from];
      const auto amount = hn::Set(d, edge.amount);
      for (int s = 0; s < sources.count; ++s) {
        const std::int64_t* rows = problem.route_begin + edge.routes + sources.processor[s];
        auto time = hn::Set(d, timeline.ends_of(edge.from)[s]);
        for (std::int64_t row = rows[0]; row < rows[1]; ++row) {
          const auto link =
              hn::PromoteTo(wide, hn::LoadU(narrow, problem.route_links + row * problem.stride + p));
          const auto duration = hn::Mul(amount, hn::GatherIndex(d, problem.link_weight + edge.weights, link));
          time = hn::Add(hn::Max(time, hn::GatherIndex(d, timeline.link_free, link)), duration);
        }
        start = hn::Max(start, time);
      }
    }
    hn::StoreU(hn::IfThenElse(hn::Eq(hn::LoadU(d, wcet + p), never), never, start), d, starts + p);
  }
}

/// The earliest start of a passing subset; infinite if there is none.
///
/// Each lane takes one processor's start as the latest allowed, and builds the subset of least
/// failure probability under it. That subset passes for sure, or a bound rules the lane out; the
/// few lanes in doubt go to the exact search.
double best_start(const SubsetSearch& search, int stride, double* doubtful) {
  const Doubles d;
  const auto never = hn::Set(d, infinity);
  const auto one = hn::Set(d, 1.0);
  const auto cap = hn::Set(d, search.max_replicas);
  const auto rate = hn::Set(d, search.rate);
  const auto base = hn::Set(d, search.base_hazard);
  const auto longest = hn::Set(d, search.options[0].longest_wcet + search.credit);
  auto sure = never;
  for (int p = 0; p < stride; p += static_cast<int>(hn::Lanes(d))) {
    const auto latest = hn::LoadU(d, search.starts + p);
    auto failure = one;
    auto duration = hn::Zero(d);
    auto size = hn::Zero(d);
    for (int i = 0; i < search.count; ++i) {
      const ReplicaOption& option = search.options[i];
      const auto joins =
          hn::And(hn::Le(hn::Set(d, search.starts[option.processor]), latest), hn::Lt(size, cap));
      failure = hn::IfThenElse(joins, hn::Mul(failure, hn::Set(d, option.failure)), failure);
      duration = hn::Add(duration, hn::IfThenElseZero(joins, hn::Set(d, option.wcet + search.credit)));
      size = hn::Add(size, hn::IfThenElseZero(joins, one));
    }
    // The margin keeps a lone replica, which is judged by its hazard, out of reach of rounding.
    const auto survival = hn::Sub(hn::Set(d, 1 - 1e-9), failure);
    const auto allowed = hn::Add(hn::Mul(rate, duration), base);
    const auto passes = hn::And(hn::Gt(survival, hn::Zero(d)), hn::Lt(failure, hn::Mul(allowed, survival)));
    const auto might_pass = hn::Le(failure, hn::Add(hn::Mul(rate, hn::Mul(size, longest)), base));
    sure = hn::Min(sure, hn::IfThenElse(passes, latest, never));
    hn::StoreU(hn::IfThenElse(might_pass, latest, never), d, doubtful + p);
  }
  double best = hn::GetLane(hn::MinOfLanes(d, sure));
  // A later start only adds subsets, so the doubtful starts can be bisected.
  double* last = std::remove_if(doubtful, doubtful + stride, [&](double start) { return start >= best; });
  if (last == doubtful) return best;
  std::sort(doubtful, last);
  const double* first =
      std::partition_point(doubtful, last, [&](double start) { return !search.any_by(start); });
  return first == last ? best : *first;
}

/// For a run that must end: a start by which some subset passes, among twice as many processors each try.
double early_start(const SubsetSearch& search, int stride, double* sorted) {
  std::copy_n(search.starts, stride, sorted);
  for (int size = 1, known = 0; known < search.count; known = size, size = std::min(2 * size, search.count)) {
    std::nth_element(sorted + known, sorted + size - 1, sorted + stride);
    if (search.any_by(sorted[size - 1])) return sorted[size - 1];
  }
  return infinity;
}

}  // namespace

void run_bsh(const Context& context, const ScheduleView& problem, const OptionView& table,
             const BlockGoal& goal, const PlanView& plan) {
  OnHost<BshState> state(problem);
  std::vector<double> rows(3 * static_cast<std::size_t>(problem.stride));
  double* starts = rows.data();
  double* chosen_starts = starts + problem.stride;
  double* doubtful = chosen_starts + problem.stride;

  // No task starts after the makespan so far plus its longest input, which bounds its pressure.
  // The ready list rises by that bound, so a scan from its end can stop early.
  const auto reach = [&](int task) {
    return table.outlook[task].remaining + table.outlook[task].longest_input;
  };
  const auto by_reach = [&](int a, int b) { return reach(a) < reach(b); };
  std::vector<int> ready;
  state->begin([&](int task) { ready.push_back(task); });
  std::stable_sort(ready.begin(), ready.end(), by_reach);

  std::optional<PressureBounds> bounds;
  if (problem.tasks > 200) bounds.emplace(state->timeline, plan.replicas, table, goal);
  const WorkMeter meter = context.meter();
  double makespan = 0;
  for (int step = 0; step < problem.tasks; ++step) {
    bool hurry = context.should_stop();
    int judged = 0;
    Urgency best;
    auto chosen = ready.end();
    for (auto it = ready.end(); it != ready.begin();) {
      const int task = *--it;
      if ((makespan + reach(task)) * (1 + 1e-9) < best.pressure) break;
      const bool crowded = bounds && ready.end() - it > 8;
      meter.add(problem.input_steps(task));
      if (crowded && bounds->rules_out(task, best)) continue;
      meter.add(problem.stride * (problem.input_steps(task) / 2 + (hurry ? 8 : problem.stride / 4)));
      earliest_starts(state->timeline, plan.replicas, task, starts);
      const SubsetSearch search(table, task, problem.max_replicas, goal, starts);
      double start = hurry ? early_start(search, problem.stride, doubtful)
                           : best_start(search, problem.stride, doubtful);
      if (start == infinity) start = search.fallback_start();
      if (crowded) bounds->remember(task, search.choose(start));
      const Urgency urgency{start + table.outlook[task].remaining, start, task};
      if (urgency.beats(best)) {
        best = urgency;
        chosen = it;
        std::swap(starts, chosen_starts);
      }
      if (++judged % 64 == 0) hurry = context.should_stop();
      if (hurry) break;
    }
    meter.add(problem.input_steps(best.task) * problem.max_replicas);
    ready.erase(chosen);
    if (bounds) bounds->outdate();
    const ReplicaSet set =
        SubsetSearch(table, best.task, problem.max_replicas, goal, chosen_starts).choose(best.start);
    makespan = larger(makespan, state->commit(plan, step, best.task, set, [&](int task) {
      meter.add(ready.size() / 32);
      ready.insert(std::upper_bound(ready.begin(), ready.end(), task, by_reach), task);
    }));
  }
}

}  // namespace ninefold::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ninefold::kernels::cpu {

std::vector<Plan> bsh(const Context& context, const ScheduleProblem& problem,
                      const std::vector<TaskOutlook>& outlook, std::span<const BlockGoal> goals) {
  auto* run = NINEFOLD_VECTOR_VARIANT(context, run_bsh);
  const auto table = tabulate_options(problem, outlook, context.meter());
  std::vector<Plan> plans(goals.size(), Plan(problem));
  parallel_for(context, goals.size(), [&](std::size_t i) {
    run(context, problem.view(InPlace{}), table.view(InPlace{}), goals[i], view_of(plans[i]));
  });
  return plans;
}

}  // namespace ninefold::kernels::cpu
#endif
