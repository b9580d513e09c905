#include "kernels/bsh.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>

#include "kernels/common/bsh/state.hpp"
#include "kernels/common/bsh/subset_search.hpp"
#include "kernels/cpu/hop_rows.hpp"
#include "kernels/cpu/pressure_index.hpp"
#include "kernels/cpu/ready_tasks.hpp"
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
void earliest_starts(const Timeline& timeline, HopRows& hops, const ReplicaSet* replicas, int task,
                     double* starts) {
  const Doubles d;
  const auto lanes = static_cast<int>(hn::Lanes(d));
  const ScheduleView& problem = timeline.problem;
  const int stride = problem.stride;
  const int width = problem.processors;
  const double* wcet = problem.wcet + static_cast<std::int64_t>(task) * stride;
  const auto never = hn::Set(d, infinity);
  for (int p = 0; p < stride; p += lanes)
    hn::StoreU(hn::IfThenElse(hn::Eq(hn::LoadU(d, wcet + p), never), never,
                              hn::LoadU(d, timeline.processor_free + p)),
               d, starts + p);
  double* times = hops.scratch();
  for (int i = problem.in_begin[task]; i < problem.in_begin[task + 1]; ++i) {
    const PackedEdge& edge = problem.edges[problem.in_edges[i]];
    const ReplicaSet& sources = replicas[edge.from];
    const auto amount = hn::Set(d, edge.amount);
    for (int s = 0; s < sources.count; ++s) {
      const std::int64_t* rows = problem.route_begin + edge.routes + sources.processor[s];
      const auto end = hn::Set(d, timeline.ends_of(edge.from)[s]);
      for (std::int64_t row = rows[0]; row < rows[1]; ++row) {
        const double* free = hops.row(row, edge);
        const bool first = row == rows[0];
        const bool last = row + 1 == rows[1];
        for (int p = 0; p < width; p += lanes) {
          const auto time = hn::Add(hn::Max(first ? end : hn::LoadU(d, times + p), hn::LoadU(d, free + p)),
                                    hn::Mul(amount, hn::LoadU(d, free + stride + p)));
          last ? hn::StoreU(hn::Max(hn::LoadU(d, starts + p), time), d, starts + p)
               : hn::StoreU(time, d, times + p);
        }
      }
    }
  }
}

/// The earliest start of a passing subset; infinite if there is none.
///
/// Each lane takes one processor's start as the latest allowed, and builds the subset of least
/// failure probability under it. That subset passes for sure, or a bound rules the lane out; the
/// few lanes in doubt go to the exact search.
double best_start(const SubsetSearch& search, int processors, double* doubtful) {
  const Doubles d;
  const auto never = hn::Set(d, infinity);
  const auto one = hn::Set(d, 1.0);
  const auto cap = hn::Set(d, search.max_replicas);
  const auto rate = hn::Set(d, search.rate);
  const auto base = hn::Set(d, search.base_hazard);
  const auto longest = hn::Set(d, search.options[0].longest_wcet + search.credit);
  auto sure = never;
  for (int p = 0; p < processors; p += static_cast<int>(hn::Lanes(d))) {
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
  // Highway's emulated vectors give the largest finite number as the least of infinite lanes.
  const double best = hn::AllTrue(d, hn::Eq(sure, never)) ? infinity : hn::GetLane(hn::MinOfLanes(d, sure));
  // A later start only adds subsets, so the doubtful starts can be bisected.
  double* last = std::remove_if(doubtful, doubtful + processors, [&](double start) { return start >= best; });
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
  std::vector<double> rows(4 * static_cast<std::size_t>(problem.stride));
  double* starts = rows.data();
  double* chosen_starts = starts + problem.stride;
  double* doubtful = chosen_starts + problem.stride;
  double* stand_in_starts = doubtful + problem.stride;

  const WorkMeter meter = context.meter();
  ReadyTasks ready{problem, table, goal};
  std::vector<int> released;
  const auto release = [&](int task) { released.push_back(task); };
  state->begin(release);

  HopRows hops(state->timeline);
  std::vector<Witness> witnesses(problem.tasks);
  std::optional<PressureBounds> bounds;
  std::optional<PressureIndex> index;
  if (problem.tasks > 200) {
    bounds.emplace(state->timeline, plan.replicas, table, goal);
    index.emplace(state->timeline, plan.replicas, table, goal);
  }
  double makespan = 0;
  for (int step = 0; step < problem.tasks; ++step) {
    ready.admit(released, meter);
    bool hurry = context.should_stop();
    int seen = 0;
    int judged = 0;
    Urgency best;
    const auto start_of = [&](const SubsetSearch& search) {
      meter.add(static_cast<std::size_t>(problem.stride) * (hurry ? 8 : problem.stride / 4));
      return hurry ? early_start(search, problem.stride, doubtful)
                   : best_start(search, problem.processors, doubtful);
    };
    // Whether the task is the most urgent so far.
    const auto leads = [&](int task) {
      const bool crowded = bounds && ++seen > 8;
      meter.add(problem.input_steps(task));
      if (crowded && bounds->rules_out(task, best)) return false;
      if (++judged % 64 == 0) hurry = context.should_stop();
      meter.add(problem.stride * problem.input_steps(task) / 2);
      earliest_starts(state->timeline, hops, plan.replicas, task, starts);
      // A task that loses even on the processors that it would have taken before needs no search.
      const double at_most = witnesses[task].last_of(starts);
      if (!Urgency{at_most + table.outlook[task].remaining, at_most, task}.beats(best)) return false;
      const SubsetSearch search(table, task, problem.max_replicas, goal, starts);
      double start = start_of(search);
      if (start == infinity) start = search.fallback_start();
      witnesses[task].note(starts, problem.processors, start);
      if (crowded) bounds->remember(task, search.choose(start));
      const Urgency urgency{start + table.outlook[task].remaining, start, task};
      if (!urgency.beats(best)) return false;
      best = urgency;
      std::swap(starts, chosen_starts);
      return true;
    };

    auto unseen = ready.list.end();
    while (unseen != ready.list.begin() && !(hurry && judged > 0) &&
           (makespan + ready.reach(unseen[-1])) * (1 + 1e-9) >= best.pressure)
      leads(*--unseen);
    if (index && !hurry) {
      index->scan(*bounds, best, [&](int task) {
        leads(task);
        return !hurry;
      });
    } else if (index && judged == 0 && index->any() >= 0) {
      leads(index->any());
    }
    const std::ptrdiff_t first_seen = unseen - ready.list.begin();
    const bool long_scan = ready.list.end() - unseen > 32;
    auto chosen_tree = ready.trees.end();
    int chosen_leaf = 0;
    for (auto tree = ready.trees.begin(); tree != ready.trees.end() && !(hurry && judged > 0); ++tree) {
      const auto consider = [&](int task, int leaf) {
        if (leads(task)) std::tie(chosen_tree, chosen_leaf) = std::pair(tree, leaf);
        return !hurry;
      };
      if (hurry) {
        std::apply(consider, tree->any());
      } else {
        tree->scan(state->timeline, plan.replicas, best, stand_in_starts, start_of, consider);
      }
    }
    if (index && index->holds(best.task)) {
      index->erase(best.task);
    } else if (chosen_tree == ready.trees.end()) {
      ready.list.erase(std::find(unseen, ready.list.end(), best.task));
    } else {
      chosen_tree->erase(best.task, chosen_leaf);
      if (chosen_tree->empty()) ready.trees.erase(chosen_tree);
    }
    // The index costs more than a short scan, and takes over where scans have grown long.
    if (index && long_scan && !hurry) {
      for (auto task = ready.list.begin() + first_seen; task != ready.list.end(); ++task) {
        meter.add(20 * problem.input_steps(*task) + problem.processors);
        index->insert(*task);
      }
      ready.list.resize(first_seen);
    }

    meter.add(problem.input_steps(best.task) * problem.max_replicas);
    hops.outdate();
    if (bounds) bounds->outdate();
    const ReplicaSet set =
        SubsetSearch(table, best.task, problem.max_replicas, goal, chosen_starts).choose(best.start);
    makespan = larger(makespan, state->commit(plan, step, best.task, set, release));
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
