#include "host/core/limits.hpp"
#include "host/core/spellings.hpp"
#include "host/settings/options.hpp"

namespace ninefold::settings {
namespace {

const Parameter effort_flag{"--effort", "N", "Scale the work of the search (default: 1)"};

template <class Options>
Options searching(const Arguments& arguments) {
  Options options;
  options.effort = arguments.number("--effort", Range::positive).value_or(options.effort);
  options.seed = arguments.seed();
  return options;
}

Parameters scheduling_flags() {
  return {{"--max-replicas", "K", "At most K replicas of a task (default: 4)"},
          {"--method", "NAME", "search (default), or bsh for the published heuristic"},
          {"--no-routing", "", "Keep the placement, but send from replica to replica directly"},
          effort_flag};
}

template <class Options>
Options scheduling(const Arguments& arguments) {
  auto options = searching<Options>(arguments);
  options.max_replicas = arguments.integer("--max-replicas", 1, limits::count).value_or(options.max_replicas);
  options.method = arguments.choice("--method", schedule_method_names).value_or(options.method);
  options.routing = !arguments.has("--no-routing");
  return options;
}

}  // namespace

Parameters schedule_parameters() {
  return Parameters{{"--max-failure-rate", "X", "The goal as a failure rate, such as 1e-9/h or 1FIT"},
                    {"--max-failure-probability", "X", "The goal as a failure probability per iteration"},
                    {"--deadline", "T", "Find the most reliable schedule that ends by T"}} +
         scheduling_flags();
}

ScheduleOptions schedule_options(const Arguments& arguments, const Model& model) {
  auto options = scheduling<ScheduleOptions>(arguments);
  options.max_failure_rate = arguments.rate("--max-failure-rate", model);
  options.max_failure_probability = arguments.number("--max-failure-probability", Range::probability);
  options.deadline = arguments.time("--deadline", model);
  return options;
}

Parameters pareto_parameters() {
  return Parameters{{"--goals", "X,Y,...", "The goals (default: the range that the platform can reach)"},
                    {"--goal-kind", "KIND", "rate (default), or probability per iteration"}} +
         scheduling_flags();
}

ParetoOptions pareto_options(const Arguments& arguments, const Model& model) {
  auto options = scheduling<ParetoOptions>(arguments);
  options.goal_kind =
      arguments.choice("--goal-kind", names_of<GoalKind>("rate", "probability")).value_or(options.goal_kind);
  options.goals = arguments.list("--goals", [&](std::string_view text) {
    return options.goal_kind == GoalKind::failure_rate ? parse_rate(text, model.time_unit).value()
                                                       : parse_number(text, Range::probability);
  });
  return options;
}

Parameters asil_parameters() {
  return {{"--reliability", "R", "The goal as a reliability, such as 0.99"},
          {"--max-failure-probability", "X", "The goal as a failure probability"},
          {"--exposure", "CLASS", "The goal as an exposure class, E1 to E4"},
          {"--front", "", "List the whole front of cost against reliability"},
          {"--deadline", "T", "The allocation must also end by T"},
          {"--method", "NAME", "exact (default), or the paper's mdcrg or mdc"},
          effort_flag};
}

AsilOptions asil_options(const Arguments& arguments, const Model& model) {
  auto options = searching<AsilOptions>(arguments);
  options.reliability = arguments.number("--reliability", Range::probability);
  options.max_failure_probability = arguments.number("--max-failure-probability", Range::probability);
  options.exposure = arguments.choice("--exposure", exposure_names);
  options.front = arguments.has("--front");
  options.deadline = arguments.time("--deadline", model);
  options.method = arguments.choice("--method", asil_method_names).value_or(options.method);
  return options;
}

Parameters fpga_parameters() {
  return {{"--prefetch", "", "Configure tasks before their predecessors end"},
          {"--max-replicas", "K", "At most K replicas of a task (default: 3)"},
          {"--alpha", "A", "Choose between the shortest design (0) and the most reliable (1, default)"},
          {"--deadline", "T", "Choose the most reliable design that ends by T"},
          {"--max-failure-probability", "X", "Choose the shortest design that meets this"},
          {"--upset-rate", "X,Y,...", "Upsets a bit, such as 5e-3/day; several for an orbit"},
          {"--peak-upset-rate", "X", "The top of the adaptive rule's range (default: the highest rate)"},
          effort_flag};
}

FpgaOptions fpga_options(const Arguments& arguments, const Model& model) {
  auto options = searching<FpgaOptions>(arguments);
  options.prefetch = arguments.has("--prefetch");
  options.max_replicas = arguments.integer("--max-replicas", 1, limits::count).value_or(options.max_replicas);
  options.alpha = arguments.number("--alpha", Range::probability);
  options.deadline = arguments.time("--deadline", model);
  options.max_failure_probability = arguments.number("--max-failure-probability", Range::probability);
  options.upset_rates = arguments.list(
      "--upset-rate", [&](std::string_view text) { return parse_rate(text, model.time_unit); });
  options.peak_upset_rate = arguments.rate("--peak-upset-rate", model);
  return options;
}

}  // namespace ninefold::settings
