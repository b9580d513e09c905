#pragma once

#include "kernels/common/sample/bit_gate.hpp"
#include "kernels/common/sample/period_sampler.hpp"
#include "kernels/common/sample/rare_sampler.hpp"
#include "kernels/cuda/launch.hpp"

namespace ninefold::kernels::cuda {

/// The batches of one launch, with scratch memory and a place for the results of each.
template <class Result>
struct SampleLaunch {
  Batches batches;
  std::byte* memory;
  std::size_t bytes_each;
  Result* results;
};

struct Plus {
  NINEFOLD_HD std::int64_t operator()(std::int64_t a, std::int64_t b) const { return a + b; }
};

/// A block for each batch. Its threads draw faults unit by unit, and then each takes some words of
/// samples through all gates, which needs no barrier between gates.
struct PlainBlocks {
  static constexpr int threads = 64;

  FaultTreeView tree;
  SampleLaunch<std::int64_t> launch;

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block) const {
    const int words = launch.batches.size / 64;
    const std::int64_t batch = launch.batches.first + block;
    auto* bits = reinterpret_cast<std::uint64_t*>(launch.memory + block * launch.bytes_each);
    const auto row = [&](int node) { return bits + std::int64_t{node} * words; };
    for (std::int64_t i = team.rank(); i < std::int64_t{tree.units} * words; i += team.size()) bits[i] = 0;
    team.sync();
    for (int unit = team.rank(); unit < tree.units; unit += team.size()) {
      draw_plain_faults(launch.batches, batch, tree, unit,
                        [&](unsigned sample) { row(unit)[sample / 64] |= std::uint64_t{1} << sample % 64; });
    }
    team.sync();
    std::int64_t failures = 0;
    for (int i = team.rank(); i < words; i += team.size()) {
      for (int gate = 0; gate < tree.gates; ++gate)
        row(tree.units + gate)[i] = gate_word(tree, gate, [&](int node) { return row(node)[i]; });
      failures += count_samples(row(tree.nodes() - 1)[i], i, launch.batches.samples_in(batch));
    }
    failures = team.reduce(failures, Plus{});
    if (team.rank() == 0) launch.results[block] = failures;
  }
};

/// A thread for each batch, in both.
struct RareThreads {
  static constexpr int threads = 64;

  FaultTreeView tree;
  MixtureView mixture;
  SampleLaunch<WeightSums> launch;

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block) const {
    const std::int64_t item = item_of(team, block);
    if (item >= launch.batches.count) return;
    Arena arena(launch.memory + item * launch.bytes_each);
    WeightSums sums;
    RareSampler(arena, tree, mixture).run(launch.batches, launch.batches.first + item, [&](double weight) {
      sums.add(weight);
    });
    launch.results[item] = sums;
  }
};

struct PeriodThreads {
  static constexpr int threads = 64;

  ModeTableView table;
  SampleLaunch<std::int64_t> launch;

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block) const {
    const std::int64_t item = item_of(team, block);
    if (item >= launch.batches.count) return;
    Arena arena(launch.memory + item * launch.bytes_each);
    PeriodSampler(arena, table)
        .run(launch.batches, launch.batches.first + item, launch.results + item * table.output_count);
  }
};

/// Splits the batches to fit the device, and calls `start(launch)` for each part.
template <class Result, class Device, class Start>
std::vector<Result> in_launches(Device& device, const Batches& batches, std::size_t bytes_each,
                                std::size_t results_each, const Start& start) {
  const auto count = static_cast<std::size_t>(batches.count);
  std::vector<Result> results(count * results_each);
  const std::size_t most = launch_size(device, count, bytes_each + results_each * sizeof(Result));
  SampleLaunch<Result> launch{batches, device.template allocate<std::byte>(most * bytes_each), bytes_each,
                              device.template allocate<Result>(most * results_each)};
  for (std::size_t first = 0; first < count; first += most) {
    launch.batches.first = batches.first + static_cast<std::int64_t>(first);
    launch.batches.count = static_cast<std::int64_t>(std::min(most, count - first));
    start(launch);
    device.copy_out(results.data() + first * results_each, launch.results,
                    launch.batches.count * results_each);
  }
  return results;
}

template <class Device>
std::vector<std::int64_t> sample_plain_on(Device& device, const Context& /*context*/, const FaultTree& tree,
                                          const Batches& batches) {
  const FaultTreeView view = tree.view(Upload<Device>{device});
  return in_launches<std::int64_t>(device, batches,
                                   static_cast<std::size_t>(tree.nodes()) * (batches.size / 8), 1,
                                   [&](const SampleLaunch<std::int64_t>& launch) {
                                     device.launch(launch.batches.count, PlainBlocks{view, launch});
                                   });
}

template <class Device>
std::vector<WeightSums> sample_rare_on(Device& device, const Context& /*context*/, const FaultTree& tree,
                                       const Mixture& mixture, const Batches& batches) {
  const FaultTreeView tree_view = tree.view(Upload<Device>{device});
  const MixtureView mixture_view = mixture.view(Upload<Device>{device});
  return in_launches<WeightSums>(device, batches, arena_bytes<RareSampler>(tree_view, mixture_view), 1,
                                 [&](const SampleLaunch<WeightSums>& launch) {
                                   device.launch(blocks_for<RareThreads>(device, launch.batches.count),
                                                 RareThreads{tree_view, mixture_view, launch});
                                 });
}

template <class Device>
std::vector<std::int64_t> sample_periods_on(Device& device, const Context& /*context*/,
                                            const ModeTable& table, const Batches& batches) {
  const ModeTableView view = table.view(Upload<Device>{device});
  return in_launches<std::int64_t>(
      device, batches, arena_bytes<PeriodSampler>(view), table.output_count,
      [&](const SampleLaunch<std::int64_t>& launch) {
        device.launch(blocks_for<PeriodThreads>(device, launch.batches.count), PeriodThreads{view, launch});
      });
}

}  // namespace ninefold::kernels::cuda
