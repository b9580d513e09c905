#include "host/analyses/asil/timetable.hpp"

#include <algorithm>

#include "host/analyses/asil/inputs.hpp"

namespace ninefold::analyses::asil {

std::vector<int> rank_order(const Catalogue& catalogue, const Graph& graph, const WorkMeter& meter) {
  const Model& model = catalogue.model();
  std::vector<double> ranks(model.tasks.size());
  for (auto task = graph.order.rbegin(); task != graph.order.rend(); ++task) {
    // The mean WCET at the highest level that the task has.
    double sum = 0;
    int count = 0;
    meter.add(10 + 2 * model.processors.size());
    for (int level = kernels::scheme_levels - 1; count == 0; --level) {
      for (int ecu = 0; ecu < std::ssize(model.processors); ++ecu) {
        if (catalogue.wcet(*task, level, ecu) == kernels::infinity) continue;
        sum += catalogue.wcet(*task, level, ecu);
        ++count;
      }
    }
    for (const int edge : graph.out.of(*task)) {
      ranks[*task] =
          std::max(ranks[*task], message_time(model, model.edges[edge], meter) + ranks[model.edges[edge].to]);
    }
    ranks[*task] += sum / count;
  }
  std::vector<int> order = graph.order;
  std::stable_sort(order.begin(), order.end(),
                   meter.counting([&](int a, int b) { return ranks[a] > ranks[b]; }));
  return order;
}

Timetable::Timetable(const Catalogue& catalogue, const Graph& graph, const WorkMeter& meter)
    : catalogue_(catalogue),
      graph_(graph),
      meter_(meter),
      ecu_free_(catalogue.model().processors.size()),
      times_(graph.order.size()) {
  for (const Edge& edge : catalogue.model().edges)
    message_times_.push_back(message_time(catalogue.model(), edge, meter));
}

void Timetable::clear() {
  std::fill(ecu_free_.begin(), ecu_free_.end(), 0);
  end_sum_ = 0;
}

double Timetable::earliest_start(const Allocation& allocation, int task, int ecu) const {
  double start = ecu_free_[ecu];
  for (const int edge : graph_.in.of(task)) {
    const std::size_t from = catalogue_.model().edges[edge].from;
    for (int i = 0; i < times_[from].count; ++i) {
      start =
          std::max(start, times_[from].ends[i] + (allocation[from].ecu[i] == ecu ? 0 : message_times_[edge]));
    }
  }
  return start;
}

double Timetable::place(const Allocation& allocation, int task) {
  const Build& build = allocation[task];
  const kernels::Scheme scheme = catalogue_.scheme(task, build.slot);
  Times& times = times_[task];
  times.count = scheme.size();
  double last = 0;
  for (int i = 0; i < times.count; ++i) {
    times.starts[i] = earliest_start(allocation, task, build.ecu[i]);
    ecu_free_[build.ecu[i]] = times.ends[i] =
        times.starts[i] + catalogue_.wcet(task, scheme.level(i), build.ecu[i]);
    last = std::max(last, times.ends[i]);
  }
  end_sum_ += last;
  return last;
}

double Timetable::lay_out(const Allocation& allocation, const std::vector<int>& order) {
  meter_.add(5 * (order.size() + message_times_.size()));
  clear();
  double makespan = 0;
  for (const int task : order) makespan = std::max(makespan, place(allocation, task));
  return makespan;
}

double makespan_bound(const Catalogue& catalogue, const Graph& graph, const WorkMeter& meter) {
  const Model& model = catalogue.model();
  std::vector<double> ends(model.tasks.size());
  for (const int task : graph.order) {
    double shortest = kernels::infinity;
    meter.add(10 + 5 * model.processors.size());
    for (const Build& build : catalogue.exact()[task]) {
      for (int ecu = 0; ecu < std::ssize(model.processors); ++ecu) {
        shortest = std::min(shortest, catalogue.wcet(task, catalogue.scheme(task, build.slot).level(0), ecu));
      }
    }
    for (const int edge : graph.in.of(task)) ends[task] = std::max(ends[task], ends[model.edges[edge].from]);
    ends[task] += shortest;
  }
  return *std::max_element(ends.begin(), ends.end());
}

}  // namespace ninefold::analyses::asil
