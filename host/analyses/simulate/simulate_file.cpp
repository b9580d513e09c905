#include "host/analyses/saved.hpp"
#include "host/core/text.hpp"

namespace ninefold {

SimulateResult simulate_file(const Model& model, const std::filesystem::path& result,
                             std::optional<std::size_t> run, const SimulateOptions& options,
                             const Executor& executor) {
  const formats::ResultFile file(result, model);
  const formats::Source& source = file.root().source();
  const auto of_schedule = [&](const ScheduleResult& saved) {
    if (saved.schedule.replicas.empty())
      source.fail(0, "there is no schedule to simulate, since the goal was not met");
    return ninefold::simulate(model, saved.schedule, options, executor);
  };
  if (file.kind() == "pareto") {
    const ParetoResult curve = analyses::schedule::read_pareto(file);
    if (run.value_or(curve.runs.size() == 1 ? 0 : curve.runs.size()) >= curve.runs.size()) {
      source.fail(0, "this is a curve; choose one of its " + std::to_string(curve.runs.size()) +
                         " runs with --run N");
    }
    return of_schedule(curve.runs[run.value_or(0)]);
  }
  if (run) source.fail(0, "--run chooses from a curve, and this is none");
  if (file.kind() == "schedule") return of_schedule(analyses::schedule::read_schedule(file));
  if (file.kind() == "asil")
    return ninefold::simulate(model, analyses::asil::read_asil(file), options, executor);
  if (file.kind() == "fpga")
    return ninefold::simulate(model, analyses::fpga::read_fpga(file), options, executor);
  if (file.kind() == "availability")
    return ninefold::simulate(model, analyses::availability::read_availability(file), options, executor);
  source.fail(0, "a result of kind " + quote(file.kind()) +
                     " cannot be simulated; expected schedule, pareto, asil, fpga or availability");
}

}  // namespace ninefold
