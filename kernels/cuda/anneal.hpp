#pragma once

#include <cstring>

#include "kernels/common/anneal/chain.hpp"
#include "kernels/cuda/launch.hpp"
#include "kernels/cuda/speculative_steps.hpp"

namespace ninefold::kernels::cuda {

/// A chain in each warp. Its slices are of steps.
struct AnnealBlocks {
  static constexpr int threads = warp_threads;

  DesignView problem;
  int room = 0;
  /// Of one thread's arrays.
  std::size_t bytes_each = 0;
  const AnnealJob* jobs = nullptr;
  /// Those of the first block. Each has room for as many operations as a chain.
  DesignArrays designs{};
  Slice slice{};

  /// For each thread: its arrays, and its chain at the end of the last launch.
  struct Copies {
    std::byte* arrays;
    DesignChain* paused;

    NINEFOLD_HD Copies(Arena& arena, std::size_t bytes_each, int count)
        : arrays(arena.take_cold<std::byte>(static_cast<std::int64_t>(bytes_each) * count)),
          paused(arena.take_cold<DesignChain>(count)) {}
  };

  NINEFOLD_HD void relocate(const Relocation& move) { problem = problem.view(move); }

  [[nodiscard]] NINEFOLD_HD DesignArrays design(std::int64_t block) const {
    return {designs.operations + block * room, designs.inputs + block * problem.inputs, designs.size + block};
  }

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block, Arena& arena) const {
    const Copies copies(arena, bytes_each, team.size());
    Arena own(copies.arrays + team.rank() * bytes_each);
    DesignChain chain(own, problem, room, true);
    slice.first == 0 ? chain.open(jobs[block], design(block)) : chain.take_over(copies.paused[team.rank()]);
    SpeculativeSteps<Team> stepper{team};
    chain.advance(slice.stop ? 0 : slice.last, stepper);
    if (!slice.ends)
      return void(std::memcpy(static_cast<void*>(copies.paused + team.rank()), &chain, sizeof chain));
    if (!slice.stop) chain.trim(stepper);
    team.sync();  // All have read the start by now.
    if (team.rank() == 0) chain.best().copy_to(design(block), problem);
  }
};

template <class Device>
std::vector<FlatDesign> anneal_on(Device& device, const Context& context, const DesignProblem& problem,
                                  std::span<const AnnealJob> jobs, std::vector<FlatDesign> designs) {
  Inputs inputs(device, problem);
  AnnealBlocks kernel{problem.view(inputs), room_for(designs)};
  kernel.bytes_each = arena_bytes<DesignChain>(kernel.problem, kernel.room, true);
  BlockMemory memory = inputs.block_memory([&](Arena& arena) {
    AnnealBlocks::Copies(arena, kernel.bytes_each, device.team_size(AnnealBlocks::threads));
  });
  const std::size_t room = kernel.room;
  const std::size_t most =
      launch_size(device, jobs.size(), memory,
                  room * sizeof(Operation) + problem.inputs * sizeof(Input) + sizeof(AnnealJob));
  auto* device_jobs = device.template allocate<AnnealJob>(most);
  kernel.jobs = device_jobs;
  kernel.designs = {device.template allocate<Operation>(most * room),
                    device.template allocate<Input>(most * problem.inputs),
                    device.template allocate<int>(most)};
  memory.scratch = device.scratch(most * memory.scratch_each());
  for (std::size_t first = 0; first < jobs.size() && !context.should_stop(); first += most) {
    const std::span<const AnnealJob> own = jobs.subspan(first, std::min(most, jobs.size() - first));
    device.copy_in(device_jobs, own.data(), own.size());
    Part<AnnealBlocks> part{kernel, memory, std::ssize(own)};
    for (std::int64_t i = 0; i < part.blocks; ++i) {
      const FlatDesign& design = designs[first + i];
      const auto size = static_cast<int>(design.operations.size());
      device.copy_in(kernel.design(i).size, &size, 1);
      device.copy_in(kernel.design(i).operations, design.operations.data(), size);
      device.copy_in(kernel.design(i).inputs, design.inputs.data(), problem.inputs);
    }
    launch_chains(device, context, part, own, &AnnealJob::steps, 10'000 + 100.0 * kernel.room);
    for (std::int64_t i = 0; i < part.blocks; ++i) {
      FlatDesign& design = designs[first + i];
      int size = 0;
      device.copy_out(&size, kernel.design(i).size, 1);
      design.operations.resize(size);
      device.copy_out(design.operations.data(), kernel.design(i).operations, size);
      device.copy_out(design.inputs.data(), kernel.design(i).inputs, problem.inputs);
    }
  }
  return designs;
}

}  // namespace ninefold::kernels::cuda
