#include "host/faults/scenario_tree.hpp"

#include <algorithm>
#include <cmath>

#include "host/faults/cycle_loss.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::faults {
namespace {

// The aim is lowered as the work grows: first the exact value, then each part within 0.2%, then the sum
// within 1%.
constexpr double steps_for_exact = 3e7;
constexpr double steps_for_parts = 2e8;
constexpr double most_steps = 3e9;
constexpr std::size_t most_scenarios = 2'000'000;

kernels::Probes all_transients(const Circuit& circuit) {
  if (circuit.tree.units == circuit.part_count()) return {};
  std::vector<int> group = circuit.owner;
  for (int& part : group) part = std::min(part, 0);
  return kernels::probes_of(circuit.tree, std::move(group), 1);
}

}  // namespace

ScenarioTree::ScenarioTree(const kernels::Context& context, const Exposure& exposure, int lost_cycles)
    : context_(context),
      exposure_(exposure),
      lost_cycles_(lost_cycles),
      mission_(exposure.hazards),
      probes_(all_transients(exposure.circuit)) {
  const kernels::FaultTree& tree = exposure.circuit.tree;
  if (tree.units > 0) total_hazard_ = tree.hazard_axis.back();
  const auto inputs = static_cast<double>(tree.inputs.size());
  // This takes in what the importance of each part will cost.
  steps_a_scenario_ = 60 + inputs / 50 + static_cast<double>(mission_.parts() * mission_.instants()) / 4;
  steps_a_refinement_ = 1000 + 20 * inputs;
  const Mission::Curve certain = mission_.prefix({});
  scenarios_ = {{.can_expand = mission_.parts() > 0,
                 .weight = mission_.mean(certain, mission_.all_alive(0)),
                 .below_at_end = mission_.any_dead(0).back(),
                 .below_mean = mission_.mean(certain, mission_.any_dead(0))}};
  kernels::Scenarios none;
  none.add({});
  evaluate(scenarios_, none);
  add_up();
  finishes([&] {
    while (!close_enough() && work_one_round()) add_up();
  });
  add_up();
}

double ScenarioTree::per_hour(double cycle_loss) const {
  return (lost_cycles_ == 0 ? cycle_loss : std::pow(cycle_loss, lost_cycles_ + 1.0)) / exposure_.period_hours;
}

std::vector<int> ScenarioTree::members(int scenario) const {
  std::vector<int> all;
  for (; scenario > 0; scenario = scenarios_[scenario].parent) all.push_back(scenarios_[scenario].last);
  std::reverse(all.begin(), all.end());
  return all;
}

void ScenarioTree::add_up() {
  const double worst = per_hour(more_faults_than(0, total_hazard_));
  permanent_ = transient_ = {0, 0};
  for (const Scenario& scenario : scenarios_) {
    const double at_end = scenario.below_at_end / exposure_.mission_hours;
    permanent_.high += at_end;
    if (scenario.fatal) {
      permanent_.low += at_end;
    } else {
      transient_.low += scenario.weight * per_hour(scenario.loss.low);
      transient_.high += scenario.weight * per_hour(scenario.loss.high) + scenario.below_mean * worst;
    }
  }
  steps_ += 4 * static_cast<double>(scenarios_.size());
}

bool ScenarioTree::close_enough() const {
  const double undetected = exposure_.all_undetected();
  if (steps_ >= steps_for_parts)
    return steps_ >= most_steps || permanent_.high + transient_.high + undetected <=
                                       1.009 * (permanent_.low + transient_.low + undetected);
  const double factor = steps_ < steps_for_exact ? 1 + 1e-13 : 1.002;
  return permanent_.high <= factor * permanent_.low && transient_.high <= factor * transient_.low;
}

bool ScenarioTree::work_one_round() {
  const auto scale = [&](const Interval& own) {
    return std::max(steps_ < steps_for_parts ? own.high : permanent_.high + transient_.high, 1e-300);
  };
  const double worst = per_hour(more_faults_than(0, total_hazard_));
  const auto gap_below = [&](const Scenario& one) {
    if (!one.can_expand || scenarios_.size() >= most_scenarios) return 0.0;
    return one.below_at_end / exposure_.mission_hours / scale(permanent_) +
           one.below_mean * worst / scale(transient_);
  };
  const auto gap_within = [&](const Scenario& one) {
    return one.can_refine
               ? one.weight * (per_hour(one.loss.high) - per_hour(one.loss.low)) / scale(transient_)
               : 0;
  };
  double widest = 0;
  for (const Scenario& scenario : scenarios_)
    widest = std::max({widest, gap_below(scenario), gap_within(scenario)});
  // What is left then is rounding, or the gaps that cannot be closed.
  if (widest * static_cast<double>(scenarios_.size()) < 1e-14) return false;
  std::vector<int> parents;
  std::vector<int> refined;
  double allowed = std::clamp(steps_ / 2, 2e6, 3e8);
  for (int i = 0; i < static_cast<int>(scenarios_.size()) && allowed > 0; ++i) {
    if (gap_below(scenarios_[i]) >= widest / 8) {
      parents.push_back(i);
      allowed -= steps_a_scenario_ * (mission_.parts() - 1 - scenarios_[i].last);
    }
    if (gap_within(scenarios_[i]) >= widest / 8) {
      refined.push_back(i);
      allowed -= steps_a_refinement_;
    }
  }
  if (!parents.empty()) expand(parents);
  if (!refined.empty()) refine(refined);
  return !parents.empty() || !refined.empty();
}

void ScenarioTree::evaluate(std::vector<Scenario>& fresh, const kernels::Scenarios& dead) {
  const kernels::FaultTree& tree = exposure_.circuit.tree;
  const kernels::ScenarioFigures figures = kernels::evaluate_scenarios(context_, tree, dead, probes_);
  steps_ += steps_a_scenario_ * dead.size() + static_cast<double>(tree.inputs.size());
  for (std::size_t i = 0; i < fresh.size(); ++i) {
    Scenario& scenario = fresh[i];
    scenario.fatal = figures.fatal[i] != 0;
    scenario.can_expand = scenario.can_expand && !scenario.fatal;
    if (scenario.fatal || probes_.groups == 0) continue;
    const double by_one = -std::expm1(-figures.critical[i]);
    scenario.loss = {by_one, std::min(by_one + more_faults_than(1, total_hazard_), 1.0)};
    scenario.can_refine = true;
  }
}

void ScenarioTree::expand(const std::vector<int>& parents) {
  const WorkMeter meter = context_.meter();
  std::vector<Scenario> children;
  std::vector<double> whole_at_end;
  kernels::Scenarios dead;
  Mission::Curve own;
  for (const int parent : parents) {
    const std::vector<int> known = members(parent);
    Mission::Curve before = mission_.prefix(known);
    std::vector<int> parts = exposure_.parts_of(known);
    parts.emplace_back();
    for (int last = scenarios_[parent].last + 1; last < mission_.parts(); ++last) {
      meter.add(20 + mission_.instants());
      own = before;
      Mission::multiply(own, mission_.dead(last));
      Mission::multiply(before, mission_.alive(last));
      const Mission::Curve& more = mission_.any_dead(last + 1);
      children.push_back({.parent = parent,
                          .last = last,
                          .can_expand = last + 1 < mission_.parts(),
                          .weight = mission_.mean(own, mission_.all_alive(last + 1)),
                          .below_at_end = own.back() * more.back(),
                          .below_mean = mission_.mean(own, more)});
      whole_at_end.push_back(own.back());
      parts.back() = exposure_.mortal[last];
      dead.add(parts);
    }
  }
  evaluate(children, dead);
  for (std::size_t i = 0; i < children.size(); ++i) {
    if (children[i].fatal) children[i].below_at_end = whole_at_end[i];
  }
  for (const int parent : parents) {
    scenarios_[parent].can_expand = false;
    scenarios_[parent].below_at_end = scenarios_[parent].below_mean = 0;
  }
  scenarios_.insert(scenarios_.end(), children.begin(), children.end());
}

void ScenarioTree::refine(const std::vector<int>& chosen) {
  std::vector<std::size_t> spent(chosen.size());
  kernels::parallel_for(context_, chosen.size(), [&](std::size_t i) {
    Scenario& scenario = scenarios_[chosen[i]];
    Budget budget(CycleLoss::most_steps, context_.meter());
    try {
      const CycleLoss loss(exposure_.circuit, exposure_.parts_of(members(chosen[i])), scenario.order + 1,
                           budget);
      const Interval bounds = loss.bounds();
      const double low = std::max(scenario.loss.low, bounds.low);
      scenario.loss = {low, std::max(low, std::min(scenario.loss.high, bounds.high))};
      scenario.can_refine = loss.can_improve();
      ++scenario.order;
    } catch (const OverBudget&) {
      scenario.can_refine = false;
    }
    spent[i] = budget.spent() + 500;
  });
  double sum = 0;
  for (const std::size_t steps : spent) sum += static_cast<double>(steps);
  steps_ += sum;
  steps_a_refinement_ = sum / static_cast<double>(chosen.size());
}

}  // namespace ninefold::faults
