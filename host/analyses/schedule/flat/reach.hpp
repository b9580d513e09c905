#pragma once

#include "host/analyses/schedule/flat/pack.hpp"

namespace ninefold::analyses::schedule::flat {

/// The scenarios in which a replica could yield a result, if every task ran wherever it may and all listened
/// to all, over every route. No design does better.
class Reach {
 public:
  explicit Reach(const Packing& packing);

  [[nodiscard]] kernels::ScenarioSet works(int task, int processor, int block) const {
    return works_[at(task, processor, block)];
  }
  /// Of those, the ones in which it could also serve a replica of each successor.
  [[nodiscard]] kernels::ScenarioSet serves(int task, int processor, int block) const {
    return serves_[at(task, processor, block)];
  }
  /// Those in which a copy of the edge's data could come to the processor.
  [[nodiscard]] kernels::ScenarioSet arrives(int edge, int processor, int block) const;
  /// Those that lose the task in every design.
  [[nodiscard]] kernels::ScenarioSet hopeless(int task, int block) const;

 private:
  [[nodiscard]] std::size_t at(int task, int processor, int block) const {
    return (static_cast<std::size_t>(task) * packing_.problem.processors + processor) *
               packing_.problem.blocks +
           block;
  }
  [[nodiscard]] kernels::ScenarioSet through(int edge, int processor, int block, bool forward) const;

  const Packing& packing_;
  WorkMeter meter_;
  std::vector<kernels::ScenarioSet> works_;
  std::vector<kernels::ScenarioSet> serves_;
};

}  // namespace ninefold::analyses::schedule::flat
