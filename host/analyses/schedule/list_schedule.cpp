#include "host/analyses/schedule/list_schedule.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "host/core/bookings.hpp"
#include "kernels/common/plan_view.hpp"
#include "kernels/common/timeline.hpp"

namespace ninefold::analyses::schedule {
namespace {

using kernels::EntryKind;
using kernels::infinity;
using kernels::ReplicaSet;
using kernels::ReplicaTimes;

/// In a backward pass, inputs are outputs, sources are targets, and data goes the other way.
class ListPass {
 public:
  ListPass(const Packed& packed, const Graph& graph, const ListSchedule* before, const WorkMeter& meter)
      : packed_(packed),
        problem_(packed.problem.view(kernels::InPlace{})),
        graph_(graph),
        before_(before),
        meter_(meter),
        backward_(before != nullptr && !before->backward),
        processors_(problem_.processors),
        links_(problem_.links),
        ends_(static_cast<std::size_t>(problem_.tasks) * problem_.max_replicas),
        made_{backward_, 0, std::vector<ReplicaSet>(problem_.tasks),
              std::vector<std::uint8_t>(problem_.edge_count), std::vector<double>(problem_.tasks)} {}

  ListSchedule choose(const ListStyle& style) && {
    for (const int task : by_urgency()) {
      made_.hosts[task] = best_hosts(task, style);
      place(task, [&](int edge) { return best_router(edge, task); });
    }
    return std::move(made_);
  }

  ListSchedule follow(std::vector<ReplicaSet> hosts, const std::vector<std::uint8_t>& routers) && {
    made_.hosts = std::move(hosts);
    for (const int task : by_urgency()) place(task, [&](int edge) { return routers[edge]; });
    return std::move(made_);
  }

 private:
  [[nodiscard]] std::span<const int> inputs(int task) const {
    return (backward_ ? graph_.out : graph_.in).of(task);
  }
  [[nodiscard]] std::span<const int> outputs(int task) const {
    return (backward_ ? graph_.in : graph_.out).of(task);
  }
  [[nodiscard]] int source_of(int edge) const {
    return backward_ ? problem_.edges[edge].to : problem_.edges[edge].from;
  }
  [[nodiscard]] int target_of(int edge) const {
    return backward_ ? problem_.edges[edge].from : problem_.edges[edge].to;
  }
  [[nodiscard]] double end_of(int task, int slot) const {
    return ends_[static_cast<std::size_t>(task) * problem_.max_replicas + slot];
  }
  [[nodiscard]] double delay(int edge, int source, int target) const {
    return problem_.edges[edge].amount * problem_.route_cost(problem_.edges[edge], source, target).time;
  }

  [[nodiscard]] std::vector<int> by_urgency() const {
    std::vector<int> order = graph_.order;
    if (backward_) std::reverse(order.begin(), order.end());
    const auto distance = [&](int task) {
      return before_ != nullptr ? before_->ends[task] : packed_.outlook[task].remaining;
    };
    std::stable_sort(order.begin(), order.end(),
                     meter_.counting([&](int a, int b) { return distance(a) > distance(b); }));
    return order;
  }

  /// Calls `visit(link, duration)` for each hop, in the direction of the pass.
  template <class Visit>
  void for_each_hop(int edge, int source, int target, const Visit& visit) const {
    const kernels::PackedEdge& packed = problem_.edges[edge];
    if (!backward_) return kernels::for_each_hop(problem_, packed, source, target, visit);
    const std::int64_t* rows = problem_.route_begin + packed.routes + target;
    for (std::int64_t row = rows[1] - 1; row >= rows[0]; --row) {
      const int link = problem_.route_links[row * problem_.stride + source];
      if (link != problem_.links) visit(link, packed.amount * problem_.link_weight[packed.weights + link]);
    }
  }

  /// Books nothing.
  [[nodiscard]] double arrival(int edge, int source, int target, double time) const {
    for_each_hop(edge, source, target, [&](int link, double duration) {
      meter_.add(20);
      if (duration > 0) time = links_[link].find(time, duration) + duration;
    });
    return time;
  }

  double send(int edge, int source, int target, bool to_router, double time) {
    const EntryKind kind = to_router != backward_ ? EntryKind::gather : EntryKind::scatter;
    const auto processor = static_cast<std::uint8_t>(to_router ? source : target);
    if (source == target) made_.entries.push_back({time, time, {edge, problem_.links, processor, kind}});
    for_each_hop(edge, source, target, [&](int link, double duration) {
      meter_.add(40);
      const double start = duration > 0 ? links_[link].book(time, duration) : time;
      time = start + duration;
      made_.entries.push_back({start, time, {edge, link, processor, kind}});
    });
    return time;
  }

  /// What the task's outputs would add to the way to the end, beyond what they add at best.
  [[nodiscard]] double way_on(int task, int processor) const {
    double longest = 0;
    for (const int edge : outputs(task)) {
      const ReplicaSet& targets = before_->hosts[target_of(edge)];
      for (int i = 0; i < targets.count; ++i)
        longest =
            std::max(longest, delay(edge, processor, targets.processor[i]) + before_->ends[target_of(edge)]);
    }
    return longest;
  }

  /// `arrive(edge, source, time)` and `start(ready)` may be bounds.
  template <class Arrive, class Start>
  [[nodiscard]] double likely_end(int task, int processor, const Arrive& arrive, const Start& start) const {
    double ready = 0;
    for (const int edge : inputs(task)) {
      const ReplicaSet& sources = made_.hosts[source_of(edge)];
      meter_.add(2 * sources.count);
      for (int i = 0; i < sources.count; ++i)
        ready = std::max(ready, arrive(edge, sources.processor[i], end_of(source_of(edge), i)));
    }
    return start(ready) + problem_.wcet_of(task, processor);
  }

  [[nodiscard]] double surcharge(int task, int processor, const ListStyle& style) const {
    const double wcet = problem_.wcet_of(task, processor);
    double sum = style.duration_weight * wcet;
    for (const int edge : style.locality > 0 ? inputs(task) : std::span<const int>{}) {
      const ReplicaSet& sources = made_.hosts[source_of(edge)];
      double least = infinity;
      for (int i = 0; i < sources.count; ++i)
        least = std::min(least, delay(edge, sources.processor[i], processor));
      sum += style.locality * least;
    }
    if (before_ == nullptr) return sum;
    if (kernels::position_in(before_->hosts[task], processor) >= 0) sum -= style.stay_bonus * wcet;
    return style.output_weight > 0 ? sum + style.output_weight * way_on(task, processor) : sum;
  }

  /// Processors are tried by a bound that takes all resources to be free, until none can win.
  ReplicaSet best_hosts(int task, const ListStyle& style) {
    options_.clear();
    for (int p = 0; p < problem_.processors; ++p) {
      if (problem_.wcet_of(task, p) == infinity) continue;
      meter_.add(10);
      const double extra = surcharge(task, p, style);
      const double end = likely_end(
          task, p, [&](int edge, int source, double time) { return time + delay(edge, source, p); },
          [](double ready) { return ready; });
      options_.push_back({end + extra, p, extra});
    }
    std::sort(options_.begin(), options_.end());
    const auto wanted = std::min<std::ptrdiff_t>(style.replicas, std::ssize(options_));
    for (std::ptrdiff_t i = 0; i < std::ssize(options_); ++i) {
      Option option = options_[i];
      if (i >= wanted && options_[wanted - 1] < option) break;
      const int p = option.processor;
      option.cost =
          option.surcharge +
          likely_end(
              task, p, [&](int edge, int source, double time) { return arrival(edge, source, p, time); },
              [&](double ready) { return processors_[p].find(ready, problem_.wcet_of(task, p)); });
      std::ptrdiff_t place = std::min(i, wanted);
      for (; place > 0 && option < options_[place - 1]; --place) options_[place] = options_[place - 1];
      options_[place] = option;
    }
    ReplicaSet set;
    for (std::ptrdiff_t i = 0; i < wanted; ++i) kernels::insert(set, options_[i].processor);
    return set;
  }

  /// Of the processors at either end, that from which the data reaches all targets first; then one at both
  /// ends.
  [[nodiscard]] int best_router(int edge, int task) const {
    const ReplicaSet& sources = made_.hosts[source_of(edge)];
    const ReplicaSet& targets = made_.hosts[task];
    if (sources.count == 1 && targets.count == 1) return (backward_ ? targets : sources).processor[0];
    std::tuple<double, bool, int> best{infinity, true, 0};
    for (int i = 0; i < sources.count + targets.count; ++i) {
      const int router = i < sources.count ? sources.processor[i] : targets.processor[i - sources.count];
      if (i >= sources.count && kernels::position_in(sources, router) >= 0) continue;
      double fires = 0;
      for (int s = 0; s < sources.count; ++s)
        fires = std::max(fires, arrival(edge, sources.processor[s], router, end_of(source_of(edge), s)));
      double last = 0;
      for (int t = 0; t < targets.count; ++t)
        last = std::max(last, arrival(edge, router, targets.processor[t], fires));
      best = std::min(best, {last, i >= sources.count || kernels::position_in(targets, router) < 0, router});
    }
    return std::get<2>(best);
  }

  template <class RouterOf>
  void place(int task, const RouterOf& router_of) {
    const ReplicaSet& targets = made_.hosts[task];
    ReplicaTimes ready{};
    // The data that is there first takes the links first.
    waiting_.assign(inputs(task).begin(), inputs(task).end());
    std::sort(waiting_.begin(), waiting_.end(), [&](int a, int b) {
      return std::pair(made_.ends[source_of(a)], a) < std::pair(made_.ends[source_of(b)], b);
    });
    for (const int edge : waiting_) {
      const int router = router_of(edge);
      made_.routers[edge] = static_cast<std::uint8_t>(router);
      const ReplicaSet& sources = made_.hosts[source_of(edge)];
      double fires = 0;
      for (int i = 0; i < sources.count; ++i)
        fires = std::max(fires, send(edge, sources.processor[i], router, true, end_of(source_of(edge), i)));
      for (int i = 0; i < targets.count; ++i)
        ready[i] = std::max(ready[i], send(edge, router, targets.processor[i], false, fires));
    }
    for (int i = 0; i < targets.count; ++i) {
      meter_.add(40);
      const double wcet = problem_.wcet_of(task, targets.processor[i]);
      const double start = processors_[targets.processor[i]].book(ready[i], wcet);
      const double end = ends_[static_cast<std::size_t>(task) * problem_.max_replicas + i] = start + wcet;
      made_.entries.push_back({start, end, {task, problem_.links, targets.processor[i], EntryKind::replica}});
      made_.ends[task] = std::max(made_.ends[task], end);
    }
    made_.makespan = std::max(made_.makespan, made_.ends[task]);
  }

  struct Option {
    double cost;
    int processor;
    double surcharge;

    bool operator<(const Option& other) const {
      return std::pair(cost, processor) < std::pair(other.cost, other.processor);
    }
  };

  const Packed& packed_;
  kernels::ScheduleView problem_;
  const Graph& graph_;
  const ListSchedule* before_;
  const WorkMeter& meter_;
  bool backward_;
  std::vector<Bookings> processors_;
  std::vector<Bookings> links_;
  /// By task and slot.
  std::vector<double> ends_;
  ListSchedule made_;
  std::vector<Option> options_;
  std::vector<int> waiting_;
};

}  // namespace

ListSchedule list_schedule(const Packed& packed, const Graph& graph, const ListStyle& style,
                           const ListSchedule* before, const WorkMeter& meter) {
  return ListPass(packed, graph, before, meter).choose(style);
}

ListSchedule list_schedule(const Packed& packed, const Graph& graph, std::vector<ReplicaSet> hosts,
                           const std::vector<std::uint8_t>& routers, const WorkMeter& meter) {
  return ListPass(packed, graph, nullptr, meter).follow(std::move(hosts), routers);
}

ListSchedule justified(const Packed& packed, const Graph& graph, const ListSchedule& before,
                       const WorkMeter& meter) {
  return ListPass(packed, graph, &before, meter).follow(before.hosts, before.routers);
}

kernels::Timetable timetable_of(const Graph& graph, const kernels::ScheduleProblem& problem,
                                ListSchedule schedule, const WorkMeter& meter) {
  if (schedule.backward) {
    std::reverse(schedule.entries.begin(), schedule.entries.end());
    for (TimedEntry& timed : schedule.entries) timed = {-timed.end, -timed.start, timed.entry};
  }
  return {by_time(graph, problem, schedule.entries, meter), std::move(schedule.routers)};
}

}  // namespace ninefold::analyses::schedule
