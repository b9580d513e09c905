#pragma once

#include "host/faults/circuit.hpp"
#include "host/faults/mission.hpp"

namespace ninefold::faults {

/// Whether the model has a period, a time unit, and a transient rate for each part that the circuit uses.
bool has_hourly_figures(const Model& model, const Circuit& circuit);

/// What a schedule is exposed to over a mission, for a model that `has_hourly_figures`.
struct Exposure {
  Exposure(const Model& model, const Schedule& schedule, const WorkMeter& meter);

  Circuit circuit;
  bool has_permanent_rates;
  double period_hours;
  /// Without permanent rates it has no bearing, and is 1.
  double mission_hours = 1;
  /// The parts that can fail for good, by falling rate, and the hazard of each over the mission. A scenario
  /// names them by their places here.
  std::vector<int> mortal{};
  std::vector<double> hazards{};
  /// By part, per hour: its permanent and its transient faults that go undetected.
  std::vector<std::pair<double, double>> undetected{};

  [[nodiscard]] double all_undetected() const;
  [[nodiscard]] std::vector<int> parts_of(std::span<const int> members) const;
};

}  // namespace ninefold::faults
