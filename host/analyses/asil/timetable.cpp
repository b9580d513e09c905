#include "host/analyses/asil/timetable.hpp"

#include <algorithm>

namespace ninefold::analyses::asil {
namespace {

/// An edge's weight in the ranks, before any ECU is known.
double longest_hop(const Model& model, const Edge& edge, const WorkMeter& meter) {
  meter.add(10 + (edge.data ? model.links.size() : edge.time.entries().size()));
  double time = edge.time.everywhere().value_or(0).value();
  for (const Timing::Entry& entry : edge.time.entries()) time = std::max(time, entry.time.value());
  if (!edge.data) return time;
  for (const Link& link : model.links) time = std::max(time, *edge.data / link.bandwidth);
  return model.links.empty() ? *edge.data : time;
}

}  // namespace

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
          std::max(ranks[*task], longest_hop(model, model.edges[edge], meter) + ranks[model.edges[edge].to]);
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
      message_times_(catalogue.model(), meter),
      ecu_free_(catalogue.model().processors.size()),
      times_(graph.order.size()) {}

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
          std::max(start, times_[from].ends[i] + message_times_.between(edge, allocation[from].ecu[i], ecu));
    }
  }
  return start;
}

double Timetable::place(const Allocation& allocation, int task) {
  const Build& build = allocation[task];
  const Scheme scheme = catalogue_.scheme(task, build.slot);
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
  meter_.add(5 * (order.size() + catalogue_.model().edges.size()));
  clear();
  double makespan = 0;
  for (const int task : order) makespan = std::max(makespan, place(allocation, task));
  return makespan;
}

std::vector<int> Timetable::unjoined(const Allocation& allocation) const {
  std::vector<int> edges;
  for (int e = 0; e < std::ssize(catalogue_.model().edges); ++e) {
    meter_.add(10);
    const Edge& edge = catalogue_.model().edges[e];
    for (int i = 0; i < times_[edge.from].count; ++i) {
      for (int j = 0; j < times_[edge.to].count; ++j) {
        if (message_times_.between(e, allocation[edge.from].ecu[i], allocation[edge.to].ecu[j]) ==
            kernels::infinity)
          edges.push_back(e);
      }
    }
  }
  return edges;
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
