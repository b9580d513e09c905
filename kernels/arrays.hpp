#pragma once

#include <vector>

namespace ninefold::kernels {

// A kernel's input is a struct template over its array type. The host fills the `Owned` form;
// `view(place)` turns it into the `Viewed` form, where `place` maps a vector to a pointer that the
// back end can read.
template <class T>
using Owned = std::vector<T>;
template <class T>
using Viewed = const T*;

/// The `place` of back ends that read host memory.
struct InPlace {
  template <class T>
  const T* operator()(const std::vector<T>& array) const {
    return array.data();
  }
};

}  // namespace ninefold::kernels
