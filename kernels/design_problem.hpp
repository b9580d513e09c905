#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "kernels/arrays.hpp"
#include "kernels/common/anneal/scenario_set.hpp"
#include "kernels/schedule_problem.hpp"

// Routed and direct schedules in one flat form. docs/design.md explains it.
namespace ninefold::kernels {

/// Tasks are numbered in an order of precedence. A router is a task too: it has one replica, which takes no
/// time and listens to every source.
struct DesignTask {
  /// Its replicas are the operations from `first_slot` on, of which at least `least` must be in use.
  int first_slot = 0;
  int slots = 1;
  int least = 1;
  /// The edges into it follow each other. Each slot has an input for each.
  int first_edge = 0;
  int edges = 0;
  int first_input = 0;
  /// The next in the ring of tasks that have the same processors.
  int together = 0;
  bool router = false;
  /// Its replicas stay where they are.
  bool pinned = false;
  /// It must survive the required scenarios.
  bool vital = false;
  /// Its loss counts towards the failure figure.
  bool counts = false;
  double release = 0;
  double due = infinity;
};

struct DesignEdge {
  int from = 0;
  int to = 0;
  /// A hop over link l lasts amount × link_weight[weights + l].
  double amount = 0;
  std::int64_t weights = 0;
  /// The routes from p to q begin at route_begin[routes + p × processors + q].
  std::int64_t routes = 0;
};

struct RouteStep {
  int link = 0;
  int sender = 0;
};

/// What a scenario adds to the failure figure. Its members may each be dead, or be struck by a transient
/// fault.
struct ScenarioTerms {
  static constexpr int most_members = 4;

  /// If it is fatal.
  double permanent = 0;
  /// Times the chance that transient faults lose the cycles while it is dead.
  double exposure = 0;
  /// 0 if it is listed only because it is required.
  int size = 0;
  /// Processors, then links, then common causes.
  std::array<int, most_members> members{};
  /// By a set of members: the scenario without them.
  std::array<int, 1U << most_members> without{};
};

struct DesignShape {
  int tasks = 0;
  int processors = 0;
  int links = 0;
  int slots = 0;
  int inputs = 0;
  /// Each set of scenarios is this many ScenarioSets long. Scenario 0 is that nothing fails.
  int blocks = 1;
  /// How many cycles in a row must be lost for a failure.
  int cycles = 1;
  bool routed = false;
  /// No part fails for good, so that pairs of transient faults decide the figure.
  bool transients_only = false;

  [[nodiscard]] NINEFOLD_HD int parts() const { return processors + links; }
};

template <template <class> class Array>
struct BasicDesignProblem : DesignShape {
  Array<DesignTask> task{};
  Array<DesignEdge> edge{};
  /// [task × processors + processor]; infinite where the task cannot run.
  Array<double> wcet{};
  Array<int> out_begin{};
  Array<int> out_edges{};
  /// By task: those with which it must share no processor.
  Array<int> apart_begin{};
  Array<int> apart{};
  /// By input: a bit for each slot of the source that it must listen to, and no other; 0 leaves it free.
  Array<std::uint8_t> hears{};

  Array<double> link_weight{};
  Array<int> route_begin{};
  Array<int> step_begin{};
  Array<RouteStep> steps{};

  /// By part: its transient rate, and what it adds in undetected faults by being used and by a unit of work.
  Array<double> rate{};
  Array<double> undetected_if_used{};
  Array<double> undetected_by_work{};
  /// [part × blocks + block]: the scenarios in which it is dead.
  Array<ScenarioSet> dead{};
  Array<ScenarioSet> required{};
  /// One for each bit of the blocks.
  Array<ScenarioTerms> terms{};

  [[nodiscard]] NINEFOLD_HD double wcet_of(int of_task, int processor) const {
    return wcet[std::int64_t{of_task} * processors + processor];
  }
  [[nodiscard]] NINEFOLD_HD const ScenarioSet& dead_in(int part, int block) const {
    return dead[std::int64_t{part} * blocks + block];
  }
  /// Of the replica in operation `replica`, which is one of the edge's target.
  [[nodiscard]] NINEFOLD_HD int input_of(int replica, int of_edge) const {
    const DesignTask& target = task[edge[of_edge].to];
    return target.first_input + (replica - target.first_slot) * target.edges + (of_edge - target.first_edge);
  }

  template <class Place>
  [[nodiscard]] constexpr BasicDesignProblem<Viewed> view(Place&& place) const {
    return {*this,
            place(task),
            place(edge),
            place(wcet),
            place(out_begin),
            place(out_edges),
            place(apart_begin),
            place(apart),
            place(hears),
            place(link_weight),
            place(route_begin),
            place(step_begin),
            place(steps),
            place(rate),
            place(undetected_if_used),
            place(undetected_by_work),
            place(dead),
            place(required),
            place(terms)};
  }
};

using DesignProblem = BasicDesignProblem<Owned>;
using DesignView = BasicDesignProblem<Viewed>;

/// A replica, or one transmission on a link. A transmission serves all that follow it: that is a broadcast.
struct Operation {
  double start = 0;
  double duration = 0;
  /// Twice its place in the sequence, plus one; -1 if it is not in use. While a move is tried, an even key
  /// puts it between two others.
  int key = -1;
  /// Its processor, or the number of processors plus its link.
  int part = 0;
  /// What it occupies: its part, or the number of parts if it is in nobody's way.
  int resource = 0;
  /// The task of a replica, or the edge of a transmission.
  int subject = 0;
  /// Of a transmission: what it follows, which is the source's replica or the hop before.
  int parent = -1;
  /// Of a transmission: the processor that sends it, its number along the path, and the copies that need it.
  std::uint8_t sender = 0;
  std::uint8_t depth = 0;
  std::uint8_t users = 0;
  bool edited = false;

  [[nodiscard]] NINEFOLD_HD bool used() const { return key >= 0; }
  [[nodiscard]] NINEFOLD_HD double end() const { return start + duration; }
  friend bool operator==(const Operation&, const Operation&) = default;
};

/// The copies of one edge's data that one replica waits for. Each is the last hop of its path, or the
/// source's replica on the same processor.
struct Input {
  std::uint8_t count = 0;
  bool edited = false;
  std::array<int, replica_limit> copy{};

  friend bool operator==(const Input&, const Input&) = default;
};

/// Its times follow from the order of its operations: each starts when its inputs and its resource allow.
struct FlatDesign {
  /// The slots of all tasks, and then transmissions.
  std::vector<Operation> operations;
  std::vector<Input> inputs;

  friend bool operator==(const FlatDesign&, const FlatDesign&) = default;
};

}  // namespace ninefold::kernels
