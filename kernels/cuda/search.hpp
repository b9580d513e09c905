#pragma once

#include <new>

#include "kernels/common/search/chain.hpp"
#include "kernels/cuda/team_lanes.hpp"

namespace ninefold::kernels::cuda {

/// A chain in each block, and a move in each lane.
struct SearchBlocks {
  static constexpr int threads = searching::lane_count;

  ScheduleView problem;
  searching::Room room;
  const SearchJob* jobs;
  /// Of the first block; the others' follow.
  TimetableView tables;
  std::byte* memory;
  std::size_t bytes_each;
  const volatile int* stop;

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block) const {
    Arena arena(memory + block * bytes_each);
    auto* chain = arena.take<searching::Chain>(1);
    TeamLanes<Team> lanes{team, stop};
    lanes.once([&] { new (chain) searching::Chain(arena, problem, room); });
    chain->run(jobs[block],
               {tables.entries + block * room.steps, tables.size + block,
                tables.routers + block * problem.edge_count},
               lanes);
  }
};

template <class Device>
std::vector<Timetable> search_on(Device& device, const Context& context, const ScheduleProblem& problem,
                                 std::span<const SearchJob> jobs, std::vector<Timetable> tables) {
  std::size_t longest = 0;
  for (const Timetable& table : tables) longest = std::max(longest, table.entries.size());
  const ScheduleView view = problem.view(Upload<Device>{device});
  const searching::Room room = searching::room_for(problem, static_cast<int>(longest));
  const std::size_t bytes_each =
      arena_bytes<searching::Chain>(view, room) + (sizeof(searching::Chain) / 256 + 2) * 256;
  const std::size_t steps = room.steps;
  const std::size_t edges = problem.edge_count;
  const std::size_t batch =
      launch_size(device, jobs.size(), bytes_each + steps * sizeof(Entry) + edges + sizeof(SearchJob));
  const TimetableView on_device{device.template allocate<Entry>(batch * steps),
                                device.template allocate<int>(batch),
                                device.template allocate<std::uint8_t>(batch * edges)};
  auto* device_jobs = device.template allocate<SearchJob>(batch);
  auto* memory = device.template allocate<std::byte>(batch * bytes_each);
  const volatile int* stop = device.stop_flag(context);
  std::vector<Entry> entries(batch * steps);
  std::vector<int> sizes(batch);
  std::vector<std::uint8_t> routers(batch * edges);
  for (std::size_t first = 0; first < jobs.size() && !context.should_stop(); first += batch) {
    const std::size_t count = std::min(batch, jobs.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      const Timetable& table = tables[first + i];
      sizes[i] = static_cast<int>(table.entries.size());
      std::copy(table.entries.begin(), table.entries.end(), entries.data() + i * steps);
      std::copy(table.routers.begin(), table.routers.end(), routers.data() + i * edges);
    }
    device.copy_in(device_jobs, jobs.data() + first, count);
    device.copy_in(on_device.entries, entries.data(), count * steps);
    device.copy_in(on_device.size, sizes.data(), count);
    device.copy_in(on_device.routers, routers.data(), count * edges);
    device.launch(count, SearchBlocks{view, room, device_jobs, on_device, memory, bytes_each, stop});
    device.copy_out(entries.data(), on_device.entries, count * steps);
    device.copy_out(sizes.data(), on_device.size, count);
    device.copy_out(routers.data(), on_device.routers, count * edges);
    for (std::size_t i = 0; i < count; ++i) {
      tables[first + i].entries.assign(entries.data() + i * steps, entries.data() + i * steps + sizes[i]);
      std::copy_n(routers.data() + i * edges, edges, tables[first + i].routers.data());
      context.on_work(static_cast<double>(jobs[first + i].batches));
    }
  }
  return tables;
}

}  // namespace ninefold::kernels::cuda
