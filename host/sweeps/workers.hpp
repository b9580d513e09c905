#pragma once

#include "host/sweeps/job_queue.hpp"

namespace ninefold::sweeps {

/// Works until the queue has no more, on the executor's threads. `gpu` picks one device; by default the
/// threads share out all of them.
void work(const Plan& plan, JobQueue& queue, const Run& run, std::optional<int> gpu = {});

}  // namespace ninefold::sweeps
