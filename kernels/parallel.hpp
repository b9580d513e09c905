#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "kernels/kernel.hpp"

namespace ninefold::kernels {

/// The CPU threads that the context allows.
int worker_count(const Context& context);

/// Calls `body(i)` for each i below `count`, on the context's CPU threads; in order on `reference`.
/// Each call is scheduled on its own, so it should be worth some microseconds.
void parallel_for(const Context& context, std::size_t count, const std::function<void(std::size_t)>& body);

/// Likewise `body(first, last)` for ranges of `size` items, of which the last may be shorter.
inline void parallel_ranges(const Context& context, std::int64_t count, std::int64_t size,
                            const std::function<void(std::int64_t, std::int64_t)>& body) {
  parallel_for(context, (count + size - 1) / size, [&](std::size_t i) {
    const auto first = static_cast<std::int64_t>(i) * size;
    body(first, first + size < count ? first + size : count);
  });
}

}  // namespace ninefold::kernels
