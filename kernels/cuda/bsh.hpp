#pragma once

#include "kernels/common/bsh/state.hpp"
#include "kernels/common/bsh/subset_search.hpp"
#include "kernels/cuda/plan_transfer.hpp"

namespace ninefold::kernels::cuda {

/// One block's memory. The ready tasks are judged a tile at a time.
struct BshBlockState : BshState {
  static constexpr int tile = 32;

  int* ready;
  int* ready_count;
  /// Both [task of the tile × stride + processor]. `passing` repeats a start if a passing subset
  /// starts by then, and is infinite if not.
  double* starts;
  double* passing;

  NINEFOLD_HD BshBlockState(Arena& arena, const ScheduleView& problem)
      : BshState(arena, problem),
        ready(arena.take<int>(problem.tasks)),
        ready_count(arena.take<int>(1)),
        starts(arena.take<double>(std::int64_t{tile} * problem.stride)),
        passing(arena.take<double>(std::int64_t{tile} * problem.stride)) {}
};

struct MoreUrgent {
  NINEFOLD_HD Urgency operator()(const Urgency& a, const Urgency& b) const { return a.beats(b) ? a : b; }
};

/// A whole BSH run in each block, with its threads over ready tasks × processors.
struct BshBlocks {
  static constexpr int threads = 128;
  ScheduleView problem;
  OptionView table;
  const BlockGoal* goals;
  PlanView plans;
  std::byte* memory;
  std::size_t bytes_each;
  const volatile int* stop;

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block) const {
    Arena arena(memory + block * bytes_each);
    const BshBlockState state(arena, problem);
    const PlanView plan = plans.at(block, problem);
    const BlockGoal goal = goals[block];
    const auto on_ready = [&](int task) { state.ready[(*state.ready_count)++] = task; };
    if (team.rank() == 0) {
      *state.ready_count = 0;
      state.begin(on_ready);
    }
    team.sync();
    bool hurry = false;
    for (int step = 0; step < problem.tasks; ++step) {
      // The flag lies in host memory, and is slow to read.
      if (step % 64 == 0) hurry = team_should_stop(team, stop);
      const int count = hurry ? 1 : *state.ready_count;
      Urgency own;
      int own_place = 0;
      for (int first = 0; first < count; first += BshBlockState::tile) {
        const int size = smaller(BshBlockState::tile, count - first);
        judge_tile(team, state, plan, goal, state.ready + first, size);
        for (int i = team.rank(); i < size; i += team.size()) {
          const Urgency urgency = urgency_of(state, goal, state.ready[first + i], i);
          if (!urgency.beats(own)) continue;
          own = urgency;
          own_place = first + i;
        }
        team.sync();
      }
      const Urgency best = team.reduce(own, MoreUrgent{});
      for (int p = team.rank(); p < problem.processors; p += team.size()) {
        state.starts[p] = earliest_start(state.timeline, plan, best.task, p);
      }
      team.sync();
      if (own.task == best.task) {
        state.ready[own_place] = state.ready[--*state.ready_count];
        const SubsetSearch search(table, best.task, problem.max_replicas, goal, state.starts);
        state.commit(plan, step, best.task, search.choose(best.start), on_ready);
      }
      team.sync();
    }
  }

 private:
  [[nodiscard]] NINEFOLD_HD double earliest_start(const Timeline& timeline, const PlanView& plan, int task,
                                                  int processor) const {
    if (problem.wcet_of(task, processor) == infinity) return infinity;
    double start = timeline.processor_free[processor];
    for (int i = problem.in_begin[task]; i < problem.in_begin[task + 1]; ++i) {
      const PackedEdge& edge = problem.edges[problem.in_edges[i]];
      const ReplicaSet& sources = plan.replicas[edge.from];
      for (int s = 0; s < sources.count; ++s) {
        start = larger(
            start, timeline.arrival(edge, sources.processor[s], processor, timeline.ends_of(edge.from)[s]));
      }
    }
    return start;
  }

  [[nodiscard]] NINEFOLD_HD std::int64_t row(int place_in_tile) const {
    return static_cast<std::int64_t>(place_in_tile) * problem.stride;
  }

  template <class Team>
  NINEFOLD_HD void judge_tile(Team& team, const BshBlockState& state, const PlanView& plan,
                              const BlockGoal& goal, const int* tasks, int size) const {
    const int cells = size * problem.processors;
    for (int cell = team.rank(); cell < cells; cell += team.size()) {
      const int i = cell / problem.processors;
      const int p = cell % problem.processors;
      state.starts[row(i) + p] = earliest_start(state.timeline, plan, tasks[i], p);
    }
    team.sync();
    for (int cell = team.rank(); cell < cells; cell += team.size()) {
      const int i = cell / problem.processors;
      const int p = cell % problem.processors;
      const SubsetSearch search(table, tasks[i], problem.max_replicas, goal, state.starts + row(i));
      const double start = search.starts[p];
      state.passing[row(i) + p] = start != infinity && search.any_by(start) ? start : infinity;
    }
    team.sync();
  }

  [[nodiscard]] NINEFOLD_HD Urgency urgency_of(const BshBlockState& state, const BlockGoal& goal, int task,
                                               int place_in_tile) const {
    double start = infinity;
    for (int p = 0; p < problem.processors; ++p)
      start = smaller(start, state.passing[row(place_in_tile) + p]);
    if (start == infinity) {
      start = SubsetSearch(table, task, problem.max_replicas, goal, state.starts + row(place_in_tile))
                  .fallback_start();
    }
    return {start + table.outlook[task].remaining, start, task};
  }
};

template <class Device>
std::vector<Plan> bsh_on(Device& device, const Context& context, const ScheduleProblem& problem,
                         const std::vector<TaskOutlook>& outlook, std::span<const BlockGoal> goals) {
  std::vector<Plan> plans(goals.size(), Plan(problem));
  const Upload<Device> upload{device};
  const ScheduleView view = problem.view(upload);
  const OptionView table = tabulate_options(problem, outlook, context.meter()).view(upload);
  const std::size_t bytes_each = arena_bytes<BshBlockState>(view);
  const std::size_t batch =
      launch_size(device, goals.size(), bytes_each + plan_bytes(problem) + sizeof(BlockGoal));
  auto* device_goals = device.template allocate<BlockGoal>(batch);
  const PlanView device_plans = allocate_plans(device, problem, batch);
  auto* memory = device.template allocate<std::byte>(batch * bytes_each);
  const volatile int* stop = device.stop_flag(context);
  for (std::size_t first = 0; first < goals.size(); first += batch) {
    const std::size_t count = std::min(batch, goals.size() - first);
    device.copy_in(device_goals, goals.data() + first, count);
    device.launch(count, BshBlocks{view, table, device_goals, device_plans, memory, bytes_each, stop});
    download_plans(device, device_plans, std::span(plans).subspan(first, count));
  }
  return plans;
}

}  // namespace ninefold::kernels::cuda
