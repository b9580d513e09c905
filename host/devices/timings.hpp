#pragma once

#include "host/output/plain_text.hpp"
#include "ninefold/devices.hpp"

namespace ninefold {

/// Runs the jobs that `auto` may send to a GPU in rising sizes, until either side takes half a second.
std::vector<DeviceTiming> time_both_sides(const Executor& cpu, const Executor& gpu,
                                          const std::function<bool()>& should_stop);

/// A table, and for each job the size from which the GPU was faster.
void add_timings(output::PlainText& text, const std::vector<DeviceTiming>& timings);

}  // namespace ninefold
