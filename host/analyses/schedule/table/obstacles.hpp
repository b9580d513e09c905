#pragma once

#include "host/analyses/schedule/table/problem.hpp"

namespace ninefold::analyses::schedule::table {

/// A proof that no table exists, in the user's terms. Finding none proves nothing.
std::optional<Shortfall> obstacle(const Problem& problem, double deadline);

}  // namespace ninefold::analyses::schedule::table
