#pragma once

#include "kernels/common/evaluate_scenarios/scenario_block.hpp"
#include "kernels/cuda/launch.hpp"

namespace ninefold::kernels::cuda {

/// A thread for 64 scenarios. All walk the same tree, and their rows are interleaved, so that a warp's
/// accesses coalesce.
struct ScenarioThreads {
  static constexpr int threads = 64;

  /// The arrays are those of the first thread.
  ScenarioBlock<WordRow> shared;
  std::int64_t scenarios;
  const int* begin;
  const int* members;
  std::uint8_t* fatal;
  double* hazards;

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block) const {
    const std::int64_t thread = item_of(team, block);
    const std::int64_t first = 64 * thread;
    if (first >= scenarios) return;
    ScenarioBlock<WordRow> own = shared;
    own.failed.first += thread;
    own.critical.first += thread;
    own.struck.first += thread;
    own.next_struck.first += thread;
    own.next_waiting.first += thread;
    own.run(begin + first, members, static_cast<int>(scenarios - first < 64 ? scenarios - first : 64),
            fatal + first, hazards + first * shared.probes.groups, Unmetered{});
  }
};

template <class Device>
ScenarioFigures evaluate_scenarios_on(Device& device, const Context& context, const FaultTree& tree,
                                      const Scenarios& scenarios, const Probes& probes) {
  const std::size_t count = scenarios.size();
  ScenarioFigures figures(count, probes.groups);
  if (count == 0) return figures;
  const Upload<Device> upload{device};
  ScenarioThreads kernel{{tree.view(upload), probes.view(upload), {}, {}, {}, {}, {}},
                         0,
                         nullptr,
                         upload(scenarios.members),
                         nullptr,
                         nullptr};
  const int* begin = upload(scenarios.begin);
  const std::size_t nodes = tree.nodes();
  const std::size_t probed = probes.groups > 0 ? nodes : 1;
  const std::size_t threads =
      launch_size(device, (count + 63) / 64,
                  nodes * sizeof(WordRow) + 2 * probed * (sizeof(WordRow) + sizeof(int)) +
                      64 * (1 + probes.groups * sizeof(double)));
  const auto interleave = [&](auto& rows, std::size_t length) {
    rows.first = device.template allocate<std::remove_pointer_t<decltype(rows.first)>>(threads * length);
    rows.stride = static_cast<std::int64_t>(threads);
  };
  interleave(kernel.shared.failed, nodes);
  interleave(kernel.shared.critical, probed);
  interleave(kernel.shared.struck, probed);
  interleave(kernel.shared.next_struck, probed);
  interleave(kernel.shared.next_waiting, probed);
  kernel.fatal = device.template allocate<std::uint8_t>(64 * threads);
  kernel.hazards = device.template allocate<double>(64 * threads * probes.groups);
  for (std::size_t first = 0; first < count; first += 64 * threads) {
    const std::size_t size = std::min(64 * threads, count - first);
    context.spend(nodes);
    kernel.scenarios = static_cast<std::int64_t>(size);
    kernel.begin = begin + first;
    device.launch(blocks_for<ScenarioThreads>(device, (size + 63) / 64), kernel);
    device.copy_out(figures.fatal.data() + first, kernel.fatal, size);
    device.copy_out(figures.critical.data() + first * probes.groups, kernel.hazards, size * probes.groups);
  }
  return figures;
}

}  // namespace ninefold::kernels::cuda
