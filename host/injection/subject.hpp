#pragma once

#include <vector>

#include "host/core/stopping.hpp"
#include "kernels/sample.hpp"
#include "ninefold/simulate.hpp"

namespace ninefold::injection {

/// One likely way to fail: units to push, each with its chance, and roughly how likely that way is.
struct Scenario {
  double likelihood = 0;
  std::vector<std::pair<int, double>> pushes;
};

/// A stretch of time on one piece of hardware. A unit is one or more.
struct Part {
  double hazard;
  std::size_t task;
  /// Of kind `task` where there is no hardware to name.
  ComponentKind kind = ComponentKind::task;
  std::size_t index = 0;
};

/// What faults are injected into.
struct Subject {
  kernels::FaultTree tree;
  /// By unit.
  std::vector<std::vector<Part>> parts;
  std::vector<Scenario> scenarios;

  /// The sum over the scenarios: a guide to the method and to the weights' scale, never an estimate.
  [[nodiscard]] double likelihood() const;
  [[nodiscard]] kernels::Mixture mixture(const WorkMeter& meter = {}) const;
};

/// Takes units and gates in any order, each gate after its inputs. Their numbers here are not yet those of
/// nodes.
class SubjectBuilder {
 public:
  explicit SubjectBuilder(const WorkMeter& meter = {}) : meter_(meter) {}

  int unit(std::vector<Part> parts);
  int gate(int threshold, const std::vector<int>& inputs);
  int any_of(const std::vector<int>& inputs) { return gate(1, inputs); }
  int all_of(const std::vector<int>& inputs) { return gate(static_cast<int>(inputs.size()), inputs); }

  /// A gate that fails when `threshold` of these units, which are alike or all needed, do; with the scenario
  /// for it.
  int group(int threshold, const std::vector<int>& units);

  /// The system fails when any of `causes` does.
  Subject finish(const std::vector<int>& causes);

 private:
  WorkMeter meter_;
  Subject subject_{.tree = {.inputs_begin = {0}}, .parts = {}, .scenarios = {}};
};

Part on_processor(const Model& model, std::size_t task, std::size_t processor, double duration);

/// The system fails when all units of any one group do.
Subject blocks(SubjectBuilder& builder, const std::vector<std::vector<int>>& groups);

/// The scenario in which all of these units fail.
Scenario all_fail(const kernels::FaultTree& tree, const std::vector<int>& units);

/// The likeliest minimal cut sets of a tree of AND and OR gates, as scenarios.
std::vector<Scenario> likely_cuts(const kernels::FaultTree& tree, const WorkMeter& meter);

}  // namespace ninefold::injection
