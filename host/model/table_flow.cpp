#include "host/model/table_flow.hpp"

#include <cmath>

namespace ninefold {

TableFlow::TableFlow(const Model& model, const Schedule& schedule, std::vector<bool> wanted)
    : table(model, schedule), wanted_(std::move(wanted)), local_(model.edges.size()) {
  for (std::size_t edge = 0; edge < model.edges.size(); ++edge) {
    for (const Replica* source : table.replicas(model.edges[edge].from, 0))
      local_[edge].push_back(table.has_local_copy(edge, source->processor));
  }
  // A pass can only add a loss if the one before has added one that an earlier task hears of.
  std::vector<bool> seen(model.tasks.size());
  for (const int task : table.graph.order) {
    seen[task] = wanted_[task];
    const std::span<const int> out = table.graph.out.of(task);
    if (std::any_of(out.begin(), out.end(), [&](int edge) { return seen[model.edges[edge].to]; }))
      passes_ += static_cast<int>(table.replicas(task, 0).size());
  }
  list_steps();
}

void TableFlow::list_steps() {
  const double length = table.rates.hyperperiod;
  const auto lap_of = [&](std::size_t task, int job) {
    return std::floor(table.read(task, job) / length + 1e-12);
  };
  std::vector<double> phases(table.job_count());
  for (const int task : table.graph.order) {
    for (int job = 0; wanted_[task] && job < table.rates.jobs[task]; ++job) {
      steps_.push_back({task, job});
      phases[table.number(task, job)] = table.read(task, job) - lap_of(task, job) * length;
    }
  }
  const auto number = [&](const Step& step) { return table.number(step.task, step.job); };
  std::stable_sort(steps_.begin(), steps_.end(),
                   [&](const Step& a, const Step& b) { return phases[number(a)] < phases[number(b)]; });
  std::vector<bool> passed(phases.size());
  std::vector<bool> read_later(phases.size());
  for (Step& step : steps_) {
    for (const int edge : table.graph.in.of(step.task)) {
      const std::size_t from = table.model.edges[edge].from;
      std::int64_t source = table.source_job(edge, step.job);
      // Where jobs take no time, a cycle could close within an instant. Then the value before is meant.
      for (;; --source) {
        const auto [laps, job] = laps_and_job(source, table.rates.jobs[from]);
        const double back = lap_of(step.task, step.job) - lap_of(from, job) - static_cast<double>(laps);
        if (back < (passed[table.number(from, job)] ? 0 : 1)) continue;
        step.origins.push_back({job, static_cast<int>(std::min(back, 2.0))});
        if (back == 1) read_later[table.number(from, job)] = true;
        break;
      }
    }
    passed[number(step)] = true;
  }
  for (std::size_t i = steps_.size(); i-- > 0;) {
    Step& step = steps_[i];
    step.read_later = read_later[number(step)];
    const std::span<const int> edges = table.graph.in.of(step.task);
    for (std::size_t k = 0; step.read_later && k < edges.size(); ++k) {
      if (step.origins[k].laps_back == 0)
        read_later[table.number(table.model.edges[edges[k]].from, step.origins[k].job)] = true;
    }
  }
}

}  // namespace ninefold
