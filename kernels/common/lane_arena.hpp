#pragma once

#include <utility>

#include "kernels/common/arena.hpp"

namespace ninefold::kernels {

template <class T>
struct Strided {
  T* first = nullptr;
  std::int64_t stride = 1;

  NINEFOLD_HD T& operator[](std::int64_t index) const { return first[index * stride]; }
};

/// One thread's view of an Arena that gives each of `size` threads an array. They are interleaved, so that
/// neighbouring threads at the same index touch neighbouring addresses.
struct LaneArena {
  Arena& arena;
  int rank;
  int size;

  template <class T>
  NINEFOLD_HD Strided<T> take(std::int64_t count) {
    return own(arena.take<T>(count * size));
  }
  template <class T>
  NINEFOLD_HD Strided<T> take_cold(std::int64_t count) {
    return own(arena.take_cold<T>(count * size));
  }

 private:
  template <class T>
  NINEFOLD_HD Strided<T> own(T* all) const {
    return {all == nullptr ? all : all + rank, size};
  }
};

/// What an Arena or a LaneArena gives.
template <class Memory, class T>
using ArrayIn = decltype(std::declval<Memory&>().template take<T>(0));

}  // namespace ninefold::kernels
