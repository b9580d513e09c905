#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "host/analyses/findings.hpp"
#include "host/analyses/safety/paths.hpp"
#include "host/core/groups.hpp"
#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/model/place.hpp"
#include "host/model/validate.hpp"

namespace ninefold {
namespace analyses::safety {
namespace {

/// When one processor or link is taken.
class Bookings {
 public:
  /// Takes the first gap from `ready` on that is long enough, and gives its start.
  double book(double ready, double length) {
    auto next = std::partition_point(taken_.begin(), taken_.end(),
                                     [&](const auto& slot) { return slot.second <= ready; });
    for (; next != taken_.end() && ready + length > next->first; ++next) ready = next->second;
    taken_.emplace(next, ready, ready + length);
    return ready;
  }

 private:
  std::vector<std::pair<double, double>> taken_;
};

void require_sound(const Model& model, const Placement& placement) {
  std::map<std::pair<std::size_t, std::size_t>, int> lines;
  std::map<std::string, std::string> lanes;
  std::vector<int> counts(model.tasks.size());
  for (const PlacedReplica& replica : placement.replicas) {
    require_index("task", replica.task, model.tasks.size());
    require_index("processor", replica.processor, model.processors.size());
    const auto refuse = [&](const std::string& cause) {
      fail(place(placement.source, replica.line, "task " + quote(model.tasks[replica.task].name)), cause);
    };
    const std::string& processor = model.processors[replica.processor].name;
    if (!wcet_on(model, model.tasks[replica.task].wcet, replica.processor))
      refuse("it has no WCET on " + quote(processor) + ", so it cannot run there");
    if (const auto [first, fresh] = lines.try_emplace({replica.task, replica.processor}, replica.line);
        !fresh)
      refuse(fmt::format("it stands on {} twice, first on line {}; a processor runs one replica of a task",
                         quote(processor), first->second));
    if (++counts[replica.task] > limits::replicas) refuse(limits::exceeded(limits::replicas, "replicas"));
    const std::string& spelling = lanes.try_emplace(lower(replica.lane), replica.lane).first->second;
    if (spelling != replica.lane)
      refuse("the lane " + quote(replica.lane) + " is also written " + quote(spelling) +
             "; spell it one way");
  }
  if (const auto missing = std::find(counts.begin(), counts.end(), 0); missing != counts.end())
    fail(place(placement.source, 0, "task " + quote(model.tasks[missing - counts.begin()].name)),
         "it has no row; every task needs a processor");
}

class Layout {
 public:
  Layout(const Model& model, const Graph& graph, const Placement& placement)
      : model_(model),
        graph_(graph),
        placement_(placement),
        replicas_(placement.replicas, &PlacedReplica::task, model.tasks.size()),
        paths_(model),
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

  [[nodiscard]] bool listens(const PlacedReplica& target, const PlacedReplica& source) const {
    if (target.lane.empty() || target.lane == source.lane) return true;
    const auto sources = replicas_[source.task];
    const auto has_lane = [&](std::string_view lane) {
      return std::any_of(sources.begin(), sources.end(),
                         [&](const PlacedReplica* other) { return other->lane == lane; });
    };
    if (has_lane(target.lane)) return false;
    if (!has_lane("")) {
      refuse(
          target,
          fmt::format(
              "its lane {} has no replica of its predecessor {}; add one, or leave the lane of either empty",
              quote(target.lane), quote(model_.tasks[source.task].name)));
    }
    return source.lane.empty();
  }

  void send(std::size_t edge) {
    const auto sources = replicas_[model_.edges[edge].from];
    paths_.begin_edge(edge, {sources.begin(), sources.end()});
    for (const PlacedReplica* source : sources) {
      std::vector<const PlacedReplica*> listeners;
      std::vector<std::size_t> processors;
      for (const PlacedReplica* target : replicas_[model_.edges[edge].to]) {
        if (!listens(*target, *source)) continue;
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

}  // namespace
}  // namespace analyses::safety

Schedule lay_out(const Model& model, const Placement& placement) {
  const Graph graph = validated_graph(model);
  analyses::safety::require_sound(model, placement);
  return analyses::safety::Layout(model, graph, placement).run();
}

}  // namespace ninefold
