#pragma once

#include "host/analyses/schedule/table/timetable.hpp"
#include "kernels/random.hpp"

namespace ninefold::analyses::schedule::table {

/// A design with so many replicas of each task that counts, as far as it may have them. Replicas avoid common
/// causes. If `packed`, tasks follow their predecessors while there is room; otherwise they even out the
/// load.
Design first_design(const Problem& problem, int replicas, Wiring wiring, bool packed);

/// Changes a design at random, within its tasks' rules. `times` is that of a design much like it.
void move(const Problem& problem, const Timetable& times, kernels::Random& random, Design& design);

}  // namespace ninefold::analyses::schedule::table
