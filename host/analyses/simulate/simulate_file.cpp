#include "host/analyses/simulate/analysis.hpp"

#include "host/analyses/analysis.hpp"

namespace ninefold {

SimulateResult analyses::simulate::simulate_saved(const formats::ResultFile& file,
                                                  std::optional<std::size_t> run,
                                                  const SimulateOptions& options, const Executor& executor) {
  const Answer design = open_one_design(file, run, "simulated");
  if (!design.simulate)
    file.root().source().fail(0, "there is no schedule to simulate, since the goal was not met");
  return design.simulate(options, executor);
}

SimulateResult simulate_file(const Model& model, const std::filesystem::path& result,
                             std::optional<std::size_t> run, const SimulateOptions& options,
                             const Executor& executor) {
  return analyses::simulate::simulate_saved({result, model}, run, options, executor);
}

}  // namespace ninefold
