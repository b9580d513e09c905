#pragma once

#include "kernels/common/search/chain.hpp"
#include "kernels/common/search/incremental_evaluator.hpp"
#include "kernels/cuda/plan_transfer.hpp"
#include "kernels/cuda/speculative_steps.hpp"

namespace ninefold::kernels::cuda {

using DeviceChain = Chain<IncrementalEvaluator>;

/// A whole chain in each block.
struct SearchBlocks {
  /// One warp: more lanes would mostly run trials that an earlier one makes void.
  static constexpr int threads = 32;

  ScheduleView problem;
  const SearchJob* jobs;
  PlanView plans;
  std::byte* memory;
  std::size_t bytes_each;
  const volatile int* stop;

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block) const {
    Arena arena(memory + item_of(team, block) * bytes_each);
    DeviceChain chain(arena, problem);
    SpeculativeSteps<Team> stepper{team, stop};
    const PlanView plan = plans.at(block, problem);
    const PlanView best = chain.run(jobs[block], plan, stepper);
    team.sync();  // All have read the plan by now.
    if (team.rank() == 0) copy_plan(best, plan, problem);
  }
};

template <class Device>
std::vector<Plan> search_on(Device& device, const Context& context, const ScheduleProblem& problem,
                            std::span<const SearchJob> jobs, std::vector<Plan> plans) {
  const ScheduleView view = problem.view(Upload<Device>{device});
  const std::size_t bytes_each = arena_bytes<DeviceChain>(view);
  const std::size_t block_bytes = bytes_each * device.team_size(SearchBlocks::threads);
  const std::size_t batch =
      launch_size(device, jobs.size(), block_bytes + plan_bytes(problem) + sizeof(SearchJob));
  auto* device_jobs = device.template allocate<SearchJob>(batch);
  const PlanView device_plans = allocate_plans(device, problem, batch);
  auto* memory = device.template allocate<std::byte>(batch * block_bytes);
  const volatile int* stop = device.stop_flag(context);
  for (std::size_t first = 0; first < jobs.size(); first += batch) {
    const std::size_t count = std::min(batch, jobs.size() - first);
    const auto part = std::span(plans).subspan(first, count);
    device.copy_in(device_jobs, jobs.data() + first, count);
    upload_plans(device, part, device_plans);
    device.launch(count, SearchBlocks{view, device_jobs, device_plans, memory, bytes_each, stop});
    download_plans(device, device_plans, part);
    for (const SearchJob& job : jobs.subspan(first, count)) context.on_work(work_of(job, problem));
  }
  return plans;
}

}  // namespace ninefold::kernels::cuda
