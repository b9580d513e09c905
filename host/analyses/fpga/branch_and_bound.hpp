#pragma once

#include "host/analyses/fpga/space.hpp"

namespace ninefold::analyses::fpga {

/// Adds to the archive every design that belongs there, and gives true. Gives false, with the archive
/// no worse, if that would take more than `work` placements of a task, or is stopped. Abandoned work leaves
/// it no worse either.
bool complete_front(const kernels::Context& context, const Space& space, Archive& archive, double work);

}  // namespace ninefold::analyses::fpga
