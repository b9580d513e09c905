#pragma once

#include <cstdint>
#include <vector>

#include "kernels/arrays.hpp"
#include "kernels/kernel.hpp"

namespace ninefold::kernels {

/// Units that faults strike, and gates through which they spread. Nodes are the units and then the
/// gates, each gate after its inputs. The system fails if the last node does.
template <template <class> class Array>
struct BasicFaultTree {
  int units = 0;
  int gates = 0;
  /// By unit: the mean of its Poisson count of faults. One is enough to fail it.
  Array<double> hazard{};
  /// By gate: it fails if this many of its inputs do; 1 or more.
  Array<int> threshold{};
  Array<int> inputs_begin{};
  Array<int> inputs{};
  /// By node: the gates that it feeds, as nodes.
  Array<int> outputs_begin{};
  Array<int> outputs{};
  /// The hazards summed, up to and including each unit.
  Array<double> hazard_axis{};

  [[nodiscard]] NINEFOLD_HD int nodes() const { return units + gates; }

  template <class Place>
  [[nodiscard]] constexpr BasicFaultTree<Viewed> view(Place&& place) const {
    return {units,
            gates,
            place(hazard),
            place(threshold),
            place(inputs_begin),
            place(inputs),
            place(outputs_begin),
            place(outputs),
            place(hazard_axis)};
  }
};

using FaultTree = BasicFaultTree<Owned>;
using FaultTreeView = BasicFaultTree<Viewed>;

/// Takes a tree whose inputs name gate g as ~g. Numbers them as nodes, and fills in the outputs and the axis.
void link_nodes(FaultTree& tree);

/// Batches `first` to `first + count` of a stream. Each has `size` samples, but the stream ends after
/// `limit`.
struct Batches {
  std::uint64_t seed = 0;
  std::uint32_t stream = 0;
  std::int64_t first = 0;
  std::int64_t count = 0;
  int size = 0;
  std::int64_t limit = 0;

  [[nodiscard]] NINEFOLD_HD int samples_in(std::int64_t batch) const {
    return static_cast<int>(limit - batch * size < size ? limit - batch * size : size);
  }
};

}  // namespace ninefold::kernels
