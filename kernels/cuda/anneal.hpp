#pragma once

#include "kernels/common/anneal/chain.hpp"
#include "kernels/cuda/speculative_steps.hpp"

namespace ninefold::kernels::cuda {

/// A whole chain in each block.
struct AnnealBlocks {
  static constexpr int threads = 32;

  DesignView problem;
  const AnnealJob* jobs;
  /// Those of the first block. Each has room for as many operations as a chain.
  DesignArrays designs;
  int room;
  std::byte* memory;
  std::size_t bytes_each;
  const volatile int* stop;

  [[nodiscard]] NINEFOLD_HD DesignArrays design(std::int64_t block) const {
    return {designs.operations + block * room, designs.inputs + block * problem.inputs, designs.size + block};
  }

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block) const {
    Arena arena(memory + item_of(team, block) * bytes_each);
    DesignChain chain(arena, problem, room, true);
    SpeculativeSteps<Team> stepper{team, stop};
    const DesignArrays best = chain.run(jobs[block], design(block), stepper);
    team.sync();  // All have read the start by now.
    if (team.rank() == 0) best.copy_to(design(block), problem);
  }
};

template <class Device>
std::vector<FlatDesign> anneal_on(Device& device, const Context& context, const DesignProblem& problem,
                                  std::span<const AnnealJob> jobs, std::vector<FlatDesign> designs) {
  const DesignView view = problem.view(Upload<Device>{device});
  const int room = room_for(designs);
  const std::size_t bytes_each = arena_bytes<DesignChain>(view, room, true);
  const std::size_t block_bytes = bytes_each * device.team_size(AnnealBlocks::threads);
  const std::size_t batch = launch_size(device, jobs.size(), block_bytes + bytes_each + sizeof(AnnealJob));
  auto* device_jobs = device.template allocate<AnnealJob>(batch);
  const AnnealBlocks kernel{
      view,
      device_jobs,
      {device.template allocate<Operation>(batch * room),
       device.template allocate<Input>(batch * problem.inputs), device.template allocate<int>(batch)},
      room,
      device.template allocate<std::byte>(batch * block_bytes),
      bytes_each,
      device.stop_flag(context)};
  for (std::size_t first = 0; first < jobs.size(); first += batch) {
    const std::size_t count = std::min(batch, jobs.size() - first);
    std::vector<Operation> operations(count * room);
    std::vector<Input> inputs(count * problem.inputs);
    std::vector<int> sizes(count);
    for (std::size_t i = 0; i < count; ++i) {
      const FlatDesign& design = designs[first + i];
      std::copy(design.operations.begin(), design.operations.end(), operations.data() + i * room);
      std::copy(design.inputs.begin(), design.inputs.end(), inputs.data() + i * problem.inputs);
      sizes[i] = static_cast<int>(design.operations.size());
    }
    device.copy_in(device_jobs, jobs.data() + first, count);
    device.copy_in(kernel.designs.operations, operations.data(), operations.size());
    device.copy_in(kernel.designs.inputs, inputs.data(), inputs.size());
    device.copy_in(kernel.designs.size, sizes.data(), count);
    device.launch(count, kernel);
    device.copy_out(operations.data(), kernel.designs.operations, operations.size());
    device.copy_out(inputs.data(), kernel.designs.inputs, inputs.size());
    device.copy_out(sizes.data(), kernel.designs.size, count);
    for (std::size_t i = 0; i < count; ++i) {
      FlatDesign& design = designs[first + i];
      design.operations.assign(operations.data() + i * room, operations.data() + i * room + sizes[i]);
      std::copy_n(inputs.data() + i * problem.inputs, problem.inputs, design.inputs.data());
      context.on_work(static_cast<double>(jobs[first + i].steps));
    }
  }
  return designs;
}

}  // namespace ninefold::kernels::cuda
