#pragma once

#include "kernels/common/anneal/chain.hpp"
#include "kernels/common/serial_steps.hpp"

namespace ninefold::kernels {

/// Runs one chain on the host, and leaves its best in `design`.
inline void run_design_chain(const Context& context, const DesignProblem& problem, const AnnealJob& job,
                             int room, bool incremental, FlatDesign& design) {
  if (context.should_stop()) return;
  const DesignView view = problem.view(InPlace{});
  OnHost<DesignChain> chain(view, room, incremental);
  int size = static_cast<int>(design.operations.size());
  SerialSteps stepper(context, std::int64_t{size + problem.inputs} * job.blocks);
  chain->open(job, {design.operations.data(), design.inputs.data(), &size});
  if (chain->advance(job.steps, stepper)) chain->trim(stepper);
  const DesignArrays& best = chain->best();
  design.operations.assign(best.operations, best.operations + *best.size);
  design.inputs.assign(best.inputs, best.inputs + problem.inputs);
}

}  // namespace ninefold::kernels
