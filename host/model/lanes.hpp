#pragma once

#include <span>

#include "ninefold/placement.hpp"

// What the rows of a placement mean.
namespace ninefold {

/// Throws InputError if a row is not of the model, stands twice, or cannot run.
void require_sound(const Model& model, const Placement& placement);

/// Whether a replica listens to one of `sources`, which are all rows of a predecessor. Throws InputError if
/// it listens to none of them.
bool listens(const Model& model, const Placement& placement, const PlacedReplica& target,
             const PlacedReplica& source, std::span<const PlacedReplica* const> sources);

/// Whether one of `sources` shares the replica's processor, and it does not listen to that.
bool has_unheard_beside(const Model& model, const Placement& placement, const PlacedReplica& target,
                        std::span<const PlacedReplica* const> sources);

/// Names the first such pair. Empty if there is none.
std::string crossing_lanes(const Model& model, const Placement& placement);

}  // namespace ninefold
