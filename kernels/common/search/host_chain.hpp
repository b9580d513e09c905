#pragma once

#include "kernels/common/search/chain.hpp"
#include "kernels/common/search/serial_lanes.hpp"

namespace ninefold::kernels::searching {

/// Runs one chain on the host, and leaves its best timetable in `table`.
inline void run_chain(const Context& context, const ScheduleProblem& problem, const SearchJob& job,
                      Timetable& table, SerialLanes::Timing* timing) {
  if (context.should_stop()) return;
  int size = static_cast<int>(table.entries.size());
  const Room room = room_for(problem, size);
  table.entries.resize(room.steps);
  OnHost<Chain> chain(problem.view(InPlace{}), room);
  SerialLanes lanes(context, timing);
  const TimetableView view{table.entries.data(), &size, table.routers.data()};
  chain->open(job, view, lanes);
  chain->advance(job.batches, view, lanes);
  chain->close(view, lanes);
  table.entries.resize(size);
  table.entries.shrink_to_fit();
}

}  // namespace ninefold::kernels::searching
