#pragma once

#include "ninefold/units.hpp"

namespace ninefold {

/// Rounds once, since each unit is a whole multiple of the smaller ones. For a rate, swap the units.
double convert_time(double value, TimeUnit from, TimeUnit to);

}  // namespace ninefold
