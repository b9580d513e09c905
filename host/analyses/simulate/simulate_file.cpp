#include "host/analyses/analysis.hpp"

namespace ninefold {

SimulateResult simulate_file(const Model& model, const std::filesystem::path& result,
                             std::optional<std::size_t> run, const SimulateOptions& options,
                             const Executor& executor) {
  const formats::ResultFile file(result, model);
  const formats::Source& source = file.root().source();
  analyses::Answer design = analyses::open_design(file, "simulated");
  if (design.runs) {
    std::vector<analyses::Answer> runs = design.runs();
    if (run.value_or(runs.size() == 1 ? 0 : runs.size()) >= runs.size())
      source.fail(0,
                  "this is a curve; choose one of its " + std::to_string(runs.size()) + " runs with --run N");
    design = std::move(runs[run.value_or(0)]);
  } else if (run) {
    source.fail(0, "--run chooses from a curve, and this is none");
  }
  if (!design.simulate) source.fail(0, "there is no schedule to simulate, since the goal was not met");
  return design.simulate(options, executor);
}

}  // namespace ninefold
