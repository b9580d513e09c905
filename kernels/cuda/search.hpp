#pragma once

#include <new>

#include "kernels/common/search/chain.hpp"
#include "kernels/cuda/launch.hpp"
#include "kernels/cuda/team_lanes.hpp"

namespace ninefold::kernels::cuda {

/// A chain in each warp, and a move in each lane. Its slices are of batches.
struct SearchBlocks {
  static constexpr int threads = searching::lane_count;

  ScheduleView problem;
  searching::Room room;
  const SearchJob* jobs = nullptr;
  /// Of the first block; the others' follow.
  TimetableView tables{};
  Slice slice{};

  struct Places {
    searching::Step* tile;
    searching::Chain* chain;
    /// A copy from the end of the last launch.
    searching::Chain* paused;

    NINEFOLD_HD explicit Places(Arena& arena)
        : tile(arena.take<searching::Step>(threads)),
          chain(arena.take<searching::Chain>(1)),
          paused(arena.take_cold<searching::Chain>(1)) {}
  };

  NINEFOLD_HD void relocate(const Relocation& move) { problem = problem.view(move); }

  [[nodiscard]] NINEFOLD_HD TimetableView table(std::int64_t block) const {
    return {tables.entries + block * room.steps, tables.size + block,
            tables.routers + block * problem.edge_count};
  }

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block, Arena& arena) const {
    const Places places(arena);
    searching::Chain& chain = *places.chain;
    TeamLanes<Team> lanes{team, places.tile};
    lanes.once([&] {
      new (&chain) searching::Chain(arena, problem, room);
      if (slice.first > 0) chain.take_over(*places.paused);
    });
    if (slice.first == 0) chain.open(jobs[block], table(block), lanes);
    chain.advance(slice.stop ? 0 : slice.last, table(block), lanes);
    if (slice.ends) return chain.close(table(block), lanes);
    copy_aligned(team, places.paused, &chain, sizeof chain);
  }
};

template <class Device>
std::vector<Timetable> search_on(Device& device, const Context& context, const ScheduleProblem& problem,
                                 std::span<const SearchJob> jobs, std::vector<Timetable> tables) {
  std::size_t longest = 0;
  for (const Timetable& table : tables) longest = std::max(longest, table.entries.size());
  Inputs inputs(device, problem);
  SearchBlocks kernel{problem.view(inputs), searching::room_for(problem, static_cast<int>(longest))};
  BlockMemory memory = inputs.block_memory([&](Arena& arena) {
    [[maybe_unused]] const SearchBlocks::Places places(arena);
    [[maybe_unused]] const searching::Chain chain(arena, kernel.problem, kernel.room);
  });
  memory.kept = true;
  const std::size_t steps = kernel.room.steps;
  const std::size_t edges = problem.edge_count;
  const std::size_t most =
      launch_size(device, jobs.size(), memory, steps * sizeof(Entry) + edges + sizeof(SearchJob));
  auto* device_jobs = device.template allocate<SearchJob>(most);
  kernel.jobs = device_jobs;
  kernel.tables = {device.template allocate<Entry>(most * steps), device.template allocate<int>(most),
                   device.template allocate<std::uint8_t>(most * edges)};
  memory.scratch = device.scratch(most * memory.scratch_each());
  for (std::size_t first = 0; first < jobs.size() && !context.should_stop(); first += most) {
    const std::span<const SearchJob> own = jobs.subspan(first, std::min(most, jobs.size() - first));
    device.copy_in(device_jobs, own.data(), own.size());
    Part<SearchBlocks> part{kernel, memory, std::ssize(own)};
    for (std::int64_t i = 0; i < part.blocks; ++i) {
      const Timetable& table = tables[first + i];
      const auto size = static_cast<int>(table.entries.size());
      device.copy_in(kernel.table(i).size, &size, 1);
      device.copy_in(kernel.table(i).entries, table.entries.data(), size);
      device.copy_in(kernel.table(i).routers, table.routers.data(), edges);
    }
    const double work = 30'000 + 60.0 * static_cast<double>(longest);
    launch_chains(device, context, part, own, &SearchJob::batches, work);
    for (std::int64_t i = 0; i < part.blocks; ++i) {
      Timetable& table = tables[first + i];
      int size = 0;
      device.copy_out(&size, kernel.table(i).size, 1);
      table.entries.resize(size);
      device.copy_out(table.entries.data(), kernel.table(i).entries, size);
      device.copy_out(table.routers.data(), kernel.table(i).routers, edges);
    }
  }
  return tables;
}

}  // namespace ninefold::kernels::cuda
