#pragma once

#include <cstddef>
#include <functional>

#include "kernels/kernel.hpp"

namespace ninefold::kernels {

/// Calls `body(i)` for each i below `count`, on the context's CPU threads; in order on `reference`.
/// Each call is scheduled on its own, so it should be worth some microseconds.
void parallel_for(const Context& context, std::size_t count, const std::function<void(std::size_t)>& body);

}  // namespace ninefold::kernels
