#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/settings/options.hpp"

// What a sweep can run, and which figures it keeps of each.
namespace ninefold::sweeps {

struct CostAndRisk {
  double cost = 0;
  double risk = 0;
};

struct JobOutcome {
  bool feasible = false;
  /// False if the run was cut short. Such an outcome is not stored.
  bool complete = true;
  std::string reason{};
  /// As the analysis names them; NaN where there is none. May be empty.
  std::vector<double> figures{};
  std::vector<CostAndRisk> front{};
};

struct Job {
  const Model& model;
  const settings::Arguments& arguments;
  const RunControl& control;
  const Executor& executor;
};

struct Analysis {
  std::string_view name;
  settings::Parameters parameters;
  std::vector<std::string> figures;
  /// The name of a front's first coordinate, or empty if the analysis has no front.
  std::string_view front_cost;
  JobOutcome (*run)(const Job&);
};

/// Throws InputError.
const Analysis& analysis_named(std::string_view name);

/// Jobs of `schedule` that differ in their goal alone, as one curve. Throws InputError.
ParetoOptions as_curve(const Model& model, std::span<const settings::Arguments> jobs);
JobOutcome schedule_outcome(const Model& model, const ScheduleResult& result);

}  // namespace ninefold::sweeps
