#include "host/analyses/analysis.hpp"

namespace ninefold {

SimulateResult simulate_file(const Model& model, const std::filesystem::path& result,
                             std::optional<std::size_t> run, const SimulateOptions& options,
                             const Executor& executor) {
  const formats::ResultFile file(result, model);
  const analyses::Answer design = analyses::open_one_design(file, run, "simulated");
  if (!design.simulate)
    file.root().source().fail(0, "there is no schedule to simulate, since the goal was not met");
  return design.simulate(options, executor);
}

}  // namespace ninefold
