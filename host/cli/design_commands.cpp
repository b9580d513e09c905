#include <algorithm>

#include "host/cli/commands.hpp"
#include "host/cli/invocation.hpp"

namespace ninefold::cli {
namespace {

ExitCode run_schedule(const Arguments& arguments) {
  const Invocation call(arguments, Output::schedule);
  const Model model = call.model();
  const ScheduleResult result =
      schedule(model, call.controlled(settings::schedule_options(arguments, model)), call.executor());
  call.format() == "trace" ? call.emit(chrome_trace(model, result.schedule)) : call.present(model, result);
  return call.conclude(result.complete, result.shortfall);
}

ExitCode run_pareto(const Arguments& arguments) {
  const Invocation call(arguments, Output::analysis);
  const Model model = call.model();
  const ParetoResult result =
      pareto(model, call.controlled(settings::pareto_options(arguments, model)), call.executor());
  call.present(model, result);
  const ParetoRun* loosest_unmet = nullptr;
  for (const ParetoRun& run : result.runs) {
    if (!run.feasible && (loosest_unmet == nullptr || run.goal > loosest_unmet->goal)) loosest_unmet = &run;
  }
  const std::string reason = loosest_unmet != nullptr ? loosest_unmet->shortfall.value().reason : "";
  const bool any =
      std::any_of(result.runs.begin(), result.runs.end(), [](const ParetoRun& run) { return run.feasible; });
  if (any && !reason.empty()) call.warn(reason);
  return call.conclude(result.complete, any, reason);
}

ExitCode run_asil(const Arguments& arguments) {
  const Invocation call(arguments, Output::analysis);
  const Model model = call.model();
  const AsilOptions options = call.controlled(settings::asil_options(arguments, model));
  const AsilResult result = asil(model, options, call.executor());
  call.present(model, result);
  if (!result.goal && (options.reliability || options.max_failure_probability || options.exposure)) {
    call.warn("the method mdc ignores the goal, so this allocation need not meet it");
  }
  return call.conclude(result.complete, result.shortfall);
}

ExitCode run_fpga(const Arguments& arguments) {
  const Invocation call(arguments, Output::analysis);
  const Model model = call.model();
  const FpgaResult result =
      fpga(model, call.controlled(settings::fpga_options(arguments, model)), call.executor());
  call.present(model, result);
  call.warn_of_edge_times(model);
  return call.conclude(result.complete, result.shortfall);
}

}  // namespace

std::vector<Command> design_commands() {
  return {{"schedule", "One replicated schedule that meets a failure goal",
           "ninefold schedule examples/brakes.yaml --max-failure-rate 1e-9/h -o schedule.json",
           with_model(settings::schedule_parameters()), run_schedule},
          {"pareto", "Makespan against failure rate, for many goals at once",
           "ninefold pareto examples/brakes.yaml --goals 1e-4/h,1e-9/h,1e-12/h",
           with_model(settings::pareto_parameters()), run_pareto},
          {"asil", "The cheapest ASIL decomposition",
           "ninefold asil examples/asil-six-tasks.yaml --reliability 0.95",
           with_model(settings::asil_parameters()), run_asil},
          {"fpga", "The front of redundancy against makespan on an FPGA",
           "ninefold fpga examples/virtex5.yaml --prefetch --deadline 1.5s",
           with_model(settings::fpga_parameters()), run_fpga}};
}

}  // namespace ninefold::cli
