#include "host/analyses/fpga/space.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/decimal_grid.hpp"
#include "host/core/limits.hpp"
#include "kernels/common/evaluate_designs/fpga_timeline.hpp"

namespace ninefold::analyses::fpga {

Space::Space(const Model& model, const Graph& graph, const FpgaOptions& options, Rate upset_rate,
             const WorkMeter& meter) {
  const std::vector<Footprint> tasks = footprints(model);
  order = configuration_order(model, graph, tasks, meter);
  std::vector<double> times;
  double total = 0;
  for (const Footprint& task : tasks) {
    times.insert(times.end(), {task.config_delay, task.wcet});
    total += limits::replicas * task.config_delay + task.wcet;
  }
  const std::optional<double> scale = decimal_scale(times, total);
  time_scale = scale.value_or(1);
  const auto scaled = [&](double time) { return scale ? std::round(time * *scale) : time; };

  const std::int64_t columns = model.fpga.value().columns;
  problem = {static_cast<int>(tasks.size()), static_cast<double>(columns), options.prefetch, {}, {0}};
  std::vector<int> position(tasks.size());
  for (const int task : order) {
    const Footprint& own = tasks[task];
    meter.add(50 + graph.in.of(task).size());
    position[task] = static_cast<int>(problem.tasks.size());
    problem.tasks.push_back({static_cast<double>(own.columns), scaled(own.config_delay), scaled(own.wcet),
                             std::min(upset_rate.value() * own.sensitive_bits / time_scale, 1e200)});
    for (const int edge : graph.in.of(task)) problem.predecessors.push_back(position[model.edges[edge].from]);
    problem.predecessors_begin.push_back(static_cast<int>(problem.predecessors.size()));
    room.push_back(
        static_cast<std::uint8_t>(std::min<std::int64_t>(columns / own.columns, limits::replicas)));
    most.push_back(std::min(room.back(), static_cast<std::uint8_t>(options.max_replicas)));
    for (int count = 0; count <= limits::replicas; ++count) {
      least_failures_.push_back(
          count > most.back()
              ? 0
              : kernels::replicas_fail(problem.tasks.back(), problem.tasks.back().wcet, count));
    }
  }
}

FpgaDesign Space::design(CountsView counts, std::vector<FpgaSlot>* time_table, const WorkMeter& meter) const {
  meter.add(problem.predecessors.size());
  std::vector<double> ends(counts.size());
  std::vector<kernels::ResidentTask> residents(counts.size());
  kernels::FpgaTimeline timeline{ends.data(), residents.data()};
  FpgaDesign result{std::vector<int>(counts.size())};
  double failure = 0;
  for (int task = 0; task < problem.size; ++task) {
    const kernels::TaskTimes times = timeline.place(problem, task, counts[task]);
    meter.add(15 + timeline.tenant_count / 4);
    const double own = kernels::task_fails(problem.tasks[task], times, counts[task]);
    failure = kernels::either_fails(failure, own);
    result.replicas[order[task]] = counts[task];
    if (time_table == nullptr) continue;
    time_table->push_back({static_cast<std::size_t>(order[task]),
                           static_cast<std::int64_t>(counts[task] * problem.tasks[task].columns),
                           times.config_start / time_scale, times.config_end / time_scale,
                           times.start / time_scale, times.end / time_scale, own});
  }
  const double makespan = timeline.makespan / time_scale;
  result.figures = {makespan, failure, failure > 0 ? makespan / failure : kernels::infinity};
  return result;
}

double Archive::failure_to_beat(double makespan) const {
  const auto later = std::partition_point(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return entry.figures.makespan <= makespan;
  });
  return later == entries_.begin() ? kernels::infinity
                                   : (later - 1)->figures.failure * kernels::clearly_lower;
}

bool Archive::offer(const kernels::DesignFigures& figures, CountsView counts) {
  if (figures.failure >= failure_to_beat(figures.makespan)) return false;
  const auto first = std::partition_point(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return entry.figures.makespan < figures.makespan;
  });
  const auto last = std::find_if(first, entries_.end(), [&](const Entry& entry) {
    return entry.figures.failure < figures.failure * kernels::clearly_lower;
  });
  entries_.insert(entries_.erase(first, last), {figures, {counts.begin(), counts.end()}});
  return true;
}

std::size_t Archive::offer_all(const kernels::Context& context, const Space& space, CountsView designs) {
  const std::vector<kernels::DesignFigures> figures =
      kernels::evaluate_designs(context, space.problem, designs);
  std::size_t entered = 0;
  for (std::size_t i = 0; i < figures.size(); ++i)
    entered += offer(figures[i], designs.subspan(i * space.order.size(), space.order.size())) ? 1 : 0;
  return entered;
}

void Archive::thin(std::size_t size) {
  while (entries_.size() > size) {
    std::size_t kept = 1;
    for (std::size_t i = 2; i < entries_.size(); ++i) {
      if (i % 2 == 0 || i + 1 == entries_.size()) entries_[kept++] = std::move(entries_[i]);
    }
    entries_.resize(kept);
  }
}

}  // namespace ninefold::analyses::fpga
