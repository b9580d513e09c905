#pragma once

#include "kernels/common/sample/bit_gate.hpp"
#include "kernels/common/sample/period_sampler.hpp"
#include "kernels/common/sample/rare_sampler.hpp"
#include "kernels/cuda/launch.hpp"

namespace ninefold::kernels::cuda {

struct Plus {
  NINEFOLD_HD std::int64_t operator()(std::int64_t a, std::int64_t b) const { return a + b; }
};

/// A warp for each batch. Its threads draw faults unit by unit, and then each takes some words of
/// samples through all gates, which needs no barrier between gates.
struct PlainBlocks {
  static constexpr int threads = warp_threads;

  FaultTreeView tree;
  Batches batches{};
  std::int64_t* results = nullptr;

  NINEFOLD_HD void relocate(const Relocation& move) { tree = tree.view(move); }

  NINEFOLD_HD std::uint64_t* take(Arena& arena, int /*rank*/, int /*size*/) const {
    return arena.take<std::uint64_t>(std::int64_t{tree.nodes()} * (batches.size / 64));
  }

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block, Arena& arena) const {
    const int words = batches.size / 64;
    const std::int64_t batch = batches.first + block;
    std::uint64_t* bits = take(arena, team.rank(), team.size());
    const auto row = [&](int node) { return bits + std::int64_t{node} * words; };
    share_out(team, tree.units * words, [&](int i) { bits[i] = 0; });
    share_out(team, tree.units, [&](int unit) {
      draw_plain_faults(batches, batch, tree, unit,
                        [&](unsigned sample) { row(unit)[sample / 64] |= std::uint64_t{1} << sample % 64; });
    });
    std::int64_t failures = 0;
    share_out(team, words, [&](int i) {
      for (int gate = 0; gate < tree.gates; ++gate)
        row(tree.units + gate)[i] = gate_word(tree, gate, [&](int node) { return row(node)[i]; });
      failures += count_samples(row(tree.nodes() - 1)[i], i, batches.samples_in(batch));
    });
    failures = team.reduce(failures, Plus{});
    if (team.rank() == 0) results[block] = failures;
  }
};

/// A thread for each batch, in both.
struct RareThreads {
  static constexpr int threads = 128;

  FaultTreeView tree;
  MixtureView mixture;
  Batches batches{};
  WeightSums* results = nullptr;

  NINEFOLD_HD void relocate(const Relocation& move) {
    tree = tree.view(move);
    mixture = mixture.view(move);
  }

  NINEFOLD_HD BasicRareSampler<LaneArena, 8> take(Arena& arena, int rank, int size) const {
    LaneArena own{arena, rank, size};
    return {own, tree, mixture};
  }

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block, Arena& arena) const {
    const std::int64_t item = item_of(team, block);
    if (item >= batches.count) return;
    WeightSums sums;
    take(arena, team.rank(), team.size()).run(batches, batches.first + item, [&](double weight) {
      sums.add(weight);
    });
    results[item] = sums;
  }
};

struct PeriodThreads {
  static constexpr int threads = 64;

  ModeTableView table;
  Batches batches{};
  std::int64_t* results = nullptr;

  NINEFOLD_HD void relocate(const Relocation& move) { table = table.view(move); }

  struct Memory {
    /// Of the block's batches, which it writes together.
    std::int64_t* results;
    BasicPeriodSampler<LaneArena> sampler;
  };

  NINEFOLD_HD Memory take(Arena& arena, int rank, int size) const {
    LaneArena own{arena, rank, size};
    return {arena.take<std::int64_t>(std::int64_t{size} * table.output_count), {own, table}};
  }

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block, Arena& arena) const {
    Memory own = take(arena, team.rank(), team.size());
    const std::int64_t first = block * team.size();
    const auto count = static_cast<int>(smaller<std::int64_t>(team.size(), batches.count - first));
    share_out(team, count, [&](std::int64_t i) {
      own.sampler.run(batches, batches.first + first + i, own.results + i * table.output_count);
    });
    share_out(team, count * table.output_count,
              [&](int i) { results[first * table.output_count + i] = own.results[i]; });
  }
};

/// Splits the kernel's batches to fit the device. A block takes `per_block` of them.
template <class Device, class Kernel>
auto sample_on(Device& device, const Inputs<Device>& inputs, Kernel kernel, std::size_t per_block,
               std::size_t results_each) {
  using Result = std::remove_pointer_t<decltype(kernel.results)>;
  const Batches all = kernel.batches;
  const auto count = static_cast<std::size_t>(all.count);
  std::vector<Result> results(count * results_each);
  BlockMemory memory =
      inputs.block_memory([&](Arena& arena) { kernel.take(arena, 0, device.team_size(Kernel::threads)); });
  const std::size_t blocks =
      launch_size(device, blocks_for(count, per_block), memory, per_block * results_each * sizeof(Result));
  memory.scratch = device.scratch(blocks * memory.scratch_each());
  kernel.results = device.template allocate<Result>(blocks * per_block * results_each);
  for (std::size_t first = 0; first < count; first += blocks * per_block) {
    const std::size_t size = std::min(blocks * per_block, count - first);
    kernel.batches.first = all.first + static_cast<std::int64_t>(first);
    kernel.batches.count = static_cast<std::int64_t>(size);
    launch(device, kernel, memory, blocks_for(size, per_block));
    device.copy_out(results.data() + first * results_each, kernel.results, size * results_each);
  }
  return results;
}

template <class Device>
std::vector<std::int64_t> sample_plain_on(Device& device, const Context& /*context*/, const FaultTree& tree,
                                          const Batches& batches) {
  Inputs inputs(device, tree);
  return sample_on(device, inputs, PlainBlocks{tree.view(inputs), batches}, 1, 1);
}

template <class Device>
std::vector<WeightSums> sample_rare_on(Device& device, const Context& /*context*/, const FaultTree& tree,
                                       const Mixture& mixture, const Batches& batches) {
  Inputs inputs(device, tree, mixture);
  return sample_on(device, inputs, RareThreads{tree.view(inputs), mixture.view(inputs), batches},
                   device.team_size(RareThreads::threads), 1);
}

template <class Device>
std::vector<std::int64_t> sample_periods_on(Device& device, const Context& /*context*/,
                                            const ModeTable& table, const Batches& batches) {
  Inputs inputs(device, table);
  return sample_on(device, inputs, PeriodThreads{table.view(inputs), batches},
                   device.team_size(PeriodThreads::threads), table.output_count);
}

}  // namespace ninefold::kernels::cuda
