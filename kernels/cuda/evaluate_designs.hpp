#pragma once

#include "kernels/common/evaluate_designs/fpga_timeline.hpp"
#include "kernels/cuda/launch.hpp"

namespace ninefold::kernels::cuda {

/// A thread for each design. Their scratch arrays are interleaved, so that a warp's accesses coalesce.
struct DesignThreads {
  static constexpr int threads = 128;

  BasicFpgaProblem<Viewed> problem;
  std::int64_t designs;
  const std::uint8_t* counts;
  double* ends;
  ResidentTask* residents;
  DesignFigures* figures;

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block) const {
    const std::int64_t design = item_of(team, block);
    if (design >= designs) return;
    FpgaTimeline timeline{ends + design, residents + design, designs};
    double failure = 0;
    for (int task = 0; task < problem.size; ++task) {
      const int count = counts[design * problem.size + task];
      failure =
          either_fails(failure, task_fails(problem.tasks[task], timeline.place(problem, task, count), count));
    }
    figures[design] = {timeline.makespan, failure};
  }
};

template <class Device>
std::vector<DesignFigures> evaluate_designs_on(Device& device, const Context& /*context*/,
                                               const FpgaProblem& problem,
                                               std::span<const std::uint8_t> counts) {
  const auto size = static_cast<std::size_t>(problem.size);
  std::vector<DesignFigures> figures(counts.size() / size);
  const auto view = problem.view(Upload<Device>{device});
  const std::size_t most_tenants = std::min(size, static_cast<std::size_t>(problem.columns));
  const std::size_t batch =
      launch_size(device, figures.size(),
                  size * (1 + sizeof(double)) + most_tenants * sizeof(ResidentTask) + sizeof(DesignFigures));
  auto* device_counts = device.template allocate<std::uint8_t>(batch * size);
  auto* ends = device.template allocate<double>(batch * size);
  auto* residents = device.template allocate<ResidentTask>(batch * most_tenants);
  auto* results = device.template allocate<DesignFigures>(batch);
  for (std::size_t first = 0; first < figures.size(); first += batch) {
    const std::size_t count = std::min(batch, figures.size() - first);
    device.copy_in(device_counts, counts.data() + first * size, count * size);
    device.launch(
        blocks_for<DesignThreads>(device, count),
        DesignThreads{view, static_cast<std::int64_t>(count), device_counts, ends, residents, results});
    device.copy_out(figures.data() + first, results, count);
  }
  return figures;
}

}  // namespace ninefold::kernels::cuda
