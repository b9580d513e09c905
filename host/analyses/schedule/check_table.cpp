#include "host/analyses/schedule/check_table.hpp"

#include <algorithm>
#include <iterator>

#include "host/core/text.hpp"
#include "host/model/place.hpp"

namespace ninefold::analyses::schedule {
namespace {

void check_job_numbers(const ScheduleParts& parts, Findings& findings) {
  const Rates rates(parts.model);
  const auto check = [&](const auto& part, std::size_t task) {
    if (part.job < 0 || part.job >= rates.jobs[task])
      findings.add("job_unexpected", "{} is outside the hyperperiod, in which {} has the jobs 0 to {}",
                   describe(parts.model, part), quote(parts.model.tasks[task].name), rates.jobs[task] - 1);
  };
  for (const Replica& replica : parts.schedule.replicas) check(replica, replica.task);
  for (const Transfer& transfer : parts.schedule.transfers)
    check(transfer, parts.model.edges[transfer.edge].from);
}

bool same_way(const Transfer* a, const Transfer* b) {
  return a->leg == b->leg && a->source == b->source && a->target == b->target &&
         std::equal(a->hops.begin(), a->hops.end(), b->hops.begin(), b->hops.end(),
                    [](const Hop& x, const Hop& y) { return x.link == y.link && x.via == y.via; });
}

void check_likeness(const ScheduleParts& parts, const JobTable& table, Findings& findings) {
  const Model& model = parts.model;
  for (std::size_t task = 0; task < model.tasks.size(); ++task) {
    for (int job = 1; job < table.rates.jobs[task]; ++job) {
      parts.meter.add(10);
      if (std::ranges::equal(table.replicas(task, job), table.replicas(task, 0),
                             [](const Replica* a, const Replica* b) { return a->processor == b->processor; }))
        continue;
      const bool missing = table.replicas(task, job).empty();
      findings.add(missing ? "job_missing" : "job_placement", "job {} of task {} {}", job,
                   quote(model.tasks[task].name),
                   missing ? "has no replica" : "runs on other processors than job 0");
      break;
    }
  }
  for (std::size_t edge = 0; edge < model.edges.size(); ++edge) {
    for (int job = 1; job < table.rates.jobs[model.edges[edge].from]; ++job) {
      if (std::ranges::equal(table.transfers(edge, job), table.transfers(edge, 0), same_way)) continue;
      findings.add("job_wiring", "edge {} has other transfers in job {} than in job 0",
                   edge_name(model, model.edges[edge]), job);
      break;
    }
  }
  for (const Replica& replica : parts.schedule.replicas) {
    if (!in_range(replica.start, replica.end))
      findings.add("time_range", "{} has a negative or infinite time", describe(model, replica));
  }
  for (const Transfer& transfer : parts.schedule.transfers) {
    if (transfer.leg != Leg::direct)
      findings.add("transfer_unexpected", "{} needs a router, and a table has none",
                   describe(model, transfer));
    if (!std::all_of(transfer.hops.begin(), transfer.hops.end(),
                     [](const Hop& hop) { return in_range(hop.start, hop.end); }))
      findings.add("time_range", "{} has a negative or infinite time", describe(model, transfer));
  }
}

void check_windows(const JobTable& table, std::size_t task, Findings& findings) {
  const Model& model = table.model;
  const int jobs = table.rates.jobs[task];
  for (int job = 0; job < jobs; ++job) {
    const double release = table.rates.release(task, job);
    const double due = release + table.rates.deadline(task);
    for (const Replica* replica : table.replicas(task, job)) {
      if (earlier(replica->start, release))
        findings.add("offset", "{} starts at {}, before its release at {}", describe(model, *replica),
                     replica->start.value(), release);
      if (!in_time(model, replica->end, due))
        findings.add("task_deadline", "{} ends at {}, but is due at {}", describe(model, *replica),
                     replica->end.value(), due);
    }
    // Only where deadlines lie beyond periods can this be broken alone.
    const double next = table.read(task, (job + 1) % jobs) + (job + 1 == jobs ? table.rates.hyperperiod : 0);
    if (table.rates.deadline(task) > table.rates.period[task] && !in_time(model, table.end(task, job), next))
      findings.add("job_order", "job {} of task {} ends at {}, after the next has started at {}", job,
                   quote(model.tasks[task].name), table.end(task, job), next);
  }
}

void check_sending(const JobTable& table, std::size_t edge, int job, Findings& findings) {
  const Model& model = table.model;
  const Edge& ends = model.edges[edge];
  const auto transfers = table.transfers(edge, job);
  for (const Transfer* transfer : transfers) {
    for (const Replica* source : table.replicas(ends.from, job)) {
      if (source->processor == transfer->source && earlier(transfer->hops.front().start, source->end))
        findings.add("transfer_early", "{} starts at {}, before its replica ends at {}",
                     describe(model, *transfer), transfer->hops.front().start.value(), source->end.value());
    }
    const double period_end = table.rates.release(ends.from, job + 1);
    if (table.rates.sampled[edge] && !in_time(model, transfer->hops.back().end, period_end))
      findings.add("transfer_late", "{} arrives at {}, after its sender's period has ended at {}",
                   describe(model, *transfer), transfer->hops.back().end.value(), period_end);
  }
  if (table.rates.sampled[edge]) return;
  for (const Replica* target : table.replicas(ends.to, job)) {
    std::optional<Time> ready;
    for (const Transfer* transfer : transfers) {
      if (transfer->target == target->processor)
        ready = std::max(ready.value_or(0), transfer->hops.back().end);
    }
    // It need not wait for the replica on its own processor if it has another copy.
    for (const Replica* source : table.replicas(ends.from, job)) {
      if (!ready && source->processor == target->processor) ready = source->end;
    }
    if (earlier(target->start, ready.value_or(0)))
      findings.add("replica_early", "{} starts at {}, before the data of {} is there at {}",
                   describe(model, *target), target->start.value(), quote(model.tasks[ends.from].name),
                   ready.value_or(0).value());
  }
}

double latency_of(const JobTable& table, const Chain& chain, const WorkMeter& meter) {
  const Rates& rates = table.rates;
  const auto read = [&](std::size_t task, std::int64_t job) {
    const auto [laps, own] = laps_and_job(job, rates.jobs[task]);
    return table.read(task, own) + static_cast<double>(laps) * rates.hyperperiod;
  };
  double worst = 0;
  for (int first = 0; first < rates.jobs[chain.tasks.front()]; ++first) {
    meter.add(40 * chain.tasks.size());
    std::int64_t job = first;
    for (std::size_t i = 1; i < chain.tasks.size(); ++i) {
      const std::size_t reader = chain.tasks[i];
      const int edge = table.graph.edge_between(table.model, chain.tasks[i - 1], reader);
      if (!rates.sampled[edge]) continue;
      const double time = table.written(edge, job);
      // No earlier one reads so late.
      job = static_cast<std::int64_t>(
          std::floor((time - rates.release(reader, 0) - rates.deadline(reader)) / rates.period[reader]));
      while (earlier(read(reader, job) + rates.hyperperiod, time + rates.hyperperiod)) ++job;
    }
    const auto [laps, own] = laps_and_job(job, rates.jobs[chain.tasks.back()]);
    worst =
        std::max(worst, table.end(chain.tasks.back(), own) + static_cast<double>(laps) * rates.hyperperiod -
                            read(chain.tasks.front(), first - 1));
  }
  return worst;
}

}  // namespace

Schedule first_jobs(const Schedule& table) {
  Schedule first;
  const auto is_first = [](const auto& part) { return part.job == 0; };
  std::copy_if(table.replicas.begin(), table.replicas.end(), std::back_inserter(first.replicas), is_first);
  std::copy_if(table.transfers.begin(), table.transfers.end(), std::back_inserter(first.transfers), is_first);
  return first;
}

bool check_table(ScheduleParts& parts, Findings& findings) {
  const std::size_t before = findings.count();
  check_job_numbers(parts, findings);
  if (findings.count() > before) return false;
  const JobTable table(parts.model, parts.schedule);
  check_likeness(parts, table, findings);
  const Schedule first = first_jobs(parts.schedule);
  if (findings.count() == before) check_structure(ScheduleParts(parts.model, first, parts.meter), findings);
  if (findings.count() > before) return false;
  parts.transmissions.emplace(parts.model, parts.schedule, parts.meter);
  check_occupation(parts, table.rates.hyperperiod, findings);
  for (std::size_t task = 0; task < parts.model.tasks.size(); ++task) check_windows(table, task, findings);
  for (std::size_t edge = 0; edge < parts.model.edges.size(); ++edge) {
    parts.meter.add(20 * parts.transfers[edge].size());
    for (int job = 0; job < table.rates.jobs[parts.model.edges[edge].from]; ++job)
      check_sending(table, edge, job, findings);
  }
  // Latencies and losses follow the values from job to job, which needs the jobs in their periods.
  return findings.count() == before;
}

std::vector<ChainLatency> latencies_of(const JobTable& table, const ScheduleParts& parts) {
  std::vector<ChainLatency> latencies;
  latencies.reserve(parts.model.chains.size());
  for (const Chain& chain : parts.model.chains) {
    // Differences of large times have noise in their last digits.
    latencies.push_back(
        {chain.name, std::stod(fmt::format("{:.10g}", latency_of(table, chain, parts.meter)))});
  }
  return latencies;
}

void compute_table_figures(const ScheduleParts& parts, ScheduleCheck& result) {
  const Model& model = parts.model;
  const JobTable table(model, parts.schedule);
  ScheduleFigures figures{0, NAN, NAN};
  TableFigures own{table.rates.hyperperiod, 1};
  long double busy = 0;
  for (std::size_t task = 0; task < model.tasks.size(); ++task) {
    double all_fail = 1;
    for (const Replica* replica : table.replicas(task, 0)) {
      const double wcet = parts.duration(*replica);
      busy += static_cast<long double>(wcet) * table.rates.jobs[task];
      all_fail *= -std::expm1(-wcet * model.processors[replica->processor].failure_rate.value().value());
      ++figures.mean_replicas;
    }
    result.task_failure.emplace_back(-std::expm1(table.rates.jobs[task] * std::log1p(-all_fail)));
    for (int job = 0; job < table.rates.jobs[task]; ++job) {
      figures.makespan = std::max<Time>(figures.makespan, table.end(task, job));
      own.slack = std::min(own.slack, 1 - (table.end(task, job) - table.rates.release(task, job)) /
                                              table.rates.deadline(task));
    }
  }
  for (const Transfer& transfer : parts.schedule.transfers) {
    for (std::size_t h = 0; h < transfer.hops.size(); ++h)
      busy += parts.repeats(transfer, h) ? 0 : parts.duration(transfer, transfer.hops[h]);
  }
  own.chains = latencies_of(table, parts);
  for (std::size_t i = 0; i < model.chains.size(); ++i) {
    if (const std::optional<Time> most = model.chains[i].max_latency)
      own.slack = std::min(own.slack, 1 - own.chains[i].latency.value() / most->value());
  }
  own.slack = std::round(own.slack * 1e9) / 1e9 + 0.0;
  figures.mean_replicas /= static_cast<double>(model.tasks.size());
  figures.utilization = static_cast<double>(busy);
  figures.table = std::move(own);
  result.figures = std::move(figures);
}

void check_latencies(const Model& model, const TableFigures& found, Findings& findings) {
  for (std::size_t i = 0; i < model.chains.size(); ++i) {
    const Chain& chain = model.chains[i];
    if (chain.max_latency && found.chains[i].latency > chain.max_latency->value() * (1 + 1e-10))
      findings.add("latency", "chain {} has a latency of {}, but may have {}", quote(chain.name),
                   found.chains[i].latency.value(), chain.max_latency->value());
  }
}

void compare_table_figures(const TableFigures& stated, const std::optional<TableFigures>& found,
                           Findings& findings) {
  if (!found)
    return findings.add("figure", "it states the figures of a table, but is none, or the model has one rate");
  findings.compare("hyperperiod", stated.hyperperiod.value(), found->hyperperiod.value());
  if (std::abs(stated.slack - found->slack) > 2 * nine_digits)
    findings.compare("slack", stated.slack, found->slack);
  for (const ChainLatency& chain : stated.chains) {
    const auto own = std::find_if(found->chains.begin(), found->chains.end(),
                                  [&](const ChainLatency& other) { return other.name == chain.name; });
    if (own == found->chains.end()) {
      findings.add("figure", "it states a latency of chain {}, which the model does not have",
                   quote(chain.name));
    } else {
      findings.compare("the latency of chain " + quote(chain.name), chain.latency.value(),
                       own->latency.value());
    }
  }
}

}  // namespace ninefold::analyses::schedule
