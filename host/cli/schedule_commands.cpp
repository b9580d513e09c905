#include <algorithm>
#include <limits>

#include "host/cli/commands.hpp"
#include "host/cli/invocation.hpp"
#include "host/core/spellings.hpp"

namespace ninefold::cli {
namespace {

Parameters method_flags() {
  return {{"--max-replicas", "K", "At most K replicas of a task (default: 4)"},
          {"--method", "NAME", "search (default), or bsh for the published heuristic"},
          {"--effort", "N", "Scale the work of the search (default: 1)"}};
}

template <class Options>
Options method_options(const Arguments& arguments, const Invocation& call) {
  Options options;
  options.max_replicas =
      arguments.integer("--max-replicas", 1, std::numeric_limits<int>::max()).value_or(options.max_replicas);
  options.method = arguments.choice("--method", schedule_method_names).value_or(options.method);
  options.effort = arguments.number("--effort", Range::positive).value_or(options.effort);
  options.seed = call.seed();
  options.control = call.control();
  return options;
}

ExitCode run_schedule(const Arguments& arguments) {
  const Invocation call(arguments);
  const Model model = call.model();
  auto options = method_options<ScheduleOptions>(arguments, call);
  options.max_failure_rate = call.rate("--max-failure-rate", model);
  options.max_failure_probability = arguments.number("--max-failure-probability", Range::probability);
  options.deadline = call.time("--deadline", model);
  const ScheduleResult result = schedule(model, options, call.executor());
  call.print(model, result);
  return call.conclude(result.complete, result.feasible, result.shortfall.value_or(Shortfall{}).reason);
}

ExitCode run_pareto(const Arguments& arguments) {
  const Invocation call(arguments);
  const Model model = call.model();
  auto options = method_options<ParetoOptions>(arguments, call);
  options.goal_kind =
      arguments.choice("--goal-kind", names_of<GoalKind>("rate", "probability")).value_or(options.goal_kind);
  options.goals = arguments.list("--goals", [&](std::string_view text) {
    return options.goal_kind == GoalKind::failure_rate ? parse_rate(text, model.time_unit).value()
                                                       : parse_number(text, Range::probability);
  });
  const ParetoResult result = pareto(model, options, call.executor());
  call.print(model, result);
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

}  // namespace

Command schedule_command() {
  return {
      "schedule", "One replicated schedule that meets a failure goal",
      "ninefold schedule examples/brakes.yaml --max-failure-rate 1e-9/h -o schedule.json",
      with_model(
          Parameters{{"--max-failure-rate", "X", "The goal as a failure rate, such as 1e-9/h or 1FIT"},
                     {"--max-failure-probability", "X", "The goal as a failure probability per iteration"},
                     {"--deadline", "T", "Find the most reliable schedule that ends by T"}} +
          method_flags()),
      run_schedule};
}

Command pareto_command() {
  return {"pareto", "Makespan against failure rate, for many goals at once",
          "ninefold pareto examples/brakes.yaml --goals 1e-4/h,1e-9/h,1e-12/h",
          with_model(
              Parameters{{"--goals", "X,Y,...", "The goals (default: the range that the platform can reach)"},
                         {"--goal-kind", "KIND", "rate (default), or probability per iteration"}} +
              method_flags()),
          run_pareto};
}

}  // namespace ninefold::cli
