#include "tests/support/on_host.hpp"

#include "kernels/cuda/anneal.hpp"
#include "kernels/cuda/bsh.hpp"
#include "kernels/cuda/evaluate_designs.hpp"
#include "kernels/cuda/evaluate_scenarios.hpp"
#include "kernels/cuda/rank_schemes.hpp"
#include "kernels/cuda/sample.hpp"
#include "kernels/cuda/search.hpp"
#include "tests/support/host_device.hpp"

namespace ninefold::kernels::on_host {

using testing::HostDevice;

std::vector<Plan> bsh(const Context& context, const ScheduleProblem& problem,
                      const std::vector<TaskOutlook>& outlook, std::span<const BlockGoal> goals) {
  HostDevice device;
  return cuda::bsh_on(device, context, problem, outlook, goals);
}

std::vector<std::vector<Plan>> bsh_many(const Context& context, std::span<const BshOrder> orders) {
  HostDevice device;
  return cuda::bsh_many_on(device, context, orders);
}

std::vector<Timetable> search(const Context& context, const ScheduleProblem& problem,
                              std::span<const SearchJob> jobs, std::vector<Timetable> starts) {
  HostDevice device;
  return cuda::search_on(device, context, problem, jobs, std::move(starts));
}

std::vector<FlatDesign> anneal(const Context& context, const DesignProblem& problem,
                               std::span<const AnnealJob> jobs, std::vector<FlatDesign> starts) {
  HostDevice device;
  return cuda::anneal_on(device, context, problem, jobs, std::move(starts));
}

std::vector<RankedScheme> rank_schemes(const Context& context, const SchemeBatch& batch) {
  HostDevice device;
  return cuda::rank_schemes_on(device, context, batch);
}

std::vector<DesignFigures> evaluate_designs(const Context& context, const FpgaProblem& problem,
                                            std::span<const std::uint8_t> counts) {
  HostDevice device;
  return cuda::evaluate_designs_on(device, context, problem, counts);
}

ScenarioFigures evaluate_scenarios(const Context& context, const FaultTree& tree, const Scenarios& scenarios,
                                   const Probes& probes) {
  HostDevice device;
  return cuda::evaluate_scenarios_on(device, context, tree, scenarios, probes);
}

std::vector<std::int64_t> sample_plain(const Context& context, const FaultTree& tree,
                                       const Batches& batches) {
  HostDevice device;
  return cuda::sample_plain_on(device, context, tree, batches);
}

std::vector<WeightSums> sample_rare(const Context& context, const FaultTree& tree, const Mixture& mixture,
                                    const Batches& batches) {
  HostDevice device;
  return cuda::sample_rare_on(device, context, tree, mixture, batches);
}

std::vector<std::int64_t> sample_periods(const Context& context, const ModeTable& table,
                                         const Batches& batches) {
  HostDevice device;
  return cuda::sample_periods_on(device, context, table, batches);
}

}  // namespace ninefold::kernels::on_host
