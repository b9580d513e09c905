// The failure probability of a schedule without routers. Tasks are taken one at a time, with the
// joint distribution of which replicas have yielded, over the tasks whose successors are still to
// come. That is exact, and grows exponentially with their number. So unlikely states are set aside,
// and their mass is the distance between a lower and an upper bound.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <functional>
#include <string_view>

#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/check_copies.hpp"
#include "host/faults/cycle_loss.hpp"
#include "host/model/graph.hpp"

namespace ninefold::analyses::schedule {
namespace {

constexpr std::size_t most_slots = 48;

struct State {
  /// For the task in each slot: a bit for each replica that has not yielded.
  std::array<std::uint8_t, most_slots> lost;
  double chance;
};

class DirectFailure {
 public:
  explicit DirectFailure(const ScheduleParts& parts)
      : parts_(parts),
        graph_(parts.model),
        slot_(parts.model.tasks.size()),
        readers_(slot_.size()),
        first_lost_(slot_.size(), 1) {}

  /// By task: no less than the chance that it is the first to lose all its replicas. Unless the wiring is all
  /// to all, a replica may listen to none that is left, and the bound is 1.
  std::vector<Probability> task_bounds() {
    std::vector<Probability> bounds;
    for (std::size_t task = 0; task < slot_.size(); ++task) {
      tabulate(task);
      double all = 1;
      for (std::size_t r = 0; r < own_.size(); ++r) {
        // Each predecessor has a replica left, at worst the one with the weakest route.
        double hazard = own_[r];
        for (const Copies& copies : inputs_) {
          hazard += *std::max_element(copies.hazards[r].begin(), copies.hazards[r].end());
          all_to_all_ = all_to_all_ && copies.all_to_all();
        }
        all *= -std::expm1(-hazard);
      }
      bounds.emplace_back(all);
    }
    if (!all_to_all_) bounds.assign(bounds.size(), 1);
    return bounds;
  }

  [[nodiscard]] bool all_to_all() const { return all_to_all_; }

  /// After `bounds`: the same from the states, where the wiring gave none.
  void tighten(std::vector<Probability>& by_task, Probability high) const {
    for (std::size_t task = 0; !all_to_all_ && task < by_task.size(); ++task)
      by_task[task] = std::min(first_lost_[task] + static_cast<double>(set_aside_), high.value());
  }

  /// `upper` is a known bound. States far below it are not worth keeping.
  ProbabilityBounds bounds(double upper) {
    const std::size_t most_states = std::clamp<std::size_t>(400'000 / slot_.size(), 16, 50'000);
    states_ = {{{}, 1}};
    for (const int task : narrow_order()) {
      if (!step(task, all_to_all_ ? 1e-22 * upper : 0)) return {static_cast<double>(failed_), upper};
      if (states_.size() <= most_states) continue;
      std::nth_element(states_.begin(), states_.begin() + most_states, states_.end(),
                       [](const State& a, const State& b) { return a.chance > b.chance; });
      for (; states_.size() > most_states; states_.pop_back()) set_aside_ += states_.back().chance;
    }
    return {static_cast<double>(std::min(failed_, 1.0L)),
            std::clamp(static_cast<double>(failed_ + set_aside_), 0.0,
                       std::max(upper, static_cast<double>(failed_)))};
  }

 private:
  /// Depth first, which finishes with a task's successors soon, and with one part of the graph before the
  /// next.
  [[nodiscard]] std::vector<int> narrow_order() const {
    std::vector<int> order;
    std::vector<std::size_t> waiting(slot_.size());
    for (std::size_t task = 0; task < slot_.size(); ++task) waiting[task] = graph_.in.of(task).size();
    for (std::size_t root = 0; root < slot_.size(); ++root) {
      for (std::vector<std::size_t> ready(graph_.in.of(root).empty() ? 1 : 0, root); !ready.empty();) {
        order.push_back(static_cast<int>(ready.back()));
        ready.pop_back();
        for (const int edge : graph_.out.of(order.back())) {
          if (--waiting[parts_.model.edges[edge].to] == 0) ready.push_back(parts_.model.edges[edge].to);
        }
      }
    }
    return order;
  }

  /// The hazard of each replica's execution, and the copies that it receives.
  void tabulate(std::size_t task) {
    const Model& model = parts_.model;
    const auto replicas = parts_.replicas[task];
    own_.clear();
    for (const Replica* replica : replicas)
      own_.push_back(model.processors[replica->processor].failure_rate.value().value() *
                     parts_.duration(*replica));
    inputs_.clear();
    for (const int edge : graph_.in.of(task)) inputs_.emplace_back(parts_, edge);
  }

  /// False if the task cannot be tracked.
  bool step(int task, double negligible) {
    tabulate(task);
    if (own_.size() > 8 || !std::all_of(inputs_.begin(), inputs_.end(), std::mem_fn(&Copies::tractable)))
      return false;
    const auto to_chances = [](std::vector<double>& hazards) {
      for (double& hazard : hazards) hazard = -std::expm1(-hazard);
    };
    to_chances(own_);
    for (Copies& copies : inputs_) std::for_each(copies.hazards.begin(), copies.hazards.end(), to_chances);
    std::vector<std::size_t> inputs;
    std::vector<std::size_t> freed;
    for (const int edge : graph_.in.of(task)) {
      const std::size_t from = parts_.model.edges[edge].from;
      inputs.push_back(slot_[from]);
      if (--readers_[from] == 0) taken_[freed.emplace_back(slot_[from])] = false;
    }
    readers_[task] = graph_.out.of(task).size();
    const auto free = std::find(taken_.begin(), taken_.end(), false);
    if (free == taken_.end()) return false;
    slot_[task] = free - taken_.begin();
    *free = readers_[task] > 0;

    std::vector<State> next;
    first_lost_[task] = 0;
    for (State state : states_) {
      const std::vector<double>& chances = outcomes(state, inputs);
      parts_.meter.add(4 * chances.size() + 4 * inputs.size() * own_.size());
      failed_ += state.chance * chances.back();
      first_lost_[task] += state.chance * chances.back();
      for (const std::size_t slot : freed) state.lost[slot] = 0;
      for (std::size_t lost = 0; lost + 1 < chances.size(); ++lost) {
        const double chance = state.chance * chances[lost];
        state.lost[slot_[task]] = static_cast<std::uint8_t>(*free ? lost : 0);
        if (chance <= negligible) {
          set_aside_ += chance;
        } else {
          next.push_back({state.lost, chance});
        }
      }
    }
    merge(next);
    return true;
  }

  /// By the set of the task's replicas that do not yield.
  const std::vector<double>& outcomes(const State& state, const std::vector<std::size_t>& inputs) {
    outcomes_.assign(1, 1);
    for (std::size_t r = 0; r < own_.size(); ++r) {
      double fails = own_[r];
      for (std::size_t i = 0; i < inputs.size(); ++i) {
        if (inputs_[i].shared()) continue;
        const std::vector<double>& lost_on_the_way = inputs_[i].hazards[r];
        double no_copy = 1;
        for (std::size_t s = 0; s < lost_on_the_way.size(); ++s)
          no_copy *= (state.lost[inputs[i]] >> s & 1U) != 0 ? 1 : lost_on_the_way[s];
        fails += no_copy * (1 - fails);
      }
      const std::size_t half = outcomes_.size();
      outcomes_.resize(2 * half);
      for (std::size_t set = 0; set < half; ++set) {
        outcomes_[half + set] = outcomes_[set] * fails;
        outcomes_[set] *= 1 - fails;
      }
    }
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      if (inputs_[i].shared())
        outcomes_ = unite(outcomes_, inputs_[i].missing(state.lost[inputs[i]]), parts_.meter);
    }
    return outcomes_;
  }

  /// Adds up equal states, and keeps the order in which they first came.
  void merge(const std::vector<State>& states) {
    std::vector<int> places(std::bit_ceil(2 * states.size() + 1), -1);
    const std::size_t mask = places.size() - 1;
    states_.clear();
    for (const State& state : states) {
      parts_.meter.add(15);
      const std::string_view bytes(reinterpret_cast<const char*>(state.lost.data()), most_slots);
      std::size_t slot = std::hash<std::string_view>{}(bytes)&mask;
      while (places[slot] >= 0 && states_[places[slot]].lost != state.lost) slot = (slot + 1) & mask;
      if (places[slot] < 0) {
        places[slot] = static_cast<int>(states_.size());
        states_.push_back({state.lost, 0});
      }
      states_[places[slot]].chance += state.chance;
    }
  }

  const ScheduleParts& parts_;
  const Graph graph_;
  std::vector<std::size_t> slot_;
  /// By task: its successors that are still to come.
  std::vector<std::size_t> readers_;
  std::vector<double> first_lost_;
  bool all_to_all_ = true;
  std::array<bool, most_slots> taken_{};
  std::vector<double> own_;
  std::vector<Copies> inputs_;
  std::vector<double> outcomes_;
  std::vector<State> states_;
  long double failed_ = 0;
  long double set_aside_ = 0;
};

/// Where lanes run side by side, the states are too many. The sets of few faults that lose a cycle are not.
void narrow_by_fault_sets(const ScheduleParts& parts, ProbabilityBounds& bounds) {
  const auto open = [&] { return bounds.high > bounds.low.value() * 1.001; };
  if (!open()) return;
  Model every_task = parts.model;
  for (Task& task : every_task.tasks) task.safety_related = true;
  const faults::Circuit circuit = faults::full_circuit(every_task, parts.schedule, parts.meter);
  faults::Budget budget(faults::CycleLoss::most_steps, parts.meter);
  try {
    for (int order = 2; open(); ++order) {
      const faults::CycleLoss loss(circuit, {}, order, budget);
      bounds = {std::max(bounds.low.value(), loss.bounds().low),
                std::min(bounds.high.value(), loss.bounds().high)};
      bounds.low = std::min(bounds.low, bounds.high);
      if (!loss.can_improve()) return;
    }
  } catch (const faults::OverBudget&) {
    return;
  }
}

void set_failure(const ProbabilityBounds& bounds, ScheduleCheck& result) {
  ScheduleFigures& figures = result.figures.value();
  const bool exact = bounds.high.value() - bounds.low.value() <= 1e-12 * bounds.low.value();
  if (!exact) result.bounds = bounds;
  figures.failure_probability = exact ? bounds.low : NAN;
  figures.failure_rate = rate_of(figures.failure_probability, figures.utilization);
}

}  // namespace

void compute_direct_failure(const ScheduleParts& parts, ScheduleCheck& result) {
  DirectFailure analysis(parts);
  result.task_failure = analysis.task_bounds();
  double upper = 0;
  for (const Probability bound : result.task_failure) upper = std::min(upper + bound.value(), 1.0);
  ProbabilityBounds bounds = analysis.bounds(upper);
  if (!analysis.all_to_all()) narrow_by_fault_sets(parts, bounds);
  analysis.tighten(result.task_failure, bounds.high);
  set_failure(bounds, result);
}

void compute_table_failure(const ScheduleParts& parts, ScheduleCheck& result) {
  ProbabilityBounds bounds{0, 1};
  narrow_by_fault_sets(parts, bounds);
  set_failure(bounds, result);
}

}  // namespace ninefold::analyses::schedule
