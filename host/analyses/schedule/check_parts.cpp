#include "host/analyses/schedule/check_parts.hpp"

#include "host/analyses/schedule/analysis.hpp"
#include "host/model/job_table.hpp"
#include "host/model/place.hpp"

namespace ninefold::analyses::schedule {
namespace {

const Schedule& with_valid_indices(const Model& model, const Schedule& schedule) {
  for (const Replica& replica : schedule.replicas) {
    require_index("task", replica.task, model.tasks.size());
    require_index("processor", replica.processor, model.processors.size());
  }
  for (const Router& router : schedule.routers) {
    require_index("edge", router.edge, model.edges.size());
    require_index("processor", router.processor, model.processors.size());
  }
  for (const Transfer& transfer : schedule.transfers) {
    require_index("edge", transfer.edge, model.edges.size());
    require_index("processor", transfer.source, model.processors.size());
    require_index("processor", transfer.target, model.processors.size());
    for (const Hop& hop : transfer.hops) {
      require_index("link", hop.link, model.links.size());
      if (hop.via) require_index("processor", *hop.via, model.processors.size());
    }
  }
  return schedule;
}

}  // namespace

ScheduleParts::ScheduleParts(const Model& of_model, const Schedule& of_schedule, const WorkMeter& of_work)
    : model(of_model),
      schedule(with_valid_indices(of_model, of_schedule)),
      replicas(schedule.replicas, &Replica::task, model.tasks.size()),
      routers(schedule.routers, &Router::edge, model.edges.size()),
      transfers(schedule.transfers, &Transfer::edge, model.edges.size()),
      direct(is_direct(model, schedule)),
      table(is_table(model, schedule)),
      meter(of_work) {}

std::string describe(const Model& model, const Replica& replica) {
  return fmt::format("{}task {} on {}", replica.job != 0 ? fmt::format("job {} of ", replica.job) : "",
                     quote(model.tasks[replica.task].name), quote(model.processors[replica.processor].name));
}

std::string describe(const Model& model, const Transfer& transfer) {
  return fmt::format("the {} transfer of {} from {} to {}{}", leg_names[transfer.leg],
                     edge_name(model, model.edges[transfer.edge]),
                     quote(model.processors[transfer.source].name),
                     quote(model.processors[transfer.target].name),
                     transfer.job != 0 ? fmt::format(" in job {}", transfer.job) : "");
}

}  // namespace ninefold::analyses::schedule
