#include "host/cli/commands.hpp"
#include "host/cli/invocation.hpp"
#include "host/core/limits.hpp"

namespace ninefold::cli {
namespace {

AvailabilityResult availability_of(const Invocation& call, const Arguments& arguments, const Model& model) {
  AvailabilityResult result = availability(model, settings::availability_options(arguments));
  call.warn_of_edge_times(model);
  if (result.tasks_without_probability > 0) {
    call.warn(std::to_string(result.tasks_without_probability) +
              " of the tasks have no overrun probability, and are taken never to overrun");
  }
  return result;
}

ExitCode run_availability(const Arguments& arguments) {
  const Invocation call(arguments, Output::analysis);
  const std::optional<std::string> prism = arguments.text("--export-prism");
  const std::string properties = std::filesystem::path(prism.value_or("")).replace_extension(".props");
  if (prism == properties)
    throw InputError(
        "--export-prism: the properties go to a file that ends in .props, so the automaton needs another "
        "name");
  if (prism) call.check_writable("--export-prism", *prism);
  const Model model = call.model();
  const AvailabilityResult result = availability_of(call, arguments, model);
  if (prism && result.feasible) {
    const PrismExport exported = export_prism(model, result);
    write_file(*prism, exported.automaton);
    write_file(properties, exported.properties);
  }
  call.present(model, result);
  return call.conclude(true, result.shortfall);
}

ExitCode run_periodic(const Arguments& arguments) {
  const Invocation call(arguments, Output::analysis);
  const Model model = call.model();
  const PeriodicResult result = periodic(model, settings::periodic_options(arguments));
  call.present(model, result);
  return call.conclude(true, result.schedulable && result.meets_requirements, result.reason);
}

ExitCode run_simulate(const Arguments& arguments) {
  const Invocation call(arguments, Output::analysis);
  const Model model = call.model();
  const SimulateOptions options = call.controlled(settings::simulate_options(arguments));
  const std::optional<int> run = arguments.integer("--run", 1, limits::count);
  SimulateResult result;
  if (const auto saved = arguments.text("RESULT")) {
    if (arguments.has("--policy")) throw InputError("--policy: a saved result has its own");
    result = simulate_file(model, *saved, run ? std::optional<std::size_t>(*run - 1) : std::nullopt, options,
                           call.executor());
  } else {
    if (run || (!model.period && !model.tasks.front().period)) {
      throw InputError(
          "RESULT is missing: give a saved schedule, curve, allocation or design; only an availability model "
          "needs none");
    }
    const AvailabilityResult system = availability_of(call, arguments, model);
    if (!system.feasible) return call.conclude(true, system.shortfall);
    result = simulate(model, system, options, call.executor());
  }
  call.present(model, result);
  if (!result.converged && result.complete)
    call.warn("sampling ended before the relative error was reached; try --method rare, or more --samples");
  return call.conclude(result.complete, std::nullopt);
}

}  // namespace

std::vector<Command> evaluation_commands() {
  return {
      {"availability", "The availability of each output of a mixed-criticality system",
       "ninefold availability examples/uav.yaml --export-prism uav.prism",
       with_model(settings::availability_parameters() +
                  Parameters{{"--export-prism", "FILE",
                              "Write the automaton to FILE, and its properties beside it"}}),
       run_availability},
      {"periodic", "Deadlines and failures per hour of periodic tasks",
       "ninefold periodic examples/periodic-two-tasks.yaml --scheduler edf",
       with_model(settings::periodic_parameters()), run_periodic},
      {"simulate", "Estimate a failure probability by injecting faults",
       "ninefold simulate examples/two-tasks.yaml examples/two-tasks.direct.json",
       with_model(Parameters{{"RESULT", "", "A result saved as JSON; an availability model needs none", true},
                             {"--run", "N", "Which run of a saved curve, from 1"}} +
                  settings::simulate_parameters() + settings::availability_parameters()),
       run_simulate}};
}

}  // namespace ninefold::cli
