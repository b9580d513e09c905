#pragma once

#include "kernels/common/anneal/routed_hazard.hpp"
#include "kernels/common/anneal/survival.hpp"

namespace ninefold::kernels {

/// The figure that steers a chain. For a routed design it is exact. For a direct one it takes a transient
/// fault for the death of its part during one cycle, and charges each fatal scenario with the work that leads
/// to the loss. No result rests on it.
class FailureEstimate {
 public:
  NINEFOLD_HD FailureEstimate(Arena& arena, const DesignView& problem, const Draft& draft,
                              const Survival& survival, int room)
      : problem_(problem),
        draft_(draft),
        survival_(survival),
        by_slot_(arena.take<double>(problem.slots)),
        blame_(arena.take<ScenarioSet>(room)),
        struck_(arena.take<double>(std::int64_t{ScenarioSet::size} * members)),
        cycle_loss_(arena.take<double>(std::int64_t{ScenarioSet::size} * problem.blocks)),
        used_(arena.take<bool>(problem.parts())) {}

  /// After Survival::evaluate.
  NINEFOLD_APART double evaluate() {
    if (problem_.routed) return routed_hazard(problem_, draft_, by_slot_);
    const int scenarios = ScenarioSet::size * survival_.blocks();
    for (int s = 0; s < scenarios; ++s) cycle_loss_[s] = 0;
    double figure = undetected();
    several_ = 0;
    for (int block = 0; block < survival_.blocks(); ++block) {
      ScenarioSet fatal = lay_blame(block);
      charge_work(block, fatal);
      while (fatal.any()) figure += add_scenario(block, fatal.pop());
    }
    // Faults on two parts lose a cycle only if they meet before copies do.
    cycle_loss_[0] += problem_.transients_only && several_ > 0
                          ? smaller(several_, larger(by_blocks(), several_ / problem_.tasks))
                          : several_;
    for (int s = 0; s < scenarios; ++s) {
      if (cycle_loss_[s] == 0) continue;
      figure += problem_.terms[s].exposure *
                (problem_.cycles == 1 ? cycle_loss_[s] : std::pow(cycle_loss_[s], problem_.cycles));
    }
    return figure;
  }

 private:
  static constexpr int members = ScenarioTerms::most_members;

  [[nodiscard]] NINEFOLD_HD double undetected() const {
    for (int part = 0; part < problem_.parts(); ++part) used_[part] = false;
    double sum = 0;
    for (int i = 0; i < draft_.size(); ++i) {
      const Operation& own = draft_[i];
      if (!own.used() ||
          !problem_.task[draft_.is_replica(i) ? own.subject : problem_.edge[own.subject].to].counts)
        continue;
      used_[own.part] = true;
      if (own.depth > 1) used_[own.sender] = true;
      sum += problem_.undetected_by_work[own.part] * own.duration;
    }
    for (int part = 0; part < problem_.parts(); ++part)
      sum += used_[part] ? problem_.undetected_if_used[part] : 0;
    return sum;
  }

  /// Finds the scenarios in which each operation has a part in the loss of a task, and gives the fatal ones.
  [[nodiscard]] NINEFOLD_HD ScenarioSet lay_blame(int block) const {
    for (int i = 0; i < draft_.size(); ++i) blame_[i] = {};
    ScenarioSet fatal;
    for (int task = problem_.tasks - 1; task >= 0; --task) {
      const DesignTask& own = problem_.task[task];
      if (!own.counts) continue;
      fatal |= survival_.task_lost(task, block);
      for (int r = own.first_slot; r < own.first_slot + own.slots; ++r) {
        if (!draft_[r].used()) continue;
        blame_[r] = (blame_[r] & survival_.lost(r, block)) | survival_.task_lost(task, block);
        const Input* inputs = draft_.inputs_of(r, own);
        for (int i = 0; i < own.edges; ++i) {
          const ScenarioSet blamed = blame_[r] & survival_.missing(inputs[i], block);
          for (int c = 0; c < inputs[i].count; ++c) {
            for (int step = inputs[i].copy[c]; step >= 0; step = draft_[step].parent) blame_[step] |= blamed;
          }
        }
      }
    }
    return fatal;
  }

  NINEFOLD_HD void charge_work(int block, ScenarioSet fatal) const {
    while (fatal.any()) {
      double* hazards = struck_ + std::int64_t{fatal.pop()} * members;
      for (int m = 0; m < members; ++m) hazards[m] = 0;
    }
    for (int i = 0; i < draft_.size(); ++i) {
      const Operation& own = draft_[i];
      for (ScenarioSet set = blame_[i] & problem_.dead_in(own.part, block); set.any();) {
        const int bit = set.pop();
        const ScenarioTerms& terms = problem_.terms[block * ScenarioSet::size + bit];
        for (int m = 0; m < terms.size; ++m)
          struck_[bit * members + m] +=
              terms.members[m] == own.part ? problem_.rate[own.part] * own.duration : 0;
      }
    }
  }

  /// Gives its permanent share. Any of its members may be struck instead of dead.
  NINEFOLD_HD double add_scenario(int block, int bit) {
    const ScenarioTerms& terms = problem_.terms[block * ScenarioSet::size + bit];
    for (unsigned struck = 1; struck < 1U << terms.size; ++struck) {
      double chance = 1;
      for (int m = 0; m < terms.size; ++m) chance *= (struck >> m & 1U) != 0 ? struck_[bit * members + m] : 1;
      const int rest = terms.without[struck];
      if (rest < ScenarioSet::size * survival_.blocks())
        (rest == 0 && terms.size > 1 ? several_ : cycle_loss_[rest]) += chance;
    }
    return terms.permanent;
  }

  /// The chance of a loss by several faults, as if the replicas of a task failed independently.
  [[nodiscard]] NINEFOLD_HD double by_blocks() const {
    double sum = 0;
    for (int task = 0; task < problem_.tasks; ++task) {
      const DesignTask& own = problem_.task[task];
      if (!own.counts) continue;
      const bool single = draft_.replica_count(task) == 1;
      double all = 1;
      for (int r = own.first_slot; r < own.first_slot + own.slots; ++r) {
        if (!draft_[r].used()) continue;
        double hazard = single ? 0 : problem_.rate[draft_[r].part] * draft_[r].duration;
        const Input* inputs = draft_.inputs_of(r, own);
        for (int i = 0; i < own.edges; ++i)
          hazard +=
              single && inputs[i].count == 1 ? 0 : no_copy(inputs[i], problem_.edge[own.first_edge + i].from);
        all *= smaller(hazard, 1.0);
        by_slot_[r] = single ? 0 : smaller(hazard, 1.0);
      }
      sum += all;
    }
    return sum;
  }

  /// The chance that no copy arrives although the source task is not lost.
  [[nodiscard]] NINEFOLD_HD double no_copy(const Input& input, int source) const {
    double none = 1;
    double sources_lost = input.count >= draft_.replica_count(source) ? 1 : 0;
    for (int c = 0; c < input.count; ++c) {
      const double own = by_slot_[draft_.source_of(input.copy[c])];
      none *= own + path_hazard(problem_, draft_, input.copy[c]);
      sources_lost *= own;
    }
    return none - sources_lost;
  }

  const DesignView& problem_;
  const Draft& draft_;
  const Survival& survival_;
  double* by_slot_;
  ScenarioSet* blame_;
  /// By scenario of a block, and member: the hazard of its work that is blamed.
  double* struck_;
  /// By scenario: the chance that transient faults lose a cycle while it is dead.
  double* cycle_loss_;
  bool* used_;
  /// That chance for two faults or more, with nothing dead.
  double several_ = 0;
};

}  // namespace ninefold::kernels
