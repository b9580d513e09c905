#pragma once

#include "kernels/common/rank_schemes/scheme_placement.hpp"
#include "kernels/cuda/launch.hpp"

namespace ninefold::kernels::cuda {

/// A thread for each task and scheme. Tasks vary fastest, so that a warp reads neighbouring cells
/// and takes one path.
struct RankSchemeThreads {
  static constexpr int threads = 128;

  BasicSchemeBatch<Viewed> batch;
  RankedScheme* ranked;

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block) const {
    const std::int64_t item = item_of(team, block);
    if (item >= batch.tasks * scheme_slots) return;
    const std::int64_t task = item % batch.tasks;
    const auto slot = static_cast<int>(item / batch.tasks);
    const Scheme scheme = scheme_of(batch.level[task], slot);
    ranked[task * scheme_slots + slot] =
        place_scheme(scheme, shortlist(task, scheme.high), shortlist(task, 0));
  }

 private:
  [[nodiscard]] NINEFOLD_HD Shortlist shortlist(std::int64_t task, int level) const {
    Shortlist list{{infinity, infinity, infinity, infinity}, {}};
    for (int ecu = 0; ecu < batch.ecus; ++ecu) {
      const double hazard = batch.hazard[batch.cell(task, level, ecu)];
      for (int i = 3; i >= 0 && hazard < list.hazard[i]; --i) {
        const bool goes_higher = i > 0 && hazard < list.hazard[i - 1];
        list.hazard[i] = goes_higher ? list.hazard[i - 1] : hazard;
        list.ecu[i] = goes_higher ? list.ecu[i - 1] : ecu;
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
  const std::size_t groups =
      launch_size(device, (tasks + group - 1) / group,
                  group_cells * sizeof(double) + group * (1 + scheme_slots * sizeof(RankedScheme)));
  auto* levels = device.template allocate<std::uint8_t>(groups * group);
  auto* hazards = device.template allocate<double>(groups * group_cells);
  auto* results = device.template allocate<RankedScheme>(groups * group * scheme_slots);
  for (std::size_t first = 0; first < tasks; first += groups * group) {
    const std::size_t count = std::min(groups * group, tasks - first);
    device.copy_in(levels, batch.level.data() + first, count);
    device.copy_in(hazards, batch.hazard.data() + first / group * group_cells,
                   (count + group - 1) / group * group_cells);
    device.launch(
        blocks_for<RankSchemeThreads>(device, count * scheme_slots),
        RankSchemeThreads{{static_cast<std::int64_t>(count), batch.ecus, levels, hazards}, results});
    device.copy_out(ranked.data() + first * scheme_slots, results, count * scheme_slots);
  }
  return ranked;
}

}  // namespace ninefold::kernels::cuda
