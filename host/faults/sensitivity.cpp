#include "host/faults/sensitivity.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/faults/cycle_loss.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::faults {
namespace {

using Curve = Mission::Curve;

/// The chance of losing a cycle in one scenario, as it is and after each change of a transient rate.
struct LossChances {
  double plain = 0;
  double all_halved = 0;
  /// By part.
  std::vector<double> without{};
  std::vector<double> halved{};
};

LossChances first_order_chances(std::span<const double> critical) {
  const double sum = std::accumulate(critical.begin(), critical.end(), 0.0);
  LossChances chances{-std::expm1(-sum), -std::expm1(-sum / 2)};
  for (const double own : critical) {
    chances.without.push_back(own > 0 ? -std::expm1(own - sum) : chances.plain);
    chances.halved.push_back(own > 0 ? -std::expm1(own / 2 - sum) : chances.plain);
  }
  return chances;
}

LossChances refined_chances(const CycleLoss& loss, int parts, const WorkMeter& meter) {
  LossChances chances{loss.lower_bound(ReducedTree::all_parts, 1),
                      loss.lower_bound(ReducedTree::all_parts, 0.5)};
  chances.halved = chances.without = std::vector<double>(parts, chances.plain);
  std::vector<bool> done(parts);
  for (const ReducedTree::Fault& fault : loss.tree().faults) {
    if (done[fault.part]) continue;
    done[fault.part] = true;
    meter.add(20 * loss.tree().faults.size());
    chances.without[fault.part] = loss.lower_bound(fault.part, 0);
    chances.halved[fault.part] = loss.lower_bound(fault.part, 0.5);
  }
  return chances;
}

std::vector<double> halved(std::vector<double> hazards) {
  for (double& hazard : hazards) hazard /= 2;
  return hazards;
}

/// Sums the failures per hour under every change at once.
class Reweighing {
 public:
  Reweighing(const Exposure& exposure, const ScenarioTree& tree)
      : exposure_(exposure),
        tree_(tree),
        mission_(tree.mission()),
        short_(halved(exposure.hazards)),
        sums_{std::vector<Sensitivity::OfPart>(exposure.circuit.parts.size())},
        place_(sums_.parts.size(), -1) {
    for (int i = 0; i < mission_.parts(); ++i) {
      place_[exposure.mortal[i]] = i;
      Factors& factors = factors_.emplace_back();
      for (const double alive : mission_.alive(i)) {
        const double inverse = alive > 1e-300 ? 1 / alive : 0;
        factors.alive_for_sure.push_back(inverse);
        factors.alive_at_half.push_back(std::sqrt(inverse));
        factors.dead_at_half.push_back(1 / (1 + std::sqrt(alive)));
      }
    }
  }

  /// With all that lies below it.
  void add_fatal(int scenario) {
    const std::vector<int> members = tree_.members(scenario);
    const double rate = tree_.scenarios()[scenario].below_at_end / exposure_.mission_hours;
    const double halfway = short_.prefix(members).back() / exposure_.mission_hours;
    plain_ += rate;
    sums_.half_transient += rate;
    sums_.half_permanent += halfway;
    sums_.half_mission += 2 * halfway;
    for (std::size_t part = 0; part < place_.size(); ++part) {
      Sensitivity::OfPart& sum = sums_.parts[part];
      const int place = place_[part];
      sum.half_transient += rate;
      if (place < 0 || place > members.back()) {
        sum.never_failing += rate;
        sum.half_permanent += rate;
      } else if (std::binary_search(members.begin(), members.end(), place)) {
        sum.half_permanent += rate * factors_[place].dead_at_half.back();
      } else {
        sum.never_failing += rate * factors_[place].alive_for_sure.back();
        sum.half_permanent += rate * factors_[place].alive_at_half.back();
      }
    }
  }

  void add_surviving(int scenario, const LossChances& chances) {
    const std::vector<int> members = tree_.members(scenario);
    const int later = tree_.scenarios()[scenario].last + 1;
    const double weight = tree_.scenarios()[scenario].weight;
    const double rate = tree_.per_hour(chances.plain);
    const double in_half = rate * short_.mean(short_.prefix(members), short_.all_alive(later));
    Curve curve = mission_.prefix(members);
    Mission::multiply(curve, mission_.all_alive(later));
    plain_ += weight * rate;
    sums_.half_transient += weight * tree_.per_hour(chances.all_halved);
    sums_.half_permanent += in_half;
    sums_.half_mission += in_half;
    for (std::size_t part = 0; part < place_.size(); ++part) {
      Sensitivity::OfPart& sum = sums_.parts[part];
      const int place = place_[part];
      const double without = tree_.per_hour(chances.without[part]);
      sum.half_transient += weight * tree_.per_hour(chances.halved[part]);
      if (place < 0) {
        sum.never_failing += weight * without;
        sum.half_permanent += weight * rate;
      } else if (std::binary_search(members.begin(), members.end(), place)) {
        sum.half_permanent += rate * mission_.mean(curve, factors_[place].dead_at_half);
      } else {
        sum.never_failing += without * mission_.mean(curve, factors_[place].alive_for_sure);
        sum.half_permanent += rate * mission_.mean(curve, factors_[place].alive_at_half);
      }
    }
  }

  /// With the undetected faults added.
  Sensitivity shares() {
    const double undetected = exposure_.all_undetected();
    const double all = plain_ + undetected;
    const auto settle = [&](double& sum, double avoided) {
      sum = all > 0 ? (sum + undetected - avoided) / all : NAN;
    };
    double permanent = 0;
    for (std::size_t part = 0; part < place_.size(); ++part) {
      const auto [of_permanent, of_transient] = exposure_.undetected[part];
      settle(sums_.parts[part].never_failing, of_permanent + of_transient);
      settle(sums_.parts[part].half_permanent, of_permanent / 2);
      settle(sums_.parts[part].half_transient, of_transient / 2);
      permanent += of_permanent;
    }
    settle(sums_.half_permanent, permanent / 2);
    settle(sums_.half_transient, (undetected - permanent) / 2);
    settle(sums_.half_mission, 0);
    return std::move(sums_);
  }

 private:
  /// What turns a scenario's chance into that after a change of one part's permanent rate.
  struct Factors {
    Curve alive_for_sure;
    Curve alive_at_half;
    Curve dead_at_half;
  };

  const Exposure& exposure_;
  const ScenarioTree& tree_;
  const Mission& mission_;
  /// Half the time, which is the same as half of every permanent rate.
  Mission short_;
  double plain_ = 0;
  Sensitivity sums_;
  /// By part: its place among the mortal ones, or -1.
  std::vector<int> place_;
  std::vector<Factors> factors_;
};

}  // namespace

Sensitivity sensitivity(const kernels::Context& context, const Exposure& exposure, const ScenarioTree& tree) {
  const Circuit& circuit = exposure.circuit;
  const int parts = circuit.part_count();
  const WorkMeter meter = context.meter();
  Reweighing sums(exposure, tree);
  std::vector<int> losing;
  for (int i = 0; i < static_cast<int>(tree.scenarios().size()); ++i) {
    meter.add(4 * parts);
    if (tree.scenarios()[i].fatal) sums.add_fatal(i);
    if (tree.scenarios()[i].loss.low > 0) losing.push_back(i);
  }
  const kernels::Probes probes = kernels::probes_of(circuit.tree, circuit.owner, parts);
  const std::size_t batch = 1'000'000 / (parts + 1) + 1;
  for (std::size_t first = 0; first < losing.size(); first += batch) {
    const std::span<const int> chosen =
        std::span(losing).subspan(first, std::min(batch, losing.size() - first));
    kernels::Scenarios dead;
    for (const int scenario : chosen) dead.add(exposure.parts_of(tree.members(scenario)));
    const std::vector<double> critical =
        kernels::evaluate_scenarios(context, circuit.tree, dead, probes).critical;
    std::vector<LossChances> chances(chosen.size());
    kernels::parallel_for(context, chosen.size(), [&](std::size_t i) {
      chances[i] = first_order_chances(std::span(critical).subspan(i * parts, parts));
      const int order = tree.scenarios()[chosen[i]].order;
      if (order == 1) return;
      Budget budget(CycleLoss::most_steps, context.meter());
      LossChances refined =
          refined_chances(CycleLoss(circuit, dead[i], order, budget), parts, context.meter());
      if (refined.plain > chances[i].plain) chances[i] = std::move(refined);
    });
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      meter.add(20 * parts);
      sums.add_surviving(chosen[i], chances[i]);
    }
  }
  return sums.shares();
}

}  // namespace ninefold::faults
