#pragma once

#include "host/core/statistics.hpp"
#include "host/faults/exposure.hpp"
#include "kernels/evaluate_scenarios.hpp"

namespace ninefold::faults {

/// Bounds the permanent and the transient failures per hour. A scenario is a set of dead parts, and its
/// children each add one later part. What lies below a fatal one is fatal too, and what lies below one that
/// has not been expanded counts in full towards the upper bounds. Work goes to the scenarios that leave the
/// widest gaps.
class ScenarioTree {
 public:
  struct Scenario {
    int parent = -1;
    /// Its last member.
    int last = -1;
    bool fatal = false;
    bool can_expand = false;
    bool can_refine = false;
    /// `loss` counts all ways in which up to this many transient faults lose a cycle.
    int order = 1;
    Interval loss{0, 0};
    /// The mean over the mission of the chance that just these parts are dead.
    double weight = 0;
    /// The chance of all that lies below it, at the mission's end and on average. A fatal one counts itself
    /// in.
    double below_at_end = 0;
    double below_mean = 0;
  };

  /// After a stop, the bounds are those reached so far. Throws Abandoned if there are none.
  ScenarioTree(const kernels::Context& context, const Exposure& exposure, int lost_cycles);

  [[nodiscard]] Interval permanent() const { return permanent_; }
  [[nodiscard]] Interval transient() const { return transient_; }

  [[nodiscard]] const std::vector<Scenario>& scenarios() const { return scenarios_; }
  /// In rising order.
  [[nodiscard]] std::vector<int> members(int scenario) const;
  [[nodiscard]] const Mission& mission() const { return mission_; }
  /// The failures per hour while each cycle is lost with this chance.
  [[nodiscard]] double per_hour(double cycle_loss) const;

 private:
  void add_up();
  [[nodiscard]] bool close_enough() const;
  bool work_one_round();
  void evaluate(std::vector<Scenario>& fresh, const kernels::Scenarios& dead);
  void expand(const std::vector<int>& parents);
  void refine(const std::vector<int>& chosen);

  const kernels::Context& context_;
  const Exposure& exposure_;
  int lost_cycles_;
  Mission mission_;
  kernels::Probes probes_;
  /// Of all transient faults in a cycle.
  double total_hazard_ = 0;
  std::vector<Scenario> scenarios_;
  Interval permanent_;
  Interval transient_;
  double steps_ = 0;
  double steps_a_scenario_;
  /// As the last ones took.
  double steps_a_refinement_;
};

}  // namespace ninefold::faults
