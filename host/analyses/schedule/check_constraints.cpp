// The model's constraints, a placement and the tolerance, each as the manual words it.
#include <algorithm>
#include <bitset>
#include <utility>

#include "host/analyses/fault_text.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/check_table.hpp"
#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/faults/cut_sets.hpp"

namespace ninefold::analyses::schedule {
namespace {

using Hosts = std::bitset<limits::processors>;

Hosts hosts_of(const ScheduleParts& parts, std::size_t task) {
  Hosts hosts;
  for (const Replica* replica : parts.replicas[task]) hosts.set(replica->processor);
  return hosts;
}

std::string listed(const Model& model, const Hosts& hosts) {
  std::vector<PlatformPart> named;
  for (std::size_t p = 0; p < model.processors.size(); ++p) {
    if (hosts[p]) named.push_back({PartKind::processor, p});
  }
  return names_text(model, named);
}

void check_hosts(const ScheduleParts& parts, std::size_t task, const Hosts& stated, Findings& findings) {
  if (stated.none() || stated == hosts_of(parts, task)) return;
  findings.add("placement", "task {} runs on {}, but is placed on {}", quote(parts.model.tasks[task].name),
               listed(parts.model, hosts_of(parts, task)), listed(parts.model, stated));
}

void check_task(const ScheduleParts& parts, std::size_t index, Findings& findings) {
  const Model& model = parts.model;
  const Task& task = model.tasks[index];
  parts.meter.add(10);
  Hosts stated;
  for (const std::size_t p : task.placement) stated.set(p);
  if (task.processor) stated.set(*task.processor);
  check_hosts(parts, index, stated, findings);
  const auto count = static_cast<int>(parts.replicas[index].size());
  if (count < task.min_replicas.value_or(0))
    findings.add("min_replicas", "task {} has {} replicas, but must have {}", quote(task.name), count,
                 task.min_replicas.value());
  if (count > task.max_replicas.value_or(count))
    findings.add("max_replicas", "task {} has {} replicas, but may have {}", quote(task.name), count,
                 task.max_replicas.value());
  for (const Replica* replica : parts.replicas[index]) {
    if (earlier(replica->start, task.offset))
      findings.add("offset", "{} starts at {}, before its offset of {}", describe(model, *replica),
                   replica->start.value(), task.offset.value());
    const double due = task.offset.value() + task.deadline.value_or(INFINITY).value();
    if (!in_time(model, replica->end, due))
      findings.add("task_deadline", "{} ends at {}, but is due at {}", describe(model, *replica),
                   replica->end.value(), due);
  }
}

void check_groups(const ScheduleParts& parts, Findings& findings) {
  const Model& model = parts.model;
  for (const std::vector<std::size_t>& group : model.together) {
    for (const std::size_t task : group) {
      if (hosts_of(parts, task) == hosts_of(parts, group.front())) continue;
      findings.add("together", "tasks {} and {} must have the same processors, but do not",
                   quote(model.tasks[group.front()].name), quote(model.tasks[task].name));
    }
  }
  for (const std::vector<std::size_t>& group : model.apart) {
    std::vector<std::optional<std::size_t>> guest(model.processors.size());
    for (const std::size_t task : group) {
      for (const Replica* replica : parts.replicas[task]) {
        if (const std::optional<std::size_t> other = std::exchange(guest[replica->processor], task))
          findings.add("apart", "{} must keep apart from task {}, which runs there too",
                       describe(model, *replica), quote(model.tasks[*other].name));
      }
    }
  }
}

void check_lanes(const ScheduleParts& parts, const Groups<PlacedReplica>& rows, std::size_t edge,
                 bool sampled, Findings& findings) {
  const Model& model = parts.model;
  const auto sources = rows[model.edges[edge].from];
  const auto transfers = parts.transfers[edge];
  for (const PlacedReplica* target : rows[model.edges[edge].to]) {
    const Replica* listener = parts.replica_on(target->task, target->processor);
    const bool own_lane = std::any_of(sources.begin(), sources.end(),
                                      [&](const PlacedReplica* one) { return one->lane == target->lane; });
    for (const PlacedReplica* source : sources) {
      const Replica* speaker = parts.replica_on(source->task, source->processor);
      if (listener == nullptr || speaker == nullptr) continue;
      const bool should = target->lane.empty() || source->lane == (own_lane ? target->lane : "");
      const bool sent =
          !parts.direct || std::any_of(transfers.begin(), transfers.end(), [&](const Transfer* one) {
            return one->source == source->processor && one->target == target->processor;
          });
      const bool local =
          sampled ? speaker->processor == listener->processor : is_local_copy(*speaker, *listener, transfers);
      if (should ? sent || local : !sent) continue;
      findings.add("lane", "by the placement, {} must {}listen to {}", describe(model, *listener),
                   should ? "" : "not ", describe(model, *speaker));
    }
  }
}

}  // namespace

void check_constraints(const Model& model, const Schedule& schedule, const Placement& placement,
                       std::vector<Violation>& violations, const WorkMeter& meter) {
  const bool table = is_table(model, schedule);
  const Schedule first = table ? first_jobs(schedule) : Schedule{};
  const std::vector<bool> sampled = table ? Rates(model).sampled : std::vector<bool>(model.edges.size());
  const ScheduleParts parts(model, table ? first : schedule, meter);
  Findings findings(violations);
  for (const PlacedReplica& row : placement.replicas) {
    require_index("task", row.task, model.tasks.size());
    require_index("processor", row.processor, model.processors.size());
  }
  const Groups<PlacedReplica> rows(placement.replicas, &PlacedReplica::task, model.tasks.size());
  for (std::size_t task = 0; task < model.tasks.size(); ++task) {
    check_task(parts, task, findings);
    Hosts placed;
    for (const PlacedReplica* row : rows[task]) placed.set(row->processor);
    check_hosts(parts, task, placed, findings);
  }
  check_groups(parts, findings);
  for (std::size_t edge = 0; edge < model.edges.size(); ++edge)
    check_lanes(parts, rows, edge, sampled[edge], findings);
}

void check_tolerance(const kernels::Context& context, const Model& model, const Schedule& schedule,
                     int faults, std::vector<Violation>& violations) {
  if (faults == 0) return;
  const faults::Circuit circuit = faults::permanent_circuit(model, schedule, context.meter());
  faults::CutSetSearch search(context, circuit);
  const auto settled = [&] {
    return search.sets().size() > 0 || search.order() >= faults || search.finished();
  };
  while (!settled() && search.advance(2e10)) {
  }
  Findings findings(violations);
  if (!settled())
    findings.add("tolerance", "there are too many sets of {} faults to verify that none is fatal", faults);
  if (search.sets().size() == 0) return;
  std::vector<PlatformPart> fatal;
  for (const int part : search.sets()[0]) fatal.push_back(circuit.parts[part]);
  findings.add("tolerance", "a safety-related task is lost with {}, although {} to be tolerated",
               names_text(model, fatal), faults == 1 ? "1 fault is" : fmt::format("{} faults are", faults));
}

}  // namespace ninefold::analyses::schedule
