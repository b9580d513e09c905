// How a design is exposed to faults.
#include "host/analyses/asil/inputs.hpp"
#include "host/injection/simulation.hpp"

namespace ninefold {
namespace analyses::asil {
using namespace injection;
namespace {

Subject subject_of(const Model& model, const AsilResult& allocation) {
  SubjectBuilder builder;
  std::vector<std::vector<int>> groups;
  for (const AsilTask& entry : allocation.tasks) {
    groups.emplace_back();
    for (const AsilReplica& replica : entry.replicas) {
      const double wcet = level_wcet(model, model.tasks[entry.task], replica.asil, replica.processor).value();
      groups.back().push_back(builder.unit({on_processor(model, entry.task, replica.processor, wcet)}));
    }
  }
  return blocks(builder, groups);
}

}  // namespace
}  // namespace analyses::asil

using namespace analyses::asil;

SimulateResult simulate(const Model& model, const AsilResult& allocation, const SimulateOptions& options,
                        const Executor& executor) {
  const AsilCheck checked = check(model, allocation);
  require_sound(checked);
  return run_on(subject_of(model, allocation), checked.figures.value().failure_probability, checked.ignored,
                options, executor);
}

}  // namespace ninefold
