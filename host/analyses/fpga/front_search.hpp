#pragma once

#include "host/analyses/fpga/space.hpp"

namespace ninefold::analyses::fpga {

/// Offers the designs on the way from no redundancy to all, taking first the replica that saves the
/// most risk for its configuration time.
void seed_front(const kernels::Context& context, const Space& space, Archive& archive);

/// Pareto local search: offers about `designs` variations and crossings of those in the archive.
/// `stream` tells the random numbers of two calls apart.
void improve_front(const kernels::Context& context, const Space& space, Archive& archive, double designs,
                   std::uint64_t seed, std::uint32_t stream);

}  // namespace ninefold::analyses::fpga
