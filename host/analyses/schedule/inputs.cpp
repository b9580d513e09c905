#include "host/analyses/schedule/inputs.hpp"

#include "host/model/parts.hpp"
#include "host/model/place.hpp"
#include "host/model/validate.hpp"

namespace ninefold::analyses::schedule {

void require_schedule_inputs(const Model& model) {
  require_processor_rates(model);
  if (model.period && model.time_unit) require_permanent_rates(model);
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
