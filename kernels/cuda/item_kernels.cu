// The smaller kernels. They share a file, since CUB's headers are slow to compile.
#include "kernels/cuda/device.cuh"
#include "kernels/cuda/evaluate_designs.hpp"
#include "kernels/cuda/evaluate_scenarios.hpp"
#include "kernels/cuda/rank_schemes.hpp"
#include "kernels/cuda/sample.hpp"

namespace ninefold::kernels::cuda {

std::vector<RankedScheme> rank_schemes(const Context& context, const SchemeBatch& batch) {
  Gpu gpu(context);
  return rank_schemes_on(gpu, context, batch);
}

std::vector<DesignFigures> evaluate_designs(const Context& context, const FpgaProblem& problem,
                                            std::span<const std::uint8_t> counts) {
  Gpu gpu(context);
  return evaluate_designs_on(gpu, context, problem, counts);
}

ScenarioFigures evaluate_scenarios(const Context& context, const FaultTree& tree, const Scenarios& scenarios,
                                   const Probes& probes) {
  Gpu gpu(context);
  return evaluate_scenarios_on(gpu, context, tree, scenarios, probes);
}

std::vector<std::int64_t> sample_plain(const Context& context, const FaultTree& tree,
                                       const Batches& batches) {
  Gpu gpu(context);
  return sample_plain_on(gpu, context, tree, batches);
}

std::vector<WeightSums> sample_rare(const Context& context, const FaultTree& tree, const Mixture& mixture,
                                    const Batches& batches) {
  Gpu gpu(context);
  return sample_rare_on(gpu, context, tree, mixture, batches);
}

std::vector<std::int64_t> sample_periods(const Context& context, const ModeTable& table,
                                         const Batches& batches) {
  Gpu gpu(context);
  return sample_periods_on(gpu, context, table, batches);
}

}  // namespace ninefold::kernels::cuda
