#pragma once

#include <algorithm>
#include <array>

#include "host/model/job_table.hpp"

namespace ninefold {

/// When a fault strikes: in the hyperperiod whose loss is asked for, in the one before, or for good.
enum class Lap { current, previous, steady };

/// How losses spread through a valid table, in any logic: as gates of a fault tree, or as bits.
///
/// A Logic has a type Node, which says that something is lost, and
///   never                            the Node of what is not
///   any(nodes), all(nodes)           of one Node or more, none of them `never`
///   own(replica, lap)                its processor is dead, or a fault strikes it in that lap
///   on_the_way(transfer, lap)        likewise for a transfer
class TableFlow {
 public:
  /// It follows the tasks that are `wanted`, which must include their predecessors.
  TableFlow(const Model& model, const Schedule& schedule, std::vector<bool> wanted);

  const JobTable table;

  /// By task and by replica in the order of processors.
  template <class Logic>
  using Losses = std::vector<std::vector<typename Logic::Node>>;

  /// Which replicas are dead for good. Round a cycle it takes the least such set, in as many passes as that
  /// may need. Calls `after_pass(losses)`, and `on_input(edge, replica, node)` for each input in each pass.
  template <class Logic, class AfterPass, class OnInput>
  Losses<Logic> steady(Logic& logic, const AfterPass& after_pass, const OnInput& on_input) const {
    Losses<Logic> lost(wanted_.size());
    for (std::size_t task = 0; task < lost.size(); ++task)
      lost[task].assign(table.replicas(task, 0).size(), Logic::never);
    for (int pass = 0; pass < passes_; ++pass) {
      const Losses<Logic> before = lost;
      for (const int task : table.graph.order) {
        if (!wanted_[task]) continue;
        lost[task] = job_lost(logic, task, 0, Lap::steady, [&](int edge, const Replica& target) {
          const auto node =
              input_lost(logic, edge, target, 0, Lap::steady, lost[table.model.edges[edge].from]);
          on_input(edge, target, node);
          return node;
        });
      }
      after_pass(lost);
      if (lost == before) break;
    }
    return lost;
  }

  /// For each wanted job of a hyperperiod that can be lost: that all its replicas are. Values from before the
  /// previous hyperperiod are lost only as `dead` says.
  template <class Logic>
  std::vector<typename Logic::Node> jobs_lost(Logic& logic, const Losses<Logic>& dead) const {
    std::array<Losses<Logic>, 2> by_lap{Losses<Logic>(table.job_count()), Losses<Logic>(table.job_count())};
    std::vector<typename Logic::Node> losses;
    for (const Lap lap : {Lap::previous, Lap::current}) {
      for (const Step& step : steps_) {
        if (lap == Lap::previous && !step.read_later) continue;
        const Origin* origin = step.origins.data();
        const std::span<const int> edges = table.graph.in.of(step.task);
        auto& lost = by_lap[static_cast<int>(lap)][table.number(step.task, step.job)];
        lost = job_lost(logic, step.task, step.job, lap, [&](int edge, const Replica& target) {
          const Origin& own = origin[std::lower_bound(edges.begin(), edges.end(), edge) - edges.begin()];
          const std::size_t from = table.model.edges[edge].from;
          const int back = std::min(static_cast<int>(lap) + own.laps_back, static_cast<int>(Lap::steady));
          const Lap then = static_cast<Lap>(back);
          return input_lost(logic, edge, target, own.job, then,
                            then == Lap::steady ? dead[from] : by_lap[back][table.number(from, own.job)]);
        });
        const auto whole = lap == Lap::current ? all_of(logic, lost) : Logic::never;
        if (whole != Logic::never) losses.push_back(whole);
      }
    }
    return losses;
  }

  template <class Logic>
  static typename Logic::Node all_of(Logic& logic, const std::vector<typename Logic::Node>& nodes) {
    return std::find(nodes.begin(), nodes.end(), Logic::never) != nodes.end() ? Logic::never
                                                                              : logic.all(nodes);
  }

  template <class Logic>
  static typename Logic::Node any_of(Logic& logic, std::vector<typename Logic::Node> nodes) {
    std::erase(nodes, Logic::never);
    return nodes.empty() ? Logic::never : logic.any(nodes);
  }

 private:
  /// The job whose value an input should have.
  struct Origin {
    int job;
    int laps_back;
  };
  struct Step {
    int task;
    int job;
    /// By edge into the task.
    std::vector<Origin> origins{};
    /// Whether its value bears on the next hyperperiod.
    bool read_later = false;
  };

  template <class Logic, class Input>
  std::vector<typename Logic::Node> job_lost(Logic& logic, int task, int job, Lap lap,
                                             const Input& input) const {
    std::vector<typename Logic::Node> lost;
    for (const Replica* replica : table.replicas(task, job)) {
      std::vector<typename Logic::Node> ways{logic.own(*replica, lap)};
      for (const int edge : table.graph.in.of(task)) ways.push_back(input(edge, *replica));
      lost.push_back(any_of(logic, std::move(ways)));
    }
    return lost;
  }

  template <class Logic>
  typename Logic::Node input_lost(Logic& logic, int edge, const Replica& target, int job, Lap lap,
                                  const std::vector<typename Logic::Node>& sources_lost) const {
    std::vector<typename Logic::Node> copies;
    const auto sources = table.replicas(table.model.edges[edge].from, job);
    for (std::size_t i = 0; i < sources.size(); ++i) {
      if (sources[i]->processor == target.processor && local_[edge][i]) copies.push_back(sources_lost[i]);
      for (const Transfer* transfer : table.transfers(edge, job)) {
        if (transfer->source == sources[i]->processor && transfer->target == target.processor)
          copies.push_back(any_of(logic, {sources_lost[i], logic.on_the_way(*transfer, lap)}));
      }
    }
    return all_of(logic, copies);
  }

  void list_steps();

  std::vector<bool> wanted_;
  /// By edge and replica of its sender: whether it gives a copy to the reader on its processor.
  std::vector<std::vector<bool>> local_;
  /// The wanted jobs by the time of their reads within a hyperperiod.
  std::vector<Step> steps_;
  int passes_ = 1;
};

}  // namespace ninefold
