#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "host/analyses/safety/paths.hpp"
#include "host/core/bookings.hpp"
#include "host/core/groups.hpp"
#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/core/times.hpp"
#include "host/faults/cut_sets.hpp"
#include "host/model/lanes.hpp"
#include "host/model/place.hpp"
#include "host/model/rates.hpp"
#include "host/model/validate.hpp"
#include "ninefold/safety.hpp"

namespace ninefold {
namespace analyses::safety {
namespace {

void require_every_task(const Model& model, const Placement& placement) {
  std::vector<int> counts(model.tasks.size());
  for (const PlacedReplica& replica : placement.replicas) ++counts[replica.task];
  if (const auto missing = std::find(counts.begin(), counts.end(), 0); missing != counts.end())
    fail(place(placement.source, 0, "task " + quote(model.tasks[missing - counts.begin()].name)),
         "it has no row; every task needs a processor");
}

class Layout {
 public:
  Layout(const Model& model, const Graph& graph, const Placement& placement, PathFinder::Style style)
      : model_(model),
        graph_(graph),
        placement_(placement),
        replicas_(placement.replicas, &PlacedReplica::task, model.tasks.size()),
        paths_(model, placement, style),
        processors_(model.processors.size()),
        links_(model.links.size()),
        ready_(placement.replicas.size()),
        end_(ready_.size()) {}

  Schedule run() {
    for (const int task : by_urgency()) {
      for (const int edge : graph_.in.of(task)) send(edge);
      for (const PlacedReplica* replica : replicas_[task]) {
        const double length = wcet_of(*replica);
        const double start = processors_[replica->processor].book(ready_[row_of(replica)], length);
        schedule_.replicas.push_back(
            {replica->task, replica->processor, start, end_[row_of(replica)] = start + length});
      }
    }
    return std::move(schedule_);
  }

 private:
  [[nodiscard]] std::size_t row_of(const PlacedReplica* replica) const {
    return replica - placement_.replicas.data();
  }
  [[nodiscard]] double wcet_of(const PlacedReplica& replica) const {
    return wcet_on(model_, model_.tasks[replica.task].wcet, replica.processor).value();
  }

  /// By the longest chain of work that follows, which is also an order of precedence.
  [[nodiscard]] std::vector<int> by_urgency() const {
    std::vector<double> ahead(model_.tasks.size());
    for (std::size_t i = graph_.order.size(); i-- > 0;) {
      const int task = graph_.order[i];
      double own = 0;
      for (const PlacedReplica* replica : replicas_[task]) own = std::max(own, wcet_of(*replica));
      for (const int edge : graph_.out.of(task))
        ahead[task] = std::max(ahead[task], ahead[model_.edges[edge].to]);
      ahead[task] += own;
    }
    std::vector<int> order = graph_.order;
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return ahead[a] > ahead[b]; });
    return order;
  }

  [[noreturn]] void refuse(const PlacedReplica& replica, const std::string& cause) const {
    fail(place(placement_.source, replica.line, "task " + quote(model_.tasks[replica.task].name)), cause);
  }

  void send(std::size_t edge) {
    const auto sources = replicas_[model_.edges[edge].from];
    paths_.begin_edge(edge, {sources.begin(), sources.end()});
    for (const PlacedReplica* source : sources) {
      std::vector<const PlacedReplica*> listeners;
      std::vector<std::size_t> processors;
      for (const PlacedReplica* target : replicas_[model_.edges[edge].to]) {
        if (!listens(model_, placement_, *target, *source, sources)) continue;
        listeners.push_back(target);
        processors.push_back(target->processor);
      }
      const PathFinder::Tree tree = paths_.paths_from(*source, processors);
      sent_.clear();
      for (const PlacedReplica* target : listeners) {
        const double arrival = target->processor == source->processor
                                   ? end_[row_of(source)]
                                   : add_transfer(edge, *source, *target, tree);
        ready_[row_of(target)] = std::max(ready_[row_of(target)], arrival);
      }
    }
  }

  /// Gives when the data arrives.
  double add_transfer(std::size_t edge, const PlacedReplica& source, const PlacedReplica& target,
                      const PathFinder::Tree& tree) {
    std::vector<PathFinder::Step> steps;
    for (std::optional<PathFinder::Step> step = tree[target.processor]; step; step = tree[step->sender])
      steps.insert(steps.begin(), *step);
    if (steps.empty()) {
      refuse(target,
             fmt::format("no path brings the data of {} from {} to {}", quote(model_.tasks[source.task].name),
                         quote(model_.processors[source.processor].name),
                         quote(model_.processors[target.processor].name)));
    }
    Transfer& transfer =
        schedule_.transfers.emplace_back(Transfer{edge, Leg::direct, source.processor, target.processor});
    transfer.excludes_local = has_unheard_beside(model_, placement_, target, replicas_[source.task]);
    double time = end_[row_of(&source)];
    for (const PathFinder::Step& step : steps) {
      const auto [known, fresh] = sent_.try_emplace({step.link, step.sender});
      if (fresh) {
        const double length = time_on(model_, model_.edges[edge], step.link).value();
        const double start = length > 0 ? links_[step.link].book(time, length) : time;
        known->second = {step.link, start, start + length,
                         transfer.hops.empty() ? std::nullopt : std::optional(step.sender)};
      }
      time = transfer.hops.emplace_back(known->second).end.value();
    }
    return time;
  }

  const Model& model_;
  const Graph& graph_;
  const Placement& placement_;
  Groups<PlacedReplica> replicas_;
  PathFinder paths_;
  std::vector<Bookings> processors_;
  std::vector<Bookings> links_;
  /// By row of the placement.
  std::vector<double> ready_;
  std::vector<double> end_;
  /// By link and sender: the transmissions of the source in hand, each of which serves all its receivers.
  std::map<std::pair<std::size_t, std::size_t>, Hop> sent_;
  Schedule schedule_;
};

/// Whether it overruns the period, and then its cut sets by size, as far as the wiring has a say in them.
std::vector<int> weaknesses(const Model& model, const Schedule& schedule) {
  const std::optional<Time> period = iteration_period(model);
  const bool late =
      period && std::any_of(schedule.replicas.begin(), schedule.replicas.end(),
                            [&](const Replica& replica) { return !in_time(model, replica.end, *period); });
  const kernels::Context context{.threads = 1};
  const faults::Circuit circuit = faults::permanent_circuit(model, schedule, {});
  faults::CutSetSearch search(context, circuit);
  while (search.order() < std::max(circuit.fewest_replicas - 1, 1) && search.advance(1e8)) {
  }
  std::vector<int> counts(limits::replicas + 1);
  counts[0] = late ? 1 : 0;
  for (int i = 0; i < search.sets().size(); ++i) ++counts[search.sets()[i].size()];
  return counts;
}

/// The order of the rows has no say.
Schedule best_layout(const Model& model, const Graph& graph, Placement placement) {
  std::sort(placement.replicas.begin(), placement.replicas.end(),
            [](const PlacedReplica& a, const PlacedReplica& b) {
              return std::tie(a.task, a.lane, a.processor) < std::tie(b.task, b.lane, b.processor);
            });
  Schedule best;
  std::vector<int> least{2};
  for (int pass = 0; pass < 2; ++pass) {
    for (const PathFinder::Style style :
         {PathFinder::Style{true, true}, {false, true}, {true, false}, {false, false}}) {
      Schedule schedule = Layout(model, graph, placement, style).run();
      const std::vector<int> found = weaknesses(model, schedule);
      if (*std::max_element(found.begin(), found.end()) == 0) return schedule;
      if (found >= least) continue;
      least = found;
      best = std::move(schedule);
    }
    // Now the other lanes choose first.
    std::reverse(placement.replicas.begin(), placement.replicas.end());
  }
  return best;
}

}  // namespace
}  // namespace analyses::safety

Schedule lay_out(const Model& model, const Placement& placement) {
  const Graph graph = validated_with_cycles(model);
  require_sound(model, placement);
  analyses::safety::require_every_task(model, placement);
  if (!needs_table(model)) return analyses::safety::best_layout(model, graph, placement);
  if (const std::string crossing = crossing_lanes(model, placement); !crossing.empty())
    fail(place(placement.source, 0),
         crossing +
             ", and a table cannot keep them from hearing each other; move one, or leave out their lanes");
  ScheduleOptions options;
  options.placement = placement;
  ScheduleResult table = schedule(model, options, Executor::cpu());
  if (table.shortfall)
    throw InputError("the placement has no table that could be analysed: " + table.shortfall->reason);
  return std::move(table.schedule);
}

}  // namespace ninefold
