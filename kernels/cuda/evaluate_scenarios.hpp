#pragma once

#include "kernels/common/evaluate_scenarios/scenario_block.hpp"
#include "kernels/cuda/launch.hpp"

namespace ninefold::kernels::cuda {

/// The OneThread of a ScenarioBlock, for a team. A block's hazards go group by group.
template <class Team>
struct TeamThreads {
  struct Either {
    NINEFOLD_HD std::uint64_t operator()(std::uint64_t a, std::uint64_t b) const { return a | b; }
  };

  Team* team = nullptr;

  [[nodiscard]] NINEFOLD_HD int rank() const { return team->rank(); }
  [[nodiscard]] NINEFOLD_HD int size() const { return team->size(); }
  [[nodiscard]] NINEFOLD_HD bool any(bool flag) const { return team->any(flag); }
  [[nodiscard]] NINEFOLD_HD std::uint64_t either(std::uint64_t bits) const {
    return team->reduce(bits, Either{});
  }
  [[nodiscard]] NINEFOLD_HD std::int64_t place(int scenario, int group, int /*groups*/) const {
    return std::int64_t{group} * 64 * size() + scenario;
  }
};

/// A warp is one row of 64 scenarios a thread.
struct ScenarioBlocks {
  static constexpr int threads = warp_threads;

  FaultTreeView tree;
  BasicProbes<Viewed> probes;
  const int* members = nullptr;
  const int* begin = nullptr;
  std::int64_t scenarios = 0;
  std::uint8_t* fatal = nullptr;
  double* hazards = nullptr;

  NINEFOLD_HD void relocate(const Relocation& move) {
    tree = tree.view(move);
    probes = probes.view(move);
  }

  template <class Threads>
  NINEFOLD_HD ScenarioBlock<WordRow, Threads> take(LaneArena own, const Threads& all) const {
    const int probed = probes.groups > 0 ? tree.nodes() : 0;
    return {tree,
            probes,
            own.take<WordRow>(tree.nodes()),
            own.take<WordRow>(probed),
            own.take<WordRow>(probed),
            own.take<int>(probed),
            own.take<int>(probed),
            all};
  }

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block, Arena& arena) const {
    const std::int64_t width = std::int64_t{64} * team.size();
    const std::int64_t first = block * width;
    take({arena, team.rank(), team.size()}, TeamThreads<Team>{&team})
        .run(begin + first, members, static_cast<int>(smaller(scenarios - first, width)), fatal + first,
             hazards + first * probes.groups, Unmetered{});
  }
};

template <class Device>
ScenarioFigures evaluate_scenarios_on(Device& device, const Context& context, const FaultTree& tree,
                                      const Scenarios& scenarios, const Probes& probes) {
  const std::size_t count = scenarios.size();
  const std::size_t groups = probes.groups;
  ScenarioFigures figures(count, probes.groups);
  if (count == 0) return figures;
  const int threads = device.team_size(ScenarioBlocks::threads);
  const std::size_t width = std::size_t{64} * threads;
  Inputs inputs(device, tree, probes);
  ScenarioBlocks kernel{tree.view(inputs), probes.view(inputs), upload(device, std::span(scenarios.members))};
  const int* begin = upload(device, std::span(scenarios.begin));
  BlockMemory memory = inputs.block_memory([&](Arena& arena) {
    kernel.take({arena, 0, threads}, OneThread{});
  });
  const std::size_t blocks =
      launch_size(device, blocks_for(count, width), memory, width * (1 + groups * sizeof(double)));
  kernel.fatal = device.template allocate<std::uint8_t>(blocks * width);
  kernel.hazards = device.template allocate<double>(blocks * width * groups);
  memory.scratch = device.scratch(blocks * memory.scratch_each());
  std::vector<double> by_group(width * groups);
  for (std::size_t first = 0; first < count; first += blocks * width) {
    const std::size_t size = std::min(blocks * width, count - first);
    context.spend(tree.nodes());
    kernel.scenarios = static_cast<std::int64_t>(size);
    kernel.begin = begin + first;
    launch(device, kernel, memory, blocks_for(size, width));
    device.copy_out(figures.fatal.data() + first, kernel.fatal, size);
    for (std::size_t i = 0; i < size && groups > 0; ++i) {
      if (i % width == 0) device.copy_out(by_group.data(), kernel.hazards + i * groups, by_group.size());
      for (std::size_t group = 0; group < groups; ++group)
        figures.critical[(first + i) * groups + group] = by_group[group * width + i % width];
    }
  }
  return figures;
}

}  // namespace ninefold::kernels::cuda
