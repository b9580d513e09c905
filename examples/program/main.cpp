// Builds a model in code, schedules it under a failure goal, and checks the result.
#include <iostream>
#include <ninefold/ninefold.hpp>

int main() try {
  using namespace ninefold;
  Model model{.name = "sense and act", .time_unit = TimeUnit::ms};
  for (const char* name : {"P1", "P2", "P3"})
    model.processors.push_back({.name = name, .failure_rate = 1e-6});
  connect(model, Topology::bus, Rate(1e-7));
  model.tasks = {{.name = "sense", .wcet = 2.0}, {.name = "act", .wcet = 3.0}};
  model.edges = {{.from = 0, .to = 1, .time = 0.5}};

  const ScheduleResult result = schedule(model, {.max_failure_rate = 1e-10});
  if (!result.feasible) {
    std::cerr << result.shortfall.value().reason << '\n';
    return 1;
  }
  std::cout << render(model, result, OutputFormat::table);
  return check(model, result).valid() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
