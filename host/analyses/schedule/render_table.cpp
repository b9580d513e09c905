#include "host/analyses/schedule/render_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/schedule/analysis.hpp"
#include "host/model/job_table.hpp"

namespace ninefold::analyses::schedule {
using namespace output;

TableRows chain_rows(const Model& model, const TableFigures& figures) {
  TableRows made{{"chain", time_title(model, "latency"), "allowed"}};
  for (std::size_t i = 0; i < figures.chains.size(); ++i)
    made.rows.push_back({figures.chains[i].name, figures.chains[i].latency,
                         i < model.chains.size() ? model.chains[i].max_latency : std::nullopt});
  return made;
}

TableRows task_rows(const Model& model, const Schedule& schedule) {
  const Rates rates(model);
  std::vector<std::string> hosts(model.tasks.size());
  std::vector<double> worst(hosts.size());
  for (const Replica& replica : schedule.replicas) {
    std::string& own = hosts.at(replica.task);
    if (replica.job == 0)
      own.append(own.empty() ? "" : ", ").append(model.processors.at(replica.processor).name);
    worst[replica.task] =
        std::max(worst[replica.task], replica.end.value() - rates.release(replica.task, replica.job));
  }
  TableRows made{{"task", time_title(model, "period"), "deadline", "ends within", "runs on"}};
  for (std::size_t task = 0; task < hosts.size(); ++task)
    made.rows.push_back(
        {model.tasks[task].name, rates.period[task], rates.deadline(task), worst[task], hosts[task]});
  return made;
}

std::string slack_text(const TableFigures& figures) {
  return fmt::format("{:.1f}%", std::floor(1000 * figures.slack + 1e-6) / 10);
}

std::string table_csv(const Model& model, const Schedule& schedule) {
  std::vector<std::pair<std::pair<std::size_t, double>, std::string>> lines;
  const auto task = [&](std::size_t index) { return Cell(model.tasks[index].name); };
  const auto processor = [&](std::size_t index) { return Cell(model.processors[index].name); };
  for (const Replica& replica : schedule.replicas) {
    lines.emplace_back(std::pair(replica.processor, replica.start.value()),
                       csv_line({"replica",
                                 task(replica.task),
                                 {},
                                 processor(replica.processor),
                                 {},
                                 {},
                                 replica.start,
                                 replica.end,
                                 replica.job}));
  }
  for (const Transfer& transfer : schedule.transfers) {
    const Edge& edge = model.edges[transfer.edge];
    for (const Hop& hop : transfer.hops) {
      lines.emplace_back(std::pair(model.processors.size() + hop.link, hop.start.value()),
                         csv_line({leg_names[transfer.leg], task(edge.from), task(edge.to),
                                   model.links[hop.link].name, processor(transfer.source),
                                   processor(transfer.target), hop.start, hop.end, transfer.job}));
    }
  }
  std::stable_sort(lines.begin(), lines.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  std::string text = csv_line({"kind", "task", "to", "resource", "source", "target", "start", "end", "job"});
  for (const auto& line : lines) text += line.second;
  return text;
}

std::string aligned(const TableRows& rows) {
  Table table(rows.titles);
  for (const std::vector<Cell>& row : rows.rows) table.add(row);
  return rows.rows.empty() ? "" : "\n" + table.aligned();
}

}  // namespace ninefold::analyses::schedule
