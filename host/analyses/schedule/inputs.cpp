#include "host/analyses/schedule/inputs.hpp"

#include <algorithm>

#include "host/model/job_table.hpp"
#include "host/model/parts.hpp"
#include "host/model/place.hpp"
#include "host/model/validate.hpp"

namespace ninefold::analyses::schedule {

void validate_for(const Model& model, const Schedule& schedule) {
  const Graph graph = validated_with_cycles(model);
  if (!is_table(model, schedule)) graph.require_acyclic(model);
}

bool has_constraints(const Model& model) {
  return !model.apart.empty() || !model.together.empty() ||
         std::any_of(model.tasks.begin(), model.tasks.end(), [](const Task& task) {
           return task.processor || !task.placement.empty() || task.min_replicas || task.max_replicas ||
                  task.offset > 0 || task.deadline;
         });
}

void require_schedule_inputs(const Model& model) {
  require_processor_rates(model);
  if (model.time_unit && has_cycle_time(model)) require_permanent_rates(model);
  for (const Link& link : model.links) {
    if (!link.failure_rate && !model.edges.empty()) {
      fail(place(model, link), "it has no failure_rate; give one in the model, or pass --link-failure-rate");
    }
  }
  for (const Task& task : model.tasks) {
    if (task.wcet.empty())
      fail(place(model, task), "it has no wcet; give a time, or a map from processor to time");
  }
}

}  // namespace ninefold::analyses::schedule
