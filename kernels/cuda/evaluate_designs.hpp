#pragma once

#include <numeric>

#include "kernels/common/evaluate_designs/fpga_timeline.hpp"
#include "kernels/common/lane_arena.hpp"
#include "kernels/cuda/launch.hpp"

namespace ninefold::kernels::cuda {

/// A thread for each design.
struct DesignThreads {
  static constexpr int threads = 32;

  BasicFpgaProblem<Viewed> problem;
  /// The most tasks that the device can hold at once.
  int most_residents = 0;
  std::int64_t designs = 0;
  const std::uint8_t* counts = nullptr;
  DesignFigures* figures = nullptr;

  struct Arrays {
    /// Of the block's designs.
    std::uint8_t* counts;
    Strided<ResidentTask> residents;
    Strided<double> ends;
  };

  NINEFOLD_HD void relocate(const Relocation& move) { problem = problem.view(move); }

  NINEFOLD_HD Arrays take(Arena& arena, int rank, int size) const {
    LaneArena own{arena, rank, size};
    return {arena.take<std::uint8_t>(std::int64_t{size} * problem.size),
            own.take<ResidentTask>(most_residents), own.take<double>(problem.size)};
  }

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block, Arena& arena) const {
    const Arrays own = take(arena, team.rank(), team.size());
    const std::int64_t first = block * team.size();
    copy_bytes(team, own.counts, counts + first * problem.size,
               smaller<std::int64_t>(team.size(), designs - first) * problem.size);
    if (first + team.rank() >= designs) return;
    FpgaTimeline timeline{own.ends.first, own.residents.first, team.size()};
    double failure = 0;
    for (int task = 0; task < problem.size; ++task) {
      const int count = own.counts[std::int64_t{team.rank()} * problem.size + task];
      failure =
          either_fails(failure, task_fails(problem.tasks[task], timeline.place(problem, task, count), count));
    }
    figures[first + team.rank()] = {timeline.makespan, failure};
  }
};

inline int most_residents(const FpgaProblem& problem) {
  std::vector<double> columns;
  columns.reserve(problem.tasks.size());
  for (const HardwareTask& task : problem.tasks) columns.push_back(task.columns);
  std::sort(columns.begin(), columns.end());
  std::partial_sum(columns.begin(), columns.end(), columns.begin());
  return static_cast<int>(std::upper_bound(columns.begin(), columns.end(), problem.columns) -
                          columns.begin());
}

template <class Device>
std::vector<DesignFigures> evaluate_designs_on(Device& device, const Context& /*context*/,
                                               const FpgaProblem& problem,
                                               std::span<const std::uint8_t> counts) {
  const auto size = static_cast<std::size_t>(problem.size);
  std::vector<DesignFigures> figures(counts.size() / size);
  const int threads = device.team_size(DesignThreads::threads);
  Inputs inputs(device, problem);
  DesignThreads kernel{problem.view(inputs), most_residents(problem)};
  BlockMemory memory = inputs.block_memory([&](Arena& arena) { kernel.take(arena, 0, threads); });
  const std::size_t blocks = launch_size(device, blocks_for(figures.size(), threads), memory,
                                         threads * (size + sizeof(DesignFigures)));
  const std::size_t most = blocks * threads;
  auto* device_counts = device.template allocate<std::uint8_t>(most * size);
  kernel.counts = device_counts;
  kernel.figures = device.template allocate<DesignFigures>(most);
  memory.scratch = device.scratch(blocks * memory.scratch_each());
  for (std::size_t first = 0; first < figures.size(); first += most) {
    const std::size_t count = std::min(most, figures.size() - first);
    kernel.designs = static_cast<std::int64_t>(count);
    device.copy_in(device_counts, counts.data() + first * size, count * size);
    launch(device, kernel, memory, blocks_for(count, threads));
    device.copy_out(figures.data() + first, kernel.figures, count);
  }
  return figures;
}

}  // namespace ninefold::kernels::cuda
