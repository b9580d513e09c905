#pragma once

#include "ninefold/schedule.hpp"

namespace ninefold::bench {

/// HEFT (Topcuoglu, Hariri and Wu, 2002) with insertion into the gaps of processors and links, as a peer.
/// Each task must run everywhere, and each pair of processors must share a link.
Schedule heft(const Model& model);

}  // namespace ninefold::bench
