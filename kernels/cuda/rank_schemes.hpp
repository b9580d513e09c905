#pragma once

#include "kernels/common/rank_schemes/scheme_placement.hpp"
#include "kernels/cuda/launch.hpp"

namespace ninefold::kernels::cuda {

/// A thread for each task, so that a warp reads neighbouring cells. A block writes its results together.
struct RankSchemeThreads {
  static constexpr int threads = 128;

  BasicSchemeBatch<Viewed> batch;
  RankedScheme* ranked = nullptr;

  NINEFOLD_HD static void relocate(const Relocation& /*move*/) {}

  NINEFOLD_HD static RankedScheme* take(Arena& arena, int size) {
    return arena.take<RankedScheme>(std::int64_t{size} * scheme_slots);
  }

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block, Arena& arena) const {
    RankedScheme* results = take(arena, team.size());
    const std::int64_t first = block * team.size();
    const auto count = static_cast<int>(smaller<std::int64_t>(team.size(), batch.tasks - first));
    share_out(team, count, [&](int i) {
      std::array<Shortlist, scheme_levels> lists;
      for (int level = 0; level < scheme_levels; ++level) lists[level] = shortlist(first + i, level);
      for (int slot = 0; slot < scheme_slots; ++slot) {
        const Scheme scheme = scheme_of(batch.level[first + i], slot);
        results[i * scheme_slots + slot] = place_scheme(scheme, lists[scheme.high], lists[0]);
      }
    });
    copy_bytes(team, ranked + first * scheme_slots, results, sizeof(RankedScheme) * count * scheme_slots);
  }

 private:
  /// Without a branch, since the threads of a warp would each take another.
  [[nodiscard]] NINEFOLD_HD Shortlist shortlist(std::int64_t task, int level) const {
    Shortlist list{{infinity, infinity, infinity, infinity}, {}};
    const double* hazards = batch.hazard + batch.cell(task, level, 0);
    for (int ecu = 0; ecu < batch.ecus; ++ecu) {
      const double hazard = hazards[std::int64_t{ecu} * SchemeBatch::group];
      for (int i = 3; i >= 0; --i) {
        const bool enters = hazard < list.hazard[i];
        const bool goes_higher = i > 0 && hazard < list.hazard[larger(i - 1, 0)];
        list.ecu[i] = goes_higher ? list.ecu[larger(i - 1, 0)] : enters ? ecu : list.ecu[i];
        list.hazard[i] = goes_higher ? list.hazard[larger(i - 1, 0)] : enters ? hazard : list.hazard[i];
      }
    }
    return list;
  }
};

template <class Device>
std::vector<RankedScheme> rank_schemes_on(Device& device, const Context& /*context*/,
                                          const SchemeBatch& batch) {
  constexpr std::size_t group = SchemeBatch::group;
  std::vector<RankedScheme> ranked(batch.tasks * scheme_slots);
  const auto tasks = static_cast<std::size_t>(batch.tasks);
  const auto group_cells = static_cast<std::size_t>(batch.cell(group, 0, 0));
  const int threads = device.team_size(RankSchemeThreads::threads);
  BlockMemory memory =
      Inputs(device).block_memory([&](Arena& arena) { RankSchemeThreads::take(arena, threads); });
  const std::size_t bytes_each =
      group_cells / group * sizeof(double) + 1 + scheme_slots * sizeof(RankedScheme);
  const std::size_t groups = blocks_for(
      threads * launch_size(device, blocks_for(tasks, threads), memory, threads * bytes_each), group);
  auto* levels = device.template allocate<std::uint8_t>(groups * group);
  auto* hazards = device.template allocate<double>(groups * group_cells);
  auto* results = device.template allocate<RankedScheme>(groups * group * scheme_slots);
  memory.scratch = device.scratch(blocks_for(groups * group, threads) * memory.scratch_each());
  for (std::size_t first = 0; first < tasks; first += groups * group) {
    const std::size_t count = std::min(groups * group, tasks - first);
    device.copy_in(levels, batch.level.data() + first, count);
    device.copy_in(hazards, batch.hazard.data() + first / group * group_cells,
                   blocks_for(count, group) * group_cells);
    launch(device,
           RankSchemeThreads{{static_cast<std::int64_t>(count), batch.ecus, levels, hazards}, results},
           memory, blocks_for(count, threads));
    device.copy_out(ranked.data() + first * scheme_slots, results, count * scheme_slots);
  }
  return ranked;
}

}  // namespace ninefold::kernels::cuda
