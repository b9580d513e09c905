#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/common/arena.hpp"
#include "kernels/common/numeric.hpp"

// Block kernels are templates over a Team, the threads of one block, so that tests can run the same source on
// host threads (tests/support/host_device.hpp):
//   rank(), size()          this thread's index, and their number
//   sync()                  a barrier that all must reach
//   shared()                the block's shared memory
//   add(to, n), flip(in, bits)   atomic; `add` gives the value before
//   raise(to, least)        atomic, for two numbers that are not negative
//   set(to, value)          for several threads that may write the same value
//   fill(array, value, part, parts)   likewise, for one of so many parts; the array has 16-bit values, and is
//                           aligned as an Arena's are
// Only in a team of one warp, and each with a barrier:
//   reduce(value, op)       gives every thread the combination of all values; `op` must be associative and
//                           commutative, exactly
//   any(flag)               whether any thread's is true
//   ballot(count, test)     a bit for each i below `count`, which is at most 32, for which test(i) holds
//   prefix_sum(value, sum)  gives `sum` plus the values of all lower ranks, and adds all values to `sum`
namespace ninefold::kernels::cuda {

inline constexpr int warp_threads = 32;

struct Least {
  template <class T>
  NINEFOLD_HD T operator()(T a, T b) const {
    return a < b ? a : b;
  }
};

/// For a kernel with a thread for each item.
template <class Team>
NINEFOLD_HD std::int64_t item_of(const Team& team, std::int64_t block) {
  return block * team.size() + team.rank();
}

/// Calls `work(i)` for each i below `count`, with neighbouring threads on neighbouring ones, and waits for
/// all.
template <class Team, class Work>
NINEFOLD_HD void share_out(Team& team, int count, const Work& work) {
  NINEFOLD_FEW
  for (int i = team.rank(); i < count; i += team.size()) work(i);
  team.sync();
}

/// Whatever the arrays hold, neighbouring threads move neighbouring bytes.
template <class Team>
NINEFOLD_HD void copy_bytes(Team& team, void* to, const void* from, std::size_t count) {
  for (std::size_t i = team.rank(); i < count; i += team.size())
    static_cast<std::byte*>(to)[i] = static_cast<const std::byte*>(from)[i];
  team.sync();
}

/// Faster, for arrays that are aligned and padded as an Arena's are.
template <class Team>
NINEFOLD_HD void copy_aligned(Team& team, void* to, const void* from, std::size_t count) {
  struct alignas(Arena::alignment) Piece {
    std::byte bytes[Arena::alignment];
  };
  for (std::size_t i = team.rank(); i < count / sizeof(Piece); i += team.size())
    static_cast<Piece*>(to)[i] = static_cast<const Piece*>(from)[i];
  team.sync();
}

}  // namespace ninefold::kernels::cuda
