#include "host/injection/subject.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ninefold::injection {
namespace {

/// A unit of more hazard fails for sure, to the last bit of a double, and would only cost more draws.
constexpr double certain = 40;

/// Below 1, so that samples differ, and the interval rests on a variance that was seen.
double push_chance(double hazard) { return 0.9 * std::exp(-std::min(hazard, 5.0)); }

/// Turns counts into the beginnings of their ranges; placing an item then moves its beginning on.
void to_beginnings(std::vector<int>& counts) {
  std::exclusive_scan(counts.begin(), counts.end(), counts.begin(), 0);
}

}  // namespace

Scenario all_fail(const kernels::FaultTree& tree, const std::vector<int>& units) {
  Scenario scenario{1, {}};
  for (const int unit : units) {
    scenario.likelihood *= std::min(tree.hazard[unit], 1.0);
    scenario.pushes.emplace_back(unit, push_chance(tree.hazard[unit]));
  }
  return scenario;
}

int SubjectBuilder::unit(std::vector<Part> parts) {
  meter_.add(40);
  double hazard = 0;
  for (const Part& part : parts) hazard += part.hazard;
  subject_.tree.hazard.push_back(std::min(hazard, certain));
  subject_.parts.push_back(std::move(parts));
  return subject_.tree.units++;
}

int SubjectBuilder::gate(int threshold, const std::vector<int>& inputs) {
  meter_.add(20 + inputs.size());
  kernels::FaultTree& tree = subject_.tree;
  tree.threshold.push_back(threshold);
  tree.inputs.insert(tree.inputs.end(), inputs.begin(), inputs.end());
  tree.inputs_begin.push_back(static_cast<int>(tree.inputs.size()));
  return ~tree.gates++;
}

int SubjectBuilder::group(int threshold, const std::vector<int>& units) {
  Scenario scenario = all_fail(subject_.tree, units);
  const auto size = static_cast<double>(units.size());
  if (threshold < size) {
    const double hazard = subject_.tree.hazard[units[0]];
    scenario.likelihood = 1;
    for (int i = 0; i < threshold; ++i) scenario.likelihood *= hazard * (size - i) / (i + 1);
    scenario.likelihood = threshold > hazard * size ? std::min(scenario.likelihood, 1.0) : 1;
    for (auto& push : scenario.pushes) push.second = std::clamp(threshold / size - hazard, 1e-3 / size, 0.9);
  }
  subject_.scenarios.push_back(std::move(scenario));
  return gate(threshold, units);
}

Subject SubjectBuilder::finish(const std::vector<int>& causes) {
  kernels::FaultTree& tree = subject_.tree;
  if (tree.units == 0) unit({});
  any_of(causes);
  kernels::link_nodes(tree);
  std::erase_if(subject_.scenarios, [](const Scenario& scenario) { return !(scenario.likelihood > 1e-305); });
  return std::move(subject_);
}

double Subject::likelihood() const {
  double sum = 0;
  for (const Scenario& scenario : scenarios) sum += scenario.likelihood;
  return sum;
}

kernels::Mixture Subject::mixture(const WorkMeter& meter) const {
  const double total = likelihood();
  // Scenario 0 is nature alone. Its share bounds every weight, and keeps the estimate unbiased
  // whatever the others miss. Where failures are common it is the better sampler, and gets more.
  const double natural = scenarios.empty() ? 1 : std::clamp(total, 0.05, 0.9);
  kernels::Mixture result{.scenarios = static_cast<int>(scenarios.size()) + 1,
                          .share_axis = {natural},
                          .resting = {natural},
                          .resting_sum = natural,
                          .scale = scenarios.empty() ? 1 : std::min(total, 1.0),
                          .by_scenario_begin = {0, 0}};
  result.by_unit_begin.assign(tree.units + 1, 0);
  for (const Scenario& scenario : scenarios) {
    meter.add(10 + 4 * scenario.pushes.size());
    const double before = result.share_axis.back();
    result.share_axis.push_back(&scenario == &scenarios.back()
                                    ? 1
                                    : std::min(1.0, before + (1 - natural) * scenario.likelihood / total));
    // The share that the axis really gives, after rounding.
    double resting = result.share_axis.back() - before;
    for (const auto& [unit, chance] : scenario.pushes) {
      result.by_scenario.push_back({unit, static_cast<int>(result.resting.size()), chance});
      ++result.by_unit_begin[unit];
      resting *= 1 - chance;
    }
    result.resting_sum += result.resting.emplace_back(resting);
    result.by_scenario_begin.push_back(static_cast<int>(result.by_scenario.size()));
  }
  to_beginnings(result.by_unit_begin);
  result.by_unit.resize(result.by_scenario.size());
  std::vector<int> next = result.by_unit_begin;
  for (const kernels::Push& push : result.by_scenario) result.by_unit[next[push.unit]++] = push;
  return result;
}

Part on_processor(const Model& model, std::size_t task, std::size_t processor, double duration) {
  return {model.processors[processor].failure_rate.value().value() * duration, task, ComponentKind::processor,
          processor};
}

Subject blocks(SubjectBuilder& builder, const std::vector<std::vector<int>>& groups) {
  std::vector<int> causes;
  causes.reserve(groups.size());
  for (const std::vector<int>& units : groups)
    causes.push_back(builder.group(static_cast<int>(units.size()), units));
  return builder.finish(causes);
}

}  // namespace ninefold::injection
