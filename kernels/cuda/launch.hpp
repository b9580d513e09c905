#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/kernel.hpp"

// Block kernels and the code that launches them are templates over two small types, so that tests
// can run the same source on host threads (tests/support/host_device.hpp).
//
// A Team is the threads of one block:
//   rank(), size()      this thread's index, and their number
//   sync()              a barrier that all must reach
//   reduce(value, op)   gives every thread the combination of all values; `op` must be associative
//                       and commutative, exactly; it includes a barrier
//   prefix_sum(value, sum)   gives `sum` plus the values of all lower ranks, and adds all values to `sum`;
//                       it includes a barrier
//   add(to, n), flip(in, bits)   atomic
//
// A Device owns memory until it is destroyed:
//   allocate<T>(count)                        uninitialised memory
//   copy_in(to, from, count), copy_out(...)   between host and device
//   free_bytes()
//   team_size(threads)                        of a kernel that asks for `threads`
//   stop_flag(context)                        an int that turns 1, even during a launch, on a stop
//   launch(blocks, kernel)                    runs kernel(team, block) for each block, and waits;
//                                             Kernel::threads is the team size that it asks for
namespace ninefold::kernels::cuda {

struct Least {
  template <class T>
  NINEFOLD_HD T operator()(T a, T b) const {
    return a < b ? a : b;
  }
};

/// One thread reads the flag, so that all get the same answer.
template <class Team>
NINEFOLD_HD bool team_should_stop(Team& team, const volatile int* stop) {
  return team.reduce(team.rank() == 0 ? -*stop : 0, Least{}) < 0;
}

/// The `place` that copies a problem's arrays to a device.
template <class Device>
struct Upload {
  Device& device;

  template <class T>
  const T* operator()(const std::vector<T>& array) const {
    T* copy = device.template allocate<T>(array.size());
    device.copy_in(copy, array.data(), array.size());
    return copy;
  }
};

/// How many of `count` items of `bytes` each go into one launch: at least one, and within the
/// device's memory and any grid limit.
template <class Device>
std::size_t launch_size(const Device& device, std::size_t count, std::size_t bytes) {
  constexpr std::size_t most = std::size_t{1} << 20;
  const std::size_t fit = device.free_bytes() / 4 * 3 / std::max<std::size_t>(bytes, 1);
  return std::max<std::size_t>(1, std::min({count, fit, most}));
}

/// For a kernel with a thread for each item: the blocks that `count` items need, and a thread's item.
template <class Kernel, class Device>
std::size_t blocks_for(const Device& device, std::size_t count) {
  const auto size = static_cast<std::size_t>(device.team_size(Kernel::threads));
  return (count + size - 1) / size;
}

template <class Team>
NINEFOLD_HD std::int64_t item_of(const Team& team, std::int64_t block) {
  return block * team.size() + team.rank();
}

}  // namespace ninefold::kernels::cuda
